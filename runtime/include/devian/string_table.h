/* String tables: translated text by id. Generated ST_<Name> functions are typed wrappers of this.
 *
 * A string table is a table (devian/table.h) of dv_text rows that holds one language. Its texts
 * belong to it, and are valid until it next changes. A load that fails changes nothing. */
#ifndef DV_STRING_TABLE_H
#define DV_STRING_TABLE_H

#include "table.h"

DV_BEGIN_DECLS

typedef struct dv_text {
    ProtobufCMessage base;
    char *id;
    char *text; /* "" if there is none */
} dv_text;

DV_API extern const ProtobufCMessageDescriptor dv_text_descriptor;
DV_API extern const dv_message dv_text_schema;

/* clang-format off */
#define dv_text_INIT {{&dv_text_descriptor, 0, NULL}, \
    DV_TEXT_CAST(char *, dv_unset_string), DV_TEXT_CAST(char *, dv_unset_string)}
/* clang-format on */

/* Whether a table of these rows is a string table. */
static inline bool dv_holds_texts(const dv_message *row) {
    return row && row->n_fields > 0 && (row->fields[0].flags & DV_FIELD_TEXT_ID) != 0;
}

/* The text of `id`; NULL if it is missing or empty, or if `table` or `id` is NULL. */
DV_API const char *dv_strings_find(const dv_table *table, const char *id);

/* The same, but never NULL: without a text it gives `id` itself, or "" for a NULL id. */
DV_API const char *dv_strings_get(const dv_table *table, const char *id);

/* Replaces the texts with those in the content of a language's file, NDJSON or asset. Texts that it
 * lacks or leaves empty come from `fallback`, another such file, unless that is NULL. */
DV_API bool dv_strings_load(dv_table *table, const char *text, size_t size, const char *fallback,
                            size_t fallback_size, dv_error *error);

/* The same for all the tables or none, from files. `directory` is a domain's folder, its strings/,
 * or the ndjson/ or pb64/ in that. Every table needs a file of `language`, and one of `fallback`
 * unless that is NULL. No other thread may use the tables during the call. */
DV_API bool dv_strings_load_language(dv_table *const *tables, size_t count, const char *directory,
                                     const char *language, const char *fallback, dv_error *error);

DV_END_DECLS

#endif
