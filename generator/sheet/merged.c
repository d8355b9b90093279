/* Merged cells, of which only the first holds a value. */
#include "sheet/merged.h"

static bool covers_a_column(const sheet_header *header, sheet_range range) {
    size_t low = 0;
    for (size_t high = header->n_columns; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (header->columns[middle].number < range.first.column)
            low = middle + 1;
        else
            high = middle;
    }
    return low < header->n_columns && header->columns[low].number <= range.last.column;
}

static bool covers_a_row(const sheet_range *runs, size_t count, sheet_range range) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (runs[middle].last.row < range.first.row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && runs[low].first.row <= range.last.row;
}

/* Merged names count too: all but the first are empty, which would end the columns there. */
void sheet_report_merged(const sheet_header *header, const sheet_range *merged, size_t n_merged,
                         const sheet_range *read, size_t n_read, merged_filter filter,
                         const sheet_reporter *reporter) {
    for (size_t i = 0; i < n_merged; i++) {
        sheet_range range = merged[i];
        bool is_in_names = range.first.column != range.last.column &&
                           range.first.row <= header->names_row &&
                           range.last.row >= header->names_row;
        if ((!is_in_names && !covers_a_row(read, n_read, range)) || !covers_a_column(header, range))
            continue;
        if (range.first.row > header->names_row && filter.allows &&
            filter.allows(filter.context, range))
            continue;
        dv_error error;
        dv_fail(&error, DV_ERROR_FORMAT,
                "the cells %s:%s are merged, so only the first holds a value: unmerge them and "
                "fill in each",
                sheet_address_of(range.first).text, sheet_address_of(range.last).text);
        sheet_cell cell = sheet_empty_cell(range.first.row, range.first.column);
        reporter->report(reporter->context, &cell, &error);
    }
}
