/* The JSON that Devian's Node builder would write for a cell or a row. It knows a type only by its
 * exact spelling, and converts values by JavaScript's rules, so that most mistakes become null. */
#include "import/compat/builder_json.h"

#include "sheet/compat/list_items.h"
#include "support/alloc.h"
#include "support/text.h"

#include <jansson.h>
#include <math.h>

typedef enum builder_type {
    AS_INTEGER,
    AS_LONG,
    AS_REAL,
    AS_BOOL,
    AS_STRING,
    AS_ENUM,
    AS_CLASS,
    AS_VARIANT,
    AS_STORED /* any other type: the cell's own number, bool or text */
} builder_type;

static builder_type type_of(const sheet_type *type) {
    static const builder_type by_base[] = {
        [SHEET_TYPE_LONG] = AS_LONG,  [SHEET_TYPE_ULONG] = AS_LONG,
        [SHEET_TYPE_FLOAT] = AS_REAL, [SHEET_TYPE_DOUBLE] = AS_REAL,
        [SHEET_TYPE_BOOL] = AS_BOOL,  [SHEET_TYPE_STRING] = AS_STRING};
    if (type->shape == DV_SHAPE_MAP)
        return AS_STORED;
    if (type->base == SHEET_TYPE_VARIANT)
        return AS_VARIANT;
    if (strncmp(type->text, "enum:", strlen("enum:")) == 0)
        return AS_ENUM;
    if (strncmp(type->text, "class:", strlen("class:")) == 0)
        return AS_CLASS;
    if (type->base == SHEET_TYPE_NONE || type->base > SHEET_TYPE_STRING)
        return AS_STORED;
    const char *word = sheet_base_name(type->base);
    size_t size = strcspn(type->text, "[");
    if (size != strlen(word) || memcmp(type->text, word, size) != 0)
        return AS_STORED;
    return type->base <= SHEET_TYPE_UINT ? AS_INTEGER : by_base[type->base];
}

static void write_string(dv_buffer *out, dv_span text) {
    need_memory(dv_json_append_string(out, text.text, text.size));
}

static void write_number(dv_buffer *out, double value) {
    char text[sizeof(dv_phrase)] = "null";
    if (isfinite(value))
        *dv_format_double(text, value == 0 ? 0 : value) = '\0';
    append(out, text);
}

static size_t skip_digits(dv_span text, size_t at) {
    while (at < text.size && dv_is_digit(text.text[at]))
        at++;
    return at;
}

static size_t skip_sign(dv_span text, size_t at) {
    return at + (at < text.size && (text.text[at] == '-' || text.text[at] == '+'));
}

/* The number that the text starts with, whatever follows it; or NaN. */
static double leading_number(dv_span text, bool is_whole) {
    text = compat_trim(text);
    size_t end = skip_digits(text, skip_sign(text, 0));
    if (!is_whole && dv_span_starts(dv_span_after(text, end), "."))
        end = skip_digits(text, end + 1);
    if (!is_whole && dv_span_starts(dv_span_after(text, end), "e")) {
        size_t digits = skip_sign(text, end + 1);
        end = skip_digits(text, digits) > digits ? skip_digits(text, digits) : end;
    }
    double value = 0;
    return end && dv_parse_double(text.text, end, &value) == DV_NUMBER_OK ? value : (double)NAN;
}

/* Its depth is bounded by jansson's. */
static void write_parsed(dv_buffer *out, json_t *value) {
    const char *separator = "";
    if (json_is_object(value)) {
        append(out, "{");
        for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
            append(out, separator);
            write_string(out, sheet_span(json_object_iter_key(at)));
            append(out, ":");
            write_parsed(out, json_object_iter_value(at));
            separator = ",";
        }
        append(out, "}");
    } else if (json_is_array(value)) {
        append(out, "[");
        for (size_t i = 0; i < json_array_size(value); i++) {
            append(out, i ? "," : "");
            write_parsed(out, json_array_get(value, i));
        }
        append(out, "]");
    } else if (json_is_string(value)) {
        write_string(out, (dv_span){json_string_value(value), json_string_length(value)});
    } else if (json_is_number(value)) {
        write_number(out, json_number_value(value));
    } else if (json_is_boolean(value)) {
        append(out, json_is_true(value) ? "true" : "false");
    } else {
        append(out, "null");
    }
}

/* False, with null written, if the text is not JSON. */
static bool write_json(dv_buffer *out, dv_span text) {
    json_t *value = json_loadb(text.text, text.size,
                               JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, NULL);
    bool is_json = value != NULL;
    write_parsed(out, value);
    json_decref(value);
    return is_json;
}

static bool write_variant(dv_buffer *out, dv_span text) {
    text = compat_trim(text);
    if (!text.size || text.text[0] == '{') {
        size_t start = out->size;
        return (write_json(out, text) && out->size - start > strlen("{}")) || !text.size;
    }
    char kind = text.text[0];
    if (text.size < 2 || text.text[1] != ':' || (kind != 'i' && kind != 'f' && kind != 's'))
        return false;
    dv_span body = dv_span_after(text, 2);
    double number = kind == 's' ? 0 : leading_number(body, kind == 'i');
    need_memory(dv_buffer_format(out, "{\"%c\":", kind));
    if (kind == 's')
        write_string(out, body);
    else
        write_number(out, number);
    append(out, "}");
    return !isnan(number) && !(kind == 'i' && memchr(body.text, '.', body.size));
}

static bool is_exactly(dv_span text, const char *word) {
    return text.size == strlen(word) && memcmp(text.text, word, text.size) == 0;
}

static bool write_value(dv_buffer *out, builder_type type, sheet_cell_kind kind, dv_span text) {
    if (type == AS_VARIANT)
        return write_variant(out, text);
    if (type == AS_INTEGER || type == AS_REAL) {
        write_number(out, leading_number(text, type == AS_INTEGER));
    } else if (type == AS_BOOL) {
        bool is_true = is_exactly(text, "true") || is_exactly(text, "1");
        append(out, is_true && kind != SHEET_CELL_NUMBER ? "true" : "false");
    } else if (type == AS_CLASS) {
        (void)write_json(out, kind == SHEET_CELL_TEXT ? text : sheet_span(""));
    } else if (type == AS_STORED && (kind == SHEET_CELL_NUMBER || kind == SHEET_CELL_BOOL)) {
        need_memory(dv_buffer_append(out, text.text, text.size));
    } else {
        write_string(out, text);
    }
    return true;
}

bool builder_write_cell(dv_buffer *out, const sheet_column *column, const sheet_cell *cell) {
    static const char *const empty[AS_STORED + 1] = {[AS_INTEGER] = "0",
                                                     [AS_LONG] = "\"0\"",
                                                     [AS_REAL] = "0",
                                                     [AS_BOOL] = "false",
                                                     [AS_STRING] = "\"\""};
    builder_type type = type_of(&column->type);
    if (cell->kind == SHEET_CELL_DATE || cell->kind == SHEET_CELL_TIME) {
        append(out, "the cell's number of days");
        return true;
    }
    if (column->type.shape != DV_SHAPE_LIST && cell->size)
        return write_value(out, type, cell->kind, sheet_cell_span(cell));
    if (column->type.shape != DV_SHAPE_LIST) {
        append(out, empty[type] ? empty[type] : "null");
        return true;
    }
    append(out, "[");
    dv_span body = compat_list_body(sheet_cell_span(cell));
    dv_span item;
    for (const char *separator = ""; compat_next_item(&body, &item); separator = ",") {
        append(out, separator);
        if (!write_value(out, type, SHEET_CELL_TEXT, item))
            return false;
    }
    append(out, "]");
    return true;
}

/* Beyond ASCII, this knows the basic Latin-1, Greek and Cyrillic letters. */
const char *builder_key(const char *column_name) {
    unsigned char *key = (unsigned char *)alloc_string(column_name);
    if (key[0] >= 'a' && key[0] <= 'z')
        key[0] -= 'a' - 'A';
    unsigned letter = (key[0] & 0xE0) == 0xC0 ? (key[0] & 0x1FU) << 6 | (key[1] & 0x3FU) : 0;
    if ((letter >= 0xE0 && letter <= 0xFE && letter != 0xF7) ||
        (letter >= 0x3B1 && letter <= 0x3C9) || (letter >= 0x430 && letter <= 0x44F)) {
        letter -= 0x20;
        key[0] = (unsigned char)(0xC0 | letter >> 6);
        key[1] = (unsigned char)(0x80 | (letter & 0x3F));
    }
    return (const char *)key;
}

bool builder_write_row(dv_buffer *out, const sheet_header *header, const sheet_row *row) {
    append(out, "{");
    for (size_t i = 0; i < header->n_columns; i++) {
        const sheet_column *column = &header->columns[i];
        sheet_cell cell = sheet_row_cell(row, column->number);
        append(out, i ? "," : "");
        write_string(out, sheet_span(builder_key(column->name)));
        append(out, ":");
        if (!builder_write_cell(out, column, &cell))
            return false;
    }
    append(out, "}");
    return true;
}
