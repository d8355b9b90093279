/* Tables as their sheets show them, and the steps that fill them in. Only for this folder.
 * A record is what becomes one row of a table: one row of a sheet, or several if a column has [].
 * A doubt is a sentence about a guess, for the .proto and the terminal. */
#ifndef DV_DRAFT_INFER_INFERRED_H
#define DV_DRAFT_INFER_INFERRED_H

#include "draft/draft.h"
#include "draft/infer/cell_types.h"
#include "draft/infer/hash_set.h"

typedef struct inferred_table inferred_table;
typedef struct inferred_field inferred_field;

/* A row in one of a table's sheets. */
typedef struct row_place {
    uint32_t part;
    uint32_t number;
} row_place;

typedef struct hashed_value {
    uint64_t hash;
    row_place row;
} hashed_value;

struct inferred_field {
    const char *name; /* as the header has it */
    const char *loose;
    dv_shape shape;
    bool runs_over_rows;
    inferred_field *parent;
    inferred_field **children; /* it has some if its values are messages */
    size_t n_children;

    /* The first column with its type, else the first that leads to it. */
    input_sheet *sheet;
    const sheet_column *column;
    bool is_declared; /* by a four-row header */

    size_t n_messages; /* how many of its values the headers spread over columns */
    size_t n_filled;   /* how many of its parent's have a column for it */

    type_evidence evidence;
    bool has_loose_hash; /* a hash stands for its text only without spaces or letter case */
    bool has_long_text;
    dv_buffer hashes; /* uint64_t: of a field of the row, for each record until one lacks it */
    bool may_refer;
    dv_buffer values; /* hashed_value: all of them, if it may refer */

    inferred_type type;
    bool is_key;
    const inferred_table *ref;
    text_list doubts;
};

/* The field that a column fills. */
typedef struct column_target {
    inferred_field *field;
    bool is_each_row;
} column_target;

struct inferred_table {
    const char *sheet_name;
    input_sheet *parts; /* their table_name is the table's own name */
    size_t n_parts;
    column_target **targets; /* for each part, for each column */

    inferred_field *root;
    inferred_field **fields; /* at any depth */
    size_t n_fields;
    text_list flat_names; /* the starts of names that are not taken as paths */

    dv_buffer records; /* row_place */
    bool has_faults;   /* that an export would report */
    bool holds_texts;  /* it is declared as a string table, and gets no message */
    size_t n_keys;
    inferred_field *key; /* its first field */
    hash_set key_values; /* made when a field may refer to it */
    text_list stems;     /* what a column may call it; see refs.c */
    size_t n_sure_stems;
    text_list doubts;
    size_t line; /* of its message in the .proto, from 1 */
};

typedef struct inferred_tables {
    inferred_table *tables;
    size_t count;
} inferred_tables;

static inline size_t record_count(const inferred_table *table) {
    return table->records.size / sizeof(row_place);
}

static inline const uint64_t *field_hashes(const inferred_field *field) {
    return (const uint64_t *)(const void *)field->hashes.data;
}

/* fields.c */

/* Makes the fields from the headers, and forgets all that was read before. */
void fields_from_headers(inferred_table *table);

/* The field of a message that a cell names, which is added if it is new. */
inferred_field *field_for_key(inferred_table *table, inferred_field *message, dv_span name);

/* From now on, each column that leads to `field` or beside it is a field of the row. */
void flatten_field(inferred_table *table, const inferred_field *field);

void free_values(inferred_table *table);

/* survey.c */

/* Reads every cell, and gives each field its type. Reports only a sheet that cannot be read. */
void survey_table(const inferred_tables *all, inferred_table *table);

/* Reads the cells again to report those that an export would refuse, if there may be any. */
void report_faults(inferred_table *table);

/* "row 7 of Item". */
const char *describe_row(const inferred_table *table, row_place row);

/* keys.c */

void find_key(inferred_table *table);

/* refs.c */

/* The first needs only the sheets' names, and the last needs every table's key. */
void name_for_refs(inferred_table *table);
bool name_may_refer(const inferred_tables *all, const inferred_table *own,
                    const inferred_field *field);
void find_refs(const inferred_tables *all, inferred_table *table);

/* schema_text.c */

/* Fills a draft that has only its name. The caller releases the text. */
void write_inferred(memory_proto *draft, const draft_request *request, const inferred_tables *all);

#endif
