target_sources(devian_objects PRIVATE
  domain.c
  load.c
  parallel.c
  read_back.c
  row_reader.c
  save.c
  table_file.c
)
target_sources(devian_dialect_objects PRIVATE hyve_objects.c)
target_sources(devian_no_dialect_objects PRIVATE dialects_left_out.c)
