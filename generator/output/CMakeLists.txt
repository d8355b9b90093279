# devian_output: rows to files.

add_library(devian_output STATIC
  asset_writer.c
  bake/baked_file.c
  bake/language.c
  bake/strings.c
  bake/tables.c
  bake/values.c
  bake/view.c
  diff/diff_grid.c
  diff/diff_page.c
  diff/diff_text.c
  diff/field_pairs.c
  diff/table_diff.c
  earlier_asset.c
  encoder.c
  export_rows.c
  prune.c
  publish.c
  skip_log.c
  string_files.c
  table_files.c
  targets.c)
target_link_libraries(devian_output PUBLIC devian_import)
devian_warnings(devian_output)
