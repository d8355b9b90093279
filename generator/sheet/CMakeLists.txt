# devian_sheet: workbooks and CSV files to rows of typed cells, and cells to fields.

pkg_check_modules(DEVIAN_SHEET_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libzip expat)
# A static libzip needs zlib after it on the link line.
target_link_libraries(PkgConfig::DEVIAN_SHEET_LIBRARIES INTERFACE "${DEVIAN_ZLIB_LIBRARY}")
include(../schema/options.cmake)

add_library(devian_sheet STATIC
  grid/cell.c grid/rows.c
  csv/code_page.c csv/csv.c csv/decimal_marks.c csv/encoding.c csv/formula_errors.c
  xlsx/deflate_size.c xlsx/zip_part.c xlsx/xml.c xlsx/xml_fast_path.c
  xlsx/formulas.c xlsx/number_format.c xlsx/package.c xlsx/ranges.c
  xlsx/numbers.c xlsx/strings.c xlsx/styles.c xlsx/workbook.c xlsx/worksheet.c
  compat/list_items.c
  book.c doubts.c table.c value.c
  column_options.c column_path.c column_type.c header.c header_find.c
  data_likeness.c header_doubts.c merged.c plain_header.c stray_rows.c vertical.c)
target_include_directories(devian_sheet PUBLIC ..)
target_link_libraries(devian_sheet
  PUBLIC devian_schema_options devian_support
  PRIVATE PkgConfig::DEVIAN_SHEET_LIBRARIES)
devian_embed(devian_sheet dv_embedded_code_pages "${CMAKE_CURRENT_SOURCE_DIR}/csv" code_pages.txt)
if(DEVIAN_USE_ICONV)
  find_package(Iconv QUIET)
  if(Iconv_FOUND)
    target_compile_definitions(devian_sheet PRIVATE HAVE_ICONV)
    target_link_libraries(devian_sheet PRIVATE Iconv::Iconv)
  endif()
endif()
devian_warnings(devian_sheet)
