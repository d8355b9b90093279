/* Finding fields and enum values by name and by number. A game that only reads baked tables links
 * this file, so it must call no other. */
#include "message/message.h"
#include "text/ascii.h"

const char dv_unset_string[1] = "";

bool dv_field_is_set(const dv_message *type, const dv_field *field, const void *message) {
    return dv_has_field(type, field, message);
}

static bool equals(const char *declared, const char *name, size_t size) {
    return declared && size && declared[0] == name[0] && strlen(declared) == size &&
           memcmp(declared, name, size) == 0;
}

static bool equals_loosely(const char *declared, const char *name, size_t size) {
    if (!declared)
        return false;
    for (const char *end = name + size;; declared++, name++) {
        while (*declared == '_')
            declared++;
        while (name < end && *name == '_')
            name++;
        if (!*declared || name == end)
            return !*declared && name == end;
        if (dv_to_lower(*declared) != dv_to_lower(*name))
            return false;
    }
}

const dv_field *dv_message_find_field(const dv_message *type, const char *name, size_t size) {
    const dv_field *found = NULL;
    for (size_t i = 0; i < type->n_fields; i++) {
        if (equals(type->fields[i].json_name, name, size))
            return &type->fields[i];
        if (equals(type->fields[i].name, name, size))
            found = &type->fields[i];
    }
    if (found || size == 0)
        return found;
    for (size_t i = 0; i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        if (!equals_loosely(field->name, name, size) &&
            !equals_loosely(field->json_name, name, size))
            continue;
        if (found)
            return NULL;
        found = field;
    }
    return found;
}

static int compare_ignoring_case(const char *declared, const char *name, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!declared[i])
            return -1;
        int order = dv_to_lower(declared[i]) - dv_to_lower(name[i]);
        if (order)
            return order;
    }
    return declared[size] != '\0';
}

const dv_enum_value *dv_enum_find_name(const dv_enum *type, const char *name, size_t size) {
    size_t low = 0;
    for (size_t high = type->n_values; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_ignoring_case(type->values[type->by_name[middle]].name, name, size) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const dv_enum_value *loose = NULL;
    bool is_ambiguous = false;
    for (; low < type->n_values; low++) {
        const dv_enum_value *value = &type->values[type->by_name[low]];
        if (compare_ignoring_case(value->name, name, size) != 0)
            break;
        if (equals(value->name, name, size))
            return value;
        is_ambiguous = is_ambiguous || (loose && loose->number != value->number);
        loose = value;
    }
    return is_ambiguous ? NULL : loose;
}

const char *dv_enum_name(const dv_enum *type, int32_t number) {
    size_t low = 0;
    for (size_t high = type->n_values; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (type->values[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    bool is_named = low < type->n_values && type->values[low].number == number;
    return is_named ? type->values[low].name : NULL;
}

const char *dv_kind_name(dv_kind kind) {
    static const char *const names[] = {"int32", "uint32", "int64",  "uint64", "float",  "double",
                                        "bool",  "enum",   "string", "bytes",  "message"};
    return names[kind];
}

const char *dv_field_type_name(const dv_field *field) {
    if (field->kind == DV_KIND_ENUM)
        return field->enumeration->name;
    return field->kind == DV_KIND_MESSAGE ? field->message->name : dv_kind_name(field->kind);
}
