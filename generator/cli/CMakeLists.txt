# The devian command.

add_executable(devian
  arguments.c
  bake.c
  check.c
  convert.c
  diff.c
  export.c
  export_run.c
  flags.c
  kept_tables.c
  init.c
  main.c
  pipeline.c
  project.c
  query.c
  schema.c
  table_source.c
  watch.c
  workbook.c)
target_link_libraries(devian PRIVATE devian_draft devian_output devian_sql devian_workbook)
devian_warnings(devian)

# Rows are read recursively, so the stack is as large as on Linux.
if(MINGW)
  target_sources(devian PRIVATE windows/devian.rc)
  target_link_options(devian PRIVATE LINKER:--stack,8388608)
elseif(MSVC)
  target_sources(devian PRIVATE windows/devian.manifest)
  target_link_options(devian PRIVATE /STACK:8388608)
endif()
