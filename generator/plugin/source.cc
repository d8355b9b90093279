/* Prints <Domain>.g.c: the runtime's and protobuf-c's constant tables. */
#include "plugin/print.h"

namespace devian {
namespace {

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

Variables variables_of(const Type &type, const NumberOrder &order) {
    Variables vars = {{"type", type.c_name},
                      {"name", type.name},
                      {"full_name", type.full_name},
                      {"package", type.file->package}};
    if (order.n_ranges() > 0) {
        std::string pairs;
        for (const ProtobufCIntRange &range : order.ranges)
            append_pair(pairs, range.start_value, range.orig_index);
        vars["ranges"] = fill("ranges", {{"type", type.c_name}, {"pairs", pairs}});
        vars["n_ranges"] = std::to_string(order.n_ranges());
    }
    return vars;
}

std::string print_value(const std::string &snippet, const EnumValue &value) {
    return fill(snippet, {{"name", value.name},
                          {"json_name", string_literal(value.json_name)},
                          {"declared_name", value.name == value.json_name ? "" : value.name},
                          {"constant", value.c_name},
                          {"number", integer_literal(DV_KIND_INT32, value.number)}});
}

std::string print_enum(const Enum &enumeration) {
    const EnumOrder order = order_of(enumeration);
    Variables vars = variables_of(enumeration, order);
    for (const EnumValue *value : order.by_number)
        vars["values"] += print_value("enum_value", *value);
    for (const EnumValue *value : order.distinct)
        vars["wire_values"] += print_value("wire_value", *value);
    for (const auto &[name, index] : order.by_name)
        vars["wire_names"] += fill("wire_name", {{"name", name}, {"index", std::to_string(index)}});
    vars["by_json_name"] = list_of(order.by_json_name);
    vars["n_names"] = std::to_string(order.by_number.size());
    vars["n_values"] = std::to_string(order.distinct.size());
    return fill("enum_tables", vars);
}

std::string print_flags(const Field &field) {
    std::map<uint32_t, const char *> names = {{DV_FIELD_IMPLICIT, "IMPLICIT"},
                                              {DV_FIELD_OPTIONAL, "OPTIONAL"}};
    for (const dv_option *option = dv_field_option_table; option->name; option++)
        names[option->flag] = option->flag_name;
    std::string flags;
    for (const auto &[flag, name] : names) {
        if (field.has(flag))
            flags = fill("flag", {{"others", flags}, {"flag", name}});
    }
    return flags;
}

std::string option_literal(const dv_option &option, const dv_option_value &value) {
    if (option.type == DV_OPTION_NUMBER)
        return real_literal(DV_KIND_DOUBLE, value.number);
    if (option.type == DV_OPTION_FORMAT)
        return fill("format", {{"name", dv_format_names[value.format]}});
    return string_literal(value.text);
}

/* The options that are members of dv_field. */
std::string print_options(const Field &field) {
    std::string members;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        const dv_option_value value = dv_option_get(&field.options, option);
        if (value.is_given && option->runtime_offset != 0)
            members +=
                fill("option", {{"name", option->name}, {"value", option_literal(*option, value)}});
    }
    return members;
}

std::string print_field(const Message &message, const Field &field) {
    Variables vars = variables_of(message, field);
    vars["json_name"] = literal_or_empty(field.json_name);
    vars["kind"] = kind_name(field.kind);
    vars["shape"] = field.shape == DV_SHAPE_SINGLE ? "" : shape_name(field.shape);
    vars["oneof"] = field.oneof ? field.oneof->name : "";
    vars["flags"] = print_flags(field);
    vars["options"] = print_options(field);
    vars["ref_domain"] = field.ref_domain;
    vars["ref_table"] = field.ref_table;
    return fill("field", vars);
}

std::string print_wire_field(const Message &message, const Field &field) {
    Variables vars = variables_of(message, field);
    vars["label"] = field.repeated() ? "REPEATED" : "OPTIONAL";
    vars["wire_type"] = upper_case(field.type_name);
    if (field.packed || field.oneof)
        vars["wire_flag"] = field.packed ? "PACKED" : "ONEOF";
    if (has_wire_default(field) && field.kind == DV_KIND_STRING)
        vars["default_string"] = unset_string(field);
    else if (has_wire_default(field))
        vars["default_member"] = field.c_name;
    return fill("wire_field", vars);
}

void add_fields(Variables &vars, const Message &message, const MessageOrder &order) {
    for (const Field &field : message.fields) {
        vars["fields"] += print_field(message, field);
        if (!field.c_default.empty()) {
            vars["default_texts"] +=
                fill("default_text",
                     {{"default", field.c_default}, {"text", array_initializer(field.unset.text)}});
        }
    }
    for (const uint32_t index : order.by_number)
        vars["wire_fields"] += print_wire_field(message, message.fields[index]);
    vars["n_fields"] = std::to_string(message.fields.size());
    vars["if_fields"] = message.c_name;
    vars["by_name"] = list_of(order.by_name);
    if (!order.declared_by_number) {
        vars["if_order"] = message.c_name;
        vars["by_number"] = list_of(order.by_number);
    }
    vars["field_tables"] = fill("field_tables", vars);
}

void add_reserved(Variables &vars, const Message &message) {
    for (const auto &[first, last] : message.reserved_ranges)
        append_pair(vars["pairs"], first, last);
    vars["reserved"] = fill("reserved", vars);
    vars["n_reserved"] = std::to_string(message.reserved_ranges.size());
    vars["if_reserved"] = message.c_name;
}

std::string print_message(const Message &message) {
    const MessageOrder order = order_of(message);
    Variables vars = variables_of(message, order);
    vars["role"] = message.role == DV_ROLE_MAP_ENTRY ? "MAP_ENTRY" : "";
    if (!message.fields.empty())
        add_fields(vars, message, order);
    if (!message.reserved_ranges.empty())
        add_reserved(vars, message);
    return fill("message_tables", vars);
}

std::string print_table(const Domain &domain, const Table &table) {
    Variables vars = variables_of(table);
    vars["time_zone"] = string_literal(domain.time_zone);
    vars["sorted"] = print_sorted_schema(table);
    return fill("table_schema", vars);
}

} // namespace

std::string print_source(const Domain &domain) {
    Variables vars = variables_of(domain);
    for (const Enum *enumeration : domain.enums)
        vars["enums"] += print_enum(*enumeration);
    for (const Message *message : domain.messages)
        vars["messages"] += print_message(*message);
    for (const Table *table : domain.tables)
        vars["tables"] += print_table(domain, *table);
    for (const StringTable &table : domain.strings)
        vars["tables"] += fill("string_table_schema", variables_of(domain, table));
    return wrap_lines(fill("source", vars));
}

} // namespace devian
