/* Choosing a sheet's columns from the schema and the rows. */
#include "output/workbook/columns.h"

#include "schema/facts.h"
#include "sheet/column.h"

enum {
    MIN_ITEMS = 3,          /* that a list of messages gets columns for */
    MAX_SPREAD_COLUMNS = 64 /* for one field of the row; past it, the field is one cell */
};

const void *message_at(const message_step *step, const void *row) {
    if (!step)
        return row;
    const void *parent = message_at(step->parent, row);
    const dv_field *field = step->field;
    if (!parent)
        return NULL;
    if (field->shape == DV_SHAPE_LIST)
        return step->index < dv_list_count(field, parent)
                   ? dv_slot_pointer(dv_list_slot(field, parent, step->index))
                   : NULL;
    bool is_other_member =
        field->shape == DV_SHAPE_ONEOF && dv_field_presence(field, parent) != field->number;
    return is_other_member ? NULL : dv_slot_pointer(dv_field_slot(field, parent));
}

static bool has_default(const dv_message *type, const dv_field *field) {
    return dv_facts_of_field(type, field)->options.default_text != NULL;
}

static bool is_text_field(const dv_field *field) {
    return (field->flags & DV_FIELD_TEXT) && !dv_field_is_repeated(field);
}

/* In a `text` column a blank cell is unset, a non-breaking space at an end is trimmed, and ## may
 * comment out the row. */
static bool can_be_typed_as_prose(const char *text) {
    dv_span whole = {text, strlen(text)};
    dv_span trimmed = dv_span_trim(whole);
    const char *first_pasted = strstr(text, "\xC2\xA0");
    return trimmed.size > 0 && !dv_span_starts(trimmed, "##") &&
           !(first_pasted && first_pasted < trimmed.text) &&
           !strstr(trimmed.text + trimmed.size, "\xC2\xA0");
}

static bool all_rows_are_prose(const workbook_table *table, const workbook_column *column) {
    const dv_field *value = sheet_unwrapped(column->field);
    for (size_t i = 0; i < table->n_rows; i++) {
        const void *message = message_at(column->within, table->rows[i]);
        if (!message)
            continue;
        if (!dv_field_is_set(column->type, column->field, message)) {
            if (has_default(column->type, column->field))
                return false;
            continue;
        }
        if (value != column->field)
            message = dv_slot_pointer(dv_field_slot(column->field, message));
        if (!can_be_typed_as_prose(dv_slot_pointer(dv_field_slot(value, message))))
            return false;
    }
    return true;
}

static bool is_empty_message(const dv_message *type, const void *message) {
    for (size_t i = 0; i < type->n_fields; i++)
        if (dv_field_is_set(type, &type->fields[i], message))
            return false;
    return true;
}

/* How many messages the field gets columns for; 0 if it is one cell. Columns that are all empty
 * mean unset, so they cannot show an empty message or list. */
static size_t count_to_spread(const workbook_table *table, const workbook_column *column) {
    const dv_field *field = column->field;
    if (field->shape == DV_SHAPE_MAP || !dv_dff_has_members(field) ||
        field->message->n_fields == 0 || has_default(column->type, field) ||
        field->message->descriptor == table->schema->row->descriptor)
        return 0;
    for (const message_step *step = column->within; step; step = step->parent)
        if (step->field->message == field->message)
            return 0;
    bool is_list = field->shape == DV_SHAPE_LIST;
    size_t most = is_list ? MIN_ITEMS : 1;
    for (size_t i = 0; i < table->n_rows; i++) {
        const void *parent = message_at(column->within, table->rows[i]);
        if (!parent || !dv_field_is_set(column->type, field, parent))
            continue;
        size_t count = is_list ? dv_list_count(field, parent) : 1;
        for (size_t index = 0; index < count; index++)
            if (is_empty_message(field->message,
                                 message_at(&(message_step){NULL, field, index}, parent)))
                return 0;
        if (count == 0)
            return 0;
        most = count > most ? count : most;
    }
    return most;
}

/* The designer's own name for it, unless that would be read as a path or a note. */
static const char *step_name(const dv_field *field) {
    const char *key = dv_field_key(field);
    dv_span span = {key, strlen(key)};
    bool is_plain =
        span.size > 0 && !strpbrk(key, ".[]#\"\r\n") && dv_span_trim(span).size == span.size;
    return is_plain ? key : field->name;
}

/* The lines of a comment in a .proto, as one. */
static const char *comment_of(const dv_message *type, const dv_field *field) {
    const char *joined = "";
    for (const char *line = dv_facts_of_field(type, field)->declaration.comment; *line;) {
        size_t size = strcspn(line, "\n");
        dv_span text = dv_span_trim((dv_span){line, size});
        if (text.size > 0)
            joined =
                alloc_format("%s%s%.*s", joined, *joined ? " " : "", (int)text.size, text.text);
        line += size + (line[size] == '\n');
    }
    return joined;
}

/* Adds `whole`, or the columns that it is spread over. Past `limit` columns, the field of the row
 * that it belongs to becomes one cell. */
static void add_columns(column_list *columns, const workbook_table *table, workbook_column whole,
                        size_t limit) {
    const dv_field *field = whole.field;
    size_t start = columns->count;
    size_t n_messages = count_to_spread(table, &whole);
    for (size_t index = 0; index < n_messages && columns->count <= limit; index++) {
        message_step *step = alloc(1, sizeof *step);
        *step = (message_step){whole.within, field, index};
        const char *path =
            field->shape == DV_SHAPE_LIST ? alloc_format("%s[%zu]", whole.name, index) : whole.name;
        for (size_t i = 0; i < field->message->n_fields && columns->count <= limit; i++) {
            const dv_field *inner = &field->message->fields[i];
            const char *comment = comment_of(field->message, inner);
            if (columns->count == start && *whole.comment)
                comment = alloc_format("%s%s%s", whole.comment, *comment ? "\n" : "", comment);
            workbook_column part = {.name = alloc_format("%s.%s", path, step_name(inner)),
                                    .comment = comment,
                                    .within = step,
                                    .type = field->message,
                                    .field = inner};
            add_columns(columns, table, part, limit);
        }
    }
    if (n_messages > 0 && (columns->count <= limit || whole.within))
        return;
    columns->count = start;
    whole.is_prose =
        table->holds_texts || (is_text_field(field) && all_rows_are_prose(table, &whole));
    *PUSH(columns->items, columns->count) = whole;
}

column_list plan_columns(const workbook_table *table) {
    const dv_message *row = table->schema->row;
    column_list columns = {0};
    for (const dv_field *field = row->fields; field < DV_END(row->fields, row->n_fields); field++) {
        workbook_column whole = {.name = step_name(field),
                                 .comment = comment_of(row, field),
                                 .type = row,
                                 .field = field};
        add_columns(&columns, table, whole, columns.count + MAX_SPREAD_COLUMNS);
    }
    return columns;
}

static const char *value_type_text(const dv_field *field) {
    if (field->kind == DV_KIND_ENUM)
        return alloc_format("enum:%s", field->enumeration->name);
    if (dv_dff_has_members(field))
        return alloc_format("class:%s", field->message->name);
    dv_field single = *field;
    single.shape = DV_SHAPE_SINGLE;
    sheet_type type = {.base = SHEET_TYPE_INT, .shape = DV_SHAPE_SINGLE};
    while (!sheet_type_fits(&type, &single))
        type.base++;
    return sheet_base_name(type.base);
}

const char *column_type_text(const workbook_column *column) {
    const dv_field *field = column->field;
    if (column->is_prose)
        return "text";
    if (field->shape == DV_SHAPE_MAP)
        return alloc_format("map<%s,%s>", value_type_text(&field->message->fields[0]),
                            value_type_text(&field->message->fields[1]));
    return alloc_format("%s%s", value_type_text(field), field->shape == DV_SHAPE_LIST ? "[]" : "");
}

/* The other rules stay in the .proto alone, so that changing one there is enough. */
const char *column_options_text(const workbook_column *column) {
    bool is_key = !column->within && (column->field->flags & DV_FIELD_KEY);
    bool needs_quotes = is_text_field(column->field) && !column->is_prose;
    return alloc_format("%s%s%s", is_key ? "pk" : "", is_key && needs_quotes ? ", " : "",
                        needs_quotes ? "text:false" : "");
}
