# The schema model, which the plugin and the devian command share.

find_package(Protobuf REQUIRED)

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

include(options.cmake)

add_library(devian_schema STATIC
  check.cc check_cells.cc load.cc model.cc read.cc read_options.cc view.cc
  names/c_names.cc
  set/aliases.cc set/build_facts.cc set/schema_set.cc set/struct_layout.cc)
devian_embed(devian_schema dv_embedded_protos "${PROJECT_SOURCE_DIR}/proto"
  devian/options.proto devian/variant.proto)
devian_embed(devian_schema dv_embedded_names "${CMAKE_CURRENT_SOURCE_DIR}/names"
  reserved_names.txt platform_macros.txt)
target_link_libraries(devian_schema PUBLIC devian_schema_options PRIVATE protobuf::libprotobuf)
devian_warnings(devian_schema)
