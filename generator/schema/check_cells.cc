/* Refuses aliases and defaults that a cell could not use. */
#include "schema/model.h"

#include "schema/cell_text.h"

#include <map>

namespace devian {
namespace {

/* Null if a cell can hold the text and mean it. */
const char *alias_problem(const std::string &alias) {
    if (alias.empty() || alias.front() == ' ' || alias.back() == ' ')
        return "is empty, or starts or ends with a space";
    const bool means_unset = alias == "-" || alias == "~" || lower_case(alias) == "null";
    return means_unset ? "means unset in a cell" : nullptr;
}

/* Cells ignore letter case, and may give a value's number. */
void check_aliases(Model &model, const Enum &enumeration) {
    std::multimap<std::string, const EnumValue *> meanings;
    for (const EnumValue &value : enumeration.values) {
        meanings.emplace(lower_case(value.json_name), &value);
        meanings.emplace(std::to_string(value.number), &value);
    }
    for (const EnumValue &value : enumeration.values) {
        for (const std::string alias : value.aliases) {
            const std::string start = "the alias \"" + alias + "\" ";
            if (const char *problem = alias_problem(alias))
                model.fail(value, start + problem);
            const auto [first, end] = meanings.equal_range(lower_case(alias));
            for (auto other = first; other != end; ++other) {
                if (other->second->number != value.number)
                    model.fail(value, start + "already means " + other->second->name + " at " +
                                          to_string(other->second->place));
            }
            meanings.emplace(lower_case(alias), &value);
        }
    }
}

void check_defaults(Model &model, const Message &message, const dv_message &type) {
    for (size_t i = 0; i < message.fields.size(); i++) {
        const char *text = message.fields[i].options.default_text;
        dv_error error;
        if (text && !dv_check_default(&type, &type.fields[i], text, &error))
            model.fail(message.fields[i], error.reason);
    }
}

/* A default is read as a cell is, which takes the runtime's tables. */
void check_defaults(Model &model) {
    std::map<std::string, const Message *> with_defaults;
    for (const Message &message : model.messages) {
        for (const Field &field : message.fields) {
            if (field.options.default_text)
                with_defaults[message.full_name] = &message;
        }
    }
    if (with_defaults.empty())
        return;
    const auto set = build_schema_set(model);
    for (const dv_schema_type *type = set->types; type < set->types + set->n_types; type++) {
        if (const auto found = with_defaults.find(type->full_name); found != with_defaults.end())
            check_defaults(model, *found->second, *type->message);
    }
}

} // namespace

void check_cell_options(Model &model) {
    for (const Enum &enumeration : model.enums)
        check_aliases(model, enumeration);
    check_defaults(model);
}

} // namespace devian
