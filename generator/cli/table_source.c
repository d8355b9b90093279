/* Finds out what the arguments of diff and convert are, and reads their tables. Version control
 * hands over old files under other names or through a pipe, so content counts as well as names. */
#include "cli/table_source.h"

#include "import/data_inputs.h"
#include "import/input_files.h"
#include "support/os.h"
#include "support/path.h"

#include <string.h>

static source_kind kind_by_name(const char *path) {
    if (os_stat(path).kind == OS_FOLDER)
        return SOURCE_FOLDER;
    if (!sheet_path_is_sheet(path))
        return SOURCE_DATA;
    return sheet_path_is_text(path) ? SOURCE_CSV : SOURCE_WORKBOOK;
}

static bool looks_like_csv(const char *text) {
    text += dv_utf8_mark_size(text, strlen(text));
    text += strspn(text, " \r\n");
    return !strchr("{[%", *text) && strcspn(text, ",;\t") < strcspn(text, "\n");
}

/* `other` is the path of the second source, or NULL. */
static bool open_source(table_source *source, const command_args *args, const char *path,
                        const char *other) {
    source->path = path;
    source->kind = kind_by_name(path);
    source->options = args->import;
    if (source->kind != SOURCE_DATA)
        return true;
    if (!data_file_read(&args->import, path, &source->file))
        return false;
    const dv_buffer *text = &source->file.text;
    source->path = source->file.path;
    if (strncmp(text->data, "PK\x03\x04", 4) == 0) {
        source->kind = SOURCE_WORKBOOK;
    } else if (other && kind_by_name(other) == SOURCE_CSV && looks_like_csv(text->data)) {
        source->kind = SOURCE_CSV;
        source->path = alloc_format("%s%s", source->path, strrchr(other, '.'));
    }
    if (source->kind != SOURCE_DATA)
        source->options.sheet_bytes = (dv_span){text->data, text->size};
    return true;
}

static size_t count_kind(const source_list *list, source_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->sources[i].kind == kind;
    return count;
}

/* Git gives an empty file for one that is not there yet. */
static bool is_nothing(const source_list *list, const table_source *source) {
    return source->kind == SOURCE_DATA && source->file.text.size == 0 &&
           count_kind(list, SOURCE_DATA) < list->count;
}

static const char *stem_of(const char *path) {
    const char *name = path_name(path);
    return alloc_substring(name, strcspn(name, ".@"));
}

/* The table that a file's name means, also as git's temporary a1B2c3_Item.csv. */
static const dv_table_schema *table_by_name(const dv_schema_set *set, const table_source *source) {
    static const size_t prefix = sizeof "XXXXXX_" - 1;
    const dv_table_schema *table = data_file_named_table(&source->options, set, source->path).table;
    const char *stem = stem_of(source->path);
    const char *domain = source->options.domain;
    if (!table)
        table = catalog_find(set, catalog_table_name(set, stem), domain).table;
    if (!table && strlen(stem) > prefix && stem[prefix - 1] == '_')
        table = catalog_find(set, catalog_table_name(set, stem + prefix), domain).table;
    return table;
}

/* Beside a sheet, the name of the one table that a source holds; NULL if each may hold many. */
static const char *find_single_table(const source_list *list) {
    const char *name = NULL;
    for (const table_source *each = list->sources; each < DV_END(list->sources, list->count);
         each++) {
        if ((each->kind != SOURCE_DATA && each->kind != SOURCE_CSV) || is_nothing(list, each))
            continue;
        const dv_table_schema *table = table_by_name(list->set, each);
        if (table)
            return alloc_format("%s.%s", table->domain, table->name);
        if (each->kind == SOURCE_CSV)
            name = stem_of(each->path);
    }
    return name;
}

static bool wants_table(void *context, const pipeline *work, const char *name) {
    (void)work;
    const source_list *list = context;
    return !list->table || same_text(catalog_key(name), catalog_key(list->table));
}

/* A folder that has sheets stands for those, even if it also has their export. */
static void read_source(source_list *list, table_source *source) {
    text_list paths = {0};
    list_add(&paths, source->path);
    bool is_in_memory = source->options.sheet_bytes.size > 0;
    input_files files = is_in_memory ? (input_files){.sheets = paths} : find_inputs(&paths, true);
    if (source->kind == SOURCE_CSV)
        source->options.sheet_table = list->table;
    pipeline *work = &source->work;
    work->wants_table = wants_table;
    work->context = list;
    work->lent_set = source->options.domain ? NULL : list->set;
    pipeline_read(work, &source->options, &files.sheets);
    for (size_t i = 0; work->view && files.sheets.count == 0 && i < files.found_data.count; i++)
        if (wants_table(list, work, stem_of(files.found_data.items[i])))
            load_found_file(&source->options, work->view, &work->tables, files.found_data.items[i]);
}

/* Data files are of one language: the one that was named, or else that of the last one's folder. */
static void share_language(source_list *list) {
    for (size_t i = list->count; i-- > 0;) {
        const table_source *source = &list->sources[i];
        if (source->kind != SOURCE_DATA)
            continue;
        imported_table *table = source->work.tables.tables[0];
        if (!list->language && !is_nothing(list, source))
            list->language = table->language;
    }
    for (size_t i = 0; i < list->count; i++)
        if (list->sources[i].kind == SOURCE_DATA)
            list->sources[i].work.tables.tables[0]->language = list->language;
}

bool sources_want(const source_list *list, const imported_table *table) {
    return !list->language || !table->language || same_text(list->language, table->language);
}

static bool has_language(const source_list *list) {
    for (const table_source *each = list->sources; each < DV_END(list->sources, list->count);
         each++)
        for (size_t i = 0; i < each->work.tables.count; i++)
            if (same_text(each->work.tables.tables[i]->language, list->language))
                return true;
    return false;
}

/* Data files share a table, and beside a sheet they take its schema, which may be a draft. */
static bool load_data_files(source_list *list, import_options options, const dv_schema_set *set) {
    data_file files[DV_COUNT(list->sources)];
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->sources[i].kind == SOURCE_DATA && !is_nothing(list, &list->sources[i]))
            files[count++] = list->sources[i].file;
    if (count == 0)
        return true;
    options.table = list->table;
    const dv_table_schema *schema = data_files_table(&options, set, files, count);
    for (table_source *each = list->sources; schema && each < list->sources + list->count; each++)
        if (each->kind == SOURCE_DATA)
            data_file_load(&options, &each->file, schema, &each->work.tables);
    if (schema && dv_holds_texts(schema->row))
        share_language(list);
    if (schema)
        list->table = alloc_format("%s.%s", schema->domain, schema->name);
    return schema != NULL;
}

exit_status sources_read(source_list *list, command_args *args) {
    const char **paths = args->inputs.items;
    list->count = args->inputs.count;
    bool has_sheet = false;
    for (size_t i = 0; i < list->count; i++)
        has_sheet |= kind_by_name(paths[i]) != SOURCE_DATA;
    if (!(has_sheet && args->import.domain && !args->from) && !args_prepare_data_files(args))
        return STATUS_BAD_USAGE;
    for (size_t i = 0; i < list->count; i++)
        if (!open_source(&list->sources[i], args, paths[i], list->count == 2 ? paths[1 - i] : NULL))
            return STATUS_BAD_DATA;
    bool is_all_data = count_kind(list, SOURCE_DATA) == list->count;
    list->set = is_all_data ? catalog_load_view(&args->import) : catalog_load(&args->import, NULL);
    if (!list->set)
        return STATUS_BAD_DATA;
    list->table = args->import.table || is_all_data ? args->import.table : find_single_table(list);
    /* A project's language is the one that it bakes, and must hide no change in the others. */
    list->language = args_is_from_project(args, "--language") ? NULL : args->import.language;
    if (list->table)
        list->table = catalog_table_name(list->set, list->table);
    const dv_schema_set *data_set = list->set;
    for (table_source *each = list->sources; each < DV_END(list->sources, list->count); each++) {
        if (each->kind == SOURCE_DATA)
            continue;
        read_source(list, each);
        data_set = each->work.view;
    }
    if (report_error_count() == 0 && !load_data_files(list, args->import, data_set))
        return usage_hint(args);
    if (report_error_count() == 0 && list->language && !has_language(list))
        return usage_error(args, "no string table has the language \"%s\"", list->language);
    return report_error_count() == 0 ? STATUS_OK : STATUS_BAD_DATA;
}

void sources_free(source_list *list) {
    for (size_t i = 0; i < list->count; i++) /* first, as they may use the other's schemas */
        table_list_free(&list->sources[i].work.tables);
    for (size_t i = 0; i < list->count; i++) {
        pipeline_free(&list->sources[i].work);
        dv_buffer_free(&list->sources[i].file.text);
    }
    dv_schema_set_free(list->set);
}
