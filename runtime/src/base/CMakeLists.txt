target_sources(devian_objects PRIVATE
  arena.c
  error.c
  memory.c
  os.c
  simd.c
  sort.c
  utf8.c
)
