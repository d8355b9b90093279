add_library(reliability_world STATIC world.c)
target_link_libraries(reliability_world PUBLIC format_helpers devian_realm)
devian_warnings(reliability_world)
foreach(topic damage memory rare_errors threads wrong_calls)
  devian_add_test(NAME reliability_${topic} SOURCES test_${topic}.c LIBRARIES reliability_world)
endforeach()

if(NOT TARGET devian_sheet)
  return()
endif()

set(helpers "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/formats:${PROJECT_SOURCE_DIR}/tests/sheet")

add_custom_command(OUTPUT small.xlsx
  COMMAND ${CMAKE_COMMAND} -E env "${helpers}"
    "${DEVIAN_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/small_workbook.py" small.xlsx
  DEPENDS small_workbook.py ../sheet/sheets.py VERBATIM)
devian_add_test(NAME reliability_sheet_damage SOURCES test_sheet_damage.c small.xlsx
  LIBRARIES devian_test_support devian_sheet)

add_library(load_tool_main OBJECT load_tool.c)
target_link_libraries(load_tool_main PUBLIC devian_sheet devian_sample devian_realm)
devian_warnings(load_tool_main)
add_executable(load_tool)
target_link_libraries(load_tool PRIVATE load_tool_main)

# The limits are those of optimized code, and a sanitizer maps terabytes. So any other build
# compiles the libraries' sources once more for this program, where they take the libraries' place.
if(CMAKE_C_FLAGS MATCHES "-fsanitize" OR NOT CMAKE_BUILD_TYPE MATCHES "Rel")
  foreach(library devian_objects devian_dff_objects devian_dialect_objects devian_support
      devian_schema_options devian_sheet devian_sample devian_realm)
    get_target_property(folder ${library} SOURCE_DIR)
    get_target_property(sources ${library} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.c$")
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${folder}")
      target_sources(load_tool PRIVATE "${source}")
    endforeach()
    add_dependencies(load_tool ${library})
  endforeach()
  target_compile_definitions(load_tool PRIVATE _GNU_SOURCE)
  target_compile_options(load_tool PRIVATE -O2 -g0 -fno-sanitize=all)
  target_compile_options(load_tool_main PRIVATE -fno-sanitize=all)
  target_link_options(load_tool PRIVATE -fno-sanitize=all)
  target_link_libraries(load_tool PRIVATE PkgConfig::DEVIAN_SHEET_LIBRARIES)
  # The linter would otherwise check each of those sources twice.
  set_target_properties(load_tool PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

foreach(topic growth limits)
  devian_add_python_test(NAME reliability_${topic} SCRIPT test_${topic}.py
    ENV LOAD_TOOL=$<TARGET_FILE:load_tool> "${helpers}")
endforeach()
