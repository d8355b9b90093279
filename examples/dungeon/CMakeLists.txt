# A project of its own: copy this folder, and point CMAKE_PREFIX_PATH at an install of Devian.
cmake_minimum_required(VERSION 3.21)
project(Dungeon LANGUAGES C)

if(NOT TARGET Devian::runtime)
  find_package(Devian REQUIRED)
endif()

# The sheets are exported to data/Game in the build folder, without what is only for the server.
# BAKE also compiles them into the library.
devian_generate(dungeon_tables
  DOMAIN Game
  FOR client
  PROTOS game.proto
  SHEETS sheets
  BAKE)

add_executable(dungeon game.c)
target_link_libraries(dungeon PRIVATE dungeon_tables)

# The same game with its rows inside it. It reads no file.
add_executable(dungeon_baked game.c)
target_compile_definitions(dungeon_baked PRIVATE BAKED)
target_link_libraries(dungeon_baked PRIVATE dungeon_tables)

if(UNIX)
  find_package(Threads REQUIRED)
  devian_generate(dungeon_server_tables
    DOMAIN Game
    FOR server
    PROTOS game.proto
    SHEETS sheets
    DATA_DIR server-data)
  add_executable(dungeon_server server.c live_tables.c)
  target_link_libraries(dungeon_server PRIVATE dungeon_server_tables Threads::Threads)
endif()
