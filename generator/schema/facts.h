/* Facts: what the tools know of a schema and a game does not, such as comments, places in the
 * .proto and the options that only concern sheets. They last as long as their dv_schema_set. */
#ifndef DV_SCHEMA_FACTS_H
#define DV_SCHEMA_FACTS_H

#include "schema/field_options.h"

DV_BEGIN_DECLS

/* Of anything that a .proto declares. No text is NULL. */
typedef struct dv_declaration {
    const char *full_name;
    const char *comment; /* as in the file, without the slashes; "" if there is none */
    const char *c_name;  /* of its type, constant or member in generated code */
    const char *path;
    int line; /* from 1 */
    int column;
} dv_declaration;

typedef struct dv_value_facts {
    dv_declaration declaration;
    size_t n_aliases;
    const char *const *aliases;
} dv_value_facts;

typedef struct dv_enum_facts {
    dv_declaration declaration;
    const dv_value_facts *values; /* in the order of dv_enum.values */
} dv_enum_facts;

typedef struct dv_field_facts {
    dv_declaration declaration;
    dv_field_options options; /* its flags have DV_FIELD_OPTIONAL for the word `optional` */
    const char *c_presence;   /* its has_x, n_x or x_case member, or "" */
    const char *c_default;    /* the array of its proto2 default text, or "" */
    bool has_proto2_default;
    const dv_enum_facts *enumeration; /* NULL unless it is of DV_KIND_ENUM */
} dv_field_facts;

typedef struct dv_table_facts {
    dv_declaration declaration;
    const char *sheet;    /* another name that its sheets may have, or NULL */
    const char *c_member; /* in <Domain>_Tables */
    bool vertical;
    const char *only; /* NULL if every audience gets it */
    size_t n_checks;
    const char *const *checks;
} dv_table_facts;

typedef struct dv_message_facts {
    dv_declaration declaration;
    const dv_table_facts *table; /* NULL unless the message is a table's row */
    bool holds_defaults;         /* one of its fields has the option `default`, at any depth */

    /* The same type, but each enum that it reaches has its aliases among its names. For cells, and
     * never for files, where a game would refuse an alias. NULL if the set has no aliases. */
    const dv_message *with_aliases;
} dv_message_facts;

/* Neither returns NULL: the runtime's own messages and those of generated code have empty facts.
 * `type` and `field` may be copies of a set's. */
const dv_message_facts *dv_facts_of_message(const dv_message *type);
const dv_field_facts *dv_facts_of_field(const dv_message *type, const dv_field *field);

DV_END_DECLS

#endif
