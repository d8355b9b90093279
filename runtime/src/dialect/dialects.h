/* The dialects, and the parts that their files share. */
#ifndef DV_DIALECT_DIALECTS_H
#define DV_DIALECT_DIALECTS_H

#include "json/mapping.h"

#include <devian/dialect.h>

extern const dv_mapping dv_baboon_mapping;
extern const dv_mapping dv_baboon_wrapped_mapping;
extern const dv_mapping dv_hyve_mapping;
extern const dv_mapping dv_protojson_mapping;

/* The mapping that `options` choose, which is NULL for Devian's own. Fails on an unknown choice. */
bool dv_chosen_mapping(const dv_options *options, const dv_mapping **mapping, dv_error *error);

/* 64-bit integers that are written as numbers, or as strings. Both read either, at full range. */
extern const dv_spelling dv_wide_number_spelling;
extern const dv_spelling dv_wide_string_spelling;

/* Whether all of the text is one JSON number. */
bool dv_is_json_number(const char *text, size_t size);

/* Baboon: a message that is one oneof of messages, bare or wrapped; and `foreign` values. */
bool dv_is_sum_type(const dv_message *type);
extern const dv_spelling dv_sum_spelling;
extern const dv_spelling dv_wrapped_sum_spelling;
extern const dv_spelling dv_foreign_value_spelling;
extern const dv_spelling dv_foreign_key_spelling;

/* Hyve: refuses bits that are no dv_hyve_part. */
bool dv_hyve_check_parts(unsigned parts, dv_error *error);

/* Appends a key as the last step of an object's path, without quotes or escapes. */
bool dv_hyve_append_name(dv_buffer *out, const dv_field *field, const void *slot, dv_error *error);

/* The dv_mapping's write_line, and the reverse. */
bool dv_hyve_write_line(dv_json_writer *writer, const dv_table *table, size_t index, dv_buffer *out,
                        dv_error *error);
extern const dv_spelling dv_hyve_line_spelling;

#endif
