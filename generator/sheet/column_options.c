/* A header's options cell. */
#include "sheet/column.h"

#include "internal_api.h"

/* The words of Devian's own headers, beside those of dv_field_option_table. */
typedef enum header_word {
    OPTIONAL_WORD,
    GROUP_WORD,
    CODE_WORD,
    GEN_WORD,
    PARSER_WORD
} header_word;

static const dv_option header_words[] = {
    [OPTIONAL_WORD] = {.name = "optional", .type = DV_OPTION_BOOL},
    [GROUP_WORD] = {.name = "group", .type = DV_OPTION_BOOL, .flag = DV_FIELD_INDEX},
    [CODE_WORD] = {.name = "code", .type = DV_OPTION_BOOL},
    [GEN_WORD] = {.name = "gen", .type = DV_OPTION_TEXT, .example = "ItemId"},
    [PARSER_WORD] = {.name = "parser", .type = DV_OPTION_TEXT, .example = "dff, the only parser"}};

/* The header's words, then the table's rows. The one after the last has no name. */
static const dv_option *option_at(size_t index) {
    return index < DV_COUNT(header_words) ? &header_words[index]
                                          : &dv_field_option_table[index - DV_COUNT(header_words)];
}

static bool find_option(dv_span name, size_t *index, dv_error *error) {
    dv_nearest nearest = {.text = name.text, .size = name.size};
    for (*index = 0; option_at(*index)->name; ++*index) {
        if (dv_span_is(name, option_at(*index)->name))
            return true;
        dv_nearest_offer(&nearest, option_at(*index)->name);
    }
    return dv_fail(error, DV_ERROR_SYNTAX,
                   "unknown option %s%s; the row below the names is read as types, so the header's "
                   "third row holds options such as pk or min:1, "
                   "its fourth comments, and the data starts below that",
                   dv_quote(name.text, name.size).text, dv_nearest_phrase(&nearest).text);
}

static dv_format find_format(dv_span name) {
    for (int format = DV_FORMAT_NONE + 1; format < DV_FORMAT_COUNT; format++) {
        const char *known = dv_format_names[format];
        size_t same = 0;
        while (same < name.size && dv_to_lower(name.text[same]) == dv_to_lower(known[same]))
            same++;
        if (same == name.size && !known[same])
            return (dv_format)format;
    }
    return DV_FORMAT_NONE;
}

/* `text` follows the colon, and is NULL if there is none. False if it does not fit the option. */
static bool parse_value(const dv_option *option, const char *text, dv_option_value *value) {
    dv_span span = {text, text ? strlen(text) : 0};
    if (option->type == DV_OPTION_BOOL) {
        value->is_given = !text || dv_span_is(span, "true");
        return value->is_given || dv_span_is(span, "false");
    }
    if (!span.size)
        return false;
    value->is_given = true;
    if (option->type == DV_OPTION_NUMBER)
        return dv_parse_double(text, span.size, &value->number) == DV_NUMBER_OK;
    if (option->type == DV_OPTION_FORMAT) {
        value->format = find_format(span);
        return value->format != DV_FORMAT_NONE;
    }
    value->text = text;
    /* An added rule is checked with its field later, where an error does not hide the others. */
    return !option->check_text || option->merge == DV_MERGE_ADD || !option->check_text(text);
}

/* False if the value does not fit the option. */
static bool set_option(size_t index, const char *text, sheet_column *column) {
    dv_option_value value = {0};
    if (!parse_value(option_at(index), text, &value))
        return false;
    dv_span span = {text, text ? strlen(text) : 0};
    switch (index) {
    case OPTIONAL_WORD:
        column->options.flags |= value.is_given ? DV_FIELD_NULLABLE : DV_FIELD_REQUIRED;
        return true;
    case CODE_WORD:
        column->gen_code = value.is_given;
        return true;
    case GEN_WORD:
        column->gen = text;
        return sheet_is_identifier(span, false);
    case PARSER_WORD:
        return dv_span_is(span, "dff");
    default:
        column->is_not_text |= !value.is_given && option_at(index)->flag == DV_FIELD_TEXT;
        if (value.is_given)
            dv_option_set(&column->options, option_at(index), value);
        return true;
    }
}

static bool parse_option(dv_arena *arena, dv_span item, sheet_column *column, uint64_t *seen,
                         dv_error *error) {
    const char *colon = memchr(item.text, ':', item.size);
    const char *equals =
        memchr(item.text, '=', item.size); /* Devian's documents write parser=dff */
    colon = equals && (!colon || equals < colon) ? equals : colon;
    dv_span name = {item.text, colon ? (size_t)(colon - item.text) : item.size};
    size_t index = 0;
    if (!find_option(dv_span_trim(name), &index, error))
        return false;
    const dv_option *option = option_at(index);
    uint64_t bit = UINT64_C(1) << index;
    if (*seen & bit)
        return dv_fail(error, DV_ERROR_SYNTAX, "the option %s is given twice", option->name);
    *seen |= bit;
    const char *text = NULL;
    if (colon && !sheet_copy(arena, dv_span_trim(dv_span_after(item, name.size + 1)), &text, error))
        return false;
    return set_option(index, text, column) ||
           dv_fail(error, DV_ERROR_VALUE, "bad option %s: write it as in %s:%s",
                   dv_quote(item.text, item.size).text, option->name,
                   option->example ? option->example : "true");
}

/* An option ends at a line's end or a comma. A default is a cell's text, so it goes on past a comma
 * that is within brackets or double quotes, or after a backslash. */
static size_t item_size(dv_span rest) {
    bool is_default = dv_span_starts(dv_span_trim(rest), "default");
    bool is_quoted = false;
    int depth = 0;
    size_t size = 0;
    for (; size < rest.size && rest.text[size] != '\n'; size++) {
        char character = rest.text[size];
        if (character == ',' && (!is_default || (!is_quoted && depth <= 0)))
            break;
        if (is_default && character == '\\' && size + 1 < rest.size)
            size++;
        else if (character == '"')
            is_quoted = !is_quoted;
        else if (!is_quoted)
            depth += (character == '[') - (character == ']');
    }
    return size;
}

/* Devian's builder keeps these for later use, but refuses key:. */
static bool is_reserved(dv_span item) {
    const char *colon = memchr(item.text, ':', item.size);
    dv_span name = dv_span_trim((dv_span){item.text, colon ? (size_t)(colon - item.text) : 0});
    size_t index = 0;
    dv_error ignored;
    return name.size && !dv_span_is(name, "key") && !memchr(name.text, '=', name.size) &&
           !find_option(name, &index, &ignored);
}

bool sheet_parse_options(dv_arena *arena, const char *text, size_t size, bool compat,
                         sheet_column *column, dv_error *error) {
    if (memchr(text, '\0', size))
        return dv_fail(error, DV_ERROR_SYNTAX, "an option cannot hold a NUL character");
    uint64_t seen = 0;
    for (size_t start = 0; start < size;) {
        size_t end = start + item_size((dv_span){text + start, size - start});
        dv_span item = dv_span_trim((dv_span){text + start, end - start});
        if (item.size && !(compat && is_reserved(item)) &&
            !parse_option(arena, item, column, &seen, error))
            return false;
        start = end + 1;
    }
    if ((column->options.flags & DV_FIELD_MIN) && (column->options.flags & DV_FIELD_MAX) &&
        column->options.min > column->options.max)
        return dv_fail(error, DV_ERROR_VALUE, "the option min is greater than max");
    return true;
}
