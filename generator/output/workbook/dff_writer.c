/* Writing DFF, with quotes only where they are needed. */
#include "output/workbook/dff_writer.h"

#include "schema/facts.h"

#include <math.h>

/* The characters that mean something at each place. */
#define IN_A_CELL ",\\"
#define IN_A_VALUE IN_A_CELL ";=[]{}\r\n"
#define IN_A_KEY IN_A_VALUE "."

static bool needs_quotes(const char *text, const char *special) {
    dv_span span = {text, strlen(text)};
    /* A # at the start could comment out the row. */
    return span.size == 0 || strchr("[{\"'#", text[0]) || strpbrk(text, special) ||
           dv_span_trim(span).size != span.size || dv_span_is(span, "-") || dv_span_is(span, "~") ||
           dv_span_is(span, "null");
}

static void write_text(dv_buffer *out, const char *text, const char *special) {
    if (!needs_quotes(text, special)) {
        append(out, text);
        return;
    }
    append(out, "\"");
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            append(out, "\\");
        need_memory(dv_buffer_append(out, text, 1));
    }
    append(out, "\"");
}

static void write_time(dv_buffer *out, const char *zone, dv_role role, const dv_duration *parts) {
    dv_time time = {parts->seconds, parts->nanos};
    char text[DV_TIME_ROOM];
    int32_t offset = 0;
    dv_parse_utc_offset(zone, strlen(zone), &offset);
    dv_time local = {time.seconds + offset, time.nanos};
    if (role == DV_ROLE_DURATION) {
        need_memory(
            dv_buffer_append(out, text, (size_t)(dv_format_duration(text, time, 0) - text)));
        return;
    }
    bool is_local = dv_timestamp_is_valid(local);
    size_t size = (size_t)(dv_format_timestamp(text, is_local ? local : time, 0) - text);
    need_memory(dv_buffer_append(out, text, size - strlen("Z")));
    append(out, is_local ? zone : "Z");
}

static void write_number(dv_buffer *out, dv_kind kind, const void *slot) {
    char text[DV_NUMBER_ROOM];
    char *end;
    if (kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE) {
        double value = kind == DV_KIND_FLOAT ? *(const float *)slot : *(const double *)slot;
        if (!isfinite(value)) {
            append(out, "NaN"); /* reading the workbook back names the cell */
            return;
        }
        end = kind == DV_KIND_FLOAT ? dv_format_float(text, (float)value)
                                    : dv_format_double(text, value);
    } else {
        int64_t value = dv_slot_key(kind, slot).integer;
        end = kind == DV_KIND_UINT64 ? dv_format_uint64(text, (uint64_t)value)
                                     : dv_format_int64(text, value);
    }
    need_memory(dv_buffer_append(out, text, (size_t)(end - text)));
}

static void write_scalar(dff_writer *writer, const dv_field *field, const void *slot,
                         const char *special);

static void write_variant(dff_writer *writer, const dv_message *type, const void *variant,
                          const char *special) {
    for (const dv_field *member = type->fields; member < DV_END(type->fields, type->n_fields);
         member++) {
        if (!dv_field_is_set(type, member, variant))
            continue;
        const void *slot = dv_field_slot(member, variant);
        dv_buffer text = {0};
        need_memory(dv_buffer_format(&text, "%s:", member->name));
        if (member->kind == DV_KIND_STRING)
            append(&text, dv_slot_pointer(slot));
        else
            write_number(&text, member->kind, slot);
        write_text(&writer->text, text.data, special);
        dv_buffer_free(&text);
    }
}

static void write_built_in(dff_writer *writer, const dv_message *type, const void *message,
                           const char *special) {
    if (type->role == DV_ROLE_WRAPPER)
        write_scalar(writer, &type->fields[0], dv_field_slot(&type->fields[0], message), special);
    else if (type->role == DV_ROLE_VARIANT)
        write_variant(writer, type, message, special);
    else /* a timestamp has the members of a duration */
        write_time(&writer->text, writer->time_zone, type->role, message);
}

static void write_scalar(dff_writer *writer, const dv_field *field, const void *slot,
                         const char *special) {
    dv_buffer *out = &writer->text;
    const char *name = field->kind == DV_KIND_ENUM
                           ? dv_enum_name(field->enumeration, *(const int32_t *)slot)
                           : NULL;
    if (name || field->kind == DV_KIND_STRING) {
        write_text(out, name ? name : dv_slot_pointer(slot), special);
    } else if (field->kind == DV_KIND_BOOL) {
        append(out, *(const protobuf_c_boolean *)slot ? "true" : "false");
    } else if (field->kind == DV_KIND_BYTES) {
        const ProtobufCBinaryData *bytes = slot;
        append(out, "hex:");
        for (size_t i = 0; i < bytes->len; i++)
            need_memory(dv_buffer_format(out, "%02x", bytes->data[i]));
    } else if (field->kind == DV_KIND_MESSAGE) {
        write_built_in(writer, field->message, dv_slot_pointer(slot), special);
    } else {
        write_number(out, field->kind, slot);
    }
}

/* Members are written as key=value, with "; " between them. Those of a message within a message get
 * a prefix: pos.x=1. */
typedef struct member_list {
    dff_writer *writer;
    dv_buffer prefix;
    size_t count;
} member_list;

static void write_value(dff_writer *writer, const dv_field *field, const void *slot,
                        const char *special);

static void write_list(dff_writer *writer, const dv_field *field, const void *message) {
    append(&writer->text, "[");
    for (size_t i = 0; i < dv_list_count(field, message); i++) {
        append(&writer->text, i > 0 ? ", " : "");
        write_value(writer, field, dv_list_slot(field, message, i), IN_A_VALUE);
    }
    append(&writer->text, "]");
}

static void start_member(member_list *members) {
    append(&members->writer->text, members->count++ > 0 ? "; " : "");
    append(&members->writer->text, members->prefix.data);
    append(&members->writer->text, "=");
}

static void write_members(member_list *members, const dv_field *field, const void *container);

/* `members->prefix` ends with the member's key. */
static void write_member(member_list *members, const dv_field *field, const void *message) {
    if (field->shape == DV_SHAPE_LIST) {
        start_member(members);
        write_list(members->writer, field, message);
    } else if (!dv_dff_has_members(field)) {
        start_member(members);
        write_scalar(members->writer, field, dv_field_slot(field, message), IN_A_VALUE);
    } else {
        size_t count = members->count;
        size_t key_end = members->prefix.size;
        append(&members->prefix, ".");
        write_members(members, field, message);
        members->prefix.data[members->prefix.size = key_end] = '\0';
        if (members->count == count) {
            start_member(members);
            append(&members->writer->text, "\"\"");
        }
    }
}

static void write_entries(member_list *members, const dv_field *map, const void *message) {
    const dv_field *parts = map->message->fields;
    size_t start = members->prefix.size;
    for (size_t i = 0; i < dv_list_count(map, message); i++) {
        const void *entry = dv_slot_pointer(dv_list_slot(map, message, i));
        members->prefix.size = start;
        dff_writer key = {members->prefix, members->writer->time_zone};
        write_scalar(&key, &parts[0], dv_field_slot(&parts[0], entry), IN_A_KEY);
        members->prefix = key.text;
        write_member(members, &parts[1], entry);
    }
}

static void write_fields(member_list *members, const dv_message *type, const void *message) {
    size_t start = members->prefix.size;
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        members->prefix.size = start;
        write_text(&members->prefix, dv_field_key(field), IN_A_KEY);
        if (dv_field_is_set(type, field, message)) {
            write_member(members, field, message);
        } else if (dv_facts_of_field(type, field)->options.default_text) {
            start_member(members);
            append(&members->writer->text, "-");
        }
    }
}

/* Of the map or the singular message `field` of `container`. */
static void write_members(member_list *members, const dv_field *field, const void *container) {
    if (field->shape == DV_SHAPE_MAP)
        write_entries(members, field, container);
    else
        write_fields(members, field->message, dv_slot_pointer(dv_field_slot(field, container)));
}

/* Nothing at all would mean unset. */
static void end_members(member_list *members) {
    if (members->count == 0)
        append(&members->writer->text, "\"\"");
    dv_buffer_free(&members->prefix);
}

static void write_value(dff_writer *writer, const dv_field *field, const void *slot,
                        const char *special) {
    if (!dv_dff_has_members(field)) {
        write_scalar(writer, field, slot, special);
        return;
    }
    member_list members = {.writer = writer};
    write_fields(&members, field->message, dv_slot_pointer(slot));
    end_members(&members);
}

static void start_cell(dff_writer *writer) {
    writer->text.size = 0;
    append(&writer->text, "");
}

const char *dff_of_field(dff_writer *writer, const dv_field *field, const void *message) {
    start_cell(writer);
    if (field->shape == DV_SHAPE_LIST) {
        write_list(writer, field, message);
    } else if (field->shape == DV_SHAPE_MAP) {
        member_list members = {.writer = writer};
        write_entries(&members, field, message);
        end_members(&members);
    } else {
        write_value(writer, field, dv_field_slot(field, message), IN_A_CELL);
    }
    return writer->text.data;
}

const char *dff_of_text(dff_writer *writer, const char *text) {
    start_cell(writer);
    write_text(&writer->text, text, IN_A_CELL);
    return writer->text.data;
}
