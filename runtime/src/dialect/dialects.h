/* The parts that the dialects' files share. */
#ifndef DV_DIALECT_DIALECTS_H
#define DV_DIALECT_DIALECTS_H

#include "dialect/mappings.h"
#include "json/mapping.h"

#include <devian/dialect.h>

/* 64-bit integers that are written as numbers, or as strings. Both read either, at full range. */
extern const dv_converter dv_wide_number_converter;
extern const dv_converter dv_wide_string_converter;

/* Whether all of the text is one JSON number. */
bool dv_is_json_number(const char *text, size_t size);

/* Writes `opening`, which starts with a quote, upper-case hex digits and the closing quote. With
 * `has_spaces`, the digits are in groups of four. */
char *dv_write_hex(dv_json_writer *writer, char *at, const ProtobufCBinaryData *bytes,
                   const char *opening, bool has_spaces);

/* Makes `bytes` empty, with room for the digits; then decodes them, in either case and with or
 * without a space between bytes. The second is false, and fills no error, if they are not hex. */
bool dv_reserve_for_hex(const dv_builder *builder, dv_json_value hex, ProtobufCBinaryData *bytes);
bool dv_decode_hex(dv_json_value hex, ProtobufCBinaryData *bytes);

/* Baboon: a message that is one oneof of messages, bare or wrapped; and `foreign` values. */
bool dv_is_sum_type(const dv_message *type);
extern const dv_converter dv_sum_converter;
extern const dv_converter dv_wrapped_sum_converter;
extern const dv_converter dv_foreign_value_converter;
extern const dv_converter dv_foreign_key_converter;

/* Hyve: refuses bits that are no dv_hyve_part. */
bool dv_hyve_check_parts(unsigned parts, dv_error *error);

/* Appends a key as the last step of an object's path, without quotes or escapes. */
bool dv_hyve_append_name(dv_buffer *out, const dv_field *field, const void *slot, dv_error *error);

/* Reads a row out of the object around it. */
extern const dv_converter dv_hyve_line_converter;

/* The `key` of a mapping whose keys are Devian's own. */
const char *dv_usual_key(const dv_message *type, const dv_field *field, dv_arena *arena);

#endif
