foreach(topic base64 clock number unicode)
  devian_add_test(NAME text_${topic} SOURCES test_${topic}.c
    LIBRARIES devian_internal devian_test_support)
endforeach()
