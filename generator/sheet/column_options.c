/* A header's options cell. */
#include "sheet/column.h"

#include "text/number.h"

typedef enum option_kind {
    OPTION_FLAG,
    OPTION_OPTIONAL,
    OPTION_CODE,
    OPTION_BOUND, /* from here on, a value is needed */
    OPTION_REF,
    OPTION_PATH,
    OPTION_FOREIGN,
    OPTION_GEN,
    OPTION_FORMAT,
    OPTION_PARSER
} option_kind;

typedef struct option {
    const char *name;
    option_kind kind;
    uint32_t flag;
    const char *example;
} option;

static const option options[] = {{"pk", OPTION_FLAG, DV_FIELD_KEY, "true"},
                                 {"optional", OPTION_OPTIONAL, 0, "true"},
                                 {"nullable", OPTION_FLAG, DV_FIELD_NULLABLE, "true"},
                                 {"required", OPTION_FLAG, DV_FIELD_REQUIRED, "true"},
                                 {"group", OPTION_FLAG, DV_FIELD_INDEX, "true"},
                                 {"index", OPTION_FLAG, DV_FIELD_INDEX, "true"},
                                 {"unique", OPTION_FLAG, DV_FIELD_UNIQUE, "true"},
                                 {"text", OPTION_FLAG, DV_FIELD_TEXT, "true"},
                                 {"flags", OPTION_FLAG, DV_FIELD_FLAGS, "true"},
                                 {"code", OPTION_CODE, 0, "true"},
                                 {"min", OPTION_BOUND, DV_FIELD_MIN, "0.5"},
                                 {"max", OPTION_BOUND, DV_FIELD_MAX, "99.5"},
                                 {"ref", OPTION_REF, 0, "Item"},
                                 {"path", OPTION_PATH, 0, "icons/{}.png"},
                                 {"foreign", OPTION_FOREIGN, 0, "Name"},
                                 {"gen", OPTION_GEN, 0, "ItemId"},
                                 {"format", OPTION_FORMAT, 0, "UUID, OFFSET_TIME or DECIMAL"},
                                 {"parser", OPTION_PARSER, 0, "dff, the only parser"}};

static const option *find_option(dv_span name, dv_error *error) {
    dv_nearest nearest = {.text = name.text, .size = name.size};
    for (size_t i = 0; i < DV_COUNT(options); i++) {
        if (dv_span_is(name, options[i].name))
            return &options[i];
        dv_nearest_offer(&nearest, options[i].name);
    }
    dv_fail(error, DV_ERROR_SYNTAX,
            "unknown option %s%s; the header's third row holds options such as pk or min:1, its "
            "fourth comments, and the data starts below that",
            dv_quote(name.text, name.size).text, dv_nearest_phrase(&nearest).text);
    return NULL;
}

static bool set_switch(const option *known, dv_span value, sheet_column *column) {
    bool is_on = !value.text || dv_span_is(value, "true");
    if (known->kind == OPTION_OPTIONAL)
        column->flags |= is_on ? DV_FIELD_NULLABLE : DV_FIELD_REQUIRED;
    else if (known->kind == OPTION_CODE)
        column->gen_code = is_on;
    else if (is_on)
        column->flags |= known->flag;
    return is_on || dv_span_is(value, "false");
}

static bool set_format(dv_span value, sheet_column *column) {
    static const char *const names[] = {[DV_FORMAT_UUID] = "uuid",
                                        [DV_FORMAT_OFFSET_TIME] = "offset_time",
                                        [DV_FORMAT_DECIMAL] = "decimal"};
    for (size_t i = DV_FORMAT_UUID; i < DV_COUNT(names); i++)
        if (dv_span_is(value, names[i]))
            column->format = (dv_format)i;
    return column->format != DV_FORMAT_NONE;
}

/* Item or Common.Item. */
static bool is_table_name(dv_span text) {
    const char *dot = memchr(text.text, '.', text.size);
    size_t table = dot ? (size_t)(dot + 1 - text.text) : 0;
    return sheet_is_identifier(text, true) &&
           sheet_is_identifier(dv_span_after(text, table), false);
}

/* False if the value will not do. Points `text` at the member that is to hold a copy of it. */
static bool set_value(const option *known, dv_span value, sheet_column *column,
                      const char ***text) {
    switch (known->kind) {
    case OPTION_BOUND:
        column->flags |= known->flag;
        return dv_parse_double(value.text, value.size,
                               known->flag == DV_FIELD_MIN ? &column->min : &column->max) ==
               DV_NUMBER_OK;
    case OPTION_REF:
        *text = &column->ref;
        return is_table_name(value);
    case OPTION_PATH:
        *text = &column->path;
        return true;
    case OPTION_FOREIGN:
        *text = &column->foreign;
        return true;
    case OPTION_GEN:
        *text = &column->gen;
        return sheet_is_identifier(value, false);
    case OPTION_FORMAT:
        return set_format(value, column);
    default:
        return dv_span_is(value, "dff");
    }
}

static bool parse_option(dv_arena *arena, dv_span item, sheet_column *column, uint32_t *seen,
                         dv_error *error) {
    const char *colon = memchr(item.text, ':', item.size);
    dv_span name = {item.text, colon ? (size_t)(colon - item.text) : item.size};
    dv_span value = colon ? dv_span_trim(dv_span_after(item, name.size + 1)) : (dv_span){NULL, 0};
    const option *known = find_option(dv_span_trim(name), error);
    if (!known)
        return false;
    uint32_t bit = 1U << (known - options);
    if (*seen & bit)
        return dv_fail(error, DV_ERROR_SYNTAX, "the option %s is given twice", known->name);
    *seen |= bit;
    const char **text = NULL;
    bool ok = known->kind < OPTION_BOUND ? set_switch(known, value, column)
                                         : value.size && set_value(known, value, column, &text);
    if (!ok)
        return dv_fail(error, DV_ERROR_VALUE, "bad option %s: write it as in %s:%s",
                       dv_quote(item.text, item.size).text, known->name, known->example);
    return !text || sheet_copy(arena, value, text, error);
}

bool sheet_parse_options(dv_arena *arena, const char *text, size_t size, sheet_column *column,
                         dv_error *error) {
    if (memchr(text, '\0', size))
        return dv_fail(error, DV_ERROR_SYNTAX, "an option cannot hold a NUL character");
    uint32_t seen = 0;
    size_t start = 0;
    for (size_t i = 0; i <= size; i++) {
        if (i < size && text[i] != ',' && text[i] != '\n')
            continue;
        dv_span item = dv_span_trim((dv_span){text + start, i - start});
        if (item.size && !parse_option(arena, item, column, &seen, error))
            return false;
        start = i + 1;
    }
    if ((column->flags & DV_FIELD_MIN) && (column->flags & DV_FIELD_MAX) &&
        column->min > column->max)
        return dv_fail(error, DV_ERROR_VALUE, "the option min is greater than max");
    return true;
}
