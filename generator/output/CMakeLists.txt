# devian_output: rows to files.

add_library(devian_output STATIC
  asset_writer.c
  earlier_asset.c
  encoder.c
  export_rows.c
  field_diff.c
  prune.c
  publish.c
  skip_log.c
  table_diff.c
  table_files.c
  targets.c)
target_link_libraries(devian_output PUBLIC devian_import)
devian_warnings(devian_output)
