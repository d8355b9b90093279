target_sources(${DEVIAN_RUNTIME_OBJECTS} PRIVATE
  build.c
  convert.c
  dff.c
  parse.c
  scan.c
  steps.c
  times.c
)
