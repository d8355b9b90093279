target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  domain.c
  hyve_objects.c
  load.c
  parallel.c
  row_reader.c
  save.c
)
