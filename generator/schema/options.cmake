# devian_schema_options: the part of the schema model that is C. The sheet readers use it, and the
# fuzzers build them without libprotobuf.
include_guard(GLOBAL)

add_library(devian_schema_options STATIC
  "${CMAKE_CURRENT_LIST_DIR}/audience.c" "${CMAKE_CURRENT_LIST_DIR}/cell_text.c"
  "${CMAKE_CURRENT_LIST_DIR}/facts.c" "${CMAKE_CURRENT_LIST_DIR}/field_options.c")
target_include_directories(devian_schema_options PUBLIC "${CMAKE_CURRENT_LIST_DIR}/..")
target_link_libraries(devian_schema_options PUBLIC devian_internal)
devian_warnings(devian_schema_options)
