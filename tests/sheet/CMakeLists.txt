add_executable(sheet_dump dump.c)
target_link_libraries(sheet_dump PRIVATE devian_sheet)
devian_warnings(sheet_dump)

foreach(part cells csv headers limits workbooks)
  devian_add_python_test(NAME sheet_${part} SCRIPT test_${part}.py
    ENV SHEET_DUMP=$<TARGET_FILE:sheet_dump>)
endforeach()
