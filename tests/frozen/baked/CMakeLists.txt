# The Flash.* files hold view version 1, and must never be written again: they show that this
# runtime reads a file that was baked earlier, on every platform.

add_library(frozen_flash STATIC Flash.g.c Flash.baked.g.c)
target_link_libraries(frozen_flash PUBLIC Devian::runtime)
devian_warnings(frozen_flash)

add_executable(frozen_baked read_rows.c)
target_link_libraries(frozen_baked PRIVATE frozen_flash)
devian_warnings(frozen_baked)
add_test(NAME frozen_baked COMMAND frozen_baked)

devian_add_test(NAME frozen_baked_saves SOURCES test_saves.c
  LIBRARIES frozen_flash devian_test_support)
target_compile_definitions(frozen_baked_saves PRIVATE
  "FROZEN_DATA=\"${CMAKE_CURRENT_SOURCE_DIR}/data\"")
