/* Prints a table's sorted look-ups: their functions in the header, and their schema. */
#include "plugin/print.h"

namespace devian {
namespace {

void add_parameter(Variables &vars, const Field &field, const std::string &name) {
    const Field &value = value_field(field);
    const std::string parameter =
        value.message ? fill("time_parameter", {{"type", value.message->c_name}, {"name", name}})
                      : key_parameter(value, name);
    append_item(vars["parameters"], parameter);
    append_item(vars["values"],
                fill_variant("sort_key", kind_name(value.kind),
                             {{"value", name}, {"key", use_key("key", value, name)}}));
}

std::string print_look_up(const Table &table, const SortedLookUp &look_up, size_t which) {
    const std::vector<Field> &fields = table.row->fields;
    const Field &last = fields[look_up.fields.back()];
    Variables all = variables_of(table);
    all["function"] = look_up.c_name;
    all["which"] = std::to_string(which);
    all["last"] = last.name;
    for (size_t i = 0; i + 1 < look_up.fields.size(); i++)
        add_parameter(all, fields[look_up.fields[i]], look_up.c_parameters[i]);

    Variables between = all;
    add_parameter(between, last, "low");
    add_parameter(between, last, "high");
    Variables nearest = all;
    add_parameter(nearest, last, look_up.c_parameters.back());
    nearest["value"] = look_up.c_parameters.back();
    return fill(look_up.fields.size() == 1 ? "sorted_by_one" : "sorted", all) +
           fill("sorted_between", between) + fill("sorted_nearest", nearest);
}

} // namespace

std::string print_sorted_functions(const Table &table) {
    std::string text;
    for (size_t which = 0; which < table.sorted.size(); which++)
        text += print_look_up(table, table.sorted[which], which);
    return text;
}

std::string print_sorted_schema(const Table &table) {
    std::string items;
    for (const SortedLookUp &look_up : table.sorted) {
        std::string places;
        for (const uint32_t place : look_up.fields)
            append_item(places, std::to_string(place));
        items += fill("sorted_item", {{"name", look_up.name},
                                      {"count", std::to_string(look_up.fields.size())},
                                      {"places", places}});
    }
    return items.empty() ? ""
                         : fill("sorted_schema",
                                {{"count", std::to_string(table.sorted.size())}, {"items", items}});
}

} // namespace devian
