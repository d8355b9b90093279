cmake_minimum_required(VERSION 3.21)
project(App LANGUAGES C)

if(DEVIAN_CHECKOUT)
  add_subdirectory("${DEVIAN_CHECKOUT}" devian)
else()
  find_package(Devian REQUIRED)
endif()

# The code lands beside main.c, which therefore includes the checked-in header.
devian_generate(tables DOMAIN Store PROTOS ../app/shop.proto OUTPUT_DIR ../app)
add_executable(app ../app/main.c)
target_link_libraries(app PRIVATE tables)
