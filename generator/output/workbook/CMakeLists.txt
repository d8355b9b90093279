# devian_workbook: a schema, and rows if there are any, to a workbook.

if(DEVIAN_USE_XLSXWRITER)
  pkg_check_modules(DEVIAN_XLSXWRITER QUIET IMPORTED_TARGET GLOBAL xlsxwriter)
endif()
if(DEVIAN_USE_XLSXWRITER AND DEVIAN_XLSXWRITER_FOUND)
  add_library(devian_workbook STATIC columns.c dff_writer.c validation.c workbook.c xlsx_text.c)
  target_link_libraries(devian_workbook PRIVATE PkgConfig::DEVIAN_XLSXWRITER)
else()
  message(STATUS "Building without libxlsxwriter: `devian workbook` will be an error")
  add_library(devian_workbook STATIC left_out.c)
endif()
target_link_libraries(devian_workbook PUBLIC devian_import)
devian_warnings(devian_workbook)
