/* A message as a C initializer on one line. Members are named, so the compiler lays them out, and
 * all that a message points at is a compound literal within it. */
#include "output/bake/printer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void print_integer(bake_printer *printer, int64_t value) {
    /* C has no negative literals, and the least value's magnitude does not fit its type. */
    if (value == INT64_MIN || value == INT32_MIN)
        append(printer->out, value == INT64_MIN ? "INT64_MIN" : "INT32_MIN");
    else
        PRINT(printer, "%" PRId64, value);
}

/* printf's %a differs between C libraries. */
static void print_hexadecimal(bake_printer *printer, double magnitude) {
    int exponent = 0;
    uint64_t fraction = (uint64_t)ldexp(frexp(magnitude, &exponent) * 2 - 1, DBL_MANT_DIG - 1);
    int digits = (DBL_MANT_DIG - 1) / 4;
    for (; digits > 1 && fraction % 16 == 0; digits--)
        fraction /= 16;
    PRINT(printer, "0x1.%0*" PRIx64 "p%d", digits, fraction, exponent - 1);
}

/* Some compilers round a decimal twice, so one that is not exact is only a comment. */
static void print_real(bake_printer *printer, double value, bool is_float) {
    const char *suffix = is_float ? "F" : "";
    double magnitude = fabs(value);
    append(printer->out, signbit(value) ? "-" : "");
    if (!isfinite(value)) {
        printer->uses_math = true;
        PRINT(printer, "%s%s", is_float ? "" : "(double)", isnan(value) ? "NAN" : "INFINITY");
        return;
    }
    char text[DV_NUMBER_ROOM + 1];
    bool is_exact = magnitude < 1e9 && floor(magnitude * 16) == magnitude * 16;
    if (is_exact) {
        *dv_format_double(text, magnitude) = '\0';
        PRINT(printer, "%s%s%s", text, strchr(text, '.') ? "" : ".0", suffix);
        return;
    }
    *(is_float ? dv_format_float(text, (float)value) : dv_format_double(text, value)) = '\0';
    print_hexadecimal(printer, magnitude);
    PRINT(printer, "%s /* %s */", suffix, text);
}

static const dv_enum_facts *enum_facts(const dv_message *type, const dv_field *field) {
    return dv_facts_of_field(type, field)->enumeration;
}

static void print_enum(bake_printer *printer, const dv_message *type, const dv_field *field,
                       int32_t number) {
    const dv_enum *values = field->enumeration;
    const dv_enum_facts *facts = enum_facts(type, field);
    const char *name = dv_enum_name(values, number);
    if (name) {
        const dv_enum_value *value = dv_enum_find_name(values, name, strlen(name));
        append(printer->out, facts->values[value - values->values].declaration.c_name);
        return;
    }
    PRINT(printer, "(%s)", facts->declaration.c_name);
    print_integer(printer, number);
}

/* A pointer is printed as a pointer to const. */
static void print_value(bake_printer *printer, const dv_message *type, const dv_field *field,
                        const void *slot) {
    switch (field->kind) {
    case DV_KIND_UINT32:
    case DV_KIND_UINT64:
        PRINT(printer, "%" PRIu64 "U", (uint64_t)dv_slot_key(field->kind, slot).integer);
        break;
    case DV_KIND_FLOAT:
        print_real(printer, (double)*(const float *)slot, true);
        break;
    case DV_KIND_DOUBLE:
        print_real(printer, *(const double *)slot, false);
        break;
    case DV_KIND_ENUM:
        print_enum(printer, type, field, *(const int32_t *)slot);
        break;
    case DV_KIND_STRING:
        print_string(printer, dv_slot_pointer(slot), strlen(dv_slot_pointer(slot)));
        break;
    case DV_KIND_BYTES: {
        const ProtobufCBinaryData *bytes = slot;
        PRINT(printer, "{%zu, DV_PTR ", bytes->len);
        print_string(printer, (const char *)bytes->data, bytes->len);
        append(printer->out, "}");
        break;
    }
    case DV_KIND_MESSAGE:
        PRINT(printer, "&(const %s)", field->message->descriptor->c_name);
        print_message(printer, field->message, dv_slot_pointer(slot));
        break;
    default:
        print_integer(printer, dv_slot_key(field->kind, slot).integer);
    }
}

static void print_element_type(bake_printer *printer, const dv_message *type,
                               const dv_field *field) {
    static const char *const names[] = {[DV_KIND_INT32] = "int32_t",
                                        [DV_KIND_UINT32] = "uint32_t",
                                        [DV_KIND_INT64] = "int64_t",
                                        [DV_KIND_UINT64] = "uint64_t",
                                        [DV_KIND_FLOAT] = "float",
                                        [DV_KIND_DOUBLE] = "double",
                                        [DV_KIND_BOOL] = "protobuf_c_boolean",
                                        [DV_KIND_STRING] = "char *const",
                                        [DV_KIND_BYTES] = "ProtobufCBinaryData"};
    if (field->kind == DV_KIND_MESSAGE)
        PRINT(printer, "%s *const", field->message->descriptor->c_name);
    else if (field->kind == DV_KIND_ENUM)
        append(printer->out, enum_facts(type, field)->declaration.c_name);
    else
        append(printer->out, names[field->kind]);
}

static void print_list(bake_printer *printer, const dv_message *type, const dv_field *field,
                       const void *message) {
    size_t count = dv_list_count(field, message);
    if (count == 0) {
        printer->uses_empty_list = true;
        PRINT(printer, "dv_empty_list_%s", printer->domain->name);
        return;
    }
    append(printer->out, "(const ");
    print_element_type(printer, type, field);
    append(printer->out, "[]){");
    for (size_t i = 0; i < count; i++) {
        append(printer->out, i ? ", " : "");
        print_value(printer, type, field, dv_list_slot(field, message, i));
    }
    append(printer->out, "}");
}

/* The runtime's own messages have no facts. Their members have the usual names. */
static void print_member(bake_printer *printer, const dv_field *field,
                         const dv_field_facts *facts) {
    const char *name = facts->declaration.c_name;
    bool is_pointer = dv_field_is_repeated(field) || field->kind == DV_KIND_STRING ||
                      field->kind == DV_KIND_MESSAGE;
    PRINT(printer, ", .%s = %s", *name ? name : field->name, is_pointer ? "DV_PTR " : "");
}

static void print_presence(bake_printer *printer, const dv_field *field,
                           const dv_field_facts *facts, const void *message) {
    if (*facts->c_presence)
        PRINT(printer, ", .%s = ", facts->c_presence);
    else if (field->oneof)
        PRINT(printer, ", .%s_case = ", field->oneof);
    else
        PRINT(printer, ", .has_%s = ", field->name);
    if (dv_field_is_repeated(field))
        PRINT(printer, "%zu", dv_list_count(field, message));
    else
        PRINT(printer, "%" PRIu32, field->oneof ? field->number : 1);
}

static bool is_zeros(const char *slot, size_t size) {
    while (size > 0 && slot[size - 1] == 0)
        size--;
    return size == 0;
}

/* What is not named is zero, but an unset field must read as its default. */
static void print_unset_field(bake_printer *printer, const dv_message *type,
                              const dv_field *field) {
    const dv_field_facts *facts = dv_facts_of_field(type, field);
    const void *slot = dv_field_slot(field, type->defaults);
    if (field->shape != DV_SHAPE_SINGLE || is_zeros(slot, dv_slot_size(field->kind)))
        return;
    print_member(printer, field, facts);
    if (field->kind == DV_KIND_STRING)
        append(printer->out, *facts->c_default ? facts->c_default : "dv_unset_string");
    else
        print_value(printer, type, field, slot);
}

static void print_field(bake_printer *printer, const dv_message *type, const dv_field *field,
                        const void *message) {
    const dv_field_facts *facts = dv_facts_of_field(type, field);
    if (field->presence_offset)
        print_presence(printer, field, facts, message);
    print_member(printer, field, facts);
    if (dv_field_is_repeated(field))
        print_list(printer, type, field, message);
    else
        print_value(printer, type, field, dv_field_slot(field, message));
}

static void print_unknown_fields(bake_printer *printer, const ProtobufCMessage *base) {
    if (base->n_unknown_fields == 0 || printer->domain->drops_unknown_fields) {
        append(printer->out, "0, 0");
        return;
    }
    PRINT(printer, "%u, DV_PTR (const ProtobufCMessageUnknownField[]){", base->n_unknown_fields);
    for (unsigned i = 0; i < base->n_unknown_fields; i++) {
        const ProtobufCMessageUnknownField *field = &base->unknown_fields[i];
        PRINT(printer, "%s{%" PRIu32 ", %u, %zu, DV_PTR ", i ? ", " : "", field->tag,
              (unsigned)field->wire_type, field->len);
        print_string(printer, (const char *)field->data, field->len);
        append(printer->out, "}");
    }
    append(printer->out, "}");
}

void print_message(bake_printer *printer, const dv_message *type, const void *message) {
    PRINT(printer, "{.base = {&%s_descriptor, ", type->descriptor->c_name);
    print_unknown_fields(printer, message);
    append(printer->out, "}");
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (dv_has_field(type, field, message))
            print_field(printer, type, field, message);
        else
            print_unset_field(printer, type, field);
    }
    append(printer->out, "}");
}
