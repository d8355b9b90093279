add_library(format_helpers STATIC helpers.c)
target_link_libraries(format_helpers PUBLIC devian_internal devian_test_support cmocka)
devian_warnings(format_helpers)

foreach(topic asset blocks container files json_accepted json_refused limits round_trip wire)
  devian_add_test(NAME formats_${topic} SOURCES test_${topic}.c LIBRARIES format_helpers)
endforeach()

# The tests against other programs reach the runtime through this one.
add_executable(sample_tool tool.c sample_tool.c)
target_link_libraries(sample_tool PRIVATE devian_test_support)
devian_warnings(sample_tool)

foreach(peer google node python)
  devian_add_python_test(NAME formats_${peer} SCRIPT test_${peer}.py
    ENV TOOL=$<TARGET_FILE:sample_tool>)
endforeach()
