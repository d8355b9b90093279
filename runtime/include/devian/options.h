/* Settings of a table or of one call. A zeroed dv_options, or NULL, gives strict defaults. */
#ifndef DEVIAN_OPTIONS_H
#define DEVIAN_OPTIONS_H

#include <protobuf-c/protobuf-c.h>
#include <stdbool.h>
#include <stddef.h>

/* {alloc, free, allocator_data}. alloc returns memory aligned as malloc's is, or NULL. One call
 * into the runtime never calls the allocator from two threads at once. */
typedef ProtobufCAllocator dv_allocator;

typedef enum dv_dialect {
    DV_DIALECT_DEVIAN = 0,
    DV_DIALECT_BABOON,
    DV_DIALECT_BABOON_WRAPPED,
    DV_DIALECT_HYVE,
    /* Bytes as hex, as Baboon's programs write them. Its documents, and the two above, use base64.
     */
    DV_DIALECT_BABOON_HEX,
    DV_DIALECT_BABOON_WRAPPED_HEX
} dv_dialect;

#define DV_DEFAULT_MAX_DEPTH 64U
#define DV_DEFAULT_MAX_ROW_BYTES ((size_t)16 << 20)
#define DV_DEFAULT_MAX_TABLE_BYTES ((size_t)1 << 30)

/* A table copies this struct. What its pointers point at must outlive the table. */
typedef struct dv_options {
    /* Limits; 0 means the default. */
    unsigned max_depth;     /* levels of messages and maps, including the row; up to 1000 */
    size_t max_row_bytes;   /* one row, as text or as protobuf */
    size_t max_table_bytes; /* one table, decoded or in memory */

    dv_allocator allocator; /* zeroed: malloc and free */
    unsigned threads;       /* that one load or save may use; 0 is 1 */
    const char *time_zone;  /* as "+09:00", for DFF times that have none; NULL: the domain's */
    const char *asset_root; /* the folder of `path` rules; NULL leaves them unchecked */

    /* Less strict reading, for development. */
    bool allow_unknown_fields; /* drop them */
    bool allow_enum_numbers;   /* accept an enum's number in place of its name */
    bool allow_null;           /* read null as unset in any field */
    bool allow_dff_text;       /* read a JSON string as DFF for a message, list or enum */

    /* For LoadFromJson and SaveToJson only; see devian/dialect.h. */
    dv_dialect dialect;
    unsigned hyve_parts; /* dv_hyve_part flags of each row written; 0 is only its value */
    const struct dv_codec *codecs;
    size_t n_codecs;
} dv_options;

#endif
