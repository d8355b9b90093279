/* Which of a record's cells hold values, and which cell a value came from. */
#include "import/layout/record.h"

#include <stdlib.h>

bool cell_has_value(const layout_node *leaf, const sheet_cell *cell) {
    if (dv_is_digit(cell->text[0]))
        return true; /* as most keys, which are looked at in every row */
    dv_span text = sheet_cell_trimmed(cell);
    if (!text.size || leaf->is_prose)
        return text.size > 0;
    return !dv_span_is(text, "-") && !dv_span_is(text, "~") && !dv_span_is(text, "null");
}

bool node_has_value(const layout_node *node, const sheet_record *record, size_t row) {
    if (node->target.column)
        return cell_has_value(node, record_cell(record, row, node->first_column));
    for (size_t i = 0; i < node_item_count(node, record); i++) {
        record_item child = node_item(node, row, i);
        if (node_has_value(child.node, record, child.row))
            return true;
    }
    return false;
}

static bool runs_over_rows(const layout_node *list) {
    return list->n_children && list->children[0]->kind == PATH_EACH_ROW;
}

size_t node_item_count(const layout_node *list, const sheet_record *record) {
    return runs_over_rows(list) ? record->n_rows : list->n_children;
}

record_item node_item(const layout_node *list, size_t row, size_t index) {
    return runs_over_rows(list) ? (record_item){list->children[0], index}
                                : (record_item){list->children[index], row};
}

bool item_is_present(record_item item, const sheet_record *record) {
    const layout_node *node = item.node;
    return node_has_value(node, record, item.row) ||
           (node->default_text &&
            sheet_cell_is_blank(record_cell(record, item.row, node->first_column)));
}

/* These take one step off the start of *path. The result has no node if there is no such child. */

static record_item find_field(record_item parent, const char **path) {
    const char *name = *path + (**path == '.');
    size_t size = strcspn(name, ".[, ");
    for (size_t i = 0; i < parent.node->n_children; i++) {
        const char *declared = parent.node->children[i]->target.field->name;
        if (strlen(declared) == size && memcmp(declared, name, size) == 0) {
            *path = name + size;
            return (record_item){parent.node->children[i], parent.row};
        }
    }
    return (record_item){0};
}

static const char *step_text(const layout_node *item, size_t position) {
    if (item->kind != PATH_KEY)
        return alloc_format("[%zu]", position);
    const dv_message *entry = item->target.row_type;
    const dv_field *key = &entry->fields[0];
    return alloc_format("[%s]", dv_key_phrase(key, dv_field_value(key, entry->defaults)).text);
}

static record_item find_item(record_item list, const sheet_record *record, const char **path) {
    size_t wanted = **path == '[' ? (size_t)strtoul(*path + 1, NULL, 10) : SIZE_MAX;
    size_t position = 0;
    for (size_t i = 0; i < node_item_count(list.node, record); i++) {
        record_item item = node_item(list.node, list.row, i);
        if (!item_is_present(item, record) || (item.node->kind != PATH_KEY && position++ != wanted))
            continue;
        const char *step = step_text(item.node, wanted);
        if (strncmp(*path, step, strlen(step)) == 0) {
            *path += strlen(step);
            return item;
        }
    }
    return (record_item){0};
}

found_cell record_find_cell(const sheet_layout *layout, const sheet_record *record,
                            const char *path) {
    record_item at = {(layout_node *)&layout->root, 0};
    while (at.node->n_children) {
        record_item child = at.node->type ? find_field(at, &path) : find_item(at, record, &path);
        if (!child.node)
            break;
        at = child;
    }
    found_cell found = {.cell.place.row = record_row(record, at.row).number, .path = path};
    if (at.node->label)
        found.path = alloc_format("%s%s", at.node->label, path);
    if (at.node->label && at.node->first_column != NO_COLUMN)
        found.cell = *record_cell(record, at.row, at.node->first_column);
    return found;
}
