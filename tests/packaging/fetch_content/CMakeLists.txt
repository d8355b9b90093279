cmake_minimum_required(VERSION 3.21)
project(App LANGUAGES C)

# Settings that games have, and that a subproject inherits.
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD ON)
file(WRITE "${CMAKE_BINARY_DIR}/engine/base/error.h" "#error This is the game's own header\n")
include_directories("${CMAKE_BINARY_DIR}/engine")

include(FetchContent)
FetchContent_Declare(Devian GIT_REPOSITORY "${DEVIAN_URL}" GIT_TAG main)
FetchContent_MakeAvailable(Devian)
set(CMAKE_UNITY_BUILD OFF)

devian_generate(tables DOMAIN Store PROTOS ../app/shop.proto)
add_executable(app ../app/main.c)
target_link_libraries(app PRIVATE tables)
enable_testing()
