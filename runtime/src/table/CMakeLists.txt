target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  commit.c
  definition.c
  index_edits.c
  key_index.c
  refs.c
  store.c
  table.c
  value_index.c
)
