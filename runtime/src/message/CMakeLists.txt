target_sources(devian_objects PRIVATE
  asset_path.c
  built_in_types.c
  copy.c
  key_phrase.c
  map.c
  message.c
  rules.c
  scalar.c
  schema.c
  walk.c
)
