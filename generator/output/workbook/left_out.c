/* What workbook.h does in a build without libxlsxwriter: it says so. */
#include "output/workbook/workbook.h"

bool workbook_write(const workbook_table *tables, size_t n_tables, const char *path,
                    const char *shown_path) {
    (void)tables, (void)n_tables, (void)path, (void)shown_path;
    return report_error(NULL, DV_ERROR_ARGUMENT,
                        "workbook needs libxlsxwriter, but this devian was built without it: "
                        "install it (on Debian: libxlsxwriter-dev) and build again");
}
