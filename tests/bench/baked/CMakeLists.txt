# The benchmark of baked tables. compile.py makes the rows' object file, and times that.

set(rows "${PROJECT_BINARY_DIR}/bench-data/baked/20000/Bench.baked.o")
set_source_files_properties("${rows}" PROPERTIES GENERATED ON EXTERNAL_OBJECT ON)
add_custom_target(bench_baked)

# add_game(NAME FIRST_ROW_FROM [LINK OPTION]...)
function(add_game name source)
  add_executable(${name} EXCLUDE_FROM_ALL first_row.c)
  target_compile_definitions(${name} PRIVATE FROM_${source})
  target_link_libraries(${name} PRIVATE bench_tables)
  target_link_options(${name} PRIVATE LINKER:--as-needed ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  if(source STREQUAL "BAKED")
    target_sources(${name} PRIVATE "${rows}")
  endif()
  devian_warnings(${name})
  add_dependencies(bench_baked ${name})
endfunction()
add_game(start_empty NOWHERE -no-pie)
add_game(start_asset ASSET -no-pie)
add_game(start_asset_pie ASSET -pie)
add_game(start_baked BAKED -no-pie)
add_game(start_baked_pie BAKED -pie)
add_game(start_baked_packed BAKED -pie LINKER:-z,pack-relative-relocs)
# With all else that a read can need.
add_game(start_baked_whole BAKED -no-pie
  LINKER:-u,dv_table_sorted,-u,dv_timestamp_schema,-u,dv_enum_name,-u,dv_strings_get)

add_executable(baked_race EXCLUDE_FROM_ALL race.c "${rows}")
target_include_directories(baked_race PRIVATE ..)
target_link_libraries(baked_race PRIVATE bench_harness bench_peers)
devian_warnings(baked_race)
add_dependencies(bench_baked baked_race)
