devian_generate(shop_tables DOMAIN Shop PROTOS shop.proto)
foreach(topic indexes keys model refs rules sorted view)
  devian_add_test(NAME table_${topic} SOURCES test_${topic}.c LIBRARIES format_helpers shop_tables)
endforeach()

# The sources that hold vector code, built as their portable twins. Linked first, they take the
# place of the library's own.
set(vector_sources
  base/simd.c json/fast_path.c json/fast_path_plan.c json/fast_path_skip.c json/output.c
  pb64/wire_fast_path.c)
list(TRANSFORM vector_sources PREPEND "${PROJECT_SOURCE_DIR}/runtime/src/")
add_library(portable_twins OBJECT ${vector_sources})
target_compile_definitions(portable_twins PUBLIC DV_PORTABLE)
target_link_libraries(portable_twins PUBLIC devian_internal)
devian_warnings(portable_twins)

foreach(topic fast_path simd wire_fast_path)
  devian_add_test(NAME table_${topic} SOURCES test_${topic}.c LIBRARIES format_helpers)
  devian_add_test(NAME table_${topic}_portable SOURCES test_${topic}.c
    LIBRARIES portable_twins format_helpers)
endforeach()
