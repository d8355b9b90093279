/* A table's view (devian/view.h) as C: its rows, and its indexes as the runtime built them. An
 * array in which one changed cell can move the later items has an item a line. */
#include "output/bake/printer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(DV_VIEW_VERSION == 1, "this file prints every member of the view");

typedef struct row_position {
    uintptr_t address;
    size_t position;
} row_position;

typedef struct table_printer {
    bake_printer *file;
    const dv_table_view *view;
    const char *name;
    row_position *positions; /* ascending by address */
} table_printer;

/* A group's number is an enum constant that is named after its tag, so that a new group does not
 * renumber the others in the file. */
typedef struct named_group {
    const dv_row_group *group;
    uint32_t tag;
    const char *name;
} named_group;

static int compare_addresses(const void *left, const void *right) {
    uintptr_t first = ((const row_position *)left)->address;
    uintptr_t second = ((const row_position *)right)->address;
    return (first > second) - (first < second);
}

static row_position *find_positions(const dv_table_view *view) {
    row_position *positions = alloc(view->count, sizeof *positions);
    for (size_t i = 0; i < view->count; i++)
        positions[i] = (row_position){(uintptr_t)view->rows[i + 1], i};
    sort(positions, view->count, sizeof *positions, compare_addresses);
    return positions;
}

static const char *before_item(size_t index, size_t per_line) {
    return index % per_line == 0 ? "\n    " : " ";
}

static void print_row_list(const table_printer *table, const dv_row_list *list) {
    if (list->count == 0) {
        append(table->file->out, "{NULL, 0, 0}");
        return;
    }
    append(table->file->out, "{(const void *const[]){\n");
    for (size_t i = 0; i < list->count; i++) {
        row_position row = {(uintptr_t)list->rows[i], 0};
        const row_position *found =
            bsearch(&row, table->positions, table->view->count, sizeof row, compare_addresses);
        PRINT(table->file, "        dv_rows_%s + %zu,\n", table->name, found->position);
    }
    PRINT(table->file, "    }, %" PRIu32 ", 0}", list->count);
}

static void print_rows(const table_printer *table) {
    bake_printer *file = table->file;
    const dv_table_view *view = table->view;
    const dv_message *type = view->schema->row;
    PRINT(file, "static const %s dv_rows_%s[] = {\n", type->descriptor->c_name, table->name);
    for (size_t i = 0; i < view->count; i++) {
        append(file->out, "    ");
        print_message(file, type, view->rows[i + 1]);
        append(file->out, ",\n");
    }
    PRINT(file, "};\n\nstatic const void *const dv_numbered_%s[] = {\n    NULL,", table->name);
    for (size_t i = 0; i < view->count; i++)
        PRINT(file, "%sdv_rows_%s + %zu,", before_item(i, 4), table->name, i);
    append(file->out, "\n};\n\n");
}

/* `numbers`, unless NULL, has a name for each number from 1. */
static void print_hash_index(bake_printer *file, const dv_hash_index *index,
                             const char *const *numbers) {
    if (index->n_slots == 0) {
        append(file->out, "{NULL, 0, 0}");
        return;
    }
    append(file->out, "{(const dv_hash_slot[]){");
    for (size_t i = 0; i < index->n_slots; i++) {
        dv_hash_slot slot = index->slots[i];
        append(file->out, before_item(i, 4));
        if (slot.number == 0)
            append(file->out, "{0, 0},");
        else if (numbers)
            PRINT(file, "{0x%08" PRIx32 ", %s},", slot.tag, numbers[slot.number - 1]);
        else
            PRINT(file, "{0x%08" PRIx32 ", %" PRIu32 "},", slot.tag, slot.number);
    }
    PRINT(file, "\n    }, %" PRIu32 ", %" PRIu32 "}", index->n_slots, index->count);
}

static int compare_groups(const void *left_item, const void *right_item) {
    const named_group *left = left_item;
    const named_group *right = right_item;
    if (left->tag != right->tag)
        return left->tag < right->tag ? -1 : 1;
    dv_key value = left->group->value;
    return dv_key_compare(value.string ? DV_KIND_STRING : DV_KIND_INT64, value,
                          right->group->value);
}

static named_group *name_groups(const dv_field_index *index, const char *prefix) {
    named_group *groups = alloc(index->by_value.count, sizeof *groups);
    for (size_t i = 0; i < index->by_value.n_slots; i++) {
        dv_hash_slot slot = index->by_value.slots[i];
        if (slot.number)
            groups[slot.number - 1] =
                (named_group){&index->groups[slot.number - 1], slot.tag, NULL};
    }
    sort(groups, index->by_value.count, sizeof *groups, compare_groups);
    for (size_t i = 0, twin = 0; i < index->by_value.count; i++) {
        twin = i > 0 && groups[i - 1].tag == groups[i].tag ? twin + 1 : 0;
        groups[i].name = alloc_format("%s_%08" PRIx32 "_%zu", prefix, groups[i].tag, twin);
    }
    return groups;
}

static void print_group(const table_printer *table, const dv_row_group *group) {
    append(table->file->out, "    {{");
    print_integer(table->file, group->value.integer);
    append(table->file->out, ", ");
    if (group->value.string)
        print_string(table->file, group->value.string, strlen(group->value.string));
    else
        append(table->file->out, "NULL");
    append(table->file->out, "}, ");
    print_row_list(table, &group->list);
    append(table->file->out, "},\n");
}

/* Gives the name of each group's number. */
static const char *const *print_groups(const table_printer *table, const dv_field_index *index) {
    size_t count = index->by_value.count;
    if (count == 0)
        return NULL;
    const char *prefix = alloc_format("dv_group%" PRIu32 "_%s", index->field, table->name);
    const named_group *groups = name_groups(index, prefix);
    const char **numbers = alloc(count, sizeof *numbers);
    PRINT(table->file, "enum {\n    %s_none,\n", prefix);
    for (size_t i = 0; i < count; i++) {
        numbers[groups[i].group - index->groups] = groups[i].name;
        PRINT(table->file, "    %s,\n", groups[i].name);
    }
    PRINT(table->file, "};\n\nstatic const dv_row_group dv_groups%" PRIu32 "_%s[] = {\n",
          index->field, table->name);
    for (size_t i = 0; i < count; i++)
        print_group(table, groups[i].group);
    append(table->file->out, "};\n\n");
    return numbers;
}

static void print_field_indexes(const table_printer *table, const char *kind,
                                const dv_field_index *indexes, size_t count) {
    if (count == 0)
        return;
    bake_printer *file = table->file;
    const char *const **numbers = alloc(count, sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        numbers[i] = indexes[i].groups ? print_groups(table, &indexes[i]) : NULL;
    PRINT(file, "static const dv_field_index dv_%s_%s[] = {\n", kind, table->name);
    for (size_t i = 0; i < count; i++) {
        uint32_t field = indexes[i].field;
        PRINT(file, "    {%" PRIu32 " /* %s */, ", field,
              table->view->schema->row->fields[field].name);
        print_hash_index(file, &indexes[i].by_value, numbers[i]);
        if (numbers[i])
            PRINT(file, ", dv_groups%" PRIu32 "_%s, 0},\n", field, table->name);
        else
            append(file->out, ", NULL, 0},\n");
    }
    append(file->out, "};\n\n");
}

static void print_key_members(bake_printer *file, const dv_table_view *view) {
    if (view->n_dense > 0) {
        PRINT(file, "    .first_dense_id = %" PRIu64 "U,\n    .n_dense = %zu,\n",
              view->first_dense_id, view->n_dense);
        append(file->out, "    .dense = (const uint32_t[]){");
        /* Lines break by id, so they stay when the first id changes. */
        for (size_t i = 0; i < view->n_dense; i++)
            PRINT(file, "%s%" PRIu32 ",", before_item(i ? (size_t)view->first_dense_id + i : 0, 16),
                  view->dense[i]);
        append(file->out, "\n    },\n");
    }
    append(file->out, "    .lowest_id = ");
    print_integer(file, view->lowest_id);
    PRINT(file, ",\n    .n_hashed_ids = %" PRIu64 "U,\n    .by_key = ", view->n_hashed_ids);
    print_hash_index(file, &view->by_key, NULL);
    append(file->out, ",\n");
    if (view->prefixes) {
        append(file->out, "    .prefixes = (const dv_string_prefix[]){\n");
        for (size_t i = 0; i < view->count; i++)
            PRINT(file, "    {{0x%" PRIx64 "U, 0x%" PRIx64 "U}},\n", view->prefixes[i].words[0],
                  view->prefixes[i].words[1]);
        append(file->out, "    },\n");
    }
}

static void print_row_members(const table_printer *table) {
    bake_printer *file = table->file;
    const dv_table_view *view = table->view;
    PRINT(file, "    .rows = dv_numbered_%s,\n    .count = %zu,\n", table->name, view->count);
    print_key_members(file, view);
    if (view->n_unique > 0)
        PRINT(file, "    .n_unique = %" PRIu32 ",\n    .unique = dv_unique_%s,\n", view->n_unique,
              table->name);
    if (view->n_grouped > 0)
        PRINT(file, "    .n_grouped = %" PRIu32 ",\n    .grouped = dv_grouped_%s,\n",
              view->n_grouped, table->name);
    if (!view->sorted || view->schema->n_sorted == 0)
        return;
    append(file->out, "    .sorted = (const dv_row_list[]){\n");
    for (size_t i = 0; i < view->schema->n_sorted; i++) {
        PRINT(file, "    /* %s */ ", view->schema->sorted[i].name);
        print_row_list(table, &view->sorted[i]);
        append(file->out, ",\n");
    }
    append(file->out, "    },\n");
}

void print_table(bake_printer *printer, const baked_table *baked) {
    const dv_table_view *view = baked->view;
    const table_printer table = {printer, view, baked->c_name, find_positions(view)};
    PRINT(printer, "\n/* %s */\n\n", table.name);
    if (view->count > 0) {
        print_rows(&table);
        print_field_indexes(&table, "unique", view->unique, view->n_unique);
        print_field_indexes(&table, "grouped", view->grouped, view->n_grouped);
    }
    PRINT(printer, "static const dv_table_view dv_view_%s = {\n", table.name);
    if (view->count > 0)
        print_row_members(&table);
    PRINT(printer,
          "    .n_keys = %" PRIu32 ",\n    .first_key = %" PRIu32 ",\n"
          "    .schema = &%s_%s_schema,\n    .baked = dv_baked_view_%d,\n};\n",
          view->n_keys, view->first_key, printer->domain->name, table.name, DV_VIEW_VERSION);
}
