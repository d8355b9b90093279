/* The same rows in other programs' JSON. dv_options.dialect makes a table's LoadFromJson and
 * SaveToJson use Baboon or Hyve; this header has Baboon's codecs, Hyve's objects and ProtoJSON.
 * docs/dialects.md describes each. */
#ifndef DEVIAN_DIALECT_H
#define DEVIAN_DIALECT_H

#include "table.h"

DV_BEGIN_DECLS

/* Baboon: codecs for `foreign` values and map keys. */

/* One JSON value. `text` is NUL-terminated UTF-8, and is valid until the codec returns. */
typedef struct dv_codec_value {
    bool is_string;
    const char *text; /* a string's content, without quotes or escapes; else compact JSON */
    size_t size;
} dv_codec_value;

typedef struct dv_codec_result dv_codec_result;

/* Must return the result of dv_codec_string, dv_codec_json or dv_codec_fail. A load may call it
 * more than once for a value, and from as many threads as dv_options.threads allows. A save may
 * decode too, to check that its output loads. */
typedef bool dv_codec_function(void *context, dv_codec_value value, dv_codec_result *result);

/* Registered in dv_options.codecs. A direction that is never used may be NULL. */
typedef struct dv_codec {
    const char *name;          /* as in (devian.field).foreign */
    dv_codec_function *encode; /* from the value as Baboon writes its type, to the foreign form */
    dv_codec_function *decode; /* and back */
    void *context;
} dv_codec;

/* Each copies the result: a string's content, or any JSON value but null. False on failure. */
DV_API bool dv_codec_string(dv_codec_result *result, const char *text, size_t size);
DV_API bool dv_codec_json(dv_codec_result *result, const char *json, size_t size);

/* Refuses the value; `reason` is copied into the error. Returns false. */
DV_API bool dv_codec_fail(dv_codec_result *result, const char *reason);

/* Hyve: a domain, a table or a row as one object. */

typedef enum dv_hyve_part {
    DV_HYVE_META = 1 << 0,
    DV_HYVE_VALUE = 1 << 1,
    DV_HYVE_SCOPE = 1 << 2
} dv_hyve_part;

/* Where an object goes. Starts as {0}, which asks for an allocated text of any length. */
typedef struct dv_hyve_output {
    char *buffer;      /* the caller's, or NULL to have `allocated` filled */
    size_t capacity;   /* of `buffer`, which needs room for the text and a NUL */
    size_t max_length; /* of the text, without its NUL; 0 means no limit */

    size_t length;       /* set to the text's length without its NUL, even if it does not fit */
    dv_buffer allocated; /* by the table's allocator; the caller releases it with dv_buffer_free */
} dv_hyve_output;

/* Each writes an object with the keys in `parts`, any dv_hyve_part flags or 0, in any dialect of
 * the table. Text that does not fit is a DV_ERROR_LIMIT that gives the length needed; after any
 * other failure `length` is 0. A failure leaves `buffer` and `allocated` unchanged. They only read
 * the tables. */

/* `tables` are one or more of one domain. */
DV_API bool dv_hyve_write_domain(dv_table *const *tables, size_t count, unsigned parts,
                                 dv_hyve_output *out, dv_error *error);
DV_API bool dv_hyve_write_table(const dv_table *table, unsigned parts, dv_hyve_output *out,
                                dv_error *error);

/* `row` must belong to the table. In a table without a key, it is found by a linear search. */
DV_API bool dv_hyve_write_row(const dv_table *table, const void *row, unsigned parts,
                              dv_hyve_output *out, dv_error *error);

/* ProtoJSON: one message, for debugging. `type` is as &Game_Item_schema; `options` may be NULL. */

/* Replaces the content of `out`, or fails and leaves it unchanged. `row` is a table's or the
 * caller's. */
DV_API bool dv_protojson_write(const dv_message *type, const void *row, const dv_options *options,
                               dv_buffer *out, dv_error *error);

/* The row belongs to `arena`; NULL on failure. Keys and rules are checked when you give the row to
 * LoadProto. The text may have several lines, and needs no terminator. */
DV_API void *dv_protojson_read(const dv_message *type, const char *text, size_t size,
                               dv_arena *arena, const dv_options *options, dv_error *error);

DV_END_DECLS

#endif
