/* The row type of string tables, and reading a text. Like lookup.c, it needs no allocator. */
#include "base/compiler.h"

#include <devian/string_table.h>

static const dv_text no_text = dv_text_INIT;

static void init_text(ProtobufCMessage *message) {
    *(dv_text *)message = no_text;
}

#define WIRE_FIELD(member, field_number)                                                           \
    {                                                                                              \
        .name = #member, .id = (field_number), .label = PROTOBUF_C_LABEL_OPTIONAL,                 \
        .type = PROTOBUF_C_TYPE_STRING, .offset = offsetof(dv_text, member),                       \
        .default_value = dv_unset_string                                                           \
    }

static const ProtobufCFieldDescriptor wire_fields[] = {WIRE_FIELD(id, 1), WIRE_FIELD(text, 2)};
static const unsigned wire_names[] = {0, 1};
static const ProtobufCIntRange wire_ranges[] = {{1, 0}, {0, DV_COUNT(wire_fields)}};

const ProtobufCMessageDescriptor dv_text_descriptor = {
    .magic = PROTOBUF_C__MESSAGE_DESCRIPTOR_MAGIC,
    .name = "devian.Text",
    .short_name = "Text",
    .c_name = "dv_text",
    .package_name = "devian",
    .sizeof_message = sizeof(dv_text),
    .n_fields = DV_COUNT(wire_fields),
    .fields = wire_fields,
    .fields_sorted_by_name = wire_names,
    .n_field_ranges = 1,
    .field_ranges = wire_ranges,
    .message_init = init_text,
};

static const dv_field fields[] = {
    {.name = "id",
     .number = 1,
     .kind = DV_KIND_STRING,
     .flags = DV_FIELD_KEY | DV_FIELD_TEXT_ID,
     .offset = offsetof(dv_text, id)},
    {.name = "text",
     .number = 2,
     .kind = DV_KIND_STRING,
     .flags = DV_FIELD_TEXT,
     .offset = offsetof(dv_text, text)},
};

const dv_message dv_text_schema = {
    .name = "Text",
    .descriptor = &dv_text_descriptor,
    .defaults = &no_text,
    .n_fields = DV_COUNT(fields),
    .fields = fields,
};

const char *dv_strings_find(const dv_table *table, const char *id) {
    const dv_text *row = table ? dv_table_get_string(table, id) : NULL;
    return row && *row->text ? row->text : NULL;
}

const char *dv_strings_get(const dv_table *table, const char *id) {
    const char *text = dv_strings_find(table, id);
    if (text)
        return text;
    return id ? id : "";
}
