add_executable(sheet_dump dump.c)
target_link_libraries(sheet_dump PRIVATE devian_sheet)
devian_warnings(sheet_dump)
