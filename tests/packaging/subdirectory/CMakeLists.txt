cmake_minimum_required(VERSION 3.21)
project(App LANGUAGES C)

add_subdirectory("${DEVIAN_CHECKOUT}" devian)

devian_generate(tables DOMAIN Store PROTOS ../app/shop.proto)
add_executable(app ../app/main.c)
target_link_libraries(app PRIVATE tables)
