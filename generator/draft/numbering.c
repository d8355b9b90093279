/* Numbers for fields and enum values that never give an earlier number a new meaning. */
#include "draft/numbering.h"

#include <stdlib.h>

/* Protobuf's own bounds. */
enum { LAST_FIELD = 536870911, FIRST_RESERVED = 19000, LAST_RESERVED = 19999 };

static int compare_numbers(const void *left, const void *right) {
    int32_t a = *(const int32_t *)left;
    int32_t b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static int compare_ranges(const void *left, const void *right) {
    return compare_numbers(&((const dv_schema_range *)left)->first,
                           &((const dv_schema_range *)right)->first);
}

static void pass(numbering *numbers, int64_t number) {
    if (number >= numbers->next)
        numbers->next = number + 1;
}

static void add_earlier(numbering *numbers, int32_t first, int32_t last) {
    *PUSH(numbers->earlier, numbers->n_earlier) = (dv_schema_range){first, last};
    if (last < numbers->last) /* else it is "to max", and the numbers below it are still free */
        pass(numbers, last);
}

numbering numbering_start(const dv_schema_type *earlier, bool is_enum) {
    numbering numbers = {.next = is_enum ? 0 : 1, .last = is_enum ? INT32_MAX : LAST_FIELD};
    if (!earlier)
        return numbers;
    size_t count = is_enum ? earlier->enumeration->n_values : earlier->message->n_fields;
    for (size_t i = 0; i < count; i++) {
        int32_t number = is_enum ? earlier->enumeration->values[i].number
                                 : (int32_t)earlier->message->fields[i].number;
        add_earlier(&numbers, number, number);
    }
    for (size_t i = 0; i < earlier->n_reserved_ranges; i++)
        add_earlier(&numbers, earlier->reserved_ranges[i].first, earlier->reserved_ranges[i].last);
    sort(numbers.earlier, numbers.n_earlier, sizeof *numbers.earlier, compare_ranges);
    return numbers;
}

static int compare_with_range(const void *number, const void *range) {
    int32_t wanted = *(const int32_t *)number;
    const dv_schema_range *within = range;
    return (wanted > within->last) - (wanted < within->first);
}

bool numbering_was_used(const numbering *numbers, int32_t number) {
    return numbers->n_earlier && bsearch(&number, numbers->earlier, numbers->n_earlier,
                                         sizeof *numbers->earlier, compare_with_range);
}

void numbering_use(numbering *numbers, int32_t number) {
    *PUSH(numbers->used, numbers->n_used) = number;
    pass(numbers, number);
}

bool numbering_take(numbering *numbers, int32_t *number) {
    if (numbers->last == LAST_FIELD && numbers->next >= FIRST_RESERVED)
        pass(numbers, LAST_RESERVED);
    bool is_reserved = numbers->n_earlier &&
                       numbers->next <= numbers->earlier[numbers->n_earlier - 1].last &&
                       numbers->next >= numbers->earlier[numbers->n_earlier - 1].first;
    if (is_reserved || numbers->next > numbers->last)
        return false;
    *number = (int32_t)numbers->next;
    numbering_use(numbers, *number);
    return true;
}

typedef struct range_list {
    dv_schema_range *ranges;
    size_t count;
} range_list;

static void add_range(range_list *list, int64_t first, int64_t last) {
    if (first > last)
        return;
    if (list->count && first <= (int64_t)list->ranges[list->count - 1].last + 1)
        list->ranges[list->count - 1].last = (int32_t)last;
    else
        *PUSH(list->ranges, list->count) = (dv_schema_range){(int32_t)first, (int32_t)last};
}

static range_list find_unused(numbering *numbers) {
    sort(numbers->used, numbers->n_used, sizeof *numbers->used, compare_numbers);
    range_list unused = {0};
    size_t k = 0;
    for (size_t i = 0; i < numbers->n_earlier; i++) {
        dv_schema_range range = numbers->earlier[i];
        if (i > 0 && range.last == numbers->earlier[i - 1].last)
            continue; /* an alias */
        int64_t first = range.first;
        for (; k < numbers->n_used && numbers->used[k] <= range.last; k++) {
            add_range(&unused, first, (int64_t)numbers->used[k] - 1);
            first = numbers->used[k] < first ? first : (int64_t)numbers->used[k] + 1;
        }
        add_range(&unused, first, range.last);
    }
    return unused;
}

const char *numbering_reserved(numbering *numbers) {
    range_list unused = find_unused(numbers);
    dv_buffer text = {0};
    for (size_t i = 0; i < unused.count; i++) {
        dv_schema_range range = unused.ranges[i];
        need_memory(dv_buffer_format(&text, "%s%d", i ? ", " : "reserved ", (int)range.first));
        if (range.last > range.first)
            need_memory(dv_buffer_format(&text, " to %d", (int)range.last));
    }
    const char *statement = unused.count ? alloc_format("%s;", text.data) : NULL;
    dv_buffer_free(&text);
    return statement;
}
