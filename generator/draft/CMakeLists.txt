# devian_draft: a .proto from the sheets' headers, or from their cells (infer/).

add_library(devian_draft STATIC
  draft.c
  draft_enum.c
  draft_message.c
  draft_types.c
  infer/cell_types.c
  infer/fields.c
  infer/hash_set.c
  infer/infer.c
  infer/keys.c
  infer/refs.c
  infer/schema_text.c
  infer/survey.c
  infer/words.c
  numbering.c
  proto_text.c
  schema_file.c)
target_link_libraries(devian_draft PUBLIC devian_import)
devian_warnings(devian_draft)
