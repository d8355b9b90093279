target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  arena.c
  copy.c
  error.c
  map.c
  memory.c
  message.c
  os.c
  phrase.c
  scalar.c
  schema.c
  simd.c
  sort.c
  types.c
)
