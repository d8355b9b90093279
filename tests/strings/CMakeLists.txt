# String tables in a game. tests/cli/test_strings.py has the command's side.

devian_generate(strings_story DOMAIN Story PROTOS story.proto)
devian_add_test(NAME strings SOURCES test_strings.c
  LIBRARIES strings_story devian_test_support devian_internal)
target_compile_definitions(strings PRIVATE
  "FROZEN_STRINGS=\"${PROJECT_SOURCE_DIR}/tests/frozen/strings\"")
