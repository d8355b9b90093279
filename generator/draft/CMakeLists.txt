# devian_draft: a .proto from the sheets' headers.

add_library(devian_draft STATIC
  draft.c
  draft_enum.c
  draft_message.c
  draft_types.c
  numbering.c
  proto_text.c
  schema_file.c)
target_link_libraries(devian_draft PUBLIC devian_import)
devian_warnings(devian_draft)
