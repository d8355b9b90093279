# The devian command.

add_executable(devian
  binding.c call.c catalog.c changes.c check.c compat.c convert.c data_file.c diff.c draft.c
  draft_enum.c draft_message.c draft_types.c encoder.c export.c formats.c inputs.c main.c
  numbering.c packer.c project.c proto_text.c publish.c report.c rows.c schema.c sheets.c source.c
  spelling.c support.c)
target_link_libraries(devian PRIVATE devian_schema devian_sheet devian_internal)
target_compile_definitions(devian PRIVATE _DEFAULT_SOURCE _FILE_OFFSET_BITS=64)
devian_warnings(devian)
