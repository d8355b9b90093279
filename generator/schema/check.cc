/* Refuses misused options, text that C or JSON cannot hold, and names that collide in data files.
 * On the way it works out each domain's time zone and the target of each ref. */
#include "schema/model.h"

#include <cmath>
#include <devian/memory.h>
#include <map>

#include "internal_api.h"

namespace devian {
namespace {

/* C99 compilers need not take a string literal of more than 4,095 bytes. */
constexpr size_t max_text_size = 1000;

bool is_plain_text(const std::string &text) {
    return text.find('\0') == std::string::npos &&
           dv_utf8_valid_prefix(text.data(), text.size()) == text.size();
}

/* The field's type, as its declaration spells it. */
std::string type_of(const Field &field) {
    if (field.shape == DV_SHAPE_MAP) {
        const std::vector<Field> &entry = field.message->fields;
        return "map<" + type_of(entry[0]) + ", " + type_of(entry[1]) + ">";
    }
    std::string name = field.message ? field.message->name : field.type_name;
    if (field.enumeration)
        name = field.enumeration->name;
    return field.repeated() ? "repeated " + name : name;
}

const Domain *find_domain(const Domain &from, const std::string &name) {
    for (const Domain *other : from.imports) {
        if (other->name == name)
            return other;
    }
    return from.name == name ? &from : nullptr;
}

/* A table of this very name in a domain that `from` imports, else the nearest in `domain`. */
std::string suggest_table(const Domain &from, const Domain &domain, const std::string &name) {
    dv_nearest nearest = {name.c_str(), name.size(), nullptr, 0};
    for (const Table *table : domain.tables)
        dv_nearest_offer(&nearest, table->name.c_str());
    for (const StringTable &table : domain.strings)
        dv_nearest_offer(&nearest, table.name.c_str());
    for (const Domain *other : from.imports) {
        for (const Table *table : other->tables) {
            if (table->name == name)
                return " (did you mean \"" + other->name + "." + name + "\"?)";
        }
    }
    return dv_nearest_phrase(&nearest).text;
}

class Checker {
public:
    Checker(Model &model, bool allow_missing_tables)
        : model_(model), allow_missing_tables_(allow_missing_tables) {}

    void check() {
        resolve_time_zones();
        check_domain_files();
        for (const OptionText &each : model_.option_texts)
            check_text(each.owner, each.option, each.text, each.is_printed);
        for (const Domain &domain : model_.domains) {
            check_name(domain.place, "domain", domain.name, "(devian.file).domain");
            check_tables(domain);
            for (const Enum *enumeration : domain.enums)
                check_enum(*enumeration);
            for (Message *message : domain.messages)
                check_message(*message);
        }
    }

private:
    void fail(const Declaration &declaration, const std::string &reason) {
        model_.fail(declaration, reason);
    }

    void check_text(const Declaration &owner, const std::string &what, const std::string &text,
                    bool is_printed = true) {
        if (!is_plain_text(text))
            fail(owner, what + " must be UTF-8 without NUL");
        else if (is_printed && text.size() > max_text_size)
            fail(owner, what + " is longer than " + std::to_string(max_text_size) + " bytes");
    }

    void check_name(const Place &place, const std::string &what, const std::string &name,
                    const std::string &option) {
        if (!is_identifier(name) || name.size() > max_text_size) {
            const std::string shown = is_plain_text(name) ? " \"" + name + "\"" : "";
            model_.fail(place, "the " + what + " name" + shown +
                                   " is not an identifier (letters, digits and _, with no digit "
                                   "first); choose one with " +
                                   option);
        }
    }

    void resolve_time_zones() {
        std::map<const Domain *, std::pair<const File *, int32_t>> first_zones;
        for (const File &file : model_.files) {
            if (!file.time_zone)
                continue;
            const std::string &zone = *file.time_zone;
            int32_t seconds = 0;
            if (!dv_parse_utc_offset(zone.data(), zone.size(), &seconds)) {
                model_.fail(file.time_zone_place,
                            "timezone must be an offset from UTC, such as \"+09:00\" or \"Z\"");
                continue;
            }
            const auto [first, offset] =
                first_zones.try_emplace(file.domain, &file, seconds).first->second;
            if (seconds != offset) {
                model_.fail(file.time_zone_place, "timezone differs from the one at " +
                                                      to_string(first->time_zone_place) +
                                                      "; a domain has one time zone");
            }
            file.domain->time_zone = *first->time_zone;
        }
    }

    /* Letter case does not tell files apart on Windows and macOS. */
    void check_domain_files() {
        std::map<std::string, const Domain *> by_file_name;
        for (const Domain &domain : model_.domains) {
            const Domain &first =
                *by_file_name.emplace(lower_case(domain.name), &domain).first->second;
            if (&first != &domain) {
                model_.fail(domain.place, "the domain " + domain.name + " differs only in letter " +
                                              "case from " + first.name + " at " +
                                              to_string(first.place) +
                                              "; give both one name, or two that differ, with " +
                                              "(devian.file).domain");
            }
        }
    }

    void check_tables(const Domain &domain) {
        std::map<std::string, const Table *> by_file_name;
        for (const Table *table : domain.tables) {
            check_name(table->place, "table", table->name, "(devian.table).name");
            if (const char *problem = table->only ? dv_check_audience(table->only) : nullptr)
                fail(*table, problem);
            const Table &first =
                *by_file_name.emplace(lower_case(table->name), table).first->second;
            if (&first != table) {
                fail(*table, "this table and " + first.name + " at " + to_string(first.place) +
                                 " would share a data file; rename one with (devian.table).name");
            }
        }
    }

    /* Adds `declaration` to those that JSON must tell apart. */
    void check_json_name(std::map<std::string, const Declaration *> &taken,
                         const Declaration &declaration, const std::string &json_name) {
        const Declaration &first = *taken.emplace(json_name, &declaration).first->second;
        if (&first != &declaration) {
            fail(declaration, "its JSON name \"" + json_name + "\" collides with that of " +
                                  first.name + " at " + to_string(first.place));
        }
    }

    void check_enum(const Enum &enumeration) {
        check_text(enumeration, "its name", enumeration.full_name);
        std::map<std::string, const Declaration *> json_names;
        for (const EnumValue &value : enumeration.values) {
            check_text(value, "its name", value.name);
            check_text(value, "(devian.value).name", value.json_name);
            if (value.json_name.empty())
                fail(value, "(devian.value).name is empty");
            check_json_name(json_names, value, value.json_name);
        }
    }

    void check_message(Message &message) {
        check_text(message, "its name", message.full_name);
        for (const Oneof &oneof : message.oneofs)
            check_text(oneof, "its name", oneof.name);
        std::map<std::string, const Declaration *> json_names;
        for (Field &field : message.fields) {
            check_json_name(json_names, field, field.json_name.value_or(field.name));
            check_texts(field);
            check_types(field);
            check_placement(field, message);
            check_range(field);
            if (field.options.ref)
                resolve_ref(field, *message.file->domain);
        }
    }

    void check_texts(const Field &field) {
        check_text(field, "its name", field.name);
        check_text(field, "json_name", field.json_name.value_or(""));
        check_text(field, "ref", field.options.ref ? field.options.ref : "");
        if (field.kind == DV_KIND_STRING && !is_plain_text(field.unset.text))
            fail(field, "its default must be UTF-8 without NUL; use bytes for other data");
    }

    void check_types(const Field &field) {
        const std::string name = type_of(field);
        const dv_field_type type = {field.kind, value_field(field).kind, field.repeated(),
                                    name.c_str()};
        std::vector<std::string> reasons;
        const auto add = [](void *list, const char *reason) {
            static_cast<std::vector<std::string> *>(list)->emplace_back(reason);
        };
        dv_options_check(&field.options, &type, add, &reasons);
        for (const std::string &reason : reasons)
            fail(field, reason);
    }

    void check_placement(const Field &field, const Message &owner) {
        if (field.oneof && field.has(DV_FIELD_KEY))
            fail(field, "pk cannot be on a member of a oneof, since every row needs its key");
        if (field.oneof && field.has(DV_FIELD_REQUIRED))
            fail(field, "required cannot be on a member of a oneof: no other could then be set");
        if (!owner.table && field.has(DV_FIELD_INDEX))
            fail(field, "index needs a table's own field, and " + owner.name + " is not a table");
    }

    void check_range(const Field &field) {
        if (std::isnan(field.options.min) || std::isnan(field.options.max))
            fail(field, "min and max cannot be nan");
        else if (field.has(DV_FIELD_MIN) && field.has(DV_FIELD_MAX) &&
                 field.options.min > field.options.max)
            fail(field, "min is greater than max, so no value would pass");
    }

    void resolve_ref(Field &field, const Domain &from) {
        const std::string ref = field.options.ref;
        const size_t dot = ref.find('.');
        field.ref_domain = dot == std::string::npos ? from.name : ref.substr(0, dot);
        field.ref_table = ref.substr(dot + 1);
        if (!is_identifier(field.ref_domain) || !is_identifier(field.ref_table))
            return; // check_types has refused it.
        const Domain *domain = find_domain(from, field.ref_domain);
        if (!domain) {
            warn_of_misspelt_domain(field, from);
            return;
        }
        for (const Table *table : domain->tables) {
            if (table->name == field.ref_table)
                field.ref_target = table;
        }
        for (const StringTable &table : domain->strings) {
            if (table.name == field.ref_table)
                return check_text_ref(field);
        }
        // Of a domain that is only imported, some files may not have been read.
        if (field.ref_target)
            check_ref_key(field);
        else if (from.listed && !allow_missing_tables_)
            fail(field, "ref names the table " + field.ref_table + ", which the domain " +
                            domain->name + " does not have" +
                            suggest_table(from, *domain, field.ref_table) +
                            "; if it is in another file, import that file");
    }

    /* A domain that is not imported may well exist, so only a near miss is worth a word. The
     * command has its own warning. */
    void warn_of_misspelt_domain(const Field &field, const Domain &from) {
        if (!from.listed || allow_missing_tables_)
            return;
        dv_nearest nearest = {field.ref_domain.c_str(), field.ref_domain.size(), nullptr, 0};
        for (const Domain &domain : model_.domains) {
            for (const Table *table : domain.tables) {
                if (table->name == field.ref_table)
                    dv_nearest_offer(&nearest, domain.name.c_str());
            }
        }
        if (nearest.best && field.ref_domain != nearest.best)
            model_.warn(field, "ref names the domain " + field.ref_domain +
                                   ", which is not imported (did you mean \"" + nearest.best + "." +
                                   field.ref_table + "\"?)");
    }

    void check_text_ref(const Field &field) {
        const dv_kind kind = value_field(field).kind;
        if (dv_kind_can_be_key(kind) && kind != DV_KIND_STRING) {
            fail(field, "ref cannot match: the ids of the string table " + field.ref_table +
                            " are strings, and this field is " + type_of(field));
        }
    }

    void check_ref_key(const Field &field) {
        const Table &target = *field.ref_target;
        if (target.key.size() != 1) {
            fail(field, "ref needs a table with a key of one field, and " + target.name +
                            (target.key.empty() ? " has no key" : " has a composite key"));
            return;
        }
        const Field &key = *target.key[0];
        const Field &value = value_field(field);
        const bool fits =
            dv_kind_can_refer(value.kind, key.kind) && key.enumeration == value.enumeration;
        if (dv_kind_can_be_key(value.kind) && !fits) {
            fail(field, "ref cannot match: the key of " + target.name + " is " + type_of(key) +
                            ", and this field is " + type_of(field));
        }
    }

    Model &model_;
    bool allow_missing_tables_;
};

} // namespace

void check_options(Model &model, bool allow_missing_tables) {
    Checker(model, allow_missing_tables).check();
}

} // namespace devian
