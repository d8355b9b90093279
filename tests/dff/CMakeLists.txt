foreach(part forms steps)
  devian_add_test(NAME test_dff_${part} SOURCES test_${part}.c cell.c
    LIBRARIES devian_internal devian_test_support)
endforeach()
