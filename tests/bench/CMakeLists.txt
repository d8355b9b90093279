# The benchmark. Only the peers are C++, and only they are tuned for the machine that runs them.

enable_language(CXX)
find_package(simdjson REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BENCH_PROTOBUF REQUIRED IMPORTED_TARGET protobuf)
pkg_check_modules(BENCH_C_PEERS REQUIRED IMPORTED_TARGET jansson zlib)

set(messages bench.pb.cc devian/options.pb.cc)
add_custom_command(OUTPUT ${messages} bench.pb.h devian/options.pb.h
  COMMAND "${DEVIAN_PROTOC}" --cpp_out=. -I "${CMAKE_CURRENT_SOURCE_DIR}"
    -I "${PROJECT_SOURCE_DIR}/proto" bench.proto devian/options.proto
  DEPENDS bench.proto "${PROJECT_SOURCE_DIR}/proto/devian/options.proto"
  VERBATIM)
add_library(bench_messages STATIC ${messages})
target_include_directories(bench_messages SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(bench_messages PUBLIC PkgConfig::BENCH_PROTOBUF)

add_library(bench_peers STATIC peer_protobuf.cc peer_simdjson.cc peer_std_map.cc)
target_compile_options(bench_peers PRIVATE -O3 -march=native)
target_link_libraries(bench_peers PRIVATE bench_messages simdjson::simdjson)
devian_warnings(bench_peers)

devian_generate(bench_tables DOMAIN Bench PROTOS bench.proto)
add_executable(bench growth.c harness.c loads.c look_ups.c main.c plain_asset.c save.c)
target_link_libraries(bench PRIVATE
  bench_peers bench_tables devian_test_support PkgConfig::BENCH_C_PEERS)
devian_warnings(bench)
