cmake_minimum_required(VERSION 3.21)
project(App LANGUAGES C)

include(FetchContent)
FetchContent_Declare(Devian GIT_REPOSITORY "${DEVIAN_URL}" GIT_TAG main)
FetchContent_MakeAvailable(Devian)

devian_generate(tables DOMAIN Store PROTOS ../app/shop.proto)
add_executable(app ../app/main.c)
target_link_libraries(app PRIVATE tables)
enable_testing()
