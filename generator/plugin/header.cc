/* Prints <Domain>.g.h: enums, structs, and the typed wrappers of the runtime's functions. */
#include "plugin/print.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace devian {
namespace {

/* `type` and `name` as a declaration, with a * against the name. */
std::string declare(const std::string &type, const std::string &name) {
    return type.back() == '*' ? type + name : type + " " + name;
}

std::string value_type(const Field &field) {
    const Type *type = field.message;
    if (field.enumeration)
        type = field.enumeration;
    return fill_variant("type", kind_name(field.kind), {{"type", type ? type->c_name : ""}});
}

std::string print_constant(const std::string &name, int64_t number, Variables vars) {
    vars["constant"] = name;
    vars["number"] = integer_literal(DV_KIND_INT32, number);
    return fill("constant", std::move(vars));
}

std::string print_enum(const Enum &enumeration) {
    Variables vars = {{"type", enumeration.c_name}, {"name_function", enumeration.c_name_function}};
    add_comment(vars, enumeration, 0);
    for (const EnumValue &value : enumeration.values) {
        Variables comment;
        add_comment(comment, value, 1);
        vars["constants"] += print_constant(value.c_name, value.number, comment);
    }
    return fill("enum", vars);
}

std::string initial_value(const Field &field) {
    const Default &unset = field.unset;
    switch (field.kind) {
    case DV_KIND_ENUM:
        return field.enumeration->values[static_cast<size_t>(unset.integer)].c_name;
    case DV_KIND_STRING:
        return fill("initial.STRING", {{"text", unset_string(field)}});
    case DV_KIND_MESSAGE:
        return fill("initial.MESSAGE");
    case DV_KIND_BYTES:
        return fill(unset.text.empty() ? "initial.no_bytes" : "initial.BYTES",
                    {{"size", std::to_string(unset.text.size())}, {"text", field.c_default}});
    case DV_KIND_FLOAT:
    case DV_KIND_DOUBLE:
        return unset.declared ? real_literal(field.kind, unset.real) : fill("initial.zero");
    default:
        return unset.declared ? integer_literal(field.kind, unset.integer) : fill("initial.zero");
    }
}

std::string print_initializer(const Field &field) {
    std::string values = field.repeated() ? fill("initial.repeated") : initial_value(field);
    if (field.shape == DV_SHAPE_SINGLE && !field.c_presence.empty())
        values = fill("initial.present", {{"value", values}});
    return fill("initializer", {{"values", values}, {"name", field.name}});
}

std::string print_member(const Field &field) {
    std::string type = value_type(field);
    if (field.repeated())
        type = fill("type.list", {{"element", declare(type, "")}});
    Variables vars = {{"presence", field.c_presence}, {"declaration", declare(type, field.c_name)}};
    add_comment(vars, field, field.oneof ? 2 : 1);
    return fill_variant("member", field.repeated() ? "repeated" : shape_name(field.shape), vars);
}

/* Orders kinds by size, on 32 and on 64 bits. */
int size_rank(dv_kind kind) {
    if (kind == DV_KIND_BYTES)
        return 3;
    if (kind == DV_KIND_INT64 || kind == DV_KIND_UINT64 || kind == DV_KIND_DOUBLE)
        return 2;
    return kind == DV_KIND_STRING || kind == DV_KIND_MESSAGE ? 1 : 0;
}

/* Adds a oneof's enum, members and initializer to the variables of its struct. */
void add_oneof(Variables &whole, const Message &message, const Oneof &oneof) {
    Variables vars = {
        {"case_type", oneof.c_type}, {"not_set", oneof.c_not_set}, {"presence", oneof.c_name}};
    std::vector<const Field *> members;
    for (const Field &field : message.fields) {
        if (field.oneof == &oneof) {
            members.push_back(&field);
            vars["constants"] += print_constant(field.c_case, field.number, {});
        }
    }
    // C initializes only a union's first member, and protobuf-c reads an unset union's pointers.
    std::stable_sort(members.begin(), members.end(), [](const Field *left, const Field *right) {
        return size_rank(left->kind) > size_rank(right->kind);
    });
    for (const Field *member : members)
        vars["members"] += print_member(*member);
    const Field &first = *members[0];
    vars["value"] = first.kind == DV_KIND_STRING ? fill("initial.MESSAGE") : initial_value(first);
    add_comment(vars, oneof, 1);
    whole["cases"] += fill("cases", vars);
    whole["members"] += fill("oneof", vars);
    whole["initializers"] +=
        fill("initializer", {{"values", fill("initial.oneof", vars)}, {"name", oneof.name}});
}

std::string print_struct(const Message &message) {
    Variables vars = {{"type", message.c_name}};
    add_comment(vars, message, 0);
    for (const Field &field : message.fields) {
        if (field.oneof)
            continue;
        vars["members"] += print_member(field);
        vars["initializers"] += print_initializer(field);
        if (!field.c_default.empty())
            vars["default_texts"] += fill("default_text_declaration", variables_of(message, field));
    }
    for (const Oneof &oneof : message.oneofs)
        add_oneof(vars, message, oneof);
    return fill("struct", vars);
}

Variables map_variables(const Message &message, const Field &field) {
    Variables vars = variables_of(message, field);
    const Field &key = field.message->fields[0];
    vars["entry"] = field.message->c_name;
    vars["map_find"] = field.c_map_find;
    vars["key_parameter"] = key_parameter(key, "key");
    vars["key"] = use_key("key", key, "key");
    return vars;
}

std::string print_follow(const Message &message, const Field &field) {
    const bool is_map = field.shape == DV_SHAPE_MAP;
    const std::string shape = shape_name(field.shape);
    Variables vars = is_map ? map_variables(message, field) : variables_of(message, field);
    vars["follow"] = field.c_follow;
    vars["table"] = field.ref_target->c_name;
    vars["row"] = field.ref_target->row->c_name;
    vars["case"] = field.c_case;
    vars["text"] = unset_string(field);
    vars["unset"] =
        fill_variant("unset", field.c_presence.empty() ? kind_name(field.kind) : shape, vars);
    if (field.repeated())
        vars["selector"] = is_map ? vars["key_parameter"] : fill("selector.LIST");
    if (is_map)
        vars["find_entry"] = fill("find_entry", vars);

    std::string value = fill_variant("slot", shape, vars);
    if ((is_map ? field.message->fields[1] : field).kind == DV_KIND_MESSAGE)
        value = fill("unwrap", {{"slot", value}});
    vars["get"] = use_key("get", value_field(field), value);
    return fill("follow", vars);
}

std::string print_accessors(const Message &message) {
    std::string text;
    for (const Field &field : message.fields) {
        if (field.shape == DV_SHAPE_MAP)
            text += fill("map_find", map_variables(message, field));
        if (field.ref_target)
            text += print_follow(message, field);
    }
    return text;
}

std::string print_get(const Table &table) {
    Variables vars = variables_of(table);
    for (const Field *part : table.key) {
        append_item(vars["parameters"], key_parameter(*part, part->c_parameter));
        append_item(vars["keys"], use_key("key", *part, part->c_parameter));
        vars["get"] = use_key("get", *part, part->c_parameter);
    }
    return fill(table.key.size() == 1 ? "get_one" : "get_composite", vars);
}

std::string print_look_up(const std::string &snippet, const std::string &function,
                          const Table &table, const Field &field) {
    Variables vars = variables_of(table);
    vars["function"] = function;
    vars["number"] = std::to_string(field.number);
    vars["parameter"] = key_parameter(value_field(field), "value");
    vars["key"] = use_key("key", value_field(field), "value");
    return fill(snippet, vars);
}

std::string print_table(const Table &table) {
    Variables vars = variables_of(table);
    std::string look_ups = table.key.empty() ? "" : print_get(table);
    std::string finds;
    for (const Field &field : table.row->fields) {
        if (!field.c_get_by.empty())
            look_ups += print_look_up("get_by", field.c_get_by, table, field);
        if (!field.c_find_by.empty())
            finds += print_look_up("find_by", field.c_find_by, table, field);
    }
    vars["look_ups"] = look_ups + finds + print_sorted_functions(table);
    return fill("table", vars);
}

std::string print_tables(const Domain &domain) {
    const size_t count = domain.tables.size() + domain.strings.size();
    Variables vars = {{"domain", domain.name},
                      {"count", std::to_string(count)},
                      {"n_plain", std::to_string(domain.tables.size())},
                      {"n_strings", std::to_string(domain.strings.size())}};
    const auto add = [&](const std::string &functions, const Variables &table) {
        vars["tables"] += functions;
        for (const char *snippet : {"members", "schema_list", "to_list", "from_list", "frees"})
            vars[snippet] += fill(snippet, table);
    };
    for (const Table *table : domain.tables)
        add(print_table(*table), variables_of(*table));
    for (const StringTable &table : domain.strings)
        add(fill("string_table", variables_of(domain, table)), variables_of(domain, table));
    if (!domain.strings.empty())
        vars["load_language"] = fill("load_language", vars);
    vars["baked"] = fill("baked", variables_of(domain));
    return count == 0 ? "" : fill("tables", vars);
}

std::string print_typedefs(const Domain &domain) {
    std::string typedefs;
    for (const Message *message : domain.messages)
        typedefs += fill("typedef", {{"type", message->c_name}});
    for (const Table *table : domain.tables)
        typedefs += fill("typedef", {{"type", table->c_name}});
    for (const StringTable &table : domain.strings)
        typedefs += fill("typedef", {{"type", table.c_name}});
    return typedefs.empty() ? "" : fill("typedefs", {{"typedefs", typedefs}});
}

/* Adds the headers of the domains whose types are used, and math.h if its constants are. */
void add_includes(Variables &vars, const Domain &domain) {
    std::set<std::string> used;
    const auto use = [&](const Type *type) {
        if (type && type->file && type->file->domain != &domain)
            used.insert(type->file->domain->name);
    };
    for (const Message *message : domain.messages) {
        for (const Field &field : message->fields) {
            use(field.message);
            use(field.enumeration);
            use(field.ref_target ? field.ref_target->row : nullptr);
            if (!std::isfinite(field.unset.real) || std::isinf(field.options.min) ||
                std::isinf(field.options.max))
                vars["include_math"] = fill("include_math");
        }
    }
    std::string includes;
    for (const std::string &name : used)
        includes += fill("include", {{"domain", name}});
    if (!includes.empty())
        vars["includes"] = fill("includes", {{"includes", includes}});
}

} // namespace

std::string key_parameter(const Field &field, const std::string &name) {
    const std::string snippet = "parameter_type." + kind_name(field.kind);
    return declare(has_snippet(snippet) ? fill(snippet) : value_type(field), name);
}

std::string use_key(const std::string &snippet, const Field &field, const std::string &value) {
    const std::string kind = kind_name(field.kind);
    return fill_variant(snippet, kind, {{"key", fill_variant("widen", kind, {{"value", value}})}});
}

Variables variables_of(const Domain &domain) {
    Variables vars = {{"domain", domain.name}, {"version", std::to_string(DV_SCHEMA_VERSION)}};
    vars["fingerprint"] = domain.fingerprint;
    vars["baked_function"] = domain.c_baked;
    for (const char *snippet : {"hide_macros", "restore_macros"}) {
        std::string macros;
        for (const std::string &name : domain.c_macro_names)
            macros += fill_variant(snippet, "each", {{"name", name}});
        if (!macros.empty())
            vars[snippet] = fill(snippet, {{"macros", macros}});
    }
    return vars;
}

Variables variables_of(const Table &table) {
    return {{"domain", table.row->file->domain->name},
            {"name", table.name},
            {"table", table.c_name},
            {"row", table.row->c_name},
            {"member", table.c_member}};
}

Variables variables_of(const Domain &domain, const StringTable &table) {
    return {{"domain", domain.name},
            {"name", table.name},
            {"table", table.c_name},
            {"member", table.c_member},
            {"time_zone", string_literal(domain.time_zone)}};
}

Variables variables_of(const Message &message, const Field &field) {
    return {{"type", message.c_name},
            {"name", field.name},
            {"number", std::to_string(field.number)},
            {"member", field.c_name},
            {"presence", field.c_presence},
            {"default", field.c_default},
            {"message", field.message ? field.message->c_name : ""},
            {"enum", field.enumeration ? field.enumeration->c_name : ""}};
}

std::string print_header(const Model &model, const Domain &domain) {
    Variables vars = variables_of(domain);
    for (const File &file : model.files) {
        // Without its folder, which depends on how protoc was called.
        const std::string name = file.name.substr(file.name.find_last_of('/') + 1);
        if (file.domain == &domain && !file.is_left_out)
            vars["sources"] += fill("source_file", {{"name", comment_text(name)}});
    }
    for (const Enum *enumeration : domain.enums)
        vars["enums"] += print_enum(*enumeration);
    vars["typedefs"] = print_typedefs(domain);
    add_includes(vars, domain);
    for (const Message *message : domain.messages) {
        vars["structs"] += print_struct(*message);
        vars["accessors"] += print_accessors(*message);
    }
    vars["tables"] = print_tables(domain);
    return wrap_lines(fill("header", vars));
}

} // namespace devian
