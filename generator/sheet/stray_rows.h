/* Rows among the data that are something else: a second header, totals, or a comment. */
#ifndef DV_SHEET_STRAY_ROWS_H
#define DV_SHEET_STRAY_ROWS_H

#include "sheet/header.h"

typedef struct stray_finder {
    const sheet_header *header;
    const sheet_reporter *reporter;
    bool hash_is_data;      /* as in a column of tags that all start with # */
    bool slashes_are_data;  /* as in a column of paths that all start with // */
    uint32_t previous_row;  /* of data, or 0 */
    uint32_t row_after_gap; /* the last one that had a blank row between it and the data above */
    uint32_t last_note_row;
    uint64_t word_columns; /* a bit for each of the first columns that starts with no numbers */
    uint64_t
        maybe_names; /* those of them that are filled in the previous row, if it may be names */
    bool keys_have_spaces;
    size_t n_sample_keys; /* of the first rows that hold more than a key */
    unsigned key_traits;  /* all that those keys have */
} stray_finder;

stray_finder stray_finder_start(const sheet_top *top, const sheet_header *header,
                                const sheet_reporter *reporter);

/* Takes each data row in turn, with a cell for each column. Warns of one that looks like totals or
 * a comment. False after reporting a second header, below which nothing can be read. */
bool stray_finder_check(stray_finder *finder, const sheet_row *row);

#endif
