/* Reads the options of fields, enum values, tables and files. check.cc judges what they say. */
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

std::vector<const char *> read_texts(Model &model, const Declaration &owner, const Options &options,
                                     const std::string &name) {
    std::vector<const char *> texts;
    for (const std::string &text : options.texts(name))
        texts.push_back(model.add_option_text(owner, name, text));
    return texts;
}

bool is_text_by_default(const Field &field, const Message &owner) {
    return owner.file && owner.file->text && owner.role == DV_ROLE_PLAIN && !field.repeated() &&
           value_field(field).kind == DV_KIND_STRING;
}

} // namespace

void read_options(Model &model, Field &field, const Message &owner, const Options &options) {
    if (is_text_by_default(field, owner) && !options.has_flag("text"))
        field.options.flags |= DV_FIELD_TEXT;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        const dv_option_value value = read_value(model, field, *option, options);
        if (value.is_given)
            dv_option_set(&field.options, option, value);
    }
}

void read_options(Model &model, EnumValue &value, const Options &options) {
    value.json_name = options.text("name").value_or(value.name);
    value.aliases = read_texts(model, value, options, "alias");
}

void read_options(Model &model, Table &table, const Options &options) {
    table.name = options.text("name").value_or(table.name);
    if (const auto sheet = options.text("sheet"))
        table.sheet = model.add_option_text(table, "sheet", *sheet);
    table.vertical = options.flag("vertical");
    if (const auto only = options.text("only"))
        table.only = model.add_option_text(table, "only", *only);
    for (const Options &sorted : options.messages("sorted")) {
        SortedLookUp &look_up = table.sorted.emplace_back();
        look_up.name = sorted.text("name").value_or("");
        look_up.by = read_texts(model, table, sorted, "by");
    }
    table.checks = read_texts(model, table, options, "check");
}

void read_options(Model &model, File &file, const Options &options) {
    file.time_zone = options.text("timezone");
    file.text = options.flag("text");
    Declaration owner;
    owner.name = "(devian.file)";
    owner.place = file.strings_place;
    file.strings = read_texts(model, owner, options, "strings");
}

} // namespace devian
