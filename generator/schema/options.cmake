# devian_schema_options: the part of the schema model that is C. The sheet readers use it, and the
# fuzzers build them without libprotobuf.
include_guard(GLOBAL)

# devian_embed(<target> <symbol> <folder> <file>...): compiles files into a target; see embedded.h.
function(devian_embed target symbol base)
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c")
  list(JOIN ARGN "," names)
  list(TRANSFORM ARGN PREPEND "${base}/" OUTPUT_VARIABLE paths)
  add_custom_command(OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" -DSYMBOL=${symbol} "-DBASE=${base}"
            "-DFILES=${names}" -P "${script}"
    DEPENDS ${paths} "${script}" VERBATIM)
  target_sources(${target} PRIVATE "${output}")
endfunction()

add_library(devian_schema_options STATIC
  "${CMAKE_CURRENT_LIST_DIR}/audience.c" "${CMAKE_CURRENT_LIST_DIR}/cell_text.c"
  "${CMAKE_CURRENT_LIST_DIR}/facts.c" "${CMAKE_CURRENT_LIST_DIR}/field_options.c")
target_include_directories(devian_schema_options PUBLIC "${CMAKE_CURRENT_LIST_DIR}/..")
target_link_libraries(devian_schema_options PUBLIC devian_internal)
devian_warnings(devian_schema_options)
