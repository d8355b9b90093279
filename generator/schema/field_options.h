/* The options of a field, and the one table that describes them. The .proto reader, the plugin, a
 * sheet's options row and the .proto writer all loop over that table. */
#ifndef DV_SCHEMA_FIELD_OPTIONS_H
#define DV_SCHEMA_FIELD_OPTIONS_H

#include "schema/audience.h"

#include <devian/schema.h>

DV_BEGIN_DECLS

/* What a field or a column is given. A text is NULL if it is not given. */
typedef struct dv_field_options {
    uint32_t flags; /* dv_field_flag */
    double min;
    double max;
    const char *ref; /* as written: "Item" or "Common.Item" */
    const char *path;
    const char *foreign;
    dv_format format;
    const char *default_text; /* the option `default`; not proto2's, which dv_message has */
    const char *only;
} dv_field_options;

typedef enum dv_option_type {
    DV_OPTION_BOOL,   /* kept as its flag */
    DV_OPTION_NUMBER, /* a double; its flag says that it is given */
    DV_OPTION_TEXT,
    DV_OPTION_FORMAT
} dv_option_type;

/* The fields that an option fits. A key type is an integer, string, enum or bool. */
typedef enum dv_option_fit {
    DV_FITS_ALL,
    DV_FITS_SINGLE_KEY_TYPE,
    DV_FITS_KEY_TYPES,
    DV_FITS_NUMBERS,
    DV_FITS_STRINGS,
    DV_FITS_ENUM_LIST
} dv_option_fit;

/* What an option in a sheet's header does to a field that a .proto declares. */
typedef enum dv_option_merge {
    DV_MERGE_IGNORE,
    DV_MERGE_ADD,        /* it holds too; two different texts are an error */
    DV_MERGE_MUST_MATCH, /* the .proto must have it */
    DV_MERGE_GREATER,    /* the greater number holds */
    DV_MERGE_LESSER
} dv_option_merge;

typedef struct dv_option {
    const char *name; /* in (devian.field) and in an options row */
    dv_option_type type;
    dv_option_fit fit;
    dv_option_merge merge;
    uint32_t flag;         /* or 0 */
    const char *flag_name; /* the end of the flag's name in C */
    size_t offset;         /* of its value in dv_field_options */
    size_t runtime_offset; /* of the dv_field member of its name; 0 if a game has none */
    const char *example;   /* a value, for errors */

    /* NULL, or returns NULL for a good text and else what is wrong with it. */
    const char *(*check_text)(const char *text);
} dv_option;

/* In the order in which a .proto is written. The last row's name is NULL. */
extern const dv_option dv_field_option_table[];

/* By dv_format, in the spelling of options.proto. */
enum { DV_FORMAT_COUNT = DV_FORMAT_DECIMAL + 1 };
extern const char *const dv_format_names[DV_FORMAT_COUNT];

/* One option's value. Only the member for the option's type counts. */
typedef struct dv_option_value {
    bool is_given;
    double number;
    const char *text;
    dv_format format;
} dv_option_value;

dv_option_value dv_option_get(const dv_field_options *options, const dv_option *option);

/* Gives the option. A text is not copied. */
void dv_option_set(dv_field_options *options, const dv_option *option, dv_option_value value);

/* Sets the flags and members that a game has. ref_domain and ref_table are left to the caller. */
void dv_options_to_field(const dv_field_options *options, dv_field *field);

/* Adds one option of a header to those of its field. False, with no change, if they disagree. */
bool dv_option_merge_into(dv_field_options *field, const dv_field_options *header,
                          const dv_option *option);

typedef struct dv_field_type {
    dv_kind kind;
    dv_kind value_kind; /* of a map's value or the one within a wrapper; else `kind` */
    bool is_repeated;
    const char *name; /* for errors */
} dv_field_type;

/* Calls `refuse` for each option that has a bad text or does not fit the type. `reason` lasts only
 * for that call. */
void dv_options_check(const dv_field_options *options, const dv_field_type *type,
                      void (*refuse)(void *context, const char *reason), void *context);

/* One of those checks: NULL, or why a key cannot have these options. */
const char *dv_options_key_problem(const dv_field_options *options);

bool dv_kind_can_be_key(dv_kind kind);

/* Whether a value of one kind can name a key of the other. Two enums must also be the same. */
bool dv_kind_can_refer(dv_kind value, dv_kind key);

DV_END_DECLS

#endif
