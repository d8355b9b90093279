/* Gathers a warning that repeats down a column. */
#include "support/repeats.h"

/* A warning with a cause past MAX_CAUSES is always printed. */
enum { SHOWN_WARNINGS = 3, LISTED_SPANS = 40, MAX_CAUSES = 1024 };

static repeat *find_or_add(repeat_list *list, uint32_t column, const char *cause) {
    for (repeat *known = list->repeats; known && known < list->repeats + list->count; known++)
        if (known->column == column && same_text(known->cause, cause))
            return known;
    if (list->count == MAX_CAUSES)
        return NULL;
    repeat *added = PUSH(list->repeats, list->count);
    *added = (repeat){.cause = alloc_string(cause), .column = column};
    return added;
}

bool repeats_hold_back(repeat_list *list, sheet_place cell, const char *cause) {
    repeat *warning = find_or_add(list, cell.column, cause);
    if (!warning)
        return false;
    if (++warning->count <= SHOWN_WARNINGS) {
        warning->shown_row = cell.row;
        return false;
    }
    row_span *last = warning->n_spans ? &warning->spans[warning->n_spans - 1] : NULL;
    if (last && last->last + 1 == cell.row)
        last->last = cell.row;
    else if (warning->n_spans < LISTED_SPANS)
        *PUSH(warning->spans, warning->n_spans) = (row_span){cell.row, cell.row};
    else
        warning->n_unlisted++;
    warning->last_row = cell.row;
    return true;
}

static sheet_address address_in(const repeat *warning, uint32_t row) {
    return sheet_address_of((sheet_place){row, warning->column});
}

const char *repeat_describe(const repeat *warning) {
    const char *text =
        alloc_format("the same as at %s, in %s:", address_in(warning, warning->shown_row).text,
                     plural(warning->count - SHOWN_WARNINGS, "more cell"));
    for (size_t i = 0; i < warning->n_spans; i++) {
        row_span span = warning->spans[i];
        text = alloc_format("%s%s %s", text, i ? "," : "", address_in(warning, span.first).text);
        if (span.last != span.first)
            text = alloc_format("%s:%s", text, address_in(warning, span.last).text);
    }
    if (warning->n_unlisted)
        text = alloc_format("%s, and %zu more down to %s", text, warning->n_unlisted,
                            address_in(warning, warning->last_row).text);
    return text;
}
