/* Sorted look-ups: binary searches in a list of rows that ascends by some fields. As lookup.c, this
 * file must call no other. */
#include "table/search.h"

#include <math.h>

static dv_sort_key sort_key_of(dv_field_item item) {
    switch (item.holder->kind) {
    case DV_KIND_FLOAT:
        return dv_real_sort_key((double)*(const float *)item.slot);
    case DV_KIND_DOUBLE:
        return dv_real_sort_key(*(const double *)item.slot);
    case DV_KIND_MESSAGE:
        return dv_time_sort_key(dv_slot_pointer(item.slot));
    default:
        return dv_plain_sort_key(dv_item_key(item));
    }
}

static bool has_order(dv_kind kind, const dv_sort_key *value) {
    if (kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE)
        return !isnan(value->real);
    if (kind == DV_KIND_MESSAGE)
        return value->message != NULL;
    return kind != DV_KIND_STRING || value->key.string;
}

/* By seconds, and then by nanos. */
static int compare_times(const dv_message *type, const void *left, const void *right) {
    int order = 0;
    for (size_t i = 0; order == 0 && i < type->n_fields; i++) {
        const dv_field *part = &type->fields[i];
        order = dv_key_compare(part->kind, dv_field_value(part, left), dv_field_value(part, right));
    }
    return order;
}

static int compare_field(const dv_field *field, const void *row, const dv_sort_key *value) {
    dv_field_item item = dv_value_at(field, row, 0);
    dv_sort_key own = sort_key_of(item);
    dv_kind kind = item.holder->kind;
    if (kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE)
        return (own.real > value->real) - (own.real < value->real);
    if (kind == DV_KIND_MESSAGE)
        return compare_times(item.holder->message, own.message, value->message);
    return dv_key_compare(kind, own.key, value->key);
}

bool dv_is_sortable(const dv_message *type, const dv_sorted_schema *sorted, const void *row) {
    for (size_t i = 0; i < sorted->n_fields; i++) {
        const dv_field *field = &type->fields[sorted->fields[i]];
        if (!dv_readable_count(type, field, row))
            return false;
        dv_field_item item = dv_value_at(field, row, 0);
        dv_sort_key value = sort_key_of(item);
        if (!has_order(item.holder->kind, &value))
            return false;
    }
    return true;
}

int dv_compare_sorted(const dv_message *type, const dv_sorted_schema *sorted, const void *left,
                      const void *right) {
    int order = 0;
    for (size_t i = 0; order == 0 && i < sorted->n_fields; i++) {
        const dv_field *field = &type->fields[sorted->fields[i]];
        dv_sort_key value = sort_key_of(dv_value_at(field, right, 0));
        order = compare_field(field, left, &value);
    }
    return order;
}

/* The rows are in order of `field`. How many are below `value`, or also equal to it? */
static size_t count_below(dv_rows rows, const dv_field *field, const dv_sort_key *value,
                          bool or_equal) {
    size_t low = 0;
    for (size_t high = rows.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = compare_field(field, rows.rows[middle], value);
        if (order < 0 || (or_equal && order == 0))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The part of such rows from `low` to `high`. NULL is no limit. */
static dv_rows narrow(dv_rows rows, const dv_field *field, const dv_sort_key *low,
                      const dv_sort_key *high) {
    const dv_rows none = {0, NULL};
    if (!rows.count)
        return none;
    dv_kind kind = dv_value_at(field, rows.rows[0], 0).holder->kind;
    if ((low && !has_order(kind, low)) || (high && !has_order(kind, high)))
        return none;
    size_t skipped = low ? count_below(rows, field, low, false) : 0;
    rows = (dv_rows){rows.count - skipped, rows.rows + skipped};
    if (high)
        rows.count = count_below(rows, field, high, true);
    return rows.count ? rows : none;
}

/* Which limits follow the values of the other fields. */
enum { HAS_LOW = 1, HAS_HIGH = 2 };

static dv_rows search(const dv_table *table, size_t which, const dv_sort_key *values,
                      unsigned limits) {
    const dv_table_view *view = dv_view_of(table);
    if (!view->sorted || which >= view->schema->n_sorted)
        return (dv_rows){0, NULL};
    const dv_sorted_schema *sorted = &view->schema->sorted[which];
    const dv_field *fields = view->schema->row->fields;
    size_t last = sorted->n_fields - 1;
    dv_rows rows = {view->sorted[which].count, view->sorted[which].rows};
    for (size_t i = 0; i < last; i++)
        rows = narrow(rows, &fields[sorted->fields[i]], &values[i], &values[i]);
    const dv_sort_key *low = limits & HAS_LOW ? &values[last] : NULL;
    const dv_sort_key *high = limits & HAS_HIGH ? &values[low ? last + 1 : last] : NULL;
    return narrow(rows, &fields[sorted->fields[last]], low, high);
}

dv_rows dv_table_sorted(const dv_table *table, size_t which, const dv_sort_key *values) {
    return search(table, which, values, 0);
}

dv_rows dv_table_between(const dv_table *table, size_t which, const dv_sort_key *values) {
    return search(table, which, values, HAS_LOW | HAS_HIGH);
}

const void *dv_table_at_most(const dv_table *table, size_t which, const dv_sort_key *values) {
    dv_rows found = search(table, which, values, HAS_HIGH);
    return found.count ? found.rows[found.count - 1] : NULL;
}

const void *dv_table_at_least(const dv_table *table, size_t which, const dv_sort_key *values) {
    dv_rows found = search(table, which, values, HAS_LOW);
    return found.count ? found.rows[0] : NULL;
}
