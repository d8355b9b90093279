# A project of its own: copy this folder, and point CMAKE_PREFIX_PATH at an install of Devian.
cmake_minimum_required(VERSION 3.21)
project(Dungeon LANGUAGES C)

if(NOT TARGET Devian::runtime)
  find_package(Devian REQUIRED)
endif()

# The sheets are exported to data/Game in the build folder.
devian_generate(dungeon_tables
  DOMAIN Game
  PROTOS game.proto
  SHEETS sheets/Item.csv sheets/Monster.csv sheets/Drop.csv)

add_executable(dungeon game.c)
target_link_libraries(dungeon PRIVATE dungeon_tables)

if(UNIX)
  find_package(Threads REQUIRED)
  add_executable(dungeon_server server.c live_tables.c)
  target_link_libraries(dungeon_server PRIVATE dungeon_tables Threads::Threads)
endif()
