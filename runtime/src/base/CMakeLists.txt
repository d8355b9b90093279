target_sources(devian_objects PRIVATE
  arena.c
  error.c
  memory.c
  os.c
  os_memory.c
  os_threads.c
  simd.c
  sort.c
  source.c
  utf8.c
)
