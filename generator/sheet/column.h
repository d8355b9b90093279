/* One column of a header: its name, and what its type and options cells say. */
#ifndef DV_SHEET_COLUMN_H
#define DV_SHEET_COLUMN_H

#include "schema/field_options.h"
#include "sheet/grid/span.h"

#include <devian/error.h>
#include <devian/memory.h>
#include <devian/schema.h>

typedef enum sheet_base {
    SHEET_TYPE_NONE, /* a header of names alone */
    SHEET_TYPE_BYTE,
    SHEET_TYPE_UBYTE,
    SHEET_TYPE_SHORT,
    SHEET_TYPE_USHORT,
    SHEET_TYPE_INT,
    SHEET_TYPE_UINT,
    SHEET_TYPE_LONG,
    SHEET_TYPE_ULONG,
    SHEET_TYPE_FLOAT,
    SHEET_TYPE_DOUBLE,
    SHEET_TYPE_BOOL,
    SHEET_TYPE_STRING,
    SHEET_TYPE_TEXT,
    SHEET_TYPE_BYTES,
    SHEET_TYPE_TIMESTAMP,
    SHEET_TYPE_DURATION,
    SHEET_TYPE_VARIANT,
    SHEET_TYPE_ENUM,  /* enum:Name */
    SHEET_TYPE_CLASS, /* class:Name */
    SHEET_TYPE_NAMED  /* a bare Name: an enum or a message */
} sheet_base;

typedef struct sheet_type {
    const char *text; /* as typed, trimmed; "" for SHEET_TYPE_NONE */
    sheet_base base;  /* of the value, a list's element or a map's value */
    const char *name; /* of ENUM, CLASS and NAMED, dots and all (Common.Reward); else NULL */
    dv_shape shape;   /* SINGLE, LIST or MAP */
    sheet_base key;   /* of a map */
} sheet_type;

typedef struct sheet_column {
    uint32_t number; /* physical */
    const char *name;
    const char *comment; /* "" if there is none */
    sheet_type type;

    /* optional:true means nullable, optional:false required, and group:true index. The type
     * `text` adds text. */
    dv_field_options options;
    bool is_not_text; /* text:false, which brings back quotes for a field that is `text` */
    const char *gen;  /* the enum that this key column's values make */
    bool gen_code;    /* numbered from the column `code`, which the header is known to have */
} sheet_column;

/* The type's word in a header, as "ubyte"; NULL for NONE, ENUM, CLASS and NAMED. */
const char *sheet_base_name(sheet_base base);

/* The kind of a base that has a word: byte and short are INT32, ubyte and ushort UINT32. */
dv_kind sheet_base_kind(sheet_base base);

/* The bounds of byte, ubyte, short and ushort. False for any other. */
bool sheet_base_range(sheet_base base, int32_t *least, int32_t *most);

/* Whether a field is what the type says. A wrapper counts as its value, string and text are alike,
 * a narrow integer fits any 32-bit field that holds its range, and only a name's last part is
 * compared, ignoring case. SHEET_TYPE_NONE fits all. */
bool sheet_type_fits(const sheet_type *type, const dv_field *field);

/* The field inside a wrapper, or the field itself. */
static inline const dv_field *sheet_unwrapped(const dv_field *field) {
    return dv_field_role(field) == DV_ROLE_WRAPPER ? &field->message->fields[0] : field;
}

/* Whether the text is a name as C and protobuf allow one. */
bool sheet_is_identifier(dv_span text, bool allows_dots);

/* Whether the text can hardly be anything but a type: int or Price[], but not a bare Price. */
bool sheet_is_sure_type(dv_span text);

/* Read a type cell and an options cell. Texts are copied into `arena`. With `compat`, an unknown
 * option of the form key:value is passed over. */
bool sheet_parse_type(dv_arena *arena, const char *text, size_t size, sheet_type *type,
                      dv_error *error);
bool sheet_parse_options(dv_arena *arena, const char *text, size_t size, bool compat,
                         sheet_column *column, dv_error *error);

#endif
