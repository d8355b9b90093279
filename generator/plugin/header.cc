/* Prints <Domain>.g.h: enums, structs, and the typed wrappers of the runtime's functions. */
#include "print.h"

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

/* A key of `field`'s type: as a parameter, as the runtime takes it, and as a dv_key. */
std::string key_parameter(const Field &field, const std::string &name) {
    const std::string piece = "parameter_type." + kind_name(field.kind);
    return declare(has_piece(piece) ? fill(piece) : value_type(field), name);
}

std::string use_key(const std::string &piece, const Field &field, const std::string &value) {
    const std::string kind = kind_name(field.kind);
    return fill_variant(piece, kind, {{"key", fill_variant("widen", kind, {{"value", value}})}});
}

std::string print_constant(const std::string &name, int64_t number, Holes holes) {
    holes["constant"] = name;
    holes["number"] = integer_literal(DV_KIND_INT32, number);
    return fill("constant", std::move(holes));
}

std::string print_enum(const Enum &enumeration) {
    Holes holes = {{"type", enumeration.c_name}, {"name_function", enumeration.c_name_function}};
    add_comment(holes, enumeration, 0);
    for (const EnumValue &value : enumeration.values) {
        Holes comment;
        add_comment(comment, value, 1);
        holes["constants"] += print_constant(value.c_name, value.number, comment);
    }
    return fill("enum", holes);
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
    Holes holes = {{"presence", field.c_presence}, {"declaration", declare(type, field.c_name)}};
    add_comment(holes, field, field.oneof ? 2 : 1);
    return fill_variant("member", field.repeated() ? "repeated" : shape_name(field.shape), holes);
}

/* Orders kinds by size, on 32 and on 64 bits. */
int size_rank(dv_kind kind) {
    if (kind == DV_KIND_BYTES)
        return 3;
    if (kind == DV_KIND_INT64 || kind == DV_KIND_UINT64 || kind == DV_KIND_DOUBLE)
        return 2;
    return kind == DV_KIND_STRING || kind == DV_KIND_MESSAGE ? 1 : 0;
}

/* Adds a oneof's enum, members and initializer to the holes of its struct. */
void add_oneof(Holes &whole, const Message &message, const Oneof &oneof) {
    Holes holes = {
        {"case_type", oneof.c_type}, {"not_set", oneof.c_not_set}, {"presence", oneof.c_name}};
    std::vector<const Field *> members;
    for (const Field &field : message.fields) {
        if (field.oneof == &oneof) {
            members.push_back(&field);
            holes["constants"] += print_constant(field.c_case, field.number, {});
        }
    }
    // C initializes only a union's first member, and protobuf-c reads an unset union's pointers.
    std::stable_sort(members.begin(), members.end(), [](const Field *left, const Field *right) {
        return size_rank(left->kind) > size_rank(right->kind);
    });
    for (const Field *member : members)
        holes["members"] += print_member(*member);
    const Field &first = *members[0];
    holes["value"] = first.kind == DV_KIND_STRING ? fill("initial.MESSAGE") : initial_value(first);
    add_comment(holes, oneof, 1);
    whole["cases"] += fill("cases", holes);
    whole["members"] += fill("oneof", holes);
    whole["initializers"] +=
        fill("initializer", {{"values", fill("initial.oneof", holes)}, {"name", oneof.name}});
}

std::string print_struct(const Message &message) {
    Holes holes = {{"type", message.c_name}};
    add_comment(holes, message, 0);
    for (const Field &field : message.fields) {
        if (field.oneof)
            continue;
        holes["members"] += print_member(field);
        holes["initializers"] += print_initializer(field);
        if (!field.c_default.empty())
            holes["default_texts"] += fill("default_text_declaration", holes_of(message, field));
    }
    for (const Oneof &oneof : message.oneofs)
        add_oneof(holes, message, oneof);
    return fill("struct", holes);
}

Holes map_holes(const Message &message, const Field &field) {
    Holes holes = holes_of(message, field);
    const Field &key = field.message->fields[0];
    holes["entry"] = field.message->c_name;
    holes["map_find"] = field.c_map_find;
    holes["key_parameter"] = key_parameter(key, "key");
    holes["key"] = use_key("key", key, "key");
    return holes;
}

std::string print_follow(const Message &message, const Field &field) {
    const bool is_map = field.shape == DV_SHAPE_MAP;
    const std::string shape = shape_name(field.shape);
    Holes holes = is_map ? map_holes(message, field) : holes_of(message, field);
    holes["follow"] = field.c_follow;
    holes["table"] = field.ref_target->c_name;
    holes["row"] = field.ref_target->row->c_name;
    holes["case"] = field.c_case;
    holes["text"] = unset_string(field);
    holes["unset"] =
        fill_variant("unset", field.c_presence.empty() ? kind_name(field.kind) : shape, holes);
    if (field.repeated())
        holes["selector"] = is_map ? holes["key_parameter"] : fill("selector.LIST");
    if (is_map)
        holes["find_entry"] = fill("find_entry", holes);

    std::string value = fill_variant("slot", shape, holes);
    if ((is_map ? field.message->fields[1] : field).kind == DV_KIND_MESSAGE)
        value = fill("unwrap", {{"slot", value}});
    holes["get"] = use_key("get", value_field(field), value);
    return fill("follow", holes);
}

std::string print_accessors(const Message &message) {
    std::string text;
    for (const Field &field : message.fields) {
        if (field.shape == DV_SHAPE_MAP)
            text += fill("map_find", map_holes(message, field));
        if (field.ref_target)
            text += print_follow(message, field);
    }
    return text;
}

std::string print_get(const Table &table) {
    Holes holes = holes_of(table);
    for (const Field *part : table.key) {
        append_item(holes["parameters"], key_parameter(*part, part->c_parameter));
        append_item(holes["keys"], use_key("key", *part, part->c_parameter));
        holes["get"] = use_key("get", *part, part->c_parameter);
    }
    return fill(table.key.size() == 1 ? "get_one" : "get_composite", holes);
}

std::string print_look_up(const std::string &piece, const std::string &function, const Table &table,
                          const Field &field) {
    Holes holes = holes_of(table);
    holes["function"] = function;
    holes["number"] = std::to_string(field.number);
    holes["parameter"] = key_parameter(value_field(field), "value");
    holes["key"] = use_key("key", value_field(field), "value");
    return fill(piece, holes);
}

std::string print_table(const Table &table) {
    Holes holes = holes_of(table);
    std::string look_ups = table.key.empty() ? "" : print_get(table);
    std::string finds;
    for (const Field &field : table.row->fields) {
        if (!field.c_get_by.empty())
            look_ups += print_look_up("get_by", field.c_get_by, table, field);
        if (!field.c_find_by.empty())
            finds += print_look_up("find_by", field.c_find_by, table, field);
    }
    holes["look_ups"] = look_ups + (finds.empty() ? "" : fill("rows", holes) + finds);
    return fill("table", holes);
}

std::string print_tables(const Domain &domain) {
    Holes holes = {{"domain", domain.name}};
    for (const Table *table : domain.tables) {
        holes["tables"] += print_table(*table);
        holes["members"] += fill("table_member", holes_of(*table));
    }
    return domain.tables.empty() ? "" : fill("tables", holes);
}

std::string print_typedefs(const Domain &domain) {
    std::string typedefs;
    for (const Message *message : domain.messages)
        typedefs += fill("typedef", {{"type", message->c_name}});
    for (const Table *table : domain.tables)
        typedefs += fill("typedef", {{"type", table->c_name}});
    return typedefs.empty() ? "" : fill("typedefs", {{"typedefs", typedefs}});
}

/* Adds the headers of the domains whose types are used, and math.h if its constants are. */
void add_includes(Holes &holes, const Domain &domain) {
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
            if (!std::isfinite(field.unset.real) || std::isinf(field.min) || std::isinf(field.max))
                holes["include_math"] = fill("include_math");
        }
    }
    std::string includes;
    for (const std::string &name : used)
        includes += fill("include", {{"domain", name}});
    if (!includes.empty())
        holes["includes"] = fill("includes", {{"includes", includes}});
}

} // namespace

Holes holes_of(const Domain &domain) {
    Holes holes = {{"domain", domain.name}, {"version", std::to_string(DV_SCHEMA_VERSION)}};
    for (const char *piece : {"hide_macros", "restore_macros"}) {
        std::string macros;
        for (const std::string &name : domain.c_macro_names)
            macros += fill_variant(piece, "each", {{"name", name}});
        if (!macros.empty())
            holes[piece] = fill(piece, {{"macros", macros}});
    }
    return holes;
}

Holes holes_of(const Table &table) {
    return {{"domain", table.row->file->domain->name},
            {"name", table.name},
            {"table", table.c_name},
            {"row", table.row->c_name},
            {"member", table.c_member}};
}

Holes holes_of(const Message &message, const Field &field) {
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
    Holes holes = holes_of(domain);
    for (const File &file : model.files) {
        // Without its folder, which depends on how protoc was called.
        const std::string name = file.name.substr(file.name.find_last_of('/') + 1);
        if (file.domain == &domain)
            holes["sources"] += fill("source_file", {{"name", comment_text(name)}});
    }
    for (const Enum *enumeration : domain.enums)
        holes["enums"] += print_enum(*enumeration);
    holes["typedefs"] = print_typedefs(domain);
    add_includes(holes, domain);
    for (const Message *message : domain.messages) {
        holes["structs"] += print_struct(*message);
        holes["accessors"] += print_accessors(*message);
    }
    holes["tables"] = print_tables(domain);
    return wrap_lines(fill("header", holes));
}

} // namespace devian
