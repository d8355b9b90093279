/* Joins the paths of a sheet's columns into a tree. */
#include "import/layout/layout.h"

#include "schema/facts.h"

dv_message *copy_message_type(const dv_message *type) {
    dv_message *copy = alloc(1, sizeof *copy);
    *copy = *type;
    dv_field *fields = alloc(type->n_fields, sizeof *fields);
    for (size_t i = 0; i < type->n_fields; i++)
        fields[i] = type->fields[i];
    copy->fields = fields;
    return copy;
}

/* The copy has a descriptor of its own, so dv_read_cell_text reads with its fields as they are. */
static dv_message *copy_for_node(const dv_message *type, size_t struct_size) {
    ProtobufCMessageDescriptor *descriptor = alloc(1, sizeof *descriptor);
    *descriptor = *type->descriptor;
    descriptor->sizeof_message = struct_size ? struct_size : descriptor->sizeof_message;
    dv_message *copy = copy_message_type(type);
    copy->descriptor = descriptor;
    return copy;
}

static const dv_message *item_type(const layout_node *list) {
    static const item_holder empty;
    dv_field item = *list->target.field;
    bool is_pointer = item.kind == DV_KIND_STRING || item.kind == DV_KIND_MESSAGE;
    item.shape = DV_SHAPE_SINGLE;
    item.flags = 0;
    item.offset = offsetof(item_holder, slot);
    item.presence_offset = is_pointer ? 0 : offsetof(item_holder, is_set);
    dv_message type = {.name = item.name,
                       .descriptor = list->target.row_type->descriptor,
                       .defaults = &empty,
                       .n_fields = 1,
                       .fields = &item};
    return copy_for_node(&type, sizeof empty);
}

/* NULL if the text is no key of the map. */
static const dv_message *entry_type(const layout_node *map, dv_span text, dv_error *error) {
    dv_message *type = copy_for_node(map->target.field->message, 0);
    size_t size = type->descriptor->sizeof_message;
    void *entry = memcpy(alloc(size, 1), type->defaults, size);
    const dv_field *key = &type->fields[0];
    type->defaults = entry;
    if (key->kind == DV_KIND_STRING) {
        dv_slot_set_pointer(dv_field_set(key, entry), alloc_substring(text.text, text.size));
        return type;
    }
    dv_options options = dv_options_resolve(NULL);
    dv_arena arena = dv_arena_make(&options);
    bool ok =
        dv_dff_convert(&(dv_builder){&arena, &options, error}, key, text, dv_field_set(key, entry));
    dv_arena_release(&arena);
    return ok ? type : NULL;
}

/* Fields are only told apart; items and entries are ordered. */
static int compare_nodes(const layout_node *left, const layout_node *right) {
    if (left->kind == PATH_FIELD)
        return left->target.field != right->target.field;
    if (left->kind != PATH_KEY)
        return (left->index > right->index) - (left->index < right->index);
    const dv_field *key = &left->target.row_type->fields[0];
    return dv_key_compare(key->kind, dv_field_value(key, left->target.row_type->defaults),
                          dv_field_value(key, right->target.row_type->defaults));
}

static int compare_children(const void *left, const void *right) {
    return compare_nodes(*(layout_node *const *)left, *(layout_node *const *)right);
}

static layout_node *find_child(const layout_node *parent, const layout_node *like) {
    for (size_t i = parent->n_children; i-- > 0;)
        if (compare_nodes(parent->children[i], like) == 0)
            return parent->children[i];
    return NULL;
}

layout_node *layout_child(const layout_node *node, size_t index) {
    for (size_t i = 0; i < node->n_children; i++)
        if (node->children[i]->target.field == &node->type->fields[index])
            return node->children[i];
    return NULL;
}

static layout_node *add_child(layout_node *parent, layout_node child) {
    child.target.depth =
        parent->target.depth + (child.kind == PATH_FIELD || child.kind == PATH_KEY);
    child.target.compat = parent->target.compat;
    child.is_each_row = parent->is_each_row || child.kind == PATH_EACH_ROW;
    layout_node *added = alloc(1, sizeof *added);
    *added = child;
    return *PUSH(parent->children, parent->n_children) = added;
}

/* Sets the target of the child that `step` leads to. */
static bool aim(layout_node *parent, const path_step *step, sheet_binding *target,
                dv_error *error) {
    if (step->kind == PATH_FIELD) {
        if (!parent->type)
            parent->type = copy_for_node(parent->target.field->message, 0);
        target->row_type = parent->type;
        target->field = &parent->type->fields[step->field - step->type->fields];
        return true;
    }
    target->row_type =
        step->kind == PATH_KEY ? entry_type(parent, step->text, error) : item_type(parent);
    if (target->row_type)
        target->field = &target->row_type->fields[target->row_type->n_fields - 1];
    return target->row_type != NULL;
}

static sheet_address address_of_name(const sheet_layout *layout, const layout_node *node) {
    const input_sheet *sheet = layout->sheet;
    return sheet_address_of(
        header_cell(sheet, &sheet->columns[node->first_column], SHEET_NAMES_ROW).place);
}

/* The node at the end of a column's path; NULL if another column is in the way. */
static layout_node *add_path(sheet_layout *layout, size_t column, dv_error *error) {
    const bound_column *bound = &layout->columns[column];
    layout_node *node = &layout->root;
    for (size_t i = 0; i < bound->n_steps; i++) {
        const path_step *step = &bound->steps[i];
        layout_node child = {.kind = step->kind, .index = step->index, .first_column = column};
        if (node->n_children && node->children[0]->kind != step->kind) {
            dv_fail(error, DV_ERROR_FIELD,
                    "%s has both [] and numbered items, here and at %s: use one of the two",
                    node->label, address_of_name(layout, node).text);
            return NULL;
        }
        if (!aim(node, step, &child.target, error))
            return NULL;
        layout_node *known = find_child(node, &child);
        bool is_last = i + 1 == bound->n_steps;
        if (known && is_last && !known->n_children) {
            dv_fail(error, DV_ERROR_FIELD, "the field %s already has the column at %s",
                    known->label, address_of_name(layout, known).text);
            return NULL;
        }
        if (known && (is_last || !known->n_children)) {
            dv_fail(error, DV_ERROR_FIELD,
                    "%s has a column for the whole and one for a part, here and at %s: keep either "
                    "the whole or its parts",
                    known->label, address_of_name(layout, known).text);
            return NULL;
        }
        child.label = known ? NULL : path_label(bound->steps, i + 1);
        node = known ? known : add_child(node, child);
    }
    return node;
}

static void make_leaf(sheet_layout *layout, layout_node *node, const bound_column *bound) {
    dv_field *field = (dv_field *)node->target.field; /* in a copy of its type */
    dv_options_to_field(&bound->options, field);
    if (!dv_field_is_repeated(field))
        field->flags |= bound->column->options.flags & DV_FIELD_TEXT;
    if (bound->n_steps > 1)
        field->flags &= ~(uint32_t)DV_FIELD_KEY; /* another table's row, as a value */
    node->target.column = bound->column;
    node->default_text = bound->options.default_text;
    node->is_prose = sheet_is_prose(&node->target);
    node->is_key = field->flags & DV_FIELD_KEY;
    *PUSH(layout->leaves, layout->n_leaves) = node;
    if (node->is_key)
        *PUSH(layout->keys, layout->n_keys) = node;
    layout->has_lists_over_rows |= node->is_each_row;
}

/* A leaf already has its default, which may be its header's. */
static void add_defaults(layout_node *node) {
    for (size_t i = 0; i < node->type->n_fields; i++) {
        const dv_field *field = &node->type->fields[i];
        const char *text = dv_facts_of_field(node->type, field)->options.default_text;
        layout_node *child = text ? layout_child(node, i) : NULL;
        if (text && !child) {
            const char *label =
                node->label ? alloc_format("%s.%s", node->label, field->name) : field->name;
            child =
                add_child(node, (layout_node){.label = label,
                                              .target = {.row_type = node->type, .field = field},
                                              .first_column = NO_COLUMN});
        }
        if (child && !child->default_text)
            child->default_text = text;
    }
}

static void finish(layout_node *node) {
    if (node->type)
        add_defaults(node);
    else
        sort(node->children, node->n_children, sizeof(layout_node *), compare_children);
    for (size_t i = 0; i < node->n_children; i++) {
        layout_node *child = node->children[i];
        const dv_field *field = child->target.field;
        child->has_rules = field->kind == DV_KIND_MESSAGE || dv_field_rules(field) & DV_VALUE_RULES;
        child->target.fills_defaults =
            field->kind == DV_KIND_MESSAGE && dv_facts_of_message(field->message)->holds_defaults;
        finish(child);
    }
}

const dv_message *layout_row_type(const input_sheet *sheet) {
    const dv_message *with_aliases = dv_facts_of_message(sheet->table->row)->with_aliases;
    return with_aliases ? with_aliases : sheet->table->row;
}

sheet_layout *layout_build(input_sheet *sheet, const bound_column *columns,
                           const dv_message *row_type, bool compat) {
    sheet_layout *layout = alloc(1, sizeof *layout);
    layout->sheet = sheet;
    layout->columns = columns;
    layout->root.type = copy_for_node(row_type, 0);
    layout->root.target.compat = compat;
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        const bound_column *bound = &columns[i];
        dv_error error;
        layout_node *node = bound->n_steps ? add_path(layout, i, &error) : NULL;
        if (node && bound->is_read)
            make_leaf(layout, node, bound);
        else if (!node && bound->n_steps)
            cell_error(sheet, header_cell(sheet, bound->column, SHEET_NAMES_ROW), error.code, "%s",
                       error.reason);
    }
    finish(&layout->root);
    return layout;
}
