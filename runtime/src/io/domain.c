/* Making, loading and cross-checking all of a domain's tables. */
#include "base/os.h"
#include "io/staged_files.h"
#include "table/definition.h"

#include <devian/domain.h>

bool dv_domain_init(dv_table **tables, const dv_table_schema *const *schemas, size_t count,
                    const dv_options *options, dv_error *error) {
    dv_error_clear(error);
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        tables[i] = ok ? dv_table_new(schemas[i], options) : NULL;
        ok = tables[i] != NULL;
    }
    for (size_t i = 0; !ok && i < count; i++) {
        dv_table_free(tables[i]);
        tables[i] = NULL;
    }
    return ok || dv_fail_memory(error);
}

static bool all_exist(dv_table *const *tables, size_t count, dv_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!tables || !tables[i])
            return dv_fail(error, DV_ERROR_ARGUMENT, "a table is NULL; call Bootstrap_Init first");
    }
    return true;
}

/* False if out of memory. */
static bool find_file(const char *directory, dv_staged_file *file) {
    static const struct {
        char folder[8];
        char ending[8];
    } places[] = {{"pb64/", ".asset"}, {"", ".asset"}, {"ndjson/", ".json"}, {"", ".json"}};
    const char *name = file->store.table->schema->name;
    dv_buffer *path = &file->path;
    const char *slash = directory[strlen(directory) - 1] == '/' ? "" : "/";
    for (size_t i = 0; i < DV_COUNT(places); i++) {
        if (!dv_buffer_format(path, "%s%s%s%s%s", directory, slash, places[i].folder, name,
                              places[i].ending))
            return false;
        /* A file that cannot be looked at is an error when read, not a table without rows. */
        if (dv_os_examine_path(path->data, &file->size) != DV_PATH_MISSING)
            return true;
        path->size = 0;
    }
    return true;
}

static bool fail_no_files(const char *directory, const dv_table_schema *example, dv_error *error) {
    dv_fail(error, DV_ERROR_IO,
            "this folder has no table file of the domain %s; expected a folder with files like "
            "pb64/%s.asset or ndjson/%s.json",
            example->domain, example->name, example->name);
    return dv_error_in_source(error, directory);
}

static bool find_files(dv_staged_file *files, size_t count, const char *directory,
                       dv_error *error) {
    bool has_any = false;
    for (size_t i = 0; i < count; i++) {
        if (!find_file(directory, &files[i]))
            return dv_fail_memory(error);
        has_any |= files[i].path.size != 0;
    }
    return has_any || fail_no_files(directory, files[0].store.table->schema, error);
}

static bool check_folder(const char *directory, dv_error *error) {
    if (!directory || !*directory)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the directory is NULL or empty");
    dv_path_kind kind = dv_os_path_kind(directory);
    if (kind == DV_PATH_FOLDER)
        return true;
    dv_fail(error, DV_ERROR_IO, "%s",
            kind == DV_PATH_MISSING ? "no such folder"
            : kind == DV_PATH_FILE  ? "expected a folder, found a file"
                                    : "the folder cannot be opened");
    return dv_error_in_source(error, directory);
}

bool dv_domain_load_directory(dv_table *const *tables, size_t count, const char *directory,
                              dv_error *error) {
    dv_error_clear(error);
    if (!all_exist(tables, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!dv_table_check_loadable(tables[i], error))
            return false;
    }
    if (!check_folder(directory, error))
        return false;
    /* Generated code gives a list without any for a domain that has only string tables. */
    if (count == 0)
        return tables || dv_fail(error, DV_ERROR_ARGUMENT, "the domain has no tables");
    const dv_allocator *allocator = &tables[0]->options.allocator;
    dv_staged_file *files = dv_alloc_array(allocator, count, sizeof *files);
    if (!files)
        return dv_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        files[i] = (dv_staged_file){dv_store_make(tables[i], "row"), dv_buffer_make(allocator), 0};
    bool ok = find_files(files, count, directory, error) && dv_stage_files(files, count, error);
    for (size_t i = 0; i < count; i++) {
        if (ok)
            dv_table_commit(tables[i], &files[i].store, DV_LOAD_REPLACE, NULL);
        dv_store_release(&files[i].store);
        dv_buffer_free(&files[i].path);
    }
    dv_free(allocator, files);
    return ok;
}

static bool check_table_refs(const dv_table *table, const dv_store *const *targets, size_t count,
                             dv_error *error) {
    for (size_t i = 0; i < table->refs.count; i++) {
        const dv_field *field = table->refs.items[i];
        if (dv_ref_target(field, targets, count))
            continue;
        dv_fail(error, DV_ERROR_ARGUMENT, "refers to the table %s.%s, which was not given",
                field->ref_domain, field->ref_table);
        return dv_error_in_field(error, field->name);
    }
    return dv_store_check_refs(&table->store, targets, count, NULL, error);
}

bool dv_domain_check_refs(dv_table *const *tables, size_t count, dv_table *const *others,
                          size_t n_others, dv_error *error) {
    dv_error_clear(error);
    if (!all_exist(tables, count, error) || !all_exist(others, n_others, error))
        return false;
    if (count == 0)
        return true;
    dv_allocator allocator = dv_table_options(tables[0]).allocator;
    const dv_store **targets = dv_alloc_array(&allocator, count + n_others, sizeof *targets);
    if (!targets)
        return dv_fail_memory(error);
    size_t n_targets = 0;
    for (; n_targets < count + n_others; n_targets++) {
        const dv_table *table =
            dv_table_borrow(n_targets < count ? tables[n_targets] : others[n_targets - count]);
        if (!table)
            break;
        targets[n_targets] = &table->store;
    }
    bool ok = n_targets == count + n_others || dv_fail_memory(error);
    for (size_t i = 0; ok && i < count; i++)
        ok = check_table_refs(targets[i]->table, targets, n_targets, error) ||
             dv_error_in_source(error, targets[i]->table->schema->name);
    for (size_t i = 0; i < n_targets; i++)
        dv_table_give_back(targets[i]->table);
    dv_free(&allocator, (void *)targets);
    return ok;
}
