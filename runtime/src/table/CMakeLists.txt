target_sources(devian_objects PRIVATE
  commit.c
  definition.c
  group_index.c
  hash_index.c
  key_index.c
  list_edits.c
  lookup.c
  refs.c
  sorted_index.c
  sorted_lookup.c
  store.c
  string_lookup.c
  table.c
  unique_index.c
)
