/* What a dialect changes in the mapping between messages and JSON. The reader and the writer ask it
 * about each field; whatever it does not describe stays as in Devian's own JSON. */
#ifndef DV_JSON_MAPPING_H
#define DV_JSON_MAPPING_H

#include "json/tree.h"
#include "json/writer_plan.h"

typedef enum dv_site_part {
    DV_SITE_VALUE, /* a singular field, an element, a map's value, or the value in a wrapper */
    DV_SITE_KEY,   /* a map's key */
    DV_SITE_LIST,  /* a list as a whole; its slot is the message that has it */
    DV_SITE_ROW    /* the row, as if it were a field's value */
} dv_site_part;

/* Where a value stands in the schema. */
typedef struct dv_site {
    dv_site_part part;
    const dv_field *owner; /* has the options: the map, for its keys and values */
    const dv_field *field; /* has the type */
} dv_site;

typedef struct dv_json_reader {
    const dv_builder *builder;
    const dv_mapping *mapping;
    const dv_json_tree *tree;
    dv_buffer seen;      /* a flag for each field of each message being read */
    unsigned depth;      /* the messages and maps around the value being read */
    size_t ignored_keys; /* so far */
    dv_arena scratch;    /* for converters; it lasts as long as the row is read */
    struct dv_sum_choices *choices;
    bool is_trial; /* only asks whether the value fits: what is built will be dropped */
} dv_json_reader;

/* Reads and writes a value in a dialect's own way. A NULL direction is Devian's own. */
typedef struct dv_converter {
    /* Starts with DV_VALUE_ROOM ahead of it, as json/output.h describes. */
    char *(*write)(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot);
    bool (*read)(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot);
    /* Whether it rewrites what the dialect has for the bare type, not what Devian has. */
    bool is_outer;
} dv_converter;

/* With none of these, an unset field is left out, and null needs `nullable`. */
typedef enum dv_presence_flag {
    DV_WRITES_NULL = 1 << 0,    /* when unset */
    DV_WRITES_DEFAULT = 1 << 1, /* when unset */
    DV_OMITS_ZERO = 1 << 2,     /* a zero, "" or [] is left out even when set */
    DV_TAKES_NULL = 1 << 3,
    DV_MUST_APPEAR = 1 << 4
} dv_presence_flag;

struct dv_mapping {
    /* A field's key, in `arena` if it must be made; NULL if out of memory. And the reverse. */
    const char *(*key)(const dv_message *type, const dv_field *field, dv_arena *arena);
    const dv_field *(*find_field)(const dv_message *type, const char *key, size_t size);
    /* dv_presence_flag bits. */
    unsigned (*presence)(const dv_field *field);
    /* NULL where the value is written as in Devian's own JSON. */
    const dv_converter *(*converter)(dv_site site);
    /* The same dialect with an error for each unknown key; NULL unless this one ignores them. */
    const dv_mapping *strict;
    bool orders_rows_by_number;
    bool orders_nested_by_declaration;
    bool ignores_unknown_keys;
    bool has_protobuf_presence; /* a key or required plain proto3 scalar that is absent is zero */
};

static inline const dv_converter *dv_converter_at(const dv_mapping *mapping, dv_site site) {
    return mapping ? mapping->converter(site) : NULL;
}

static inline dv_site dv_value_site(const dv_field *owner, const dv_field *field) {
    return (dv_site){DV_SITE_VALUE, owner, field};
}

/* The same place, without its field's options. */
static inline dv_site dv_bare_site(dv_site site) {
    static const dv_field no_options = {.name = ""};
    return (dv_site){site.part, &no_options, site.field};
}

/* For converters that read. Each fills reader->builder->error and returns false on failure. */

/* A value or a key as the dialect converts it; and as Devian does, with the dialect within it. */
bool dv_json_read_value(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot);
bool dv_json_read_plain(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot);

/* Counts a key that `type` does not have, and fails unless the dialect or the options allow it. */
bool dv_json_skip_unknown_key(dv_json_reader *reader, const dv_message *type, dv_json_value key);

/* Counts a level of nesting, which the caller takes back with reader->depth--. */
bool dv_json_descend(dv_json_reader *reader);

/* "expected `form` (`type_name`), found ...". */
bool dv_json_fail_type(const dv_json_reader *reader, const char *form, const char *type_name,
                       dv_json_value found);

/* Fails if there is a bad string anywhere in the row. */
bool dv_json_check_strings(const dv_json_reader *reader);

/* For converters that write. Each returns the next position, or NULL with the error filled. */

char *dv_json_write_value(dv_json_writer *writer, char *at, dv_write_value *value,
                          const void *slot);
char *dv_json_write_key(dv_json_writer *writer, char *at, dv_write_value *key, const void *slot);

/* Text that is JSON already. Leaves DV_VALUE_ROOM after it. */
char *dv_json_write_text(dv_json_writer *writer, char *at, const char *text, size_t size);

/* Fails if the message has protobuf fields that the schema lacks. */
bool dv_json_check_known_fields(dv_json_writer *writer, const void *message);

#endif
