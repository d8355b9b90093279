# The build writes random rows, bakes them and compiles the result, also for other platforms.

_devian_find_tools()
if(NOT devian)
  return()
endif()

set(support "${PROJECT_SOURCE_DIR}/tests/support")
devian_generate(bake_indexed DOMAIN Indexed PROTOS indexed.proto IMPORT_DIRS "${support}")
add_executable(bake_make_rows make_rows.c)
target_link_libraries(bake_make_rows PRIVATE bake_indexed devian_test_support)
devian_warnings(bake_make_rows)

set(rows "${CMAKE_CURRENT_BINARY_DIR}/rows")
set(bake "${devian}" bake --quiet -I "${support}")
add_custom_command(OUTPUT Sample.baked.c Indexed.baked.c
  COMMAND "${CMAKE_COMMAND}" -E make_directory rows/Sample rows/Indexed
  COMMAND bake_make_rows rows
  COMMAND ${bake} --proto "${support}/sample.proto" "${support}/legacy.proto"
    -o Sample.baked.c rows/Sample
  COMMAND ${bake} --proto "${CMAKE_CURRENT_SOURCE_DIR}/indexed.proto" -o Indexed.baked.c rows/Indexed
  COMMAND "${CMAKE_COMMAND}" -E touch Sample.baked.c Indexed.baked.c
  DEPENDS bake_make_rows "${devian}"
  VERBATIM)

devian_add_test(NAME bake_random SOURCES test_random.c Sample.baked.c Indexed.baked.c
  LIBRARIES bake_indexed devian_test_support)
target_include_directories(bake_random PRIVATE "${PROJECT_SOURCE_DIR}/runtime/src")
target_compile_definitions(bake_random PRIVATE "BAKED_ROWS=\"${rows}\"")
if(NOT MSVC)
  set_source_files_properties(Sample.baked.c Indexed.baked.c PROPERTIES
    COMPILE_OPTIONS "-pedantic;-Wcast-qual;-Wwrite-strings")
endif()
