/* How much a row that is not read as data looks like data all the same. */
#include "sheet/data_likeness.h"

typedef enum fit { UNFITTING, UNKNOWN, FITTING } fit;

typedef enum value_class {
    AS_STRING,
    AS_NUMBER,
    AS_BOOL,
    AS_NAME,
    AS_TIME,
    AS_MEMBERS
} value_class;

static value_class class_of_field(const dv_field *field) {
    field = sheet_unwrapped(field);
    if (field->kind == DV_KIND_MESSAGE && dv_field_role(field) != DV_ROLE_VARIANT)
        return dv_dff_has_members(field) ? AS_MEMBERS : AS_TIME;
    if (field->kind == DV_KIND_ENUM)
        return AS_NAME;
    if (field->kind == DV_KIND_BOOL)
        return AS_BOOL;
    return field->kind <= DV_KIND_DOUBLE ? AS_NUMBER : AS_STRING;
}

static value_class class_of_type(const sheet_type *type) {
    if (type->shape == DV_SHAPE_MAP || type->base == SHEET_TYPE_CLASS)
        return AS_MEMBERS;
    if (type->base == SHEET_TYPE_ENUM || type->base == SHEET_TYPE_NAMED)
        return AS_NAME;
    if (type->base == SHEET_TYPE_TIMESTAMP || type->base == SHEET_TYPE_DURATION)
        return AS_TIME;
    if (type->base == SHEET_TYPE_BOOL)
        return AS_BOOL;
    return type->base != SHEET_TYPE_NONE && type->base <= SHEET_TYPE_DOUBLE ? AS_NUMBER : AS_STRING;
}

static bool is_one_of(dv_span text, const char *const *words) {
    while (*words && !dv_span_is(text, *words))
        words++;
    return *words != NULL;
}

static bool holds(dv_span text, char character) {
    return memchr(text.text, character, text.size) != NULL;
}

/* The cell's text, or the first item of a list. */
static dv_span first_item(dv_span text) {
    text = dv_span_trim(dv_span_after(text, text.text[0] == '[' || text.text[0] == '{'));
    size_t size = 0;
    while (size < text.size && !strchr(",;]}", text.text[size]))
        size++;
    return dv_span_trim((dv_span){text.text, size});
}

/* As in new, rare; a caption has several words between its commas. */
static bool is_list_of_words(dv_span text) {
    for (size_t i = 1; i < text.size; i++)
        if (text.text[i] == ' ' && text.text[i - 1] != ',')
            return false;
    return holds(text, ',');
}

/* As in 5g, 10% or $5; a caption has spaces, or is a range such as 0-100. */
static bool is_mistyped_number(dv_span text) {
    text = dv_span_after(text, text.text[0] == '$');
    if (!text.size || !dv_is_digit(text.text[0]) || sheet_span_find(text, sheet_span("..")))
        return false;
    for (size_t i = 0; i < text.size; i++)
        if (strchr(" -~=:/+<>", text.text[i]) || (unsigned char)text.text[i] > '~')
            return false;
    return true;
}

static fit fit_type(const sheet_cell *cell, const sheet_column *column, const dv_field *field) {
    static const char *const bools[] = {"true", "false", "yes", "no", "t", "f",
                                        "y",    "n",     "1",   "0",  NULL};
    static const char *const unset[] = {"-", "~", "null", "[]", "?", "tbd", "n/a", NULL};
    dv_span text = sheet_cell_trimmed(cell);
    dv_span item = first_item(text);
    if (cell->kind >= SHEET_CELL_ERROR || is_one_of(text, unset) || !item.size)
        return UNKNOWN;
    double ignored = 0;
    bool is_list = field ? field->shape == DV_SHAPE_LIST : column->type.shape == DV_SHAPE_LIST;
    switch (field ? class_of_field(field) : class_of_type(&column->type)) {
    case AS_NUMBER:
        if (dv_parse_double(item.text, item.size, &ignored) == DV_NUMBER_OK)
            return FITTING;
        return is_mistyped_number(text) ? FITTING : UNFITTING;
    case AS_BOOL:
        return is_one_of(item, bools) ? FITTING : UNFITTING;
    case AS_TIME:
        return dv_is_digit(item.text[0]) ? FITTING : UNFITTING;
    case AS_MEMBERS:
        return holds(item, '=') || dv_span_starts(item, "\"") ? FITTING : UNFITTING;
    case AS_NAME:
        if (field ? dv_enum_find_name(field->enumeration, item.text, item.size) != NULL
                  : holds(item, '='))
            return FITTING;
        return holds(item, ' ') ? UNFITTING : UNKNOWN;
    default:
        return sheet_cell_is_value(cell) || (is_list && is_list_of_words(text)) ? FITTING : UNKNOWN;
    }
}

static bool has_only(dv_span text, char first, char last) {
    for (size_t i = 0; i < text.size; i++)
        if ((text.text[i] < first || text.text[i] > last) && text.text[i] != '_' &&
            (!i || !dv_is_digit(text.text[i])))
            return false;
    return true;
}

/* A word that a comment on a key may well be. */
static bool is_caption_word(dv_span text) {
    static const char *const words[] = {
        "key",      "keys", "note",        "notes",      "name",     "code",    "comment",
        "comments", "desc", "description", "identifier", "unique",   "primary", "index",
        "memo",     "uid",  "uuid",        "guid",       "required", NULL};
    return is_one_of(text, words) || sheet_span_ends(text, "_id") || sheet_span_ends(text, "_key");
}

/* As in ItemId or Item-Key. */
static bool ends_like_caption(dv_span text) {
    return sheet_span_ends(text, "id") || sheet_span_ends(text, "key") ||
           sheet_span_ends(text, "name") || sheet_span_ends(text, "code");
}

/* What joins the words of ui.ok, iron-axe or Item_Axe; 'A' for IronAxe; or 0 for any other text. */
static char joiner_of(dv_span text) {
    if (holds(text, ' '))
        return '\0';
    for (size_t i = 1; i + 1 < text.size; i++) {
        char before = text.text[i - 1];
        if (strchr("._-/", text.text[i]))
            return text.text[i];
        if (before >= 'a' && before <= 'z' && text.text[i] >= 'A' && text.text[i] <= 'Z')
            return 'A';
    }
    return '\0';
}

/* Equal texts, item1 and item2, two constants, or two keys in lower case or joined alike. */
static bool look_alike(dv_span text, dv_span data, bool is_key) {
    if (!data.size || is_caption_word(text))
        return false;
    if (text.size == data.size && memcmp(text.text, data.text, text.size) == 0)
        return true;
    if (dv_is_digit(text.text[text.size - 1]) && dv_is_digit(data.text[data.size - 1]))
        return text.text[0] == data.text[0];
    if (text.size > 3 && has_only(text, 'A', 'Z') && has_only(data, 'A', 'Z'))
        return true;
    if (is_key && joiner_of(text) && joiner_of(text) == joiner_of(data) && !ends_like_caption(text))
        return true;
    return is_key && text.size > 2 && has_only(text, 'a', 'z') && has_only(data, 'a', 'z');
}

static bool looks_like_column(const sheet_top *top, const sheet_header *header,
                              const sheet_cell *cell, bool is_key) {
    uint32_t last_header_row = header->names_row + (header->has_types ? SHEET_COMMENTS_ROW : 0);
    dv_span text = sheet_cell_trimmed(cell);
    /* With no data to compare it with, one word may well be the key of the only row. */
    if (top->rows[top->n_rows - 1].number == cell->place.row)
        return is_key && text.size > 2 && sheet_is_identifier(text, true) && !is_caption_word(text);
    for (const sheet_row *row = top->rows; row < DV_END(top->rows, top->n_rows); row++) {
        sheet_cell data = sheet_row_cell(row, cell->place.column);
        if (row->number > last_header_row && look_alike(text, sheet_cell_trimmed(&data), is_key))
            return true;
    }
    return false;
}

data_likeness sheet_compare_with_data(const sheet_top *top, const sheet_row *row,
                                      const sheet_header *header, const dv_message *row_type) {
    data_likeness likeness = {0};
    uint32_t first_alike = 0;
    for (size_t i = 0; i < header->n_columns; i++) {
        const sheet_column *column = &header->columns[i];
        sheet_cell cell = sheet_row_cell(row, column->number);
        if (sheet_cell_is_blank(&cell))
            continue;
        const dv_field *field = sheet_field_of(row_type, sheet_span(column->name), &(dv_field){0});
        fit found = sheet_repeats_name(&cell, column) ? UNFITTING : fit_type(&cell, column, field);
        if (i == header->key) {
            likeness.has_key = found != UNFITTING;
            likeness.key_fits = found == FITTING;
        }
        if (found == FITTING && !likeness.first_fitting)
            likeness.first_fitting = column->number;
        if (found == UNKNOWN && looks_like_column(top, header, &cell, i == header->key)) {
            found = FITTING;
            first_alike = first_alike ? first_alike : column->number;
        }
        likeness.n_fitting += found == FITTING;
        likeness.n_unfitting += found == UNFITTING;
    }
    if (!likeness.first_fitting)
        likeness.first_fitting = first_alike;
    return likeness;
}
