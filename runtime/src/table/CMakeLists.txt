target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  asset_path.c
  commit.c
  definition.c
  domain.c
  index_edits.c
  key_index.c
  load.c
  parallel.c
  refs.c
  row_reader.c
  rules.c
  save.c
  store.c
  table.c
  value_index.c
  walk.c
)
