/* Copies what only the tools need from the model into C structs. */
#include "schema/set/build_facts.h"

namespace devian {
namespace {

dv_declaration declaration_of(const Declaration &source) {
    return {source.full_name.c_str(),  source.comment.c_str(), source.c_name.c_str(),
            source.place.path.c_str(), source.place.line,      source.place.column};
}

dv_table_facts *build_table_facts(SetMemory &memory, const Table &table) {
    auto *facts = memory.zeroed<dv_table_facts>(1);
    facts->declaration = declaration_of(table);
    facts->sheet = table.sheet;
    facts->c_member = table.c_member.c_str();
    facts->vertical = table.vertical;
    facts->only = table.only;
    facts->n_checks = table.checks.size();
    facts->checks = memory.copy(table.checks);
    return facts;
}

bool holds_defaults(const Message &message, std::set<const Message *> &seen) {
    return seen.insert(&message).second &&
           std::any_of(message.fields.begin(), message.fields.end(), [&](const Field &field) {
               return field.options.default_text ||
                      (field.message && holds_defaults(*field.message, seen));
           });
}

} // namespace

dv_enum_facts *build_facts(SetMemory &memory, const Enum &enumeration) {
    std::vector<dv_value_facts> values;
    for (const EnumValue *value : order_of(enumeration).by_number)
        values.push_back(
            {declaration_of(*value), value->aliases.size(), memory.copy(value->aliases)});
    return memory.copy<dv_enum_facts>({{declaration_of(enumeration), memory.copy(values)}});
}

dv_field_facts *build_facts(SetMemory &memory, const Field &field) {
    auto *facts = memory.zeroed<dv_field_facts>(1);
    facts->declaration = declaration_of(field);
    facts->options = field.options;
    facts->c_presence = field.c_presence.c_str();
    facts->c_default = field.c_default.c_str();
    facts->has_proto2_default = field.unset.declared;
    return facts;
}

dv_message_facts *build_facts(SetMemory &memory, const Message &message) {
    auto *facts = memory.zeroed<dv_message_facts>(1);
    facts->declaration = declaration_of(message);
    facts->table = message.table ? build_table_facts(memory, *message.table) : nullptr;
    std::set<const Message *> seen;
    facts->holds_defaults = holds_defaults(message, seen);
    return facts;
}

} // namespace devian
