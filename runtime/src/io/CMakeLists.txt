target_sources(devian_objects PRIVATE
  block_reader.c
  block_worker.c
  domain.c
  language.c
  line_rows.c
  load.c
  read_back.c
  row_reader.c
  save.c
  staged_files.c
  stream_rows.c
  string_file.c
  table_file.c
)
target_sources(devian_dialect_objects PRIVATE hyve_objects.c)
target_sources(devian_no_dialect_objects PRIVATE dialects_left_out.c)
