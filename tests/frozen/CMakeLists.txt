# Frozen.g.h, Frozen.g.c and data/ were written by version 0.1.0, and must never be written again:
# they show that this runtime takes old generated code, and gives the same bytes on every platform.
# The same holds for strings/, the first string tables, which tests/strings loads.

devian_add_test(NAME frozen SOURCES test_frozen.c Frozen.g.c LIBRARIES Devian::runtime)
target_compile_definitions(frozen PRIVATE "FROZEN_DATA=\"${CMAKE_CURRENT_SOURCE_DIR}/data\"")

# Likewise v2/, the generated code of DV_SCHEMA_VERSION 2 for the same data.
devian_add_test(NAME frozen_v2 SOURCES v2/test_frozen.c v2/Frozen.g.c LIBRARIES Devian::runtime)
target_compile_definitions(frozen_v2 PRIVATE "FROZEN_DATA=\"${CMAKE_CURRENT_SOURCE_DIR}/data\"")

add_subdirectory(baked)
