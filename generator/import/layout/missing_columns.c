/* The fields that no column of a sheet fills. */
#include "import/layout/layout.h"

#include "schema/facts.h"

typedef struct search {
    report_place names;
    const char *column; /* "row" in a vertical sheet */
    bool has_key;
    const dv_field_facts **reported; /* so that ten items that lack a field give one message */
    size_t n_reported;
    text_list unfilled;
} search;

static bool is_first_report(search *state, const dv_field_facts *field) {
    for (size_t i = 0; i < state->n_reported; i++)
        if (state->reported[i] == field)
            return false;
    *PUSH(state->reported, state->n_reported) = field;
    return true;
}

static void report_missing(search *state, const layout_node *parent, const dv_field *field) {
    const char *name =
        parent->label ? alloc_format("%s.%s", parent->label, field->name) : field->name;
    if (!parent->label && field->flags & DV_FIELD_KEY)
        report_warning(&state->names, "there is no %s for the key field %s", state->column, name);
    else if (!state->has_key || !is_first_report(state, dv_facts_of_field(parent->type, field)))
        return;
    else if (field->flags & DV_FIELD_REQUIRED)
        report_error(&state->names, DV_ERROR_RULE, "there is no %s for the required field %s",
                     state->column, name);
    else if (!(field->flags & DV_FIELD_OPTIONAL) && field->shape != DV_SHAPE_ONEOF)
        list_add(&state->unfilled, name);
}

static void search_node(search *state, const layout_node *node) {
    for (size_t i = 0; node->type && i < node->type->n_fields; i++)
        if (!layout_child(node, i))
            report_missing(state, node, &node->type->fields[i]);
    for (size_t i = 0; i < node->n_children; i++)
        search_node(state, node->children[i]);
}

void layout_report_missing(const sheet_layout *layout, bool has_key) {
    const input_sheet *sheet = layout->sheet;
    search state = {.names = {sheet->path, sheet->name, .cell.row = sheet->header.names_row},
                    .column = sheet->header.names_row & SHEET_TURNED ? "row" : "column",
                    .has_key = has_key};
    search_node(&state, &layout->root);
    if (state.unfilled.count == 0)
        return;
    dv_buffer names = {0};
    for (size_t i = 0; i < state.unfilled.count; i++) {
        append(&names, i ? ", " : "");
        append(&names, state.unfilled.items[i]);
    }
    report_warning(&state.names,
                   "there is no %s for the field%s %s: add one, or in the .proto give the field "
                   "a default or make it optional",
                   state.column, state.unfilled.count > 1 ? "s" : "", names.data);
    dv_buffer_free(&names);
}
