# The devian command.

add_executable(devian
  arguments.c
  check.c
  convert.c
  diff.c
  export.c
  flags.c
  main.c
  pipeline.c
  schema.c)
target_link_libraries(devian PRIVATE devian_draft devian_output)
devian_warnings(devian)
