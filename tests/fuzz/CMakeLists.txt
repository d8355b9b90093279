# The fuzz targets. Every test build replays their seeds and findings; DEVIAN_BUILD_FUZZ adds the
# libFuzzer program, and tests/fuzz/run sets the compiler flags that it needs.

devian_generate(devian_realm DOMAIN Realm PROTOS realm.proto)

set(targets ndjson dff stream dvgb asset dialect strings)
add_library(devian_fuzz_targets STATIC fast_paths.c fuzz.c)
target_link_libraries(devian_fuzz_targets PUBLIC devian_test_support devian_realm devian_internal)
devian_warnings(devian_fuzz_targets)

# The sheet readers are C, and so can be fuzzed without building the rest of the generator.
if(DEVIAN_BUILD_FUZZ AND NOT TARGET devian_sheet)
  find_package(PkgConfig REQUIRED)
  add_subdirectory(${PROJECT_SOURCE_DIR}/generator/support support)
  add_subdirectory(${PROJECT_SOURCE_DIR}/generator/sheet sheet)
endif()
if(TARGET devian_sheet)
  list(APPEND targets column_path csv sheet_xml)
  target_sources(devian_fuzz_targets PRIVATE sheets.c)
  target_compile_definitions(devian_fuzz_targets PRIVATE FUZZ_SHEETS)
  target_link_libraries(devian_fuzz_targets PUBLIC devian_sheet)
endif()

add_executable(fuzz_replay replay.c)
target_link_libraries(fuzz_replay PRIVATE devian_fuzz_targets)
devian_warnings(fuzz_replay)
foreach(target IN LISTS targets)
  target_sources(devian_fuzz_targets PRIVATE ${target}.c)
  file(GLOB findings CONFIGURE_DEPENDS findings/${target}/*)
  add_test(NAME fuzz_${target} COMMAND fuzz_replay ${target} ${findings})
endforeach()

add_library(devian_fuzz_entry OBJECT libfuzzer.c)
target_link_libraries(devian_fuzz_entry PUBLIC devian_fuzz_targets)
devian_warnings(devian_fuzz_entry)
if(DEVIAN_BUILD_FUZZ)
  add_executable(devian_fuzz)
  target_link_libraries(devian_fuzz PRIVATE devian_fuzz_entry)
  target_link_options(devian_fuzz PRIVATE -fsanitize=fuzzer)
endif()
