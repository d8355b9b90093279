# Real Devian files, when they are in ../shared.
if(NOT DEVIAN_SHARED)
  return()
endif()

set(schemas ${DEVIAN_SHARED}/corpus/schemas)
devian_generate(corpus_common DOMAIN Common PROTOS ${schemas}/common.proto)
devian_generate(corpus_game DOMAIN Game PROTOS ${schemas}/game.proto)
devian_generate(corpus_sound DOMAIN Sound PROTOS ${schemas}/sound.proto)
devian_generate(corpus_bench DOMAIN Bench PROTOS ${DEVIAN_SHARED}/bench/bench.proto)

add_executable(corpus_tool corpus_tool.c ../formats/tool.c)
target_link_libraries(corpus_tool PRIVATE
  corpus_common corpus_game corpus_sound corpus_bench devian_test_support)
devian_warnings(corpus_tool)

devian_add_python_test(NAME corpus SCRIPT test_corpus.py
  ENV TOOL=$<TARGET_FILE:corpus_tool> PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/formats)
