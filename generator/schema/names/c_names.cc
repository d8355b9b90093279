/* Gives everything its name in C. A name that users write by rule (a type, an enum value, a table's
 * function) must be free, or it is an error. Members and helpers get a trailing _ instead. */
#include "schema/model.h"

#include "schema/embedded.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

namespace devian {
namespace {

/* What the templates add to a type's, a table's or a domain's name; * stands for that name. */
constexpr const char *enum_symbols[] = {
    "*",          "*_descriptor",     "*_schema",        "values_of_*",
    "names_of_*", "wire_values_of_*", "wire_names_of_*", "ranges_of_*"};
constexpr const char *message_symbols[] = {"*",
                                           "*_INIT",
                                           "*_descriptor",
                                           "*_schema",
                                           "defaults_of_*",
                                           "init_of_*",
                                           "fields_of_*",
                                           "order_of_*",
                                           "reserved_of_*",
                                           "wire_fields_of_*",
                                           "wire_names_of_*",
                                           "ranges_of_*"};
constexpr const char *table_symbols[] = {"*",
                                         "*_New",
                                         "*_Free",
                                         "*_Clear",
                                         "*_LoadFromJson",
                                         "*_LoadFromBase64",
                                         "*_LoadFromAsset",
                                         "*_LoadFile",
                                         "*_LoadProto",
                                         "*_SaveToJson",
                                         "*_SaveToBase64",
                                         "*_SaveToAsset",
                                         "*_Count",
                                         "*_At",
                                         "*_Get",
                                         "*_AsContainer",
                                         "*_Rows"};
/* Function-like macros, which no type or constant of the same name gets in the way of. */
constexpr const char *table_macros[] = {"_All", "_AsConstContainer"};
constexpr const char *string_table_symbols[] = {"*",     "*_Get",  "*_Find", "*_Count",      "*_At",
                                                "*_New", "*_Free", "*_Load", "*_AsContainer"};
constexpr const char *sorted_symbols[] = {"*", "*Between", "*AtMost", "*AtLeast"};
constexpr const char *bootstrap_symbols[] = {"*_Tables",
                                             "*_Bootstrap_Init",
                                             "*_Bootstrap_LoadDirectory",
                                             "*_Bootstrap_CheckRefs",
                                             "*_Bootstrap_Shutdown",
                                             "schemas_of_*",
                                             "count_of_*",
                                             "list_tables_of_*"};

bool starts_with(std::string_view text, std::string_view prefix) {
    return text.substr(0, prefix.size()) == prefix;
}

/* Names that the compiler keeps for itself, whatever follows. */
bool is_kept_by_compiler(const std::string &name) {
    return name.size() > 1 && name[0] == '_' &&
           (name[1] == '_' || (name[1] >= 'A' && name[1] <= 'Z'));
}

/* The names in reserved_names.txt or platform_macros.txt, and the compiler's own. */
class NameList {
public:
    explicit NameList(const dv_schema_text &file) {
        std::string_view rest(file.text, file.size);
        while (!rest.empty()) {
            const std::string_view word =
                rest.substr(0, rest.find_first_of(rest[0] == '#' ? "\n" : " \n"));
            rest.remove_prefix(std::min(word.size() + 1, rest.size()));
            if (!word.empty() && word.back() == '*')
                prefixes_.push_back(word.substr(0, word.size() - 1));
            else
                words_.insert(word);
        }
    }

    bool has(const std::string &name) const {
        for (const std::string_view prefix : prefixes_) {
            if (starts_with(name, prefix))
                return true;
        }
        const std::string stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
        return words_.count(name) != 0 || (stem != name && words_.count(stem + "#") != 0) ||
               is_kept_by_compiler(name);
    }

private:
    std::set<std::string_view> words_;
    std::vector<std::string_view> prefixes_;
};

struct Owner {
    const Place *place;
    std::string description;
    bool is_table = false;
};

using Symbols = std::map<std::string, Owner>;

/* Adds a name that may not be changed; false if it is taken. */
bool claim(Model &model, Symbols &symbols, const std::string &name, const Owner &owner) {
    const auto [entry, added] = symbols.emplace(name, owner);
    if (!added) {
        const Owner &first = entry->second;
        model.fail(*owner.place,
                   owner.description + " collides with " + first.description + " at " +
                       to_string(*first.place) + ": both are " + name + " in C; rename one" +
                       (owner.is_table || first.is_table ? " with (devian.table).name" : ""));
    }
    return added;
}

/* Names what one domain declares at file scope. It looks at no other domain, so that a domain has
 * the same names whoever imports it. */
class DomainNamer {
public:
    DomainNamer(Model &model, const NameList &reserved, Domain &domain, Symbols &symbols)
        : model_(model), reserved_(reserved), domain_(domain), symbols_(symbols) {}

    void name() {
        const Owner owner = {&domain_.place, "the domain " + domain_.name};
        if (domain_.name[0] == '_' || reserved_.has(domain_.name + "_Tables")) {
            model_.fail(domain_.place,
                        "C names that start with " + domain_.name + "_ are reserved" +
                            "; choose another domain name with (devian.file).domain");
            return;
        }
        require("DEVIAN_" + domain_.name + "_G_H", owner);
        if (!domain_.tables.empty() || !domain_.strings.empty())
            require_all(bootstrap_symbols, domain_.name, owner);
        if (!domain_.strings.empty())
            require(domain_.name + "_Bootstrap_LoadLanguage", owner);
        for (StringTable &table : domain_.strings)
            name_string_table(table);
        for (Table *table : domain_.tables)
            name_table(*table);
        for (Message *message : domain_.messages)
            name_message(*message);
        for (Enum *enumeration : domain_.enums)
            name_enum(*enumeration);

        for (Enum *enumeration : domain_.enums)
            enumeration->c_name_function = free_name(*enumeration, enumeration->c_name + "_Name");
        for (Message *message : domain_.messages)
            name_helpers(*message);
        for (Table *table : domain_.tables)
            name_sorted(*table);
        domain_.c_baked = domain_.name + "_Bootstrap_Baked";
        while (!symbols_.emplace(domain_.c_baked, owner).second)
            domain_.c_baked += '_';
    }

private:
    bool require(const std::string &name, const Owner &owner) {
        if (!reserved_.has(name))
            return claim(model_, symbols_, name, owner);
        model_.fail(*owner.place,
                    owner.description + " is " + name +
                        " in C, where that name is reserved; rename it or its domain");
        return false;
    }

    template <size_t count>
    void require_all(const char *const (&patterns)[count], const std::string &base,
                     const Owner &owner) {
        for (std::string name : patterns) {
            if (!require(name.replace(name.find('*'), 1, base), owner))
                return;
        }
    }

    std::string free_name(const Declaration &owner, std::string name) {
        while (symbols_.count(name) != 0)
            name += '_';
        require(name, {&owner.place, "a name made for " + owner.full_name});
        return name;
    }

    std::string c_name_of(const Type &type) const {
        const size_t package_size = type.file->package.size();
        std::string name = type.full_name.substr(package_size == 0 ? 0 : package_size + 1);
        for (char &c : name)
            c = c == '.' ? '_' : c;
        return domain_.name + "_" + name;
    }

    void name_table(Table &table) {
        table.c_name = "TB_" + table.name;
        const Owner owner = {&table.place, "the table " + domain_.name + "." + table.name, true};
        require_all(table_symbols, table.c_name, owner);
        require(domain_.name + "_" + table.c_name + "_schema", owner);
    }

    void name_string_table(StringTable &table) {
        table.c_name = "ST_" + table.name;
        const Owner owner = {&table.place, "the string table " + domain_.name + "." + table.name};
        require_all(string_table_symbols, table.c_name, owner);
        require(domain_.name + "_" + table.c_name + "_schema", owner);
    }

    bool is_table_macro(const std::string &name) const {
        for (const Table *table : domain_.tables) {
            for (const char *ending : table_macros) {
                if (name == table->c_name + ending)
                    return true;
            }
        }
        return false;
    }

    /* Renaming the table would not free such a name. */
    static bool is_in_every_table(const std::string &name) {
        for (const char *pattern : table_symbols) {
            if ("*_" + name == pattern)
                return true;
        }
        return false;
    }

    void name_sorted(Table &table) {
        for (SortedLookUp &look_up : table.sorted) {
            look_up.c_name = table.c_name + "_" + look_up.name;
            const Owner owner = {&table.place, "the sorted look-up " + look_up.name};
            if (is_table_macro(look_up.c_name) || is_in_every_table(look_up.name))
                model_.fail(table.place, owner.description + " is " + look_up.c_name +
                                             " in C, which a table has already; rename it");
            else
                require_all(sorted_symbols, look_up.c_name, owner);
        }
    }

    void name_message(Message &message) {
        message.c_name = c_name_of(message);
        require_all(message_symbols, message.c_name, {&message.place, message.full_name});
        for (Field &field : message.fields) {
            if (message.table && field.has(DV_FIELD_UNIQUE))
                field.c_get_by = look_up_function(*message.table, "_GetBy", field);
            if (message.table && field.has(DV_FIELD_INDEX))
                field.c_find_by = look_up_function(*message.table, "_FindBy", field);
        }
    }

    std::string look_up_function(const Table &table, const char *verb, const Field &field) {
        std::string name = table.c_name + verb + pascal_case(field.name);
        require(name, {&field.place, "the look-up by " + field.full_name});
        return name;
    }

    void name_enum(Enum &enumeration) {
        enumeration.c_name = c_name_of(enumeration);
        require_all(enum_symbols, enumeration.c_name, {&enumeration.place, enumeration.full_name});
        for (EnumValue &value : enumeration.values) {
            std::string name = is_identifier("_" + value.json_name) ? value.json_name : value.name;
            if (name == "descriptor" || name == "schema")
                name += '_';
            value.c_name = enumeration.c_name + "_" + name;
            require(value.c_name, {&value.place, value.full_name});
        }
    }

    void name_helpers(Message &message) {
        const std::string prefix = message.c_name + "_";
        for (Oneof &oneof : message.oneofs) {
            oneof.c_type = free_name(oneof, prefix + pascal_case(oneof.name) + "Case");
            oneof.c_not_set = free_name(oneof, oneof.c_type + "_NOT_SET");
        }
        for (Field &field : message.fields) {
            if (field.oneof)
                field.c_case = free_name(field, field.oneof->c_type + "_" + field.name);
            if (!field.unset.text.empty())
                field.c_default = free_name(field, prefix + field.name + "_default");
            if (field.shape == DV_SHAPE_MAP)
                field.c_map_find = free_name(field, prefix + "Find" + pascal_case(field.name));
            if (field.ref_target)
                field.c_follow = free_name(field, prefix + "Follow" + pascal_case(field.name));
        }
    }

    Model &model_;
    const NameList &reserved_;
    Domain &domain_;
    Symbols &symbols_;
};

/* The members of one struct, or the parameters of one function. They avoid the names at file scope
 * too: some are macros, and in C++ a member may not hide a type that its struct uses. */
class Scope {
public:
    Scope(const NameList &reserved, const Symbols &visible, std::set<std::string> taken)
        : reserved_(reserved), visible_(visible), taken_(std::move(taken)) {}

    /* Gives each the name that it wants if that is free; the others then take what is left. */
    void assign(const std::vector<std::pair<std::string *, std::string>> &wanted) {
        for (const auto &[name, preferred] : wanted) {
            if (is_free(preferred))
                *name = take(preferred);
        }
        for (const auto &[name, preferred] : wanted) {
            if (name->empty())
                *name = take(preferred);
        }
    }

    std::string take(std::string name) {
        // No suffix helps a name whose start is reserved.
        if (reserved_.has(name + "_x"))
            name.insert(0, "x_");
        while (!is_free(name))
            name += '_';
        taken_.insert(name);
        return name;
    }

private:
    bool is_free(const std::string &name) const {
        return !reserved_.has(name) && visible_.count(name) == 0 && taken_.count(name) == 0;
    }

    const NameList &reserved_;
    const Symbols &visible_;
    std::set<std::string> taken_;
};

/* Declared names come first: row->has_shield is the field has_shield, if there is one. */
void name_members(Message &message, Scope members, Scope parameters) {
    std::vector<std::pair<std::string *, std::string>> wanted;
    for (Field &field : message.fields)
        wanted.emplace_back(&field.c_name, field.name);
    members.assign(wanted);
    for (Oneof &oneof : message.oneofs)
        oneof.c_name = members.take(oneof.name + "_case");
    for (Field &field : message.fields) {
        if (field.oneof)
            field.c_presence = field.oneof->c_name;
        else if (field.repeated())
            field.c_presence = members.take("n_" + field.name);
        else if (field.kind != DV_KIND_STRING && field.kind != DV_KIND_MESSAGE)
            field.c_presence = members.take("has_" + field.name);
        if (field.has(DV_FIELD_KEY))
            field.c_parameter = parameters.take(field.name);
    }
}

void name_members(Domain &domain, const NameList &reserved, const Symbols &visible) {
    for (Message *message : domain.messages) {
        name_members(*message, Scope(reserved, visible, {"base"}),
                     Scope(reserved, visible, {"table", "parts"}));
    }
    for (Table *table : domain.tables) {
        for (SortedLookUp &look_up : table->sorted) {
            Scope parameters(reserved, visible, {"table", "values", "low", "high"});
            look_up.c_parameters.clear();
            for (const uint32_t place : look_up.fields)
                look_up.c_parameters.push_back(parameters.take(table->row->fields[place].name));
        }
    }
    std::vector<std::pair<std::string *, std::string>> wanted;
    wanted.reserve(domain.tables.size());
    for (Table *table : domain.tables)
        wanted.emplace_back(&table->c_member, table->name);
    for (StringTable &table : domain.strings)
        wanted.emplace_back(&table.c_member, table.name);
    Scope(reserved, visible, {}).assign(wanted);
}

void find_macro_names(Domain &domain, const NameList &macros) {
    const auto note = [&](const std::string &name) {
        if (macros.has(name))
            domain.c_macro_names.insert(name);
    };
    for (const Message *message : domain.messages) {
        for (const Field &field : message->fields)
            note(field.c_name);
    }
    for (const Table *table : domain.tables)
        note(table->c_member);
    for (const StringTable &table : domain.strings)
        note(table.c_member);
}

/* Adds a domain's names to those that one C file sees, with one error for each that owns some. */
void make_visible(Model &model, Symbols &visible, const Symbols &symbols) {
    std::set<const Place *> reported;
    for (const auto &[name, owner] : symbols) {
        if (reported.count(owner.place) == 0 && !claim(model, visible, name, owner))
            reported.insert(owner.place);
    }
}

} // namespace

void assign_c_names(Model &model) {
    const NameList reserved(dv_embedded_names[0]);
    const NameList platform_macros(dv_embedded_names[1]);
    std::map<const Domain *, Symbols> symbols;
    for (Domain &domain : model.domains)
        DomainNamer(model, reserved, domain, symbols[&domain]).name();
    for (Domain &domain : model.domains) {
        Symbols visible;
        for (const Domain *other : domain.imports)
            make_visible(model, visible, symbols[other]);
        make_visible(model, visible, symbols[&domain]);
        name_members(domain, reserved, visible);
        find_macro_names(domain, platform_macros);
    }
}

} // namespace devian
