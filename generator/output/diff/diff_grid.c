/* Lays out a table's changes in columns, with those that changed near the key. */
#include "output/diff/diff_grid.h"

#include <jansson.h>
#include <string.h>

enum { MAX_LINES = 10000, MAX_CELLS = 500000 };

typedef struct grid_builder {
    diff_grid grid;
    json_t *indexes; /* of the columns, by path */
    json_t *orders;  /* of the row's own fields, by name */
    size_t max_lines;
    const row_change *change;
} grid_builder;

/* Gives each new name the next number. */
static size_t number_of(json_t *numbers, const char *name) {
    const json_t *known = json_object_get(numbers, name);
    if (known)
        return (size_t)json_integer_value(known);
    size_t number = json_object_size(numbers);
    need_memory(json_object_set_new_nocheck(numbers, name, json_integer((json_int_t)number)) == 0);
    return number;
}

static size_t order_of(const grid_builder *builder, const char *path) {
    size_t size = strcspn(path, ".");
    return number_of(builder->orders, path[size] ? alloc_substring(path, size) : path);
}

static void add_cell(void *context, const field_pair *pair) {
    grid_builder *builder = context;
    diff_grid *grid = &builder->grid;
    if (grid->n_lines == 0) /* a field that is unset here still gets its place */
        order_of(builder, pair->path);
    if (!pair->values[OLD] && !pair->values[NEW])
        return;
    size_t index = number_of(builder->indexes, pair->path);
    if (index == grid->n_columns)
        *PUSH(grid->columns, grid->n_columns) =
            (grid_column){.path = alloc_string(pair->path),
                          .field = pair->field,
                          .order = (uint64_t)order_of(builder, pair->path) << 32 | index,
                          .cells = alloc(builder->max_lines, sizeof(grid_cell))};
    grid_column *column = &grid->columns[index];
    bool differs = pair->differs && builder->change->kind == ROW_CHANGED;
    column->cells[grid->n_lines] =
        (grid_cell){{alloc_string(pair->values[OLD]), alloc_string(pair->values[NEW])}, differs};
    column->has_changes |= differs;
}

static int compare_columns(const void *left, const void *right) {
    const grid_column *a = left;
    const grid_column *b = right;
    if (a->role != b->role)
        return a->role < b->role ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static void arrange_columns(diff_grid *grid) {
    sort(grid->columns, grid->n_columns, sizeof *grid->columns, compare_columns);
    bool has_name = false;
    for (size_t i = 0; i < grid->n_columns; i++) {
        grid_column *column = &grid->columns[i];
        bool is_own = same_text(column->path, dv_field_key(column->field));
        bool is_text =
            column->field->kind == DV_KIND_STRING && !dv_field_is_repeated(column->field);
        column->role = is_own && column->field->flags & DV_FIELD_KEY ? COLUMN_KEY
                       : is_own && is_text && !has_name              ? COLUMN_NAME
                       : column->has_changes                         ? COLUMN_CHANGED
                                                                     : COLUMN_OTHER;
        has_name |= column->role == COLUMN_NAME;
    }
    sort(grid->columns, grid->n_columns, sizeof *grid->columns, compare_columns);
}

diff_grid diff_grid_of(const table_diff *diff, const dv_options *options) {
    grid_builder builder = {.indexes = json_object(),
                            .orders = json_object(),
                            .max_lines = diff->n_changes < MAX_LINES ? diff->n_changes : MAX_LINES};
    need_memory(builder.indexes && builder.orders);
    field_printer printer = {.options = options, .opens_every_message = true};
    diff_grid *grid = &builder.grid;
    for (; grid->n_lines < builder.max_lines && grid->n_lines * grid->n_columns < MAX_CELLS;
         grid->n_lines++) {
        builder.change = &diff->changes[grid->n_lines];
        visit_field_pairs(&printer, builder.change->rows, add_cell, &builder);
    }
    field_printer_free(&printer);
    json_decref(builder.indexes);
    json_decref(builder.orders);
    arrange_columns(grid);
    return *grid;
}
