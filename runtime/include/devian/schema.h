/* The schema model: constant tables that describe row structs. The plugin generates them, the
 * devian command builds them in memory, and the runtime reads them. Generated code names the
 * members that it sets, so a new member must mean "as before" when it is zero. */
#ifndef DEVIAN_SCHEMA_H
#define DEVIAN_SCHEMA_H

#include "api.h"

#include <protobuf-c/protobuf-c.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

DV_BEGIN_DECLS

/* A value's C type. The wire encoding (sint32, fixed64, ...) is in the protobuf-c descriptor. */
typedef enum dv_kind {
    DV_KIND_INT32,  /* int32_t */
    DV_KIND_UINT32, /* uint32_t */
    DV_KIND_INT64,  /* int64_t */
    DV_KIND_UINT64, /* uint64_t */
    DV_KIND_FLOAT,
    DV_KIND_DOUBLE,
    DV_KIND_BOOL,   /* protobuf_c_boolean */
    DV_KIND_ENUM,   /* an enum of 32 bits */
    DV_KIND_STRING, /* char * */
    DV_KIND_BYTES,  /* ProtobufCBinaryData */
    DV_KIND_MESSAGE /* a pointer to its struct */
} dv_kind;

/* How a field holds its values, and what is at its presence_offset. */
typedef enum dv_shape {
    DV_SHAPE_SINGLE, /* protobuf_c_boolean has_x; a string or a message has only its pointer */
    DV_SHAPE_ONEOF,  /* the 32-bit x_case: the number of the member that is set, or 0 */
    DV_SHAPE_LIST,   /* size_t n_x; the array is NULL when unset, and not NULL when [] */
    DV_SHAPE_MAP     /* a list of DV_ROLE_MAP_ENTRY messages, in ascending order of key */
} dv_shape;

typedef enum dv_field_flag {
    DV_FIELD_KEY = 1 << 0,
    DV_FIELD_NULLABLE = 1 << 1,
    DV_FIELD_TEXT = 1 << 2,
    DV_FIELD_REQUIRED = 1 << 3, /* by the option, or by proto2's label */
    DV_FIELD_MIN = 1 << 4,
    DV_FIELD_MAX = 1 << 5,
    DV_FIELD_UNIQUE = 1 << 6,
    DV_FIELD_INDEX = 1 << 7,
    DV_FIELD_FLAGS = 1 << 8,     /* the option `flags` */
    DV_FIELD_IMPLICIT = 1 << 9,  /* a plain proto3 scalar: other libraries leave out its zero */
    DV_FIELD_OPTIONAL = 1 << 10, /* declared with the word `optional` */
    DV_FIELD_TEXT_ID = 1 << 11   /* the key of a string table */
} dv_field_flag;

typedef enum dv_format {
    DV_FORMAT_NONE,
    DV_FORMAT_UUID,
    DV_FORMAT_OFFSET_TIME,
    DV_FORMAT_DECIMAL
} dv_format;

typedef struct dv_enum_value {
    const char *name; /* in JSON and in cells */
    int32_t number;
    const char *declared_name; /* NULL unless (devian.value).name replaced it */
} dv_enum_value;

typedef struct dv_enum {
    const char *name; /* without package or parents */
    size_t n_values;
    const dv_enum_value *values; /* ascending by number; aliases in declaration order */
    const uint32_t *by_name;     /* indexes into values, by the bytes of the name with A-Z as a-z */
} dv_enum;

typedef struct dv_message dv_message;

/* The rules (min, max, unique, index, ref, path) apply to each element of a list, each value of a
 * map, and the value inside a wrapper. */
typedef struct dv_field {
    const char *name;      /* as declared */
    const char *json_name; /* NULL unless the author wrote one */
    uint32_t number;
    dv_kind kind;
    dv_shape shape;
    uint32_t flags; /* dv_field_flag */
    uint32_t offset;
    uint32_t presence_offset;
    const dv_message *message;  /* of DV_KIND_MESSAGE */
    const dv_enum *enumeration; /* of DV_KIND_ENUM */
    const char *oneof;          /* the oneof's name, of DV_SHAPE_ONEOF */
    double min;
    double max;
    const char *ref_domain; /* set whenever ref_table is */
    const char *ref_table;
    const char *path;
    const char *foreign;
    dv_format format;
} dv_field;

/* Messages that have a special form in JSON and in cells. */
typedef enum dv_role {
    DV_ROLE_PLAIN,
    DV_ROLE_MAP_ENTRY, /* fields[0] is the key and fields[1] the value */
    DV_ROLE_VARIANT,
    DV_ROLE_TIMESTAMP,
    DV_ROLE_DURATION,
    DV_ROLE_WRAPPER /* fields[0] is the value */
} dv_role;

typedef struct dv_number_range {
    uint32_t first;
    uint32_t last;
} dv_number_range;

struct dv_message {
    const char *name; /* without package or parents */
    dv_role role;
    const ProtobufCMessageDescriptor *descriptor; /* each singular field is LABEL_OPTIONAL */
    const void *defaults; /* the struct with nothing set; an unset string equals its pointer here */
    size_t n_fields;
    const dv_field *fields;    /* in declaration order */
    const uint32_t *by_number; /* descriptor->fields[i] is fields[by_number[i]]; NULL: fields[i] */
    size_t n_reserved;
    const dv_number_range *reserved; /* removed fields, which a protobuf row may still hold */
};

/* An order of rows: (devian.table).sorted. */
typedef struct dv_sorted_schema {
    const char *name;
    size_t n_fields;        /* at least 1 */
    const uint32_t *fields; /* places in the row's fields */
} dv_sorted_schema;

/* The key is the row's DV_FIELD_KEY fields, in declaration order. */
typedef struct dv_table_schema {
    const char *name;
    const char *domain;
    const char *time_zone; /* as "+09:00" */
    const dv_message *row;
    size_t n_sorted;
    const dv_sorted_schema *sorted;
} dv_table_schema;

/* What an unset string without a proto2 default points at. Its text is "". */
DV_API extern const char dv_unset_string[1];

/* The field that a key or a column names: by exact json_name, then exact name, then ignoring case
 * and underscores. NULL if none matches, or if several match and none exactly. */
DV_API const dv_field *dv_message_find_field(const dv_message *type, const char *name, size_t size);

/* Whether `field`, one of `type`'s, is set in `message`. */
DV_API bool dv_field_is_set(const dv_message *type, const dv_field *field, const void *message);

/* By exact name, then ignoring case. NULL if none matches, or if several numbers match and none
 * exactly. */
DV_API const dv_enum_value *dv_enum_find_name(const dv_enum *type, const char *name, size_t size);

/* The first declared name of `number`, or NULL. */
DV_API const char *dv_enum_name(const dv_enum *type, int32_t number);

DV_END_DECLS

#endif
