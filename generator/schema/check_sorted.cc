/* Checks each (devian.table).sorted, and finds the fields that it names. */
#include "schema/model.h"

#include <algorithm>

#include "internal_api.h"

namespace devian {
namespace {

/* Why the field cannot be sorted by, or "". */
std::string why_not_sortable(const Field &field, bool is_last) {
    if (field.repeated())
        return std::string("is a ") + (field.shape == DV_SHAPE_MAP ? "map" : "list") +
               "; a look-up needs one value in each row";
    const Field &value = value_field(field);
    const dv_role role = value.message ? value.message->role : DV_ROLE_PLAIN;
    const bool is_time = role == DV_ROLE_TIMESTAMP || role == DV_ROLE_DURATION;
    if (is_time || value.kind == DV_KIND_FLOAT || value.kind == DV_KIND_DOUBLE)
        return is_last ? ""
                       : "is a " + (is_time ? value.message->name : value.type_name) +
                             ", which only the last field of `by` may be";
    if (value.kind == DV_KIND_BYTES || value.kind == DV_KIND_MESSAGE)
        return "has the type " + (value.message ? value.message->name : value.type_name) +
               "; expected an integer, enum, bool or string, or as the last field also a float, "
               "double, Timestamp or Duration";
    return "";
}

/* Adds the field that by[at] names. Returns why it cannot, or "". */
std::string add_field(SortedLookUp &look_up, const Message &row, size_t at) {
    const std::string name = look_up.by[at];
    const std::string quoted = dv_quote(name.data(), name.size()).text;
    const auto found = std::find_if(row.fields.begin(), row.fields.end(),
                                    [&](const Field &field) { return field.name == name; });
    if (found == row.fields.end()) {
        dv_nearest nearest = {name.c_str(), name.size(), nullptr, 0};
        for (const Field &field : row.fields)
            dv_nearest_offer(&nearest, field.name.c_str());
        return row.name + " has no field " + quoted + dv_nearest_phrase(&nearest).text;
    }
    const auto place = static_cast<uint32_t>(found - row.fields.begin());
    if (std::count(look_up.fields.begin(), look_up.fields.end(), place) != 0)
        return "the field " + quoted + " is in `by` twice";
    look_up.fields.push_back(place);
    const std::string reason = why_not_sortable(*found, at + 1 == look_up.by.size());
    return reason.empty() ? "" : "the field " + quoted + " " + reason;
}

void check_table(Model &model, Table &table) {
    std::set<std::string> names;
    for (SortedLookUp &look_up : table.sorted) {
        const std::string &name = look_up.name;
        const auto fail = [&](const std::string &reason) {
            const std::string quoted = dv_quote(name.data(), name.size()).text;
            model.fail(table, "sorted" + (name.empty() ? "" : " " + quoted) + ": " + reason);
        };
        if (name.empty())
            fail("it needs a name, as in {name: \"Curve\", by: [\"exp\"]}");
        else if (!is_identifier(name))
            fail("the name is part of C names, so it must have only letters, digits and _, and "
                 "not start with a digit");
        else if (!names.insert(name).second)
            fail("the table has two sorted look-ups with this name");
        if (look_up.by.empty())
            fail("`by` must name at least one field");
        look_up.fields.clear();
        for (size_t at = 0; at < look_up.by.size(); at++) {
            const std::string reason = add_field(look_up, *table.row, at);
            if (!reason.empty())
                fail(reason);
        }
    }
}

} // namespace

void check_sorted(Model &model) {
    for (Table &table : model.tables)
        check_table(model, table);
}

} // namespace devian
