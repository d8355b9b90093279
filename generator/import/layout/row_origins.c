/* From a row's position in its table back to its sheet, its record and its cells. */
#include "import/layout/row_origins.h"

void row_origins_start_part(row_origins *origins, const sheet_layout *layout) {
    *PUSH(origins->parts, origins->n_parts) =
        (table_part){layout, origins->numbers.size / sizeof(uint32_t)};
}

void row_origins_add(row_origins *origins, uint32_t number) {
    uint32_t *added = sheet_push(&origins->numbers, sizeof number);
    need_memory(added != NULL);
    *added = number;
}

void row_origins_free(row_origins *origins) {
    dv_buffer_free(&origins->numbers);
}

const sheet_layout *row_origin_layout(const row_origins *origins, size_t position) {
    const table_part *part = &origins->parts[origins->n_parts - 1];
    while (part->first_row > position)
        part--;
    return part->layout;
}

uint32_t row_origin_number(const row_origins *origins, size_t position) {
    return ((const uint32_t *)(const void *)origins->numbers.data)[position];
}

static bool seek_record(cell_finder *finder, const sheet_layout *layout, uint32_t number) {
    if (finder->layout != layout || (!finder->has_failed && finder->record.number > number)) {
        cell_finder_close(finder);
        finder->layout = layout;
        finder->records = record_reader_open(layout, finder->options);
        finder->record.number = 0;
        finder->has_failed = !finder->records;
    }
    while (!finder->has_failed && finder->record.number < number)
        finder->has_failed = record_reader_next(finder->records, &finder->record) != SHEET_ROW;
    return !finder->has_failed && finder->record.number == number;
}

found_cell cell_finder_find(cell_finder *finder, size_t position, const char *path) {
    const sheet_layout *layout = row_origin_layout(finder->origins, position);
    uint32_t number = row_origin_number(finder->origins, position);
    if (!*path || !seek_record(finder, layout, number))
        return (found_cell){.cell.place.row = number, .path = path};
    return record_find_cell(layout, &finder->record, path);
}

void cell_finder_close(cell_finder *finder) {
    record_reader_close(finder->records);
    finder->records = NULL;
    finder->layout = NULL;
}
