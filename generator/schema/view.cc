/* Finds what an audience does not get, and takes it out of the model. */
#include "schema/view.h"

#include <algorithm>
#include <map>

namespace devian {
namespace {

using Types = std::set<const Type *>;

template <typename Items, typename Test> void erase_where(Items &items, Test test) {
    items.erase(std::remove_if(items.begin(), items.end(), test), items.end());
}

/* Null for a scalar, and for a message that the runtime defines. */
const Type *type_of(const Field &field) {
    if (field.enumeration)
        return field.enumeration;
    return field.message && field.message->file ? field.message : nullptr;
}

/* Whether one run of the plugin writes the code of both. */
bool are_generated_together(const Type &left, const Type &right) {
    const Domain *first = left.file->domain;
    const Domain *second = right.file->domain;
    return first == second || (first->listed && second->listed);
}

class Cutter {
public:
    Cutter(Model &model, const std::string &audience) : model_(model), audience_(audience) {
        for (const Message &message : model.messages) {
            if (message.file)
                add_uses(message);
        }
        add_nested_types();
    }

    void cut(bool is_for_code) {
        warn_of_typos();
        find_kept_types(is_for_code);
        for (const Message &message : model_.messages) {
            if (kept_.count(&message) != 0)
                check_refs(message);
        }
        for (Message &message : model_.messages)
            cut_message(message);
        cut_types_and_tables();
    }

private:
    struct Use {
        const Type *type;
        const Field
            *field; /* null for a nested type that no field uses: it shares its parent's fate */
    };

    bool gets(const char *only) const {
        return dv_audience_gets(audience_.c_str(), only);
    }

    void add_uses(const Message &message) {
        for (const Field &field : message.fields) {
            if (const Type *type = type_of(field))
                uses_[&message].push_back({type, &field});
        }
    }

    void add_nested_types() {
        Types used;
        for (const auto &[user, uses] : uses_) {
            for (const Use &use : uses) {
                if (use.type != user)
                    used.insert(use.type);
            }
        }
        std::map<std::string, const Type *> by_name;
        for (const Type *type : all_types())
            by_name[type->full_name] = type;
        for (const auto &[name, type] : by_name) {
            const size_t dot = name.rfind('.');
            const auto parent =
                dot == std::string::npos ? by_name.end() : by_name.find(name.substr(0, dot));
            if (parent != by_name.end() && used.count(type) == 0)
                uses_[parent->second].push_back({type, nullptr});
        }
    }

    std::vector<const Type *> all_types() const {
        std::vector<const Type *> types;
        for (const Domain &domain : model_.domains) {
            types.insert(types.end(), domain.enums.begin(), domain.enums.end());
            types.insert(types.end(), domain.messages.begin(), domain.messages.end());
        }
        return types;
    }

    /* Adds what `types` use, directly or not, through the uses that `follows` accepts. */
    template <typename Test> void add_used_types(Types &types, Test follows) {
        std::vector<const Type *> pending(types.begin(), types.end());
        while (!pending.empty()) {
            const Type *user = pending.back();
            pending.pop_back();
            for (const Use &use : uses_[user]) {
                if (follows(*user, use) && types.insert(use.type).second)
                    pending.push_back(use.type);
            }
        }
    }

    bool is_kept(const Use &use) const {
        return !use.field || gets(use.field->options.only);
    }

    Types types_used_by_others() {
        Types types;
        for (const Table &table : model_.tables) {
            if (!gets(table.only))
                types.insert(table.row);
        }
        for (const auto &[user, uses] : uses_) {
            for (const Use &use : uses) {
                if (!is_kept(use) && are_generated_together(*user, *use.type))
                    types.insert(use.type);
            }
        }
        add_used_types(types, [](const Type &user, const Use &use) {
            return are_generated_together(user, *use.type);
        });
        return types;
    }

    /* A type that nothing uses stays: the game's own code may use it. */
    void find_kept_types(bool is_for_code) {
        const Types used_by_others = types_used_by_others();
        for (const Type *type : all_types()) {
            if (used_by_others.count(type) == 0)
                kept_.insert(type);
        }
        for (const Table &table : model_.tables) {
            if (gets(table.only))
                kept_.insert(table.row);
        }
        add_used_types(kept_, [&](const Type &user, const Use &use) {
            return is_kept(use) && are_generated_together(user, *use.type);
        });
        if (is_for_code)
            check_imported_types();
        add_used_types(kept_, [&](const Type &, const Use &use) { return is_kept(use); });
    }

    void check_imported_types() {
        for (const Type *user : all_types()) {
            if (kept_.count(user) == 0 || !user->file->domain->listed)
                continue;
            for (const Use &use : uses_[user]) {
                if (!use.field || !is_kept(use) || kept_.count(use.type) != 0)
                    continue;
                const std::string &domain = use.type->file->domain->name;
                model_.fail(*use.field,
                            "its type " + use.type->full_name + " is not in the code of " + domain +
                                " for " + audience_ +
                                ", since there only things for another audience use it; use it in "
                                "a message of " +
                                domain +
                                " that has no `only`, or generate both domains in one run");
            }
        }
    }

    void check_refs(const Message &message) {
        for (const Field &field : message.fields) {
            if (!field.options.ref || !gets(field.options.only))
                continue;
            for (const Table &table : model_.tables) {
                const Domain *domain = table.row->file->domain;
                const bool is_target =
                    field.options.ref == domain->name + "." + table.name ||
                    (domain == message.file->domain && field.options.ref == table.name);
                if (is_target && !gets(table.only)) {
                    model_.fail(field, audience_ +
                                           " gets this field, but its ref names the table " +
                                           table.name + ", which is only for " + table.only +
                                           "; add (devian.field).only = \"" + table.only +
                                           "\" here, or remove `only` from the table");
                }
            }
        }
    }

    void warn_of_typos() {
        std::map<std::string, const Declaration *> named;
        for (const Table &table : model_.tables) {
            if (table.only)
                named.emplace(table.only, &table);
        }
        for (const Message &message : model_.messages) {
            for (const Field &field : message.fields) {
                if (field.options.only)
                    named.emplace(field.options.only, &field);
            }
        }
        const size_t n_warnings = model_.warnings.size();
        for (const auto &[only, owner] : named) {
            if (dv_audience_is_typo(audience_.c_str(), only.c_str()))
                model_.warn(*owner, "left out, because it is only for \"" + only +
                                        "\" and the audience is \"" + audience_ +
                                        "\"; is one of the two misspelt?");
        }
        if (named.empty() || named.count(audience_) != 0 || model_.warnings.size() > n_warnings)
            return;
        // No schema has to name the audience that gets the least.
        if (dv_audience_is_typo(audience_.c_str(), "client"))
            model_.warn(*named.begin()->second,
                        "left out for the audience \"" + audience_ +
                            "\", which nothing names (did you mean \"client\"?)");
    }

    static void cut_empty_oneofs(Message &message) {
        std::vector<Oneof> oneofs;
        oneofs.reserve(message.oneofs.size()); // so that the pointers below stay valid
        for (const Oneof &oneof : message.oneofs) {
            const Oneof *kept = nullptr;
            for (Field &field : message.fields) {
                if (field.oneof == &oneof)
                    field.oneof = kept = kept ? kept : &oneofs.emplace_back(oneof);
            }
        }
        message.oneofs = std::move(oneofs);
    }

    void cut_message(Message &message) const {
        erase_where(message.fields, [&](const Field &field) { return !gets(field.options.only); });
        cut_empty_oneofs(message);
        if (!message.table || gets(message.table->only))
            return;
        // If a kept field holds this row, it stays as a plain message.
        message.table = nullptr;
        for (Field &field : message.fields)
            field.options.flags &= ~uint32_t{DV_FIELD_KEY | DV_FIELD_INDEX};
    }

    /* The row's fields have moved. A look-up goes with any of its fields. */
    static void update_table(Table &table) {
        std::set<std::string> names;
        table.key.clear();
        for (const Field &field : table.row->fields) {
            names.insert(field.name);
            if (field.has(DV_FIELD_KEY))
                table.key.push_back(&field);
        }
        erase_where(table.sorted, [&](const SortedLookUp &look_up) {
            return std::any_of(look_up.by.begin(), look_up.by.end(),
                               [&](const char *name) { return names.count(name) == 0; });
        });
    }

    void cut_types_and_tables() {
        std::map<const File *, bool> keeps_a_type;
        for (const Type *type : all_types())
            keeps_a_type[type->file] |= kept_.count(type) != 0;
        for (File &file : model_.files)
            file.is_left_out =
                keeps_a_type.count(&file) != 0 && !keeps_a_type[&file] && file.strings.empty();

        const auto is_cut = [&](const Type *type) { return type->file && kept_.count(type) == 0; };
        for (Domain &domain : model_.domains) {
            erase_where(domain.tables, [&](const Table *table) { return !gets(table->only); });
            erase_where(domain.messages, is_cut);
            erase_where(domain.enums, is_cut);
        }
        model_.tables.remove_if([&](const Table &table) { return !gets(table.only); });
        model_.messages.remove_if([&](const Message &message) { return is_cut(&message); });
        model_.enums.remove_if([&](const Enum &enumeration) { return is_cut(&enumeration); });
        for (Table &table : model_.tables)
            update_table(table);
    }

    Model &model_;
    const std::string &audience_;
    std::map<const Type *, std::vector<Use>> uses_; /* valid until fields are cut */
    Types kept_;
};

} // namespace

void cut_to_view(Model &model, const std::string &audience, bool is_for_code) {
    Cutter(model, audience).cut(is_for_code);
}

} // namespace devian
