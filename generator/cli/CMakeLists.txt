# The devian command.

add_executable(devian
  ../import/binding.c
  ../import/catalog.c
  ../import/compat.c
  ../import/data_file.c
  ../import/data_format.c
  ../import/imported_table.c
  ../import/input_files.c
  ../import/input_sheet.c
  ../import/name_case.c
  ../import/row_reader.c
  ../draft/draft.c
  ../draft/draft_enum.c
  ../draft/draft_message.c
  ../draft/draft_types.c
  ../draft/numbering.c
  ../draft/proto_text.c
  ../output/asset_writer.c
  ../output/encoder.c
  ../output/field_diff.c
  ../output/publish.c
  ../cli/arguments.c
  ../cli/check.c
  ../cli/convert.c
  ../cli/diff.c
  ../cli/export.c
  ../cli/main.c
  ../cli/pipeline.c
  ../cli/schema.c)
target_link_libraries(devian PRIVATE devian_support devian_schema devian_sheet devian_internal)
devian_warnings(devian)
