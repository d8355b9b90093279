/* The type of a column, from all its cells. A type fits a cell only if it keeps the cell's value.
 */
#ifndef DV_DRAFT_INFER_CELL_TYPES_H
#define DV_DRAFT_INFER_CELL_TYPES_H

#include "sheet/column.h"
#include "sheet/grid/cell.h"

/* A cell that a message may name. There is none if `text` is NULL. */
typedef struct example_cell {
    const char *text; /* quoted */
    const char *sheet;
    sheet_place place;
} example_cell;

/* What the cells so far have shown. It starts as {0}. */
typedef struct type_evidence {
    unsigned misfits; /* a bit for each type that some cell does not fit */
    size_t n_values;
    size_t n_like_numbers;
    size_t n_dates; /* a workbook's date cells */
    size_t n_times;
    size_t decimals; /* of the first number */
    bool has_other_decimals;
    bool has_comma;
    example_cell first_text;     /* the first that is not a number */
    example_cell first_unset;    /* -, ~ or null, which is no value unless the column is text */
    example_cell first_end_zero; /* as 1.10 */
    example_cell first_padded;   /* a 7 that its format shows as 007 */
} type_evidence;

typedef struct inferred_type {
    sheet_base base;
    const char *doubt; /* a sentence, or NULL */
    /* NULL if the type takes every cell. Else they have to be read to tell, and this says why the
     * type was chosen. */
    const char *misfit_cause;
} inferred_type;

/* Whether the trimmed text means "unset" in a column that is not text. */
bool is_unset_mark(dv_span text);

/* `text` is the cell's, trimmed and not empty. */
void evidence_add(type_evidence *evidence, const char *sheet, const sheet_cell *cell, dv_span text);

/* `name` is the column's. */
inferred_type evidence_type(const type_evidence *evidence, const char *name);

/* Whether every cell can be read as text. A workbook's date cannot. */
bool evidence_fits_text(const type_evidence *evidence);

#endif
