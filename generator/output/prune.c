/* Finds files that lie where an export puts them and are named as it names them. */
#include "output/prune.h"

#include "support/path.h"

#include <string.h>

static text_list names_in(const char *folder) {
    text_list names = {0};
    (void)os_list_folder(folder, &names);
    list_sort(&names);
    return names;
}

static void search_folder(const char *folder, const char *ending, const file_set *kept,
                          text_list *stale) {
    text_list names = names_in(folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *path = path_join(folder, name);
        bool is_table_file = ends_with(name, ending) &&
                             is_identifier(alloc_substring(name, strlen(name) - strlen(ending))) &&
                             os_stat(path).kind == OS_FILE;
        if (is_table_file && !file_set_find(kept, path))
            list_add(stale, path);
    }
}

void find_stale_files(const char *domain_folder, const file_set *kept, text_list *stale) {
    static const char *const formats[][2] = {{"ndjson", ".json"}, {"pb64", ".asset"}};
    for (size_t i = 0; i < DV_COUNT(formats); i++) {
        const char *ending = formats[i][1];
        search_folder(path_join(domain_folder, formats[i][0]), ending, kept, stale);
        const char *strings = path_join(path_join(domain_folder, "strings"), formats[i][0]);
        text_list languages = names_in(strings);
        for (size_t k = 0; k < languages.count; k++)
            search_folder(path_join(strings, languages.items[k]), ending, kept, stale);
    }
}
