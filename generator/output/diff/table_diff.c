/* Pairs the rows of two tables by the text of their keys, which also works when the tables have
 * schemas of their own. */
#include "output/diff/table_diff.h"

#include "import/view.h"

#include <stdlib.h>
#include <string.h>

typedef struct keyed_row {
    const char *key;
    size_t position;
} keyed_row;

typedef struct table_side {
    const dv_message *type;
    void **rows;
    size_t count;
    dv_json_writer *writer;
    dv_buffer json; /* of the current row */
} table_side;

typedef struct differ {
    table_diff result;
    table_side sides[SIDES];
    field_printer printer;
} differ;

const char *change_word(change_kind kind) {
    static const char *const words[CHANGE_KINDS] = {"removed", "added", "changed"};
    return words[kind];
}

void append_key(field_printer *printer, const dv_message *type, const void *row, bool as_json,
                dv_buffer *out) {
    const char *separator = "";
    dv_buffer scratch = {0};
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (!(field->flags & DV_FIELD_KEY))
            continue;
        const char *name = dv_field_key(field);
        append(out, separator);
        need_memory(as_json ? dv_json_append_string(out, name, strlen(name))
                            : dv_buffer_append_text(out, name));
        append(out, as_json ? ":" : "=");
        append(out, field_printer_json(printer, type, field, row, &scratch));
        separator = as_json ? "," : " ";
    }
    dv_buffer_free(&scratch);
}

static bool write_row(table_side *side, size_t position) {
    side->json.size = 0;
    bool ok = dv_json_write_row(side->writer, side->rows[position], &side->json, NULL);
    append(&side->json, "");
    return ok;
}

/* The wire format cannot tell [] from unset, so beside such a file the two count as equal. */
static void unset_empty_lists(const dv_message *type, void *message) {
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        bool is_repeated = dv_field_is_repeated(field);
        size_t count =
            is_repeated ? dv_list_count(field, message) : dv_field_is_set(type, field, message);
        if (is_repeated && count == 0)
            dv_list_set(field, message, NULL, 0);
        for (size_t i = 0; field->kind == DV_KIND_MESSAGE && i < count; i++)
            unset_empty_lists(field->message,
                              dv_slot_pointer(is_repeated ? dv_list_slot(field, message, i)
                                                          : dv_field_slot(field, message)));
    }
}

static table_side open_side(const import_options *options, imported_table *imported,
                            bool has_wire_rows) {
    if (!imported)
        return (table_side){0};
    table_side side = {imported->schema->row, imported->store.rows, .count = imported->store.count};
    if (imported->sheet)
        side.type = view_of_row(imported, side.type, options->audience);
    side.writer = dv_json_writer_new(side.type, NULL, NULL, 0, &options->runtime);
    need_memory(side.writer != NULL);
    imported_table_check_json(imported, &options->runtime);
    for (size_t i = 0; has_wire_rows && i < side.count; i++)
        unset_empty_lists(side.type, side.rows[i]);
    return side;
}

static int compare_keys(const void *left, const void *right) {
    return strcmp(((const keyed_row *)left)->key, ((const keyed_row *)right)->key);
}

static keyed_row *sorted_keys(differ *state, const table_side *side) {
    keyed_row *keys = alloc(side->count, sizeof *keys);
    dv_buffer text = {0};
    for (size_t i = 0; i < side->count; i++) {
        text.size = 0;
        append(&text, "");
        append_key(&state->printer, side->type, side->rows[i], false, &text);
        keys[i] = (keyed_row){alloc_substring(text.data, text.size), i};
    }
    dv_buffer_free(&text);
    sort(keys, side->count, sizeof *keys, compare_keys);
    return keys;
}

/* For each old row, the position of its new one, or SIZE_MAX. */
static size_t *pair_rows(differ *state) {
    const table_side *sides = state->sides;
    size_t *partners = alloc(sides[OLD].count, sizeof *partners);
    for (size_t i = 0; i < sides[OLD].count; i++)
        partners[i] = !state->result.has_key && i < sides[NEW].count ? i : SIZE_MAX;
    if (!state->result.has_key)
        return partners;
    const keyed_row *before = sorted_keys(state, &sides[OLD]);
    const keyed_row *after = sorted_keys(state, &sides[NEW]);
    for (size_t i = 0, k = 0; i < sides[OLD].count && k < sides[NEW].count;) {
        int order = compare_keys(&before[i], &after[k]);
        if (order == 0)
            partners[before[i].position] = after[k].position;
        i += order <= 0;
        k += order >= 0;
    }
    return partners;
}

static void note_difference(void *differs, const field_pair *pair) {
    *(bool *)differs |= pair->differs;
}

/* Either position may be SIZE_MAX. */
static void compare_rows(differ *state, size_t before, size_t after) {
    table_side *sides = state->sides;
    row_change change = {.kind = before == SIZE_MAX  ? ROW_ADDED
                                 : after == SIZE_MAX ? ROW_REMOVED
                                                     : ROW_CHANGED,
                         .rows.types = {sides[OLD].type, sides[NEW].type},
                         .position = before == SIZE_MAX ? after : before};
    change.rows.messages[OLD] = before == SIZE_MAX ? NULL : sides[OLD].rows[before];
    change.rows.messages[NEW] = after == SIZE_MAX ? NULL : sides[NEW].rows[after];
    bool differs = change.kind != ROW_CHANGED;
    if (!differs) {
        need_memory(write_row(&sides[OLD], before) && write_row(&sides[NEW], after));
        if (!same_text(sides[OLD].json.data, sides[NEW].json.data)) /* perhaps only in order */
            visit_field_pairs(&state->printer, change.rows, note_difference, &differs);
    }
    state->result.n_unchanged += !differs;
    state->result.counts[change.kind] += differs;
    if (differs)
        *PUSH(state->result.changes, state->result.n_changes) = change;
}

static void compare_sides(differ *state) {
    const size_t *partners = pair_rows(state);
    bool *is_paired = alloc(state->sides[NEW].count, sizeof *is_paired);
    for (size_t i = 0; i < state->sides[OLD].count; i++) {
        compare_rows(state, i, partners[i]);
        if (partners[i] != SIZE_MAX)
            is_paired[partners[i]] = true;
    }
    for (size_t i = 0; i < state->sides[NEW].count; i++)
        if (!is_paired[i])
            compare_rows(state, SIZE_MAX, i);
}

table_diff compare_tables(const import_options *options, const char *name,
                          imported_table *const tables[SIDES]) {
    differ state = {.result.name = name, .printer.options = &options->runtime};
    bool has_wire_rows =
        (tables[OLD] && tables[OLD]->has_wire_rows) || (tables[NEW] && tables[NEW]->has_wire_rows);
    for (size_t side = OLD; side < SIDES; side++) {
        state.sides[side] = open_side(options, tables[side], has_wire_rows);
        state.result.has_key |= tables[side] && key_fields(tables[side]->schema->row, NULL) > 0;
    }
    if (report_error_count() == 0)
        compare_sides(&state);
    for (size_t side = OLD; side < SIDES; side++) {
        if (state.sides[side].writer)
            dv_json_writer_free(state.sides[side].writer);
        dv_buffer_free(&state.sides[side].json);
    }
    field_printer_free(&state.printer);
    return state.result;
}
