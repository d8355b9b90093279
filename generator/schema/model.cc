/* What follows from the model's data: spellings of names, and sorted orders. */
#include "schema/model.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace devian {
namespace {

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_letter_or_digit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c);
}

/* The indexes of `keys` in ascending order of key; equal keys keep their order. */
template <typename Key> std::vector<uint32_t> sorted_indexes(const std::vector<Key> &keys) {
    std::vector<uint32_t> indexes(keys.size());
    std::iota(indexes.begin(), indexes.end(), 0U);
    std::stable_sort(indexes.begin(), indexes.end(),
                     [&](uint32_t left, uint32_t right) { return keys[left] < keys[right]; });
    return indexes;
}

/* protobuf-c's runs of consecutive numbers. */
std::vector<ProtobufCIntRange> ranges_of(const std::vector<int32_t> &ascending) {
    std::vector<ProtobufCIntRange> ranges;
    for (unsigned i = 0; i < ascending.size(); i++) {
        if (i == 0 || ascending[i] - 1 != ascending[i - 1])
            ranges.push_back({ascending[i], i});
    }
    if (!ranges.empty())
        ranges.push_back({0, static_cast<unsigned>(ascending.size())});
    return ranges;
}

} // namespace

std::string to_string(const Place &place) {
    if (place.line == 0)
        return place.path;
    return place.path + ":" + std::to_string(place.line) + ":" + std::to_string(place.column);
}

void Model::fail(const Place &place, const std::string &reason) {
    constexpr size_t max_errors = 100;
    const std::string error = to_string(place) + ": " + reason;
    if (errors.size() < max_errors && std::count(errors.begin(), errors.end(), error) == 0)
        errors.push_back(error);
}

void Model::fail(const Declaration &declaration, const std::string &reason) {
    fail(declaration.place, declaration.name + ": " + reason);
}

const char *Model::add_option_text(const Declaration &owner, const std::string &option,
                                   const std::string &text, bool is_printed) {
    option_texts.push_back({owner, option, text, is_printed});
    return option_texts.back().text.c_str();
}

void Model::warn(const Declaration &declaration, const std::string &reason) {
    warnings.push_back(to_string(declaration.place) + ": " + declaration.name + ": " + reason);
}

std::string join_lines(const std::vector<std::string> &lines) {
    std::string text;
    for (const std::string &line : lines)
        text += line + "\n";
    return text;
}

bool is_identifier(const std::string &text) {
    return !text.empty() && !is_digit(text[0]) && std::all_of(text.begin(), text.end(), [](char c) {
        return c == '_' || is_letter_or_digit(c);
    });
}

std::string pascal_case(const std::string &text) {
    std::string result;
    bool starts_word = true;
    for (const char c : text) {
        if (is_letter_or_digit(c))
            result += starts_word ? upper_case({c})[0] : c;
        starts_word = !is_letter_or_digit(c);
    }
    return result;
}

std::string upper_case(std::string text) {
    for (char &c : text) {
        if (c >= 'a' && c <= 'z')
            c = static_cast<char>(c - 'a' + 'A');
    }
    return text;
}

std::string lower_case(std::string text) {
    for (char &c : text) {
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    }
    return text;
}

const Field &value_field(const Field &field) {
    const dv_role role = field.message ? field.message->role : DV_ROLE_PLAIN;
    if (role == DV_ROLE_MAP_ENTRY || role == DV_ROLE_WRAPPER)
        return value_field(field.message->fields.back());
    return field;
}

bool has_wire_default(const Field &field) {
    const bool starts_past_zero = field.enumeration && field.enumeration->values[0].number != 0;
    return field.shape == DV_SHAPE_SINGLE &&
           (field.unset.declared || field.kind == DV_KIND_STRING || starts_past_zero);
}

MessageOrder order_of(const Message &message) {
    std::vector<int32_t> numbers;
    numbers.reserve(message.fields.size());
    for (const Field &field : message.fields)
        numbers.push_back(static_cast<int32_t>(field.number));

    MessageOrder order;
    order.declared_by_number = std::is_sorted(numbers.begin(), numbers.end());
    order.by_number = sorted_indexes(numbers);
    std::vector<std::string> names;
    for (const uint32_t index : order.by_number)
        names.push_back(message.fields[index].name);
    order.by_name = sorted_indexes(names);
    std::sort(numbers.begin(), numbers.end());
    order.ranges = ranges_of(numbers);
    return order;
}

EnumOrder order_of(const Enum &enumeration) {
    std::vector<int32_t> numbers;
    numbers.reserve(enumeration.values.size());
    for (const EnumValue &value : enumeration.values)
        numbers.push_back(value.number);

    EnumOrder order;
    std::vector<std::string> folded_names;
    std::vector<int32_t> distinct_numbers;
    for (const uint32_t index : sorted_indexes(numbers)) {
        const EnumValue &value = enumeration.values[index];
        order.by_number.push_back(&value);
        folded_names.push_back(lower_case(value.json_name));
        if (distinct_numbers.empty() || distinct_numbers.back() != value.number) {
            distinct_numbers.push_back(value.number);
            order.distinct.push_back(&value);
        }
        const auto distinct_index = static_cast<unsigned>(order.distinct.size() - 1);
        order.by_name.push_back({value.name.c_str(), distinct_index});
    }
    order.by_json_name = sorted_indexes(folded_names);
    std::sort(order.by_name.begin(), order.by_name.end(), [](const auto &left, const auto &right) {
        return std::strcmp(left.name, right.name) < 0;
    });
    order.ranges = ranges_of(distinct_numbers);
    return order;
}

} // namespace devian
