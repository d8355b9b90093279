/* Gives each message a twin with the same layout and descriptor, whose enums also know their
 * aliases. The runtime's DFF reader then takes aliases without knowing of them. */
#include "schema/set/aliases.h"

#include "schema/model.h"

#include <map>
#include <numeric>

namespace devian {
namespace {

/* Null if no value has an alias. An alias follows the real name of its number. */
const dv_enum *enum_twin(SetMemory &memory, const dv_enum &source, const dv_enum_facts &facts) {
    std::vector<dv_enum_value> values;
    for (size_t i = 0; i < source.n_values; i++) {
        values.push_back(source.values[i]);
        for (size_t k = 0; k < facts.values[i].n_aliases; k++)
            values.push_back({facts.values[i].aliases[k], source.values[i].number, nullptr});
    }
    if (values.size() == source.n_values)
        return nullptr;
    std::vector<uint32_t> by_name(values.size());
    std::iota(by_name.begin(), by_name.end(), 0U);
    std::stable_sort(by_name.begin(), by_name.end(), [&](uint32_t left, uint32_t right) {
        return lower_case(values[left].name) < lower_case(values[right].name);
    });
    dv_enum *twin = memory.copy<dv_enum>({source});
    twin->n_values = values.size();
    twin->values = memory.copy(values);
    twin->by_name = memory.copy(by_name);
    return twin;
}

} // namespace

void add_alias_twins(SetMemory &memory, const std::vector<const dv_message *> &messages) {
    std::map<const dv_enum *, const dv_enum *> enums;
    bool has_aliases = false;
    for (const dv_message *type : messages) {
        for (const dv_field *field = type->fields; field < type->fields + type->n_fields; field++) {
            if (!field->enumeration || enums.count(field->enumeration) != 0)
                continue;
            const dv_enum *twin = enum_twin(memory, *field->enumeration,
                                            *dv_facts_of_field(type, field)->enumeration);
            enums[field->enumeration] = twin ? twin : field->enumeration;
            has_aliases |= twin != nullptr;
        }
    }
    if (!has_aliases)
        return;
    std::map<const dv_message *, dv_message *> twins;
    for (const dv_message *type : messages)
        twins[type] = memory.copy<dv_message>({*type});
    for (const auto &[type, twin] : twins) {
        std::vector<dv_field> fields(type->fields, type->fields + type->n_fields);
        for (dv_field &field : fields) {
            if (field.enumeration)
                field.enumeration = enums[field.enumeration];
            if (const auto inner = twins.find(field.message); inner != twins.end())
                field.message = inner->second;
        }
        twin->fields = memory.copy(fields);
        static_cast<dv_message_facts *>(type->descriptor->reserved1)->with_aliases = twin;
    }
}

} // namespace devian
