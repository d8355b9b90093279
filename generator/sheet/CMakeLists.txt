# devian_sheet: workbooks and CSV files to rows of typed cells, and cells to fields.

pkg_check_modules(DEVIAN_SHEET_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libzip expat)
find_package(Iconv REQUIRED)

add_library(devian_sheet STATIC
  book.c rows.c table.c value.c
  column_options.c column_type.c header.c header_find.c
  csv.c encoding.c
  deflate_size.c part.c xml.c xml_lane.c
  xlsx_book.c xlsx_numbers.c xlsx_sheet.c xlsx_strings.c xlsx_styles.c)
target_include_directories(devian_sheet PUBLIC ..)
target_compile_definitions(devian_sheet PRIVATE _GNU_SOURCE) # memmem
target_link_libraries(devian_sheet
  PUBLIC devian_internal PRIVATE PkgConfig::DEVIAN_SHEET_LIBRARIES Iconv::Iconv)
devian_warnings(devian_sheet)
