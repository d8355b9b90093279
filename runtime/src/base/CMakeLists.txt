target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  arena.c
  error.c
  memory.c
  os.c
  simd.c
  sort.c
)
