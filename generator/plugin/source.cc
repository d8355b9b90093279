/* Prints <Domain>.g.c: the runtime's and protobuf-c's constant tables, and Bootstrap. */
#include "print.h"

namespace devian {
namespace {

constexpr std::pair<dv_field_flag, const char *> flag_names[] = {
    {DV_FIELD_KEY, "KEY"},           {DV_FIELD_NULLABLE, "NULLABLE"}, {DV_FIELD_TEXT, "TEXT"},
    {DV_FIELD_REQUIRED, "REQUIRED"}, {DV_FIELD_MIN, "MIN"},           {DV_FIELD_MAX, "MAX"},
    {DV_FIELD_UNIQUE, "UNIQUE"},     {DV_FIELD_INDEX, "INDEX"},       {DV_FIELD_FLAGS, "FLAGS"},
    {DV_FIELD_IMPLICIT, "IMPLICIT"}, {DV_FIELD_OPTIONAL, "OPTIONAL"},
};

constexpr const char *format_names[] = {"", "UUID", "OFFSET_TIME", "DECIMAL"};

std::string list_of(const std::vector<uint32_t> &numbers) {
    std::string list;
    for (const uint32_t number : numbers)
        append_item(list, std::to_string(number));
    return list;
}

void append_pair(std::string &list, int32_t first, int64_t second) {
    append_item(list, fill("pair", {{"first", integer_literal(DV_KIND_INT32, first)},
                                    {"second", std::to_string(second)}}));
}

std::string literal_or_empty(const std::optional<std::string> &text) {
    return text ? string_literal(*text) : "";
}

Holes holes_of(const Type &type, const NumberOrder &order) {
    Holes holes = {{"type", type.c_name},
                   {"name", type.name},
                   {"full_name", type.full_name},
                   {"package", type.file->package}};
    if (order.n_ranges() > 0) {
        std::string pairs;
        for (const ProtobufCIntRange &range : order.ranges)
            append_pair(pairs, range.start_value, range.orig_index);
        holes["ranges"] = fill("ranges", {{"type", type.c_name}, {"pairs", pairs}});
        holes["n_ranges"] = std::to_string(order.n_ranges());
    }
    return holes;
}

std::string print_value(const std::string &piece, const EnumValue &value) {
    return fill(piece, {{"name", value.name},
                        {"json_name", string_literal(value.json_name)},
                        {"declared_name", value.name == value.json_name ? "" : value.name},
                        {"constant", value.c_name},
                        {"number", integer_literal(DV_KIND_INT32, value.number)}});
}

std::string print_enum(const Enum &enumeration) {
    const EnumOrder order = order_of(enumeration);
    Holes holes = holes_of(enumeration, order);
    for (const EnumValue *value : order.by_number)
        holes["values"] += print_value("enum_value", *value);
    for (const EnumValue *value : order.distinct)
        holes["wire_values"] += print_value("wire_value", *value);
    for (const auto &[name, index] : order.by_name)
        holes["wire_names"] +=
            fill("wire_name", {{"name", name}, {"index", std::to_string(index)}});
    holes["by_json_name"] = list_of(order.by_json_name);
    holes["n_names"] = std::to_string(order.by_number.size());
    holes["n_values"] = std::to_string(order.distinct.size());
    return fill("enum_tables", holes);
}

std::string print_field(const Message &message, const Field &field) {
    Holes holes = holes_of(message, field);
    holes["json_name"] = literal_or_empty(field.json_name);
    holes["kind"] = kind_name(field.kind);
    holes["shape"] = field.shape == DV_SHAPE_SINGLE ? "" : shape_name(field.shape);
    holes["oneof"] = field.oneof ? field.oneof->name : "";
    for (const auto &[flag, name] : flag_names) {
        if (field.has(flag))
            holes["flags"] = fill("flag", {{"others", holes["flags"]}, {"flag", name}});
    }
    holes["min"] = field.has(DV_FIELD_MIN) ? real_literal(DV_KIND_DOUBLE, field.min) : "";
    holes["max"] = field.has(DV_FIELD_MAX) ? real_literal(DV_KIND_DOUBLE, field.max) : "";
    holes["ref_domain"] = field.ref_domain;
    holes["ref_table"] = field.ref_table;
    holes["path"] = literal_or_empty(field.path);
    holes["foreign"] = literal_or_empty(field.foreign);
    holes["format"] = format_names[field.format];
    return fill("field", holes);
}

std::string print_wire_field(const Message &message, const Field &field) {
    Holes holes = holes_of(message, field);
    holes["label"] = field.repeated() ? "REPEATED" : "OPTIONAL";
    holes["wire_type"] = upper_case(field.type_name);
    if (field.packed || field.oneof)
        holes["wire_flag"] = field.packed ? "PACKED" : "ONEOF";
    if (has_wire_default(field) && field.kind == DV_KIND_STRING)
        holes["default_string"] = unset_string(field);
    else if (has_wire_default(field))
        holes["default_member"] = field.c_name;
    return fill("wire_field", holes);
}

void add_fields(Holes &holes, const Message &message, const MessageOrder &order) {
    for (const Field &field : message.fields) {
        holes["fields"] += print_field(message, field);
        if (!field.c_default.empty()) {
            holes["default_texts"] +=
                fill("default_text",
                     {{"default", field.c_default}, {"text", array_initializer(field.unset.text)}});
        }
    }
    for (const uint32_t index : order.by_number)
        holes["wire_fields"] += print_wire_field(message, message.fields[index]);
    holes["n_fields"] = std::to_string(message.fields.size());
    holes["if_fields"] = message.c_name;
    holes["by_name"] = list_of(order.by_name);
    if (!order.declared_by_number) {
        holes["if_order"] = message.c_name;
        holes["by_number"] = list_of(order.by_number);
    }
    holes["field_tables"] = fill("field_tables", holes);
}

void add_reserved(Holes &holes, const Message &message) {
    for (const auto &[first, last] : message.reserved_ranges)
        append_pair(holes["pairs"], first, last);
    holes["reserved"] = fill("reserved", holes);
    holes["n_reserved"] = std::to_string(message.reserved_ranges.size());
    holes["if_reserved"] = message.c_name;
}

std::string print_message(const Message &message) {
    const MessageOrder order = order_of(message);
    Holes holes = holes_of(message, order);
    holes["role"] = message.role == DV_ROLE_MAP_ENTRY ? "MAP_ENTRY" : "";
    if (!message.fields.empty())
        add_fields(holes, message, order);
    if (!message.reserved_ranges.empty())
        add_reserved(holes, message);
    return fill("message_tables", holes);
}

std::string print_bootstrap(const Domain &domain) {
    Holes holes = {{"domain", domain.name}};
    for (const Table *table : domain.tables) {
        Holes table_holes = holes_of(*table);
        table_holes["time_zone"] = string_literal(domain.time_zone);
        for (const char *piece : {"table_schema", "schema_list", "to_list", "from_list", "frees"})
            holes[piece] += fill(piece, table_holes);
    }
    return fill("bootstrap", holes);
}

} // namespace

std::string print_source(const Domain &domain) {
    Holes holes = holes_of(domain);
    for (const Enum *enumeration : domain.enums)
        holes["enums"] += print_enum(*enumeration);
    for (const Message *message : domain.messages)
        holes["messages"] += print_message(*message);
    if (!domain.tables.empty())
        holes["bootstrap"] = print_bootstrap(domain);
    return wrap_lines(fill("source", holes));
}

} // namespace devian
