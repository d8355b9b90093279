devian_generate(devian_exchange DOMAIN Exchange PROTOS exchange.proto)

add_library(dialect_cases STATIC cases.c codecs.c random_rules.c)
target_link_libraries(dialect_cases PUBLIC format_helpers devian_exchange)
devian_warnings(dialect_cases)

foreach(topic baboon hyve protojson random_rows reload sum_types tables)
  devian_add_test(NAME dialect_${topic} SOURCES test_${topic}.c LIBRARIES dialect_cases)
endforeach()

# These run the command, with the helpers of its tests and of the formats'.
list(JOIN DEVIAN_RUNTIME_LIBRARIES " " libraries)
foreach(topic convert docs protojson_google)
  devian_add_python_test(NAME dialect_${topic} SCRIPT test_${topic}.py
    ENV "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/tests/formats"
      "TOOL=$<TARGET_FILE:sample_tool>"
      "DEVIAN_LIBRARY=$<TARGET_FILE:devian_runtime>" "DEVIAN_LIBRARY_NEEDS=${libraries}")
endforeach()
