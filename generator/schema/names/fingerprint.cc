/* A domain's fingerprint: a hash of all that its baked rows depend on. Comments, the options that
 * only concern sheets, and the order of files and messages do not count. */
#include "schema/model.h"

#include "support/stable_hash.h"

#include <cinttypes>
#include <cstdio>
#include <cstring>

namespace devian {
namespace {

std::string bits_of(double value) {
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return std::to_string(bits);
}

std::string line_of(std::initializer_list<std::string> words) {
    std::string line;
    for (const std::string &word : words)
        line.append(word).append(" ");
    return line + "\n";
}

std::string describe(const Enum &enumeration) {
    std::string text = line_of({"enum", enumeration.c_name});
    for (const EnumValue &value : enumeration.values)
        text += line_of({value.c_name, std::to_string(value.number)});
    return text;
}

std::string describe(const Field &field) {
    constexpr uint32_t only_for_sheets = DV_FIELD_TEXT | DV_FIELD_FLAGS;
    const Type *type = field.message;
    if (field.enumeration)
        type = field.enumeration;
    return line_of({field.c_name, field.c_presence, std::to_string(field.number),
                    type ? type->c_name : field.type_name, std::to_string(field.shape),
                    std::to_string(field.options.flags & ~only_for_sheets),
                    bits_of(field.options.min), bits_of(field.options.max), field.ref_domain,
                    field.ref_table, std::to_string(field.unset.integer), bits_of(field.unset.real),
                    field.unset.text});
}

std::string describe(const Table &table) {
    std::string text = line_of({"table", table.c_member, table.row->c_name});
    for (const SortedLookUp &look_up : table.sorted) {
        text += line_of({"sorted", look_up.name});
        for (const uint32_t place : look_up.fields)
            text += line_of({std::to_string(place)});
    }
    return text;
}

/* Of the domain's tables and every type that they use, in an order of their own. */
std::set<std::string> describe(const Domain &domain) {
    std::set<std::string> parts;
    std::vector<const Message *> waiting;
    for (const Table *table : domain.tables) {
        parts.insert(describe(*table));
        waiting.push_back(table->row);
    }
    for (const StringTable &table : domain.strings)
        parts.insert(line_of({"strings", table.c_name, table.c_member}));
    std::set<const Message *> seen;
    while (!waiting.empty()) {
        const Message *message = waiting.back();
        waiting.pop_back();
        if (!message || !message->file || !seen.insert(message).second)
            continue;
        std::string text = line_of({"message", message->c_name});
        for (const Field &field : message->fields) {
            text += describe(field);
            waiting.push_back(field.message);
            if (field.enumeration)
                parts.insert(describe(*field.enumeration));
        }
        parts.insert(text);
    }
    return parts;
}

} // namespace

void assign_fingerprints(Model &model) {
    for (Domain &domain : model.domains) {
        std::string text;
        for (const std::string &part : describe(domain))
            text += part;
        char digits[17];
        (void)std::snprintf(digits, sizeof digits, "%016" PRIx64,
                            stable_hash(text.data(), text.size()));
        domain.fingerprint = digits;
    }
}

} // namespace devian
