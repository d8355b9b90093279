target_sources(devian_objects PRIVATE
  commit.c
  definition.c
  index_edits.c
  key_index.c
  lookup.c
  refs.c
  store.c
  table.c
  value_index.c
)
