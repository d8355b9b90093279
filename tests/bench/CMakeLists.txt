# The benchmark. Only the peers are C++, and only they are tuned for the machine that runs them.

enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(simdjson REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BENCH_PROTOBUF REQUIRED IMPORTED_TARGET protobuf)
pkg_check_modules(BENCH_C_PEERS REQUIRED IMPORTED_TARGET jansson sqlite3 zlib)
find_program(DEVIAN_FLATC flatc REQUIRED)

set(messages bench.pb.cc devian/options.pb.cc)
add_custom_command(OUTPUT ${messages} bench.pb.h devian/options.pb.h
  COMMAND "${DEVIAN_PROTOC}" --cpp_out=. -I "${CMAKE_CURRENT_SOURCE_DIR}"
    -I "${PROJECT_SOURCE_DIR}/proto" bench.proto devian/options.proto
  DEPENDS bench.proto "${PROJECT_SOURCE_DIR}/proto/devian/options.proto"
  VERBATIM)
add_custom_command(OUTPUT items_generated.h
  COMMAND "${DEVIAN_FLATC}" --cpp "${CMAKE_CURRENT_SOURCE_DIR}/items.fbs"
  DEPENDS items.fbs
  VERBATIM)
add_library(bench_messages STATIC ${messages} items_generated.h)
target_include_directories(bench_messages SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(bench_messages PUBLIC PkgConfig::BENCH_PROTOBUF)

add_library(bench_peers STATIC
  peer_flatbuffers.cc peer_protobuf.cc peer_simdjson.cc peer_std_map.cc)
target_compile_options(bench_peers PRIVATE -O3 -march=native)
target_link_libraries(bench_peers PRIVATE bench_messages simdjson::simdjson)
devian_warnings(bench_peers)

devian_generate(bench_tables DOMAIN Bench PROTOS bench.proto)
devian_generate(bench_world DOMAIN World PROTOS world.proto)
add_library(bench_harness OBJECT harness.c new_process.c)
target_link_libraries(bench_harness PUBLIC bench_tables devian_test_support)
devian_warnings(bench_harness)

add_executable(first_load first_load.c peer_sqlite.c)
add_executable(world_load world_load.c)
add_executable(bench growth.c loads.c look_ups.c main.c plain_asset.c save.c)
foreach(program first_load world_load bench)
  target_link_libraries(${program} PRIVATE bench_harness)
  devian_warnings(${program})
endforeach()
target_link_libraries(first_load PRIVATE bench_peers PkgConfig::BENCH_C_PEERS)
target_link_libraries(world_load PRIVATE bench_world)
target_link_libraries(bench PRIVATE bench_peers PkgConfig::BENCH_C_PEERS)

add_subdirectory(baked)
