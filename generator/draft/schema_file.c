/* A draft that is to be saved: it replaces an earlier one, and keeps its numbers. */
#include "draft/schema_file.h"

#include "draft/draft.h"
#include "import/input_files.h"
#include "support/os.h"

enum { MAX_EARLIER_BYTES = 1 << 30 };

static const dv_schema_file *find_file(const dv_schema_set *set, const char *path) {
    for (size_t i = 0; path && i < set->n_files; i++)
        if (os_same_file(set->files[i].path, path))
            return &set->files[i];
    return NULL;
}

static bool has_earlier_file(const char *path) {
    if (!path || os_is_standard_output(path))
        return false;
    os_path_info info = os_stat(path);
    return info.kind == OS_FILE && info.size > 0;
}

/* The mark may stand below a licence, or after a byte-order mark that an editor added. */
static bool check_is_draft(const char *path) {
    dv_buffer text = {0};
    dv_error error;
    bool is_read = dv_os_read_file(path, MAX_EARLIER_BYTES, &text, &error);
    bool is_draft =
        is_read && sheet_span_find((dv_span){text.data, text.size}, sheet_span(DRAFT_MARK));
    dv_buffer_free(&text);
    report_place place = {.file = path};
    if (!is_read)
        return report_dv_error(&place, &error);
    return is_draft ||
           report_error(&place, DV_ERROR_IO,
                        "`devian schema` did not write this file, and does not overwrite it; write "
                        "to another file. To replace all but its numbers, first add the line %s",
                        DRAFT_MARK);
}

static dv_schema_set *load_earlier(const import_options *options, const char *path) {
    if (!check_is_draft(path))
        return NULL;
    import_options with_earlier = *options;
    with_earlier.protos = (text_list){0};
    for (size_t i = 0; i < options->protos.count; i++)
        list_add(&with_earlier.protos, options->protos.items[i]);
    list_add(&with_earlier.protos, path);
    dv_schema_set *set = catalog_load(&with_earlier, NULL);
    if (!set)
        report_log(
            NULL,
            "%s must load without errors, so that its numbers can be kept. Give the files that it "
            "imports with --proto, or fix it: you can replace a field with `reserved N;`.",
            path);
    return set;
}

/* A table that only the replaced file declares is drafted again; one of a --proto is left to it. */
static size_t choose_sheets(const draft_request *request) {
    const dv_schema_set *set = request->set;
    size_t count = 0;
    for (size_t i = 0; i < request->sheets->count; i++) {
        input_sheet *sheet = &request->sheets->sheets[i];
        for (const dv_schema_type *type = set->types; type < DV_END(set->types, set->n_types);
             type++) {
            if (!sheet->table || type->message != sheet->table->row)
                continue;
            if (type->file == request->replaced)
                sheet->table = NULL;
            else
                report_log(NULL, "%s is left out, because %s declares it", sheet->table_name,
                           type->file->path);
        }
        count += needs_draft(sheet) || sheet->is_detected;
    }
    return count;
}

static void warn_of_dropped_types(const draft_request *request, const char *path,
                                  const dv_schema_set *written) {
    const dv_schema_set *set = request->earlier_set;
    for (size_t i = 0; set && i < set->n_types; i++) {
        bool is_kept = set->types[i].file != request->earlier ||
                       list_has(request->kept_types, set->types[i].full_name);
        for (size_t k = 0; !is_kept && k < written->n_types; k++)
            is_kept = same_text(written->types[k].full_name, set->types[i].full_name);
        if (!is_kept)
            report_warning(
                &(report_place){.file = path},
                "%s is removed and its numbers are forgotten, because no sheet makes it any more",
                type_local_name(&set->types[i]));
    }
}

/* Loads the draft too, to be sure that the plugin will accept it. */
static size_t write_schema(const draft_request *request, const char *path, dv_buffer *text) {
    size_t n_tables = choose_sheets(request);
    memory_proto draft = {.name = request->replaced ? request->replaced->name : DRAFT_NAME};
    draft_write(&draft, request);
    dv_schema_set *written = catalog_load(request->options, &draft);
    if (written && report_error_count() == 0) {
        if (n_tables == 0)
            report_warning(NULL, "found no table in the sheets");
        warn_of_dropped_types(request, path, written);
    }
    dv_schema_set_free(written);
    *text = draft.text;
    return n_tables;
}

size_t draft_schema_file(const import_options *all, const text_list *inputs, const char *path,
                         dv_buffer *text) {
    import_options options = *all;
    options.protos = (text_list){0};
    for (size_t i = 0; i < all->protos.count; i++)
        if (!path || !os_same_file(path, all->protos.items[i]))
            list_add(&options.protos, all->protos.items[i]);

    size_t n_tables = 0;
    dv_schema_set *set = catalog_load(&options, NULL);
    dv_schema_set *earlier = set && has_earlier_file(path) ? load_earlier(&options, path) : NULL;
    if (set && report_error_count() == 0) {
        input_files files = find_inputs(inputs, false);
        sheet_list sheets = sheet_list_open(&options, &files.sheets, set);
        draft_request request = {.options = &options,
                                 .set = set,
                                 .sheets = &sheets,
                                 .replaced = find_file(set, path),
                                 .earlier_set = earlier,
                                 .kept_types = &(text_list){0},
                                 .earlier = earlier ? find_file(earlier, path) : NULL};
        n_tables = write_schema(&request, path, text);
        sheet_list_close(&sheets);
    }
    dv_schema_set_free(earlier);
    dv_schema_set_free(set);
    return n_tables;
}
