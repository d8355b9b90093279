/* Reads (devian.field), (devian.value) and (devian.table). check.cc judges what they say. */
#include "schema/read_options.h"

namespace devian {
namespace {

dv_option_value read_value(Model &model, const Field &field, const dv_option &option,
                           const Options &options) {
    dv_option_value value{};
    if (option.type == DV_OPTION_BOOL) {
        value.is_given = options.flag(option.name);
    } else if (option.type == DV_OPTION_NUMBER) {
        const std::optional<double> number = options.number(option.name);
        value.is_given = number.has_value();
        value.number = number.value_or(0);
    } else if (option.type == DV_OPTION_FORMAT) {
        const int format = options.choice(option.name);
        value.is_given = format > 0 && format < DV_FORMAT_COUNT;
        if (value.is_given)
            value.format = static_cast<dv_format>(format);
        else if (format != 0)
            model.fail(field, std::string(option.name) + " is " + option.example);
    } else if (const auto text = options.text(option.name)) {
        value.is_given = true;
        value.text = model.add_option_text(field, option.name, *text, option.runtime_offset != 0);
    }
    return value;
}

} // namespace

void read_options(Model &model, Field &field, const Options &options) {
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        const dv_option_value value = read_value(model, field, *option, options);
        if (value.is_given)
            dv_option_set(&field.options, option, value);
    }
}

void read_options(Model & /*model*/, EnumValue &value, const Options &options) {
    value.json_name = options.text("name").value_or(value.name);
}

void read_options(Model & /*model*/, Table &table, const Options &options) {
    table.name = options.text("name").value_or(table.name);
}

} // namespace devian
