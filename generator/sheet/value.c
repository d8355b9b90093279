/* From one cell to one field: undoes or names what the spreadsheet did to the text, and hands the
 * rest to the runtime's DFF. */
#include "sheet/value.h"

#include "schema/cell_text.h"
#include "sheet/compat/list_items.h"

#include <stdio.h>

#define TYPE_AS_TEXT "format the cell as Text and type it again"

static bool check_date(const sheet_cell *cell, dv_role role, dv_error *error) {
    if (role == DV_ROLE_DURATION)
        return dv_fail(error, DV_ERROR_VALUE,
                       "expected a duration, but the cell is formatted as a date: format it as "
                       "[h]:mm:ss, or as Text and type it as in 1h30m");
    if (role != DV_ROLE_TIMESTAMP)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the cell is a date, but its column is not; a spreadsheet turns text such "
                       "as 1-2 or 3/4 into a date: " TYPE_AS_TEXT);
    return !(cell->flags & SHEET_CELL_NO_SUCH_DAY) ||
           dv_fail(
               error, DV_ERROR_VALUE,
               "the cell is formatted as a date, but its number %s is not a day of the calendar",
               cell->text);
}

static bool check_time(dv_role role, dv_error *error) {
    if (role == DV_ROLE_TIMESTAMP)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the cell is a time without a date: type both, as in 2026-03-01 09:30");
    return role == DV_ROLE_DURATION ||
           dv_fail(error, DV_ERROR_VALUE,
                   "the cell is a time, but its column is not a date or a duration; a spreadsheet "
                   "turns text such as 1:2 into a time: " TYPE_AS_TEXT);
}

static bool is_rounded(const sheet_cell *cell) {
    double value = 0;
    return (cell->size > 15 || memchr(cell->text, '+', cell->size)) &&
           dv_parse_double(cell->text, cell->size, &value) == DV_NUMBER_OK &&
           (value < 0 ? -value : value) > (double)DV_MAX_SAFE_INTEGER;
}

static bool check_number(const sheet_binding *binding, const sheet_cell *cell, dv_error *error) {
    const dv_field *value = sheet_unwrapped(binding->field);
    bool is_string = value->kind == DV_KIND_STRING;
    if (dv_field_role(value) == DV_ROLE_TIMESTAMP)
        return dv_fail(error, DV_ERROR_VALUE,
                       "expected a date, but the cell is a plain number: format it as a date, or "
                       "type it as in 2026-03-01");
    if ((cell->flags & SHEET_CELL_GROUPED) &&
        (binding->field->shape == DV_SHAPE_LIST || (is_string && !binding->compat)))
        return dv_fail(error, DV_ERROR_VALUE,
                       "the cell is one number, formatted with thousands separators, in a %s "
                       "column; a spreadsheet turns 100,200 into 100200: " TYPE_AS_TEXT,
                       binding->field->shape == DV_SHAPE_LIST ? "list" : "string");
    if ((value->kind <= DV_KIND_UINT64 || is_string) && is_rounded(cell))
        return dv_fail(
            error, DV_ERROR_VALUE,
            "the spreadsheet has rounded this number, as it does above 9007199254740991: "
            "type it as text, with a ' before it or in a cell formatted as Text");
    return true;
}

static bool check_kind(const sheet_binding *binding, const sheet_cell *cell, dv_error *error) {
    switch (cell->kind) {
    case SHEET_CELL_TEXT:
        return true;
    case SHEET_CELL_NUMBER:
        return check_number(binding, cell, error);
    case SHEET_CELL_DATE:
        return check_date(cell, dv_field_role(binding->field), error);
    case SHEET_CELL_TIME:
        return check_time(dv_field_role(binding->field), error);
    default:
        return sheet_check_computed(cell, error);
    }
}

/* Prose. */

bool sheet_is_prose(const sheet_binding *binding) {
    const dv_field *field = binding->field;
    bool is_text = ((field->flags | binding->column->options.flags) & DV_FIELD_TEXT) &&
                   !binding->column->is_not_text;
    return (binding->compat || is_text) && !dv_field_is_repeated(field) &&
           sheet_unwrapped(field)->kind == DV_KIND_STRING;
}

static bool has_pasted_space(const char *from, const char *to) {
    return sheet_span_find((dv_span){from, (size_t)(to - from)}, sheet_span("\xC2\xA0")) != NULL;
}

bool sheet_cell_has_pasted_spaces(const sheet_cell *cell) {
    dv_span trimmed = sheet_cell_trimmed(cell);
    return has_pasted_space(cell->text, trimmed.text) ||
           has_pasted_space(trimmed.text + trimmed.size, cell->text + cell->size);
}

/* Non-breaking spaces come with text that is pasted from the web, and nobody sees them there. An
 * end that has one is trimmed. */
static dv_span without_pasted_spaces(const sheet_cell *cell, dv_span trimmed) {
    const char *start = has_pasted_space(cell->text, trimmed.text) ? trimmed.text : cell->text;
    const char *end = cell->text + cell->size;
    if (has_pasted_space(trimmed.text + trimmed.size, end))
        end = trimmed.text + trimmed.size;
    return (dv_span){start, (size_t)(end - start)};
}

static bool read_prose(const dv_builder *builder, const sheet_binding *binding, dv_span text,
                       void *row) {
    return dv_dff_check_oneof(binding->row_type, binding->field, row, builder->error) &&
           dv_dff_convert(builder, binding->field, text, dv_field_set(binding->field, row));
}

/* The builder that --compat follows keeps even a string of spaces, which is no key or value here.
 */
static bool keeps_blank(const sheet_binding *binding) {
    return binding->compat && sheet_is_prose(binding) && binding->field->shape == DV_SHAPE_SINGLE &&
           !(binding->field->flags & (DV_FIELD_KEY | DV_FIELD_REQUIRED));
}

static bool is_compat_variant_text(const sheet_binding *binding, dv_span text) {
    return binding->compat && dv_field_role(binding->field) == DV_ROLE_VARIANT &&
           !dv_field_is_repeated(binding->field) && dv_span_starts(text, "s:");
}

bool sheet_is_compat_string_list(const sheet_binding *binding) {
    return binding->compat && binding->field->shape == DV_SHAPE_LIST &&
           binding->field->kind == DV_KIND_STRING;
}

static bool read_items_as_typed(const dv_builder *builder, const dv_field *field, dv_span text,
                                void *row) {
    size_t count = 0;
    dv_span item;
    for (dv_span body = compat_list_body(text); compat_next_item(&body, &item);)
        count++;
    if (!dv_list_new(builder, field, row, count))
        return false;
    dv_span body = compat_list_body(text);
    for (size_t i = 0; compat_next_item(&body, &item); i++)
        if (!dv_dff_convert(builder, field, item, dv_list_slot(field, row, i)))
            return dv_error_in_element(builder->error, i);
    return true;
}

/* With --compat a number has all its digits, but only a float or a string takes them: to an integer
 * column, the 2.9999999999999996 of a formula is still the 3 that the sheet shows. */
static dv_span without_hidden_digits(const dv_field *field, const sheet_cell *cell, char *out) {
    dv_kind kind = sheet_unwrapped(field)->kind;
    double value = 0;
    if (cell->size <= SHEET_SHOWN_DIGITS || kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE ||
        dv_parse_double(cell->text, cell->size, &value) != DV_NUMBER_OK)
        return sheet_cell_span(cell);
    return (dv_span){out, (size_t)(sheet_format_shown(out, value) - out)};
}

/* JSON in class and variant cells. */

bool sheet_is_json(const dv_field *field, dv_span text) {
    if (!dv_dff_has_members(field) && dv_field_role(field) != DV_ROLE_VARIANT)
        return false;
    if (field->shape != DV_SHAPE_LIST)
        return dv_span_starts(text, "{");
    return dv_span_starts(text, "[") && dv_span_starts(dv_span_trim(dv_span_after(text, 1)), "{");
}

/* The JSON reader takes rows, so the cell becomes the one key of a row with no other field. */
static void *read_json_row(const dv_builder *builder, const sheet_binding *binding, dv_span text) {
    dv_field only = *binding->field;
    only.name = "v";
    only.json_name = NULL;
    dv_message type = *binding->row_type;
    type.fields = &only;
    type.n_fields = 1;
    type.by_number = NULL;
    dv_buffer json = {0};
    void *row = NULL;
    if (dv_buffer_append_text(&json, "{\"v\":") && dv_buffer_append(&json, text.text, text.size) &&
        dv_buffer_append_text(&json, "}"))
        row = dv_json_read_row(builder, NULL, &type, json.data, json.size);
    else
        dv_fail_memory(builder->error);
    dv_buffer_free(&json);
    dv_error *error = builder->error;
    if (!row && error && error->path[0] == 'v') {
        char below[sizeof error->path];
        snprintf(below, sizeof below, "%s", error->path + 1 + (error->path[1] == '.'));
        dv_fail(error, error->code, "%s", error->reason);
        dv_error_in_field(error, below);
    }
    return row;
}

static bool read_json(const dv_builder *builder, const sheet_binding *binding, dv_span text,
                      void *row) {
    const dv_field *field = binding->field;
    const void *parsed = read_json_row(builder, binding, text);
    if (!parsed || !dv_dff_check_oneof(binding->row_type, field, row, builder->error))
        return false;
    void *value = dv_slot_pointer(dv_field_slot(field, parsed));
    if (dv_field_is_repeated(field))
        dv_list_set(field, row, value, dv_list_count(field, parsed));
    else
        dv_slot_set_pointer(dv_field_set(field, row), value);
    return true;
}

/* Decimal commas. */

enum { LONGEST_DECIMAL = 400 };

/* Copies a single number such as 1,5, 1,5s or f:1,5 to `out` with a decimal point. */
static bool rewrite_decimal_comma(const dv_field *field, dv_span text, char *out) {
    const char *comma = memchr(text.text, ',', text.size);
    if (!comma || dv_field_is_repeated(field) || text.size > LONGEST_DECIMAL)
        return false;
    dv_kind kind = sheet_unwrapped(field)->kind;
    dv_span number = {memcpy(out, text.text, text.size), text.size};
    out[comma - text.text] = '.';
    if (dv_field_role(field) == DV_ROLE_DURATION)
        return comma > text.text && dv_is_digit(comma[-1]) && !memchr(out, ',', text.size);
    if (dv_field_role(field) == DV_ROLE_VARIANT && dv_span_starts(text, "f:"))
        number = dv_span_trim(dv_span_after(number, 2));
    else if (kind != DV_KIND_FLOAT && kind != DV_KIND_DOUBLE)
        return false;
    double ignored = 0;
    return dv_parse_double(number.text, number.size, &ignored) != DV_NUMBER_MALFORMED;
}

/* Narrow integers. */

static bool check_narrow(sheet_base base, const dv_field *field, const void *slot,
                         dv_error *error) {
    int32_t least = 0;
    int32_t most = 0;
    if (!sheet_base_range(base, &least, &most))
        return true;
    const dv_field *inner = sheet_unwrapped(field);
    if (inner != field)
        slot = dv_field_slot(inner, dv_slot_pointer(slot));
    int64_t value = dv_slot_key(inner->kind, slot).integer;
    return (value >= least && value <= most) ||
           dv_fail(error, DV_ERROR_VALUE, "%lld is out of range for %s, which holds %d to %d",
                   (long long)value, sheet_base_name(base), (int)least, (int)most);
}

static bool check_narrow_entry(const sheet_type *type, const dv_field *fields, const void *entry,
                               dv_error *error) {
    const void *key = dv_field_slot(&fields[0], entry);
    return (check_narrow(type->key, &fields[0], key, error) &&
            check_narrow(type->base, &fields[1], dv_field_slot(&fields[1], entry), error)) ||
           dv_error_in_entry(error, &fields[0], dv_slot_key(fields[0].kind, key));
}

static bool check_ranges(const sheet_binding *binding, const void *row, dv_error *error) {
    const sheet_type *type = &binding->column->type;
    const dv_field *field = binding->field;
    bool may_be_narrow = type->base != SHEET_TYPE_NONE &&
                         (type->base <= SHEET_TYPE_USHORT || type->shape == DV_SHAPE_MAP);
    if (!may_be_narrow || !dv_field_is_set(binding->row_type, field, row))
        return true;
    if (!dv_field_is_repeated(field))
        return check_narrow(type->base, field, dv_field_slot(field, row), error);
    for (size_t i = 0; i < dv_list_count(field, row); i++) {
        const void *slot = dv_list_slot(field, row, i);
        if (field->shape == DV_SHAPE_LIST && !check_narrow(type->base, field, slot, error))
            return dv_error_in_element(error, i);
        if (field->shape == DV_SHAPE_MAP &&
            !check_narrow_entry(type, field->message->fields, dv_slot_pointer(slot), error))
            return false;
    }
    return true;
}

bool sheet_read_cell(const dv_builder *builder, const sheet_binding *binding,
                     const sheet_cell *cell, void *row) {
    dv_span text = sheet_cell_trimmed(cell);
    if (!text.size && !(cell->size && keeps_blank(binding)))
        return true;
    if (!check_kind(binding, cell, builder->error))
        return false;
    if (sheet_is_prose(binding))
        return read_prose(
            builder, binding,
            binding->compat ? sheet_cell_span(cell) : without_pasted_spaces(cell, text), row);
    if (sheet_is_compat_string_list(binding))
        return read_items_as_typed(builder, binding->field, sheet_cell_span(cell), row);
    if (is_compat_variant_text(binding, text))
        return read_prose(builder, binding, text, row);
    if (binding->compat && sheet_is_json(binding->field, text))
        return read_json(builder, binding, text, row) && check_ranges(binding, row, builder->error);
    char number[LONGEST_DECIMAL];
    if ((cell->flags & SHEET_CELL_DECIMAL_COMMA) &&
        rewrite_decimal_comma(binding->field, text, number))
        text.text = number;
    else if (binding->compat && cell->kind == SHEET_CELL_NUMBER)
        text = without_hidden_digits(binding->field, cell, number);
    else
        text = sheet_cell_span(cell); /* an error counts the spaces too */
    unsigned depth = binding->depth ? binding->depth : 1;
    bool ok = binding->fills_defaults
                  ? dv_read_cell_text(builder, binding->row_type, binding->field, row, text, depth)
                  : dv_dff_read_field(builder, binding->row_type, binding->field, row, text.text,
                                      text.size, depth);
    return ok && check_ranges(binding, row, builder->error);
}
