/* A workbook's zip archive, and the relationships that lead from one of its parts to others. */
#include "sheet/xlsx/package.h"

#include <stdlib.h>

enum { MAX_RELATIONSHIPS = 32768 };

char *package_copy_text(const package_reader *reader, dv_span text) {
    char *copy = dv_arena_copy_text(&reader->package->arena, text.text, text.size);
    if (!copy)
        dv_arena_fail(&reader->package->arena, reader->error);
    return copy;
}

static bool fail_size(const package_reader *reader) {
    return dv_fail(
        reader->error, DV_ERROR_LIMIT,
        "the workbook's unpacked parts are over the limit of %zu bytes (max_table_bytes)",
        reader->package->limits.max_table_bytes);
}

bool package_add_size(const package_reader *reader, zip_uint64_t index, zip_uint64_t *total) {
    zip_t *archive = reader->package->archive;
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0)
        return sheet_fail_zip(reader->error, zip_get_error(archive));
    if (status.size > reader->package->limits.max_table_bytes - *total)
        return fail_size(reader);
    *total += status.size;
    return true;
}

/* Part names ignore case, and some Windows programs write them with backslashes. */
zip_int64_t package_locate(zip_t *archive, const char *name) {
    zip_int64_t index = zip_name_locate(archive, name, 0);
    if (index < 0)
        index = zip_name_locate(archive, name, ZIP_FL_NOCASE);
    char other[256];
    if (index >= 0 || strlen(name) >= sizeof other)
        return index;
    memcpy(other, name, strlen(name) + 1);
    for (char *slash = other; (slash = strchr(slash, '/')) != NULL;)
        *slash = '\\';
    return zip_name_locate(archive, other, 0);
}

zip_int64_t package_require(const package_reader *reader, const char *name) {
    zip_int64_t index = package_locate(reader->package->archive, name);
    if (index < 0)
        dv_fail(reader->error, DV_ERROR_FORMAT,
                "the file is damaged or not a workbook: it has no part %s",
                dv_quote(name, strlen(name)).text);
    return index;
}

sheet_part *package_open_index(const xlsx_package *package, zip_int64_t index, dv_error *error) {
    if (index < 0)
        return NULL;
    return sheet_part_open(package->archive, (zip_uint64_t)index, package->limits.threads > 1,
                           error);
}

sheet_part *package_open_part(const package_reader *reader, const char *name) {
    return package_open_index(reader->package, package_require(reader, name), reader->error);
}

/* Relationships. */

static const char *resolve_target(const package_reader *reader, dv_span target) {
    dv_span folder = reader->folder;
    if (dv_span_starts(target, "/")) {
        folder.size = 0;
        target = dv_span_after(target, 1);
    }
    while (dv_span_starts(target, "./") || dv_span_starts(target, "../")) {
        bool is_up = target.text[1] == '.';
        target = dv_span_after(target, is_up ? 3 : 2);
        folder.size -= is_up && folder.size;
        while (folder.size && folder.text[folder.size - 1] != '/')
            folder.size--;
    }
    char *name = dv_arena_alloc(&reader->package->arena, folder.size + target.size + 1);
    if (!name) {
        dv_arena_fail(&reader->package->arena, reader->error);
        return NULL;
    }
    memcpy(name, folder.text, folder.size);
    memcpy(name + folder.size, target.text, target.size);
    name[folder.size + target.size] = '\0';
    return name;
}

static bool on_relationship(void *context, const xml_tag *tag, unsigned depth) {
    static const char *const types[] = {"/officedocument", "/worksheet", "/sharedstrings",
                                        "/styles", "/table"};
    package_reader *reader = context;
    role found_role = ROLE_WORKBOOK;
    while (found_role < ROLE_OTHER && !sheet_span_ends(xml_find(tag, "Type"), types[found_role]))
        found_role++;
    if (depth != 2 || (reader->wants_tables_only && found_role != ROLE_TABLE))
        return true;
    if (++reader->n_relationships > MAX_RELATIONSHIPS)
        return dv_fail(reader->error, DV_ERROR_LIMIT, "the workbook is over the limit of %d parts",
                       MAX_RELATIONSHIPS);
    relationship found = {package_copy_text(reader, xml_find(tag, "Id")), found_role,
                          resolve_target(reader, xml_find(tag, "Target"))};
    return found.id && found.target &&
           (dv_buffer_append(&reader->relationships, &found, sizeof found) ||
            dv_fail_memory(reader->error));
}

static int compare_ids(const void *left, const void *right) {
    return strcmp(((const relationship *)left)->id, ((const relationship *)right)->id);
}

sheet_part *package_open_counted(package_reader *reader, zip_int64_t index) {
    if (!package_add_size(reader, (zip_uint64_t)index, &reader->sheet_bytes))
        return NULL;
    return package_open_index(reader->package, index, reader->error);
}

bool package_read_relationships(package_reader *reader, const char *owner, bool is_required) {
    static const xml_handler handler = {.start = on_relationship};
    const char *slash = strrchr(owner, '/');
    reader->folder = (dv_span){owner, slash ? (size_t)(slash + 1 - owner) : 0};
    reader->relationships.size = 0;
    dv_buffer name = {0};
    if (!dv_buffer_format(&name, "%.*s_rels/%s.rels", (int)reader->folder.size, owner,
                          owner + reader->folder.size))
        return dv_fail_memory(reader->error);
    zip_int64_t index = is_required ? package_require(reader, name.data)
                                    : package_locate(reader->package->archive, name.data);
    dv_buffer_free(&name);
    if (index < 0)
        return !is_required;
    bool ok = xml_read(package_open_counted(reader, index), &handler, reader, reader->error);
    if (reader->relationships.size)
        qsort(reader->relationships.data, reader->relationships.size / sizeof(relationship),
              sizeof(relationship), compare_ids);
    return ok;
}

const char *package_find_role(const package_reader *reader, role wanted, const char *usual) {
    const relationship *all = (const relationship *)(void *)reader->relationships.data;
    for (size_t i = 0; i < reader->relationships.size / sizeof *all; i++)
        if (all[i].role == wanted)
            return all[i].target;
    return package_locate(reader->package->archive, usual) >= 0 ? usual : NULL;
}

const relationship *package_find_id(const package_reader *reader, const char *id) {
    relationship key = {.id = id};
    size_t count = reader->relationships.size / sizeof key;
    return count ? bsearch(&key, reader->relationships.data, count, sizeof key, compare_ids) : NULL;
}

bool package_open(package_reader *reader, dv_span bytes) {
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes.text, bytes.size, 0, &cause);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!archive) {
        zip_source_free(source);
        sheet_fail_zip(reader->error, &cause);
    }
    zip_error_fini(&cause);
    reader->package->archive = archive;
    zip_uint64_t total = 0;
    for (zip_int64_t i = 0; archive && i < zip_get_num_entries(archive, 0); i++)
        if (!package_add_size(reader, (zip_uint64_t)i, &total))
            return false;
    for (zip_int64_t i = 0; total > QUICK_BYTES && i < zip_get_num_entries(archive, 0); i++)
        if (!sheet_part_check_size(archive, (zip_uint64_t)i, reader->error))
            return false;
    return archive != NULL;
}

void package_close(xlsx_package *package) {
    if (package->archive)
        zip_discard(package->archive);
    dv_arena_release(&package->arena);
}
