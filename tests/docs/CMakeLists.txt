# The program in docs/c-interface.md is built as printed, and must print what the page says.

set(page "${PROJECT_SOURCE_DIR}/docs/c-interface.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
file(READ "${page}" text)

# Writes the page's first block of `language` to `name`, if that changes the file.
function(extract language name)
  string(REGEX MATCH "```${language}\n([^`]+)```" block "${text}")
  set(block "${CMAKE_MATCH_1}")
  file(CONFIGURE OUTPUT "${name}" CONTENT "@block@" @ONLY)
endfunction()
extract(proto game.proto)
extract(c main.c)
extract(text expected.txt)

devian_generate(docs_tables DOMAIN Game PROTOS "${CMAKE_CURRENT_BINARY_DIR}/game.proto")
add_executable(docs_program "${CMAKE_CURRENT_BINARY_DIR}/main.c")
target_link_libraries(docs_program PRIVATE docs_tables)
devian_warnings(docs_program)
if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME docs_c_interface
    COMMAND sh -c "\"$0\" >printed.txt && diff expected.txt printed.txt" $<TARGET_FILE:docs_program>)
endif()
