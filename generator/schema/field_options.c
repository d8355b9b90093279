/* The table of field options, and what all of its users do with a row. */
#include "schema/field_options.h"

#include <stdio.h>
#include <string.h>

/* The size of the name at the start of `text`: letters, digits and _, with no digit first. */
static size_t name_size(const char *text) {
    size_t size = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789");
    return text[0] >= '0' && text[0] <= '9' ? 0 : size;
}

static const char *check_ref(const char *text) {
    size_t size = name_size(text);
    if (size > 0 && text[size] == '.') {
        text += size + 1;
        size = name_size(text);
    }
    return size > 0 && !text[size] ? NULL
                                   : "ref needs a table's name, as in \"Item\" or \"Common.Item\"";
}

static const char *check_path(const char *text) {
    return strstr(text, "{}") ? NULL : "path needs {} where the value goes, as in \"icons/{}.png\"";
}

static const char *check_foreign(const char *text) {
    return *text ? NULL : "foreign needs the name of a codec";
}

#define FLAG(name) .flag = DV_FIELD_##name, .flag_name = #name
#define FOR_TOOLS(member) .offset = offsetof(dv_field_options, member)
#define FOR_GAMES(member) FOR_TOOLS(member), .runtime_offset = offsetof(dv_field, member)

const dv_option dv_field_option_table[] = {
    {"pk", DV_OPTION_BOOL, DV_FITS_SINGLE_KEY_TYPE, DV_MERGE_MUST_MATCH, FLAG(KEY)},
    {"nullable", DV_OPTION_BOOL, DV_FITS_ALL, DV_MERGE_IGNORE, FLAG(NULLABLE)},
    {"text", DV_OPTION_BOOL, DV_FITS_STRINGS, DV_MERGE_ADD, FLAG(TEXT)},
    {"required", DV_OPTION_BOOL, DV_FITS_ALL, DV_MERGE_ADD, FLAG(REQUIRED)},
    {"unique", DV_OPTION_BOOL, DV_FITS_KEY_TYPES, DV_MERGE_ADD, FLAG(UNIQUE)},
    {"index", DV_OPTION_BOOL, DV_FITS_KEY_TYPES, DV_MERGE_IGNORE, FLAG(INDEX)},
    {"flags", DV_OPTION_BOOL, DV_FITS_ENUM_LIST, DV_MERGE_IGNORE, FLAG(FLAGS)},
    {"min", DV_OPTION_NUMBER, DV_FITS_NUMBERS, DV_MERGE_GREATER, FLAG(MIN), FOR_GAMES(min),
     .example = "0.5"},
    {"max", DV_OPTION_NUMBER, DV_FITS_NUMBERS, DV_MERGE_LESSER, FLAG(MAX), FOR_GAMES(max),
     .example = "99.5"},
    /* A game gets the table that this names, once it is looked up; so does a header's merge. */
    {"ref", DV_OPTION_TEXT, DV_FITS_KEY_TYPES, DV_MERGE_IGNORE, FOR_TOOLS(ref), .example = "Item",
     .check_text = check_ref},
    {"path", DV_OPTION_TEXT, DV_FITS_STRINGS, DV_MERGE_ADD, FOR_GAMES(path),
     .example = "icons/{}.png", .check_text = check_path},
    {"format", DV_OPTION_FORMAT, DV_FITS_STRINGS, DV_MERGE_IGNORE, FOR_GAMES(format),
     .example = "UUID, OFFSET_TIME or DECIMAL"},
    {"foreign", DV_OPTION_TEXT, DV_FITS_ALL, DV_MERGE_IGNORE, FOR_GAMES(foreign), .example = "Name",
     .check_text = check_foreign},
    {"default", DV_OPTION_TEXT, DV_FITS_ALL, DV_MERGE_ADD, FOR_TOOLS(default_text),
     .example = "1.5"},
    {"only", DV_OPTION_TEXT, DV_FITS_ALL, DV_MERGE_ADD, FOR_TOOLS(only), .example = "server",
     .check_text = dv_check_audience},
    {0}};

const char *const dv_format_names[DV_FORMAT_COUNT] = {"", "UUID", "OFFSET_TIME", "DECIMAL"};

dv_option_value dv_option_get(const dv_field_options *options, const dv_option *option) {
    const void *member = (const char *)options + option->offset;
    dv_option_value value = {.is_given = (options->flags & option->flag) != 0};
    if (option->type == DV_OPTION_NUMBER) {
        value.number = *(const double *)member;
    } else if (option->type == DV_OPTION_TEXT) {
        value.text = *(const char *const *)member;
        value.is_given = value.text != NULL;
    } else if (option->type == DV_OPTION_FORMAT) {
        value.format = *(const dv_format *)member;
        value.is_given = value.format != DV_FORMAT_NONE;
    }
    return value;
}

static void store(void *member, dv_option_type type, dv_option_value value) {
    if (type == DV_OPTION_NUMBER)
        *(double *)member = value.number;
    else if (type == DV_OPTION_TEXT)
        *(const char **)member = value.text;
    else if (type == DV_OPTION_FORMAT)
        *(dv_format *)member = value.format;
}

void dv_option_set(dv_field_options *options, const dv_option *option, dv_option_value value) {
    options->flags |= option->flag;
    store((char *)options + option->offset, option->type, value);
}

void dv_options_to_field(const dv_field_options *options, dv_field *field) {
    field->flags = options->flags;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        if (option->runtime_offset)
            store((char *)field + option->runtime_offset, option->type,
                  dv_option_get(options, option));
    }
}

bool dv_option_merge_into(dv_field_options *field, const dv_field_options *header,
                          const dv_option *option) {
    dv_option_value own = dv_option_get(field, option);
    dv_option_value added = dv_option_get(header, option);
    if (!added.is_given || option->merge == DV_MERGE_IGNORE)
        return true;
    if (option->merge == DV_MERGE_MUST_MATCH && !own.is_given)
        return false;
    if (own.text && added.text)
        return strcmp(own.text, added.text) == 0;
    if (!own.is_given || (option->merge == DV_MERGE_GREATER && added.number > own.number) ||
        (option->merge == DV_MERGE_LESSER && added.number < own.number))
        dv_option_set(field, option, added);
    return true;
}

static bool is_integer(dv_kind kind) {
    return kind == DV_KIND_INT32 || kind == DV_KIND_UINT32 || kind == DV_KIND_INT64 ||
           kind == DV_KIND_UINT64;
}

bool dv_kind_can_be_key(dv_kind kind) {
    return is_integer(kind) || kind == DV_KIND_STRING || kind == DV_KIND_ENUM ||
           kind == DV_KIND_BOOL;
}

bool dv_kind_can_refer(dv_kind value, dv_kind key) {
    return value == key || (is_integer(value) && is_integer(key));
}

/* NULL if the type fits; else the types that do. */
static const char *needed_type(dv_option_fit fit, const dv_field_type *type) {
    const char *key_type = "an integer, string, enum or bool";
    dv_kind value = type->value_kind;
    switch (fit) {
    case DV_FITS_SINGLE_KEY_TYPE:
        return dv_kind_can_be_key(type->kind) && !type->is_repeated ? NULL : key_type;
    case DV_FITS_KEY_TYPES:
        return dv_kind_can_be_key(value) ? NULL : key_type;
    case DV_FITS_NUMBERS:
        return is_integer(value) || value == DV_KIND_FLOAT || value == DV_KIND_DOUBLE ? NULL
                                                                                      : "a number";
    case DV_FITS_STRINGS:
        return value == DV_KIND_STRING ? NULL : "a string";
    case DV_FITS_ENUM_LIST:
        return type->kind == DV_KIND_ENUM && type->is_repeated ? NULL : "a repeated enum";
    default:
        return NULL;
    }
}

const char *dv_options_key_problem(const dv_field_options *options) {
    if (!(options->flags & DV_FIELD_KEY))
        return NULL;
    if (options->only)
        return "a key cannot have `only`, since every audience needs it; to leave out the whole "
               "table, use (devian.table).only";
    return options->default_text
               ? "a key cannot have a default, since a row with an empty key is left out"
               : NULL;
}

void dv_options_check(const dv_field_options *options, const dv_field_type *type,
                      void (*refuse)(void *context, const char *reason), void *context) {
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        dv_option_value value = dv_option_get(options, option);
        if (!value.is_given)
            continue;
        const char *bad_text = option->check_text ? option->check_text(value.text) : NULL;
        if (bad_text)
            refuse(context, bad_text);
        const char *needed = needed_type(option->fit, type);
        if (needed) {
            char reason[256];
            snprintf(reason, sizeof reason, "%s needs %s, not %s", option->name, needed,
                     type->name);
            refuse(context, reason);
        }
    }
    if (dv_options_key_problem(options))
        refuse(context, dv_options_key_problem(options));
}
