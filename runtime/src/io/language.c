/* Loading a language into string tables: each is read aside and completed from the fallback
 * language, and only then are all committed. */
#include "base/os.h"
#include "io/string_file.h"
#include "table/definition.h"
#include "text/language_name.h"
#include "text/phrase.h"

#include <devian/string_table.h>

/* One language of one table: a file to find, or the content of one. */
typedef struct language_source {
    const char *directory;
    const char *language;
    const char *text;
    size_t size;
} language_source;

static bool find_file(const language_source *source, const char *table, dv_buffer *path,
                      dv_error *error) {
    static const struct {
        char folder[16];
        char ending[8];
    } places[] = {{"strings/pb64/", ".asset"},  {"pb64/", ".asset"},  {"", ".asset"},
                  {"strings/ndjson/", ".json"}, {"ndjson/", ".json"}, {"", ".json"}};
    const char *directory = source->directory;
    const char *language = source->language;
    const char *slash = directory[strlen(directory) - 1] == '/' ? "" : "/";
    for (size_t i = 0; i < DV_COUNT(places); i++) {
        path->size = 0;
        if (!dv_buffer_format(path, "%s%s%s%s/%s%s", directory, slash, places[i].folder, language,
                              table, places[i].ending))
            return dv_fail_memory(error);
        if (dv_os_path_kind(path->data) != DV_PATH_MISSING)
            return true;
    }
    dv_fail(error, DV_ERROR_IO,
            "the string table %s has no file for the language %s; expected "
            "strings/pb64/%s/%s.asset or strings/ndjson/%s/%s.json",
            table, dv_quote(language, strlen(language)).text, language, table, language, table);
    return dv_error_in_source(error, directory);
}

static bool read_text(dv_store *store, const char *path, const char *text, size_t size,
                      dv_error *error) {
    /* Without a name to tell, a text of only spaces is NDJSON without rows. */
    dv_file_format format = dv_detect_format(path ? path : ".json", text, size);
    return dv_store_read_strings(store, format, text, size, NULL, error) &&
           dv_store_index(store, NULL, error);
}

static bool read_source(dv_store *store, const language_source *source, dv_error *error) {
    if (!source->directory)
        return read_text(store, NULL, source->text, source->size, error);
    const dv_options *options = &store->table->options;
    dv_buffer path = dv_buffer_make(&options->allocator);
    dv_buffer text = path;
    bool ok = find_file(source, store->table->schema->name, &path, error);
    if (ok && !(dv_read_table_file(path.data, options, &text, error) &&
                read_text(store, path.data, text.data, text.size, error)))
        ok = dv_error_in_source(error, path.data);
    dv_buffer_free(&text);
    dv_buffer_free(&path);
    return ok;
}

/* Appends a copy of `row`, with the text of `other` if it has none itself. */
static bool append_text(dv_store *store, const dv_text *row, const dv_text *other,
                        dv_error *error) {
    dv_builder builder = dv_store_builder(store, error);
    void *copy = dv_message_copy(&builder, &dv_text_schema, !*row->text && other ? other : row);
    return copy && dv_store_append(store, copy, store->count + 1, error);
}

static bool lacks_a_text(const dv_store *own, const dv_store *fallback) {
    for (size_t i = 0; i < fallback->count; i++) {
        const dv_text *other = fallback->rows[i];
        const dv_text *row = dv_store_find_like(own, other);
        if (!row || (!*row->text && *other->text))
            return true;
    }
    return false;
}

/* Replaces `own` with its rows, completed, and then those that only the fallback has. */
static bool complete(dv_store *own, const dv_store *fallback, dv_error *error) {
    if (!lacks_a_text(own, fallback))
        return true;
    dv_store whole = dv_store_make(own->table, "row");
    bool ok = true;
    for (size_t i = 0; ok && i < own->count; i++)
        ok = append_text(&whole, own->rows[i], dv_store_find_like(fallback, own->rows[i]), error);
    for (size_t i = 0; ok && i < fallback->count; i++) {
        if (!dv_store_find_like(own, fallback->rows[i]))
            ok = append_text(&whole, fallback->rows[i], NULL, error);
    }
    dv_store_release(own);
    *own = whole;
    return ok && dv_store_index(own, NULL, error);
}

static bool stage(dv_store *staged, const language_source *source, const language_source *fallback,
                  dv_error *error) {
    if (!read_source(staged, source, error))
        return false;
    if (!fallback)
        return true;
    dv_store other = dv_store_make(staged->table, "row");
    bool ok = read_source(&other, fallback, error) && complete(staged, &other, error);
    dv_store_release(&other);
    return ok;
}

static bool check_tables(dv_table *const *tables, size_t count, dv_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!dv_table_check_loadable(tables[i], error))
            return false;
        if (!dv_holds_texts(tables[i]->schema->row))
            return dv_fail(error, DV_ERROR_ARGUMENT, "%s is not a string table",
                           tables[i]->schema->name);
    }
    return true;
}

static bool load(dv_table *const *tables, size_t count, const language_source *source,
                 const language_source *fallback, dv_error *error) {
    dv_error_clear(error);
    if (!tables || count == 0)
        return dv_fail(error, DV_ERROR_ARGUMENT, "there is no string table to load");
    if (!check_tables(tables, count, error))
        return false;
    const dv_allocator *allocator = &tables[0]->options.allocator;
    dv_store *staged = dv_alloc_array(allocator, count, sizeof *staged);
    if (!staged)
        return dv_fail_memory(error);
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        staged[i] = dv_store_make(tables[i], "row");
        ok = ok && stage(&staged[i], source, fallback, error);
    }
    for (size_t i = 0; i < count; i++) {
        if (ok)
            dv_table_commit(tables[i], &staged[i], DV_LOAD_REPLACE, NULL);
        dv_store_release(&staged[i]);
    }
    dv_free(allocator, staged);
    return ok;
}

bool dv_strings_load(dv_table *table, const char *text, size_t size, const char *fallback,
                     size_t fallback_size, dv_error *error) {
    if (!text)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the text is NULL");
    language_source source = {.text = text, .size = size};
    language_source other = {.text = fallback, .size = fallback_size};
    return load(&table, 1, &source, fallback ? &other : NULL, error);
}

bool dv_strings_load_language(dv_table *const *tables, size_t count, const char *directory,
                              const char *language, const char *fallback, dv_error *error) {
    if (!directory || !*directory)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the directory is NULL or empty");
    if (!language)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the language is NULL");
    if (!dv_check_language_name(language, error) ||
        (fallback && !dv_check_language_name(fallback, error)))
        return false;
    language_source source = {.directory = directory, .language = language};
    language_source other = {.directory = directory, .language = fallback};
    bool has_fallback = fallback && strcmp(fallback, language) != 0;
    return load(tables, count, &source, has_fallback ? &other : NULL, error);
}
