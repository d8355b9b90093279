# devian_import: sheets and data files to checked rows.

add_library(devian_import STATIC
  baboon_warnings.c
  catalog.c
  compat/builder_json.c
  compat/differences.c
  compat/row_format.c
  data_file.c
  data_format.c
  data_inputs.c
  imported_table.c
  input_files.c
  input_sheet.c
  layout/binding.c
  layout/bound_column.c
  layout/cell_reader.c
  layout/header_options.c
  layout/json_defaults.c
  layout/layout.c
  layout/left_out.c
  layout/missing_columns.c
  layout/record.c
  layout/record_reader.c
  layout/row_origins.c
  layout/same_value.c
  layout/split_sheets.c
  layout/table_rules.c
  layout/unknown_name.c
  missing_sheets.c
  name_case.c
  row_reader.c
  strings/chunks.c
  strings/detection.c
  strings/joined.c
  strings/languages.c
  strings/placeholders.c
  strings/string_reader.c
  view.c)
target_link_libraries(devian_import PUBLIC devian_sheet devian_schema devian_support)
devian_warnings(devian_import)
