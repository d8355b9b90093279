target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  asset_path.c
  built_in_types.c
  copy.c
  map.c
  message.c
  rules.c
  scalar.c
  schema.c
  walk.c
)
