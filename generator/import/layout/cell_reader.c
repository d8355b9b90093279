/* Builds a row from a record, and checks each value where its cell is still known, so that one bad
 * cell gives one error. */
#include "import/layout/cell_reader.h"

#include "import/compat/row_format.h"
#include "import/layout/json_defaults.h"
#include "schema/cell_text.h"
#include "schema/facts.h"

void field_clear(const dv_message *type, const dv_field *field, void *message) {
    if (dv_field_is_repeated(field)) {
        dv_list_set(field, message, NULL, 0);
    } else if (field->shape != DV_SHAPE_ONEOF || dv_oneof_member(type, field, message) == field) {
        memcpy((char *)message + field->offset, dv_field_slot(field, type->defaults),
               dv_slot_size(field->kind));
        if (field->presence_offset)
            memset((char *)message + field->presence_offset, 0, sizeof(uint32_t));
    }
}

/* The first of the node's cells that has a value, else its first. NULL if it has none. */
static const sheet_cell *cell_of(const sheet_record *record, const layout_node *node, size_t row) {
    for (size_t i = 0; i < node_item_count(node, record); i++) {
        record_item child = node_item(node, row, i);
        if (node_has_value(child.node, record, child.row))
            return cell_of(record, child.node, child.row);
    }
    return node->first_column == NO_COLUMN ? NULL : record_cell(record, row, node->first_column);
}

/* The error's path starts below the node. `remark` may be NULL. */
static void report_node(cell_reader *reader, layout_node *node, size_t row, const char *remark) {
    dv_error *error = reader->builder.error;
    if (remark) {
        dv_error cause = *error;
        dv_fail(error, cause.code, "%s (%s)", cause.reason, remark);
        memcpy(error->path, cause.path, sizeof cause.path);
    }
    dv_error_in_field(error, node->label);
    sheet_cell whole_row = {.place.row = record_row(reader->record, row).number};
    const sheet_cell *cell = cell_of(reader->record, node, row);
    cell_report(reader->sheet, cell ? cell : &whole_row, error);
    node->is_bad = reader->has_failed = true;
}

static bool is_json_object(const sheet_cell *cell) {
    return cell->text[0] == '{' && cell->text[1 + strspn(cell->text + 1, " ")] == '"';
}

static void read_leaf(cell_reader *reader, layout_node *node, size_t row, void *message) {
    const sheet_binding *target = &node->target;
    const sheet_cell *cell = record_cell(reader->record, row, node->first_column);
    if (!cell->size)
        return;
    if (reader->is_checking)
        cell_warn_of_doubt(reader->sheet, target, cell);
    if (sheet_read_cell(&reader->builder, target, cell, message) &&
        (!target->fills_defaults || fill_json_defaults(&reader->builder, target, cell, message)))
        return;
    bool is_json =
        !target->compat && target->field->kind == DV_KIND_MESSAGE && is_json_object(cell);
    report_node(reader, node, row, is_json ? "--compat accepts JSON here" : NULL);
    field_clear(target->row_type, target->field, message);
}

static bool read_message(cell_reader *reader, layout_node *node, size_t row, void *parent) {
    const sheet_binding *target = &node->target;
    void *message = dv_message_new(&reader->builder, node->type);
    if (!message)
        return false;
    for (size_t i = 0; i < node->n_children; i++)
        read_node(reader, node->children[i], row, message);
    for (size_t i = 0; i < node->n_children; i++)
        complete_node(reader, node->children[i], row, message);
    if (!dv_dff_check_oneof(target->row_type, target->field, parent, reader->builder.error))
        return false;
    dv_slot_set_pointer(dv_field_set(target->field, parent), message);
    return true;
}

/* A bad item keeps its place as a zero, so that later errors find the cells of the others. */
static bool read_item(cell_reader *reader, record_item item, void *slot) {
    const sheet_binding *target = &item.node->target;
    bool is_entry = item.node->kind == PATH_KEY;
    item_holder holder = {0};
    void *message = is_entry ? dv_message_new(&reader->builder, target->row_type) : &holder;
    if (!message)
        return false;
    read_node(reader, item.node, item.row, message);
    complete_node(reader, item.node, item.row, message);
    if (!slot)
        return true;
    if (!dv_field_is_set(target->row_type, target->field, message) &&
        !dv_slot_set_zero(&reader->builder, target->field, dv_field_set(target->field, message)))
        return false;
    if (is_entry)
        dv_slot_set_pointer(slot, message);
    else
        memcpy(slot, &holder.slot, dv_slot_size(target->field->kind));
    return true;
}

static bool read_items(cell_reader *reader, layout_node *list, size_t row, void *message) {
    const dv_field *field = list->target.field;
    size_t n_possible = node_item_count(list, reader->record);
    size_t count = 0;
    for (size_t i = 0; i < n_possible; i++)
        count += item_is_present(node_item(list, row, i), reader->record);
    if (count && !dv_list_new(&reader->builder, field, message, count))
        return false;
    for (size_t i = 0, position = 0; i < n_possible; i++) {
        record_item item = node_item(list, row, i);
        void *slot =
            item_is_present(item, reader->record) ? dv_list_slot(field, message, position++) : NULL;
        /* An item that is not there is read only for its error. */
        if ((slot || item.node->target.field->flags & DV_FIELD_REQUIRED) &&
            !read_item(reader, item, slot))
            return false;
    }
    return true;
}

void read_node(cell_reader *reader, layout_node *node, size_t row, void *message) {
    bool ok = true;
    node->is_bad = false;
    if (node->target.column)
        read_leaf(reader, node, row, message);
    else if (node->type)
        ok = !node_has_value(node, reader->record, row) || read_message(reader, node, row, message);
    else if (node->n_children)
        ok = read_items(reader, node, row, message);
    else
        node->is_bad = node->first_column != NO_COLUMN; /* its header has an error */
    if (ok)
        return;
    report_node(reader, node, row, NULL);
    field_clear(node->target.row_type, node->target.field, message);
}

/* Defaults. */

static bool is_blank(const sheet_record *record, const layout_node *node, size_t row) {
    if (node->target.column)
        return sheet_cell_is_blank(record_cell(record, row, node->first_column));
    for (size_t i = 0; i < node_item_count(node, record); i++) {
        record_item child = node_item(node, row, i);
        if (!is_blank(record, child.node, child.row))
            return false;
    }
    return true;
}

static bool takes_default(const cell_reader *reader, const layout_node *node, size_t row,
                          const void *message) {
    const sheet_binding *target = &node->target;
    return node->default_text && is_blank(reader->record, node, row) &&
           !dv_field_is_set(target->row_type, target->field, message) &&
           !dv_oneof_member(target->row_type, target->field, message);
}

/* --compat. */

static void warn_of_null(const cell_reader *reader, layout_node *node, size_t row) {
    const dv_field *field = node->target.field;
    if (!reader->is_checking || node->is_warned || !compat_writes_null(field) ||
        field->flags & DV_FIELD_NULLABLE || reader->builder.options->allow_null)
        return;
    node->is_warned = true;
    cell_warning(reader->sheet, *cell_of(reader->record, node, row),
                 "--compat writes an empty cell as null, which a game cannot load until %s is "
                 "marked (devian.field).nullable",
                 field->name);
}

static void warn_of_pasted_spaces(const cell_reader *reader, layout_node *node, size_t row) {
    const dv_field *field = node->target.field;
    if (node->is_warned || !node->target.column || field->kind != DV_KIND_STRING ||
        dv_field_is_repeated(field))
        return;
    const sheet_cell *cell = record_cell(reader->record, row, node->first_column);
    node->is_warned = sheet_cell_has_pasted_spaces(cell);
    if (node->is_warned)
        cell_warning(reader->sheet, *cell,
                     "the text starts or ends with a non-breaking space, which --compat keeps");
}

/* Only the row's own fields are filled, as when a message is typed in one cell. */
static bool takes_compat_value(const layout_node *node, const void *message) {
    const sheet_binding *target = &node->target;
    return target->compat && node->kind == PATH_FIELD && target->depth == 1 &&
           !(target->field->flags & DV_FIELD_REQUIRED) &&
           !dv_field_is_set(target->row_type, target->field, message);
}

static bool has_proto2_default(const dv_message *type, const dv_field *field) {
    return field->shape == DV_SHAPE_SINGLE && dv_facts_of_field(type, field)->has_proto2_default;
}

static bool set_compat_value(const cell_reader *reader, layout_node *node, size_t row,
                             void *message) {
    const sheet_binding *target = &node->target;
    if (has_proto2_default(target->row_type, target->field))
        return dv_field_set_default(&reader->builder, target->row_type, target->field, message);
    warn_of_null(reader, node, row);
    return compat_fill(&reader->builder, target->field, message);
}

/* The error's path starts below the field. */
static bool check_rules(const cell_reader *reader, const layout_node *node, void *message) {
    const sheet_binding *target = &node->target;
    if (!node->has_rules || !reader->is_checking ||
        dv_rules_check_field(&reader->builder, target->row_type, target->field, message,
                             DV_FROM_TEXT))
        return true;
    char *path = reader->builder.error->path;
    const char *below = path + strcspn(path, ".[");
    below += *below == '.';
    memmove(path, below, strlen(below) + 1);
    return false;
}

/* The rules see what will be written for an empty cell, since the game will. */
void complete_node(cell_reader *reader, layout_node *node, size_t row, void *message) {
    const sheet_binding *target = &node->target;
    const char *remark = NULL;
    bool ok = true;
    if (node->is_bad || !(node->default_text || node->has_rules || target->compat))
        return;
    if (takes_default(reader, node, row, message)) {
        remark = "this is the default";
        ok = dv_read_default(&reader->builder, target->row_type, target->field, message,
                             node->default_text, target->depth);
    } else if (takes_compat_value(node, message)) {
        remark = "--compat writes this for an empty cell";
        ok = set_compat_value(reader, node, row, message);
    } else if (node->n_children && dv_field_is_set(target->row_type, target->field, message)) {
        return; /* its children have checked their own cells */
    } else if (target->compat && reader->is_checking) {
        warn_of_pasted_spaces(reader, node, row);
    }
    if (!ok || !check_rules(reader, node, message))
        report_node(reader, node, row, remark);
}
