/* Sheets cut at every byte, and with every byte changed. A workbook has checksums, so it gives its
 * own cells or an error; a CSV file has none, and only must not crash. */
#include "base/memory.h"
#include "base/os.h"
#include "sheet/table.h"
#include "support/support.h"
#include "support/unit.h"

#include <stdlib.h>

static void note_fault(void *is_sound, const sheet_cell *cell, const dv_error *error) {
    (void)cell;
    assert_true(error->code != DV_OK && error->reason[0]);
    *(bool *)is_sound = false;
}

static bool list_cells(sheet_book *book, size_t index, dv_buffer *cells) {
    bool is_sound = true;
    sheet_table *table = sheet_table_open(
        book, index, NULL, &(sheet_reporter){.report = note_fault, .context = &is_sound});
    for (sheet_row row; table && sheet_table_next(table, &row) == SHEET_ROW;) {
        for (const sheet_cell *cell = row.cells; cell < DV_END(row.cells, row.n_cells); cell++) {
            is_sound &= !(cell->flags & SHEET_CELL_LOST_FORMAT); /* which gets a warning */
            assert_true(dv_buffer_format(cells, "%s %d %s\n", sheet_address_of(cell->place).text,
                                         (int)cell->kind, cell->text));
        }
    }
    sheet_table_close(table);
    return is_sound;
}

/* The data cells as text, or no text at all after an error. */
static dv_buffer read_cells(const char *path, const char *bytes, size_t size) {
    char *copy = malloc(size + !size);
    if (!copy)
        abort();
    dv_buffer cells = {0};
    assert_true(dv_buffer_append_text(&cells, "cells:\n"));
    sheet_book *book = sheet_book_open_memory(path, memcpy(copy, bytes, size), size, NULL, NULL);
    bool is_sound = book != NULL;
    for (size_t i = 0; is_sound && i < sheet_book_count(book); i++)
        is_sound = list_cells(book, i, &cells);
    sheet_book_close(book);
    free(copy);
    if (!is_sound)
        dv_buffer_free(&cells);
    return cells;
}

static void damage(const char *path, dv_buffer file, bool has_checksums) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    dv_buffer whole = read_cells(path, file.data, file.size);
    size_t refusals = 0;
    assert_true(whole.size > strlen("cells:\n"));
    for (size_t at = 0; at < file.size; at++) {
        char kept = file.data[at];
        file.data[at] = (char)(kept ^ 1 << random_below(&random, 8));
        dv_buffer damaged[] = {read_cells(path, file.data, at),
                               read_cells(path, file.data, file.size)};
        file.data[at] = kept;
        for (size_t i = 0; i < COUNT(damaged); i++) {
            if (has_checksums && damaged[i].data && strcmp(damaged[i].data, whole.data) != 0)
                fail_msg("damage at byte %zu gave other cells:\n%s", at, damaged[i].data);
            refusals += !damaged[i].data;
            dv_buffer_free(&damaged[i]);
        }
    }
    assert_true(refusals > 0);
    dv_buffer_free(&whole);
    dv_buffer_free(&file);
}

TEST(a_workbook_gives_its_own_cells_or_an_error) {
    dv_buffer file = {0};
    assert_true(dv_os_read_file("small.xlsx", DV_DEFAULT_MAX_ROW_BYTES, &file, NULL));
    damage("Item.xlsx", file, true);
}

TEST(csv_in_utf8_and_utf16) {
    static const char text[] = "sep=;\r\nid;name;tags\r\nint;text;\"map<int,string>\"\r\n"
                               "pk;optional:true;\r\nkey;;\r\n1;\"a \"\"b\"\"\nc\";1=a\r\n2;d;\r\n";
    dv_buffer narrow = {0};
    dv_buffer wide = {0};
    assert_true(dv_buffer_append_text(&narrow, text));
    assert_true(dv_buffer_append_text(&wide, "\xFE\xFF"));
    for (size_t i = 0; text[i]; i++)
        assert_true(dv_buffer_append(&wide, (char[]){0, text[i]}, 2));
    damage("Item.csv", narrow, false);
    damage("Item.csv", wide, false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_workbook_gives_its_own_cells_or_an_error),
        cmocka_unit_test(csv_in_utf8_and_utf16),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
