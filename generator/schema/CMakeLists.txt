# The schema model, which the plugin and the devian command share.

include(options.cmake)

add_library(devian_schema STATIC
  check.cc check_cells.cc check_sorted.cc load.cc model.cc read.cc read_options.cc
  view.cc well_known_types.cc
  names/c_names.cc names/fingerprint.cc names/string_tables.cc
  set/aliases.cc set/build_facts.cc set/schema_set.cc set/struct_layout.cc)
devian_embed(devian_schema dv_embedded_protos "${PROJECT_SOURCE_DIR}/proto"
  devian/options.proto devian/variant.proto)
devian_embed(devian_schema dv_embedded_names "${CMAKE_CURRENT_SOURCE_DIR}/names"
  reserved_names.txt platform_macros.txt)
target_link_libraries(devian_schema PUBLIC devian_schema_options
  PRIVATE devian_support devian_protobuf)
devian_warnings(devian_schema)
