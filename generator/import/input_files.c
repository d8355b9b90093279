/* From the paths that the user gave, which may be folders, to files. */
#include "import/input_files.h"

#include "sheet/book.h"
#include "support/inputs.h"
#include "support/path.h"
#include "support/report.h"

#include <errno.h>
#include <string.h>

static bool is_data_name(const char *path) {
    static const char *const endings[] = {".json",  ".ndjson", ".jsonl",
                                          ".asset", ".b64",    ".base64"};
    if (same_text(path_name(path), "devian.json"))
        return false;
    for (size_t i = 0; i < DV_COUNT(endings); i++)
        if (ends_with(path, endings[i]))
            return true;
    return false;
}

static text_list list_folder(const char *folder) {
    text_list paths = {0};
    text_list names = {0};
    if (!os_list_folder(folder, &names)) {
        report_error(&(report_place){.file = folder}, DV_ERROR_IO, "cannot read the folder: %s",
                     strerror(errno));
        return paths;
    }
    for (size_t i = 0; i < names.count; i++)
        if (!strchr(".#", names.items[i][0]) && !sheet_path_is_lock_file(names.items[i]))
            list_add(&paths, path_join(folder, names.items[i]));
    list_sort(&paths);
    return paths;
}

static void walk(input_files *files, const char *root, bool takes_data) {
    text_list folders = {0};
    list_add(&folders, root);
    for (size_t next = 0; next < folders.count; next++) {
        text_list paths = list_folder(folders.items[next]);
        for (size_t i = 0; i < paths.count; i++) {
            const char *path = paths.items[i];
            /* A link to a folder is not followed: it could be a loop. */
            if (os_stat(path).kind == OS_FOLDER && !os_is_link(path))
                list_add(&folders, path);
            else if (sheet_path_is_sheet(path))
                list_add(&files->sheets, path);
            else if (takes_data && is_data_name(path))
                list_add(&files->found_data, path);
        }
    }
}

static void add_folder(input_files *files, const char *root, bool takes_data) {
    size_t known = files->sheets.count + files->found_data.count + report_error_count();
    walk(files, root, takes_data);
    if (known == files->sheets.count + files->found_data.count + report_error_count())
        report_error(&(report_place){.file = root}, DV_ERROR_IO, "the folder has no sheet%s",
                     takes_data ? " and no data file" : "");
}

input_files find_inputs(const text_list *paths, bool takes_data) {
    input_files files = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        files.has_folder |= os_stat(path).kind == OS_FOLDER;
        if (os_stat(path).kind == OS_FOLDER)
            add_folder(&files, path, takes_data);
        else if (sheet_path_is_lock_file(path))
            continue;
        else if (takes_data && !sheet_path_is_sheet(path))
            list_add(&files.named_data, path);
        else
            list_add(&files.sheets, path);
    }
    for (size_t i = 0; i < files.sheets.count; i++)
        input_note(files.sheets.items[i], INPUT_ROWS);
    return files;
}

text_list list_sheets(const text_list *paths) {
    input_files files = {0};
    for (size_t i = 0; i < paths->count; i++) {
        if (os_stat(paths->items[i]).kind == OS_FOLDER)
            walk(&files, paths->items[i], false);
        else
            list_add(&files.sheets, paths->items[i]);
    }
    return files.sheets;
}

bool is_same_input(const char *left, const char *right) {
    return same_text_any_case(path_name(left), path_name(right)) && os_same_file(left, right);
}
