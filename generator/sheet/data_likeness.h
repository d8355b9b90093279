/* How much a row that is not read as data looks like data all the same. */
#ifndef DV_SHEET_DATA_LIKENESS_H
#define DV_SHEET_DATA_LIKENESS_H

#include "sheet/header.h"

/* Of the row's cells under the header's columns. A cell fits if it looks like a value of its
 * column, and unlike a caption. Most strings neither fit nor fail to. */
typedef struct data_likeness {
    size_t n_fitting;
    size_t n_unfitting;
    uint32_t first_fitting; /* a column's number; one that is not a string, if there is one */
    bool has_key;           /* its cell is filled, and could be a key */
    bool key_fits;
} data_likeness;

/* `row` is compared with the types of the columns, and with the data rows among `top`. */
data_likeness sheet_compare_with_data(const sheet_top *top, const sheet_row *row,
                                      const sheet_header *header, const dv_message *row_type);

#endif
