/* Hands out, one at a time, the rows that a reader adds in batches. */
#include "sheet/grid/row_queue.h"

#include <stdlib.h>

sheet_rows *sheet_rows_new(const dv_options *limits, dv_error *error) {
    sheet_rows *rows = calloc(1, sizeof *rows);
    if (rows)
        rows->limits = dv_options_resolve(limits);
    else
        dv_fail_memory(error);
    return rows;
}

void sheet_rows_close(sheet_rows *rows) {
    if (!rows)
        return;
    if (rows->reader)
        rows->release(rows->reader);
    dv_buffer_free(&rows->batch);
    dv_buffer_free(&rows->cells);
    dv_buffer_free(&rows->texts);
    dv_buffer_free(&rows->merged);
    free(rows);
}

bool sheet_rows_add_cell(sheet_rows *rows, const sheet_cell *cell, bool is_shared) {
    if (!cell->size)
        return true;
    /* Shared strings count at each use, or a small file could stand for endless text. */
    if (cell->size > rows->limits.max_row_bytes - rows->open_bytes)
        return dv_fail_row_size(&rows->error, rows->limits.max_row_bytes);
    if (cell->size > rows->limits.max_table_bytes - rows->sheet_bytes)
        return dv_fail_table_size(&rows->error, rows->limits.max_table_bytes);
    rows->open_bytes += cell->size;
    rows->sheet_bytes += cell->size;
    sheet_cell *added = sheet_push(&rows->cells, sizeof *added);
    if (!added)
        return dv_fail_memory(&rows->error);
    *added = *cell;
    rows->open_cells++;
    if (is_shared)
        return true;
    char *copy = sheet_push(&rows->texts, cell->size + 1);
    if (!copy)
        return dv_fail_memory(&rows->error);
    memcpy(copy, cell->text, cell->size);
    copy[cell->size] = '\0';
    added->text = NULL; /* until it is handed out, since `texts` may move */
    return true;
}

bool sheet_rows_end_row(sheet_rows *rows, uint32_t number, uint32_t n_fields) {
    if (!rows->open_cells)
        return true;
    sheet_row *row = sheet_push(&rows->batch, sizeof *row);
    if (!row)
        return dv_fail_memory(&rows->error);
    *row = (sheet_row){.number = number, .n_cells = rows->open_cells, .n_fields = n_fields};
    rows->open_cells = 0;
    rows->open_bytes = 0;
    return true;
}

static void drop_front(dv_buffer *buffer, size_t size) {
    if (size)
        memmove(buffer->data, buffer->data + size, buffer->size - size);
    buffer->size -= size;
}

static void refill(sheet_rows *rows) {
    drop_front(&rows->cells, rows->next_cell * sizeof(sheet_cell));
    drop_front(&rows->texts, rows->next_text);
    rows->batch.size = rows->next_row = rows->next_cell = rows->next_text = 0;
    while (!rows->batch.size && !rows->is_done)
        if (!rows->fill(rows))
            rows->is_done = true;
}

sheet_step sheet_rows_next(sheet_rows *rows, sheet_row *row, dv_error *error) {
    if (rows->next_row * sizeof *row == rows->batch.size)
        refill(rows);
    if (!rows->batch.size) {
        if (error)
            *error = rows->error;
        return rows->error.code == DV_OK ? SHEET_END : SHEET_FAILED;
    }
    *row = ((const sheet_row *)(void *)rows->batch.data)[rows->next_row++];
    sheet_cell *cells = (sheet_cell *)(void *)rows->cells.data + rows->next_cell;
    for (size_t i = 0; i < row->n_cells; i++) {
        if (!cells[i].text) {
            cells[i].text = rows->texts.data + rows->next_text;
            rows->next_text += cells[i].size + 1;
        }
    }
    row->cells = cells;
    rows->next_cell += row->n_cells;
    return SHEET_ROW;
}

const sheet_range *sheet_rows_merged(const sheet_rows *rows, size_t *count) {
    *count = rows->merged.size / sizeof(sheet_range);
    return (const sheet_range *)(void *)rows->merged.data;
}
