/* From the names of a table's columns to a tree of fields. Names that start alike and do not agree
 * on a shape, as price and price.gold, stay flat: each is one field with that name. */
#include "draft/infer/inferred.h"

#include "sheet/column_path.h"

#include <jansson.h>

/* Older versions of protoc nest messages only about 30 deep. */
enum { MOST_STEPS = 16 };

/* A place is a field, or one of its values, in one sheet: rewards[0].item, but not rewards.item. */
typedef struct tree_builder {
    inferred_table *table;
    json_t *places; /* for each place so far, whether one column holds all of it */
    input_sheet *sheet;
    const sheet_column *column;
} tree_builder;

static const char *start_of(const char *name) {
    dv_span start = dv_span_trim((dv_span){name, strcspn(name, ".[")});
    return loose_name(alloc_substring(start.text, start.size));
}

static void flatten_name(inferred_table *table, const char *name) {
    if (!list_has(&table->flat_names, start_of(name)))
        list_add(&table->flat_names, start_of(name));
}

void flatten_field(inferred_table *table, const inferred_field *field) {
    flatten_name(table, field->column->name);
}

/* "Sp. Atk", "Weight [kg]" and "v1.2" are not meant as paths. A four-row header stays flat, as in
 * a draft, unless its rows need a list. */
static bool parse_path(const sheet_column *column, column_path *path) {
    const char *name = column->name;
    if (!column_path_parse(sheet_span(name), path, NULL) || path->n_steps > MOST_STEPS ||
        strstr(name, ". ") || strstr(name, " .") || strstr(name, " ["))
        return false;
    for (const path_step *step = path->steps + 1; step < path->steps + path->n_steps; step++)
        if (step->kind == PATH_FIELD ? dv_is_digit(step->text.text[0])
                                     : step[-1].kind != PATH_FIELD)
            return false;
    return path->n_steps == 1 || column->type.base == SHEET_TYPE_NONE || strstr(name, "[]");
}

static inferred_field *add_field(inferred_table *table, inferred_field *parent, const char *name) {
    inferred_field *field = alloc(1, sizeof *field);
    *field = (inferred_field){.name = name,
                              .loose = loose_name(name),
                              .shape = DV_SHAPE_SINGLE,
                              .parent = parent,
                              .sheet = parent->sheet,
                              .column = parent->column};
    *PUSH(parent->children, parent->n_children) = field;
    return *PUSH(table->fields, table->n_fields) = field;
}

static inferred_field *find_child(const inferred_field *parent, dv_span name) {
    for (size_t i = 0; i < parent->n_children; i++) {
        const char *own = parent->children[i]->name;
        if (strncmp(own, name.text, name.size) == 0 && !own[name.size])
            return parent->children[i];
    }
    return NULL;
}

/* Letter case and underscores do not matter, if that leaves one field. */
static inferred_field *find_like_child(const inferred_field *parent, const char *name) {
    const char *loose = loose_name(name);
    inferred_field *found = NULL;
    for (size_t i = 0; i < parent->n_children; i++) {
        if (!same_text(parent->children[i]->loose, loose))
            continue;
        if (found)
            return NULL;
        found = parent->children[i];
    }
    return found;
}

inferred_field *field_for_key(inferred_table *table, inferred_field *message, dv_span name) {
    inferred_field *field = find_child(message, name);
    if (field)
        return field;
    const char *copy = alloc_substring(name.text, name.size);
    field = find_like_child(message, copy);
    return field ? field : add_field(table, message, copy);
}

static bool is_new_place(tree_builder *builder, const char *place, bool is_whole) {
    if (json_object_get(builder->places, place))
        return false;
    need_memory(json_object_set_new_nocheck(builder->places, place, json_boolean(is_whole)) == 0);
    return true;
}

static const char *field_place(const char *message, const inferred_field *field) {
    return alloc_format("%s.%p", message, (const void *)field);
}

/* Two columns of one message that differ only in letter case are two fields. */
static inferred_field *choose_field(tree_builder *builder, inferred_field *parent,
                                    const char *place, dv_span name, bool must_be_exact) {
    const char *copy = alloc_substring(name.text, name.size);
    inferred_field *field = find_child(parent, name);
    if (field || must_be_exact)
        return field ? field : add_field(builder->table, parent, copy);
    field = find_like_child(parent, copy);
    if (field && (field->n_children || field->shape != DV_SHAPE_SINGLE ||
                  !json_object_get(builder->places, field_place(place, field))))
        return field;
    return add_field(builder->table, parent, copy);
}

/* `item` is the step in brackets after the field's name, or NULL. */
static bool agree_on_shape(inferred_field *field, const path_step *item) {
    dv_shape shape = !item                    ? DV_SHAPE_SINGLE
                     : item->kind == PATH_KEY ? DV_SHAPE_MAP
                                              : DV_SHAPE_LIST;
    bool runs_over_rows = item && item->kind == PATH_EACH_ROW;
    if (field->n_filled)
        return field->shape == shape && field->runs_over_rows == runs_over_rows;
    field->shape = shape;
    field->runs_over_rows = runs_over_rows;
    return true;
}

static const char *value_place(const char *field, const path_step *item) {
    if (item && item->kind == PATH_KEY)
        return alloc_format("%s[%zu:%.*s]", field, item->text.size, (int)item->text.size,
                            item->text.text);
    return alloc_format("%s[%llu]", field, item ? (unsigned long long)item->index : 0);
}

static void name_first_column(const tree_builder *builder, inferred_field *field, bool is_last) {
    bool declares = is_last && builder->column->type.base != SHEET_TYPE_NONE;
    if (field->is_declared || (field->n_filled && !declares))
        return;
    field->sheet = builder->sheet;
    field->column = builder->column;
    field->is_declared = declares;
}

/* The target has no field if another column is in the way. */
static column_target add_path(tree_builder *builder, const column_path *path, bool is_flat) {
    column_target target = {.field = builder->table->root};
    const char *place = alloc_format("%p", (void *)builder->sheet);
    const path_step *end = path->steps + path->n_steps;
    for (const path_step *step = path->steps; step < end;) {
        const path_step *item = step + 1 < end && step[1].kind != PATH_FIELD ? step + 1 : NULL;
        inferred_field *field = choose_field(builder, target.field, place, step->text, is_flat);
        step += item ? 2 : 1;
        bool is_last = step == end;
        if (!agree_on_shape(field, item))
            return (column_target){0};
        name_first_column(builder, field, is_last);
        place = field_place(place, field);
        field->n_filled += is_new_place(builder, place, false);
        place = value_place(place, item);
        if (is_new_place(builder, place, is_last))
            field->n_messages += !is_last;
        else if (is_last || json_is_true(json_object_get(builder->places, place)))
            return (column_target){0};
        if (field->is_declared && field->n_messages)
            return (column_target){0};
        target = (column_target){field, target.is_each_row || field->runs_over_rows};
    }
    return target;
}

static column_target add_column(tree_builder *builder) {
    const char *name = builder->column->name;
    bool is_flat = list_has(&builder->table->flat_names, start_of(name));
    column_path path = {.n_steps = 1, .steps = {{.kind = PATH_FIELD, .text = sheet_span(name)}}};
    column_target target = {0};
    if (is_flat || parse_path(builder->column, &path))
        target = add_path(builder, &path, is_flat);
    if (!target.field)
        flatten_name(builder->table, name);
    return target;
}

static void build_tree(inferred_table *table) {
    free_values(table);
    table->root = alloc(1, sizeof *table->root);
    table->root->n_messages = table->n_parts;
    table->fields = NULL;
    table->n_fields = 0;
    table->targets = alloc(table->n_parts, sizeof(column_target *));
    tree_builder builder = {.table = table, .places = json_object()};
    for (size_t part = 0; part < table->n_parts; part++) {
        builder.sheet = &table->parts[part];
        table->targets[part] = alloc(builder.sheet->header.n_columns, sizeof(column_target));
        for (size_t i = 0; i < builder.sheet->header.n_columns; i++) {
            builder.column = &builder.sheet->columns[i];
            table->targets[part][i] = add_column(&builder);
        }
    }
    json_decref(builder.places);
}

void fields_from_headers(inferred_table *table) {
    size_t n_flat = 0;
    do {
        n_flat = table->flat_names.count;
        build_tree(table);
    } while (table->flat_names.count > n_flat);
    for (size_t i = 0; i < table->root->n_children; i++) {
        inferred_field *field = table->root->children[i];
        column_path path;
        if (!field->is_declared && parse_path(field->column, &path) && path.n_steps > 1 &&
            same_text(field->name, field->column->name))
            list_add(&field->doubts, "The name is not read as a path, since the columns that start "
                                     "like it do not make one message, list or map.");
    }
}

void free_values(inferred_table *table) {
    for (size_t i = 0; i < table->n_fields; i++) {
        dv_buffer_free(&table->fields[i]->hashes);
        dv_buffer_free(&table->fields[i]->values);
    }
    dv_buffer_free(&table->records);
    hash_set_free(&table->key_values);
}
