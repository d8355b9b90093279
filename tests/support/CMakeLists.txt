# devian_test_support: the domain Sample, random rows, row comparison and a counting allocator.

devian_generate(devian_sample DOMAIN Sample PROTOS sample.proto legacy.proto)

add_library(devian_test_support STATIC allocator.c compare.c random.c random_row.c)
target_include_directories(devian_test_support
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/.. PRIVATE ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(devian_test_support PUBLIC devian_sample)
devian_warnings(devian_test_support)
