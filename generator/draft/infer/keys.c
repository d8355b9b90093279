/* A table's key: one column, else the fewest leading columns that are unique together. */
#include "draft/infer/inferred.h"

#include "draft/infer/words.h"

enum { MOST_WORDS_IN_A_NAME = 4 };

static size_t count_hashes(const inferred_field *field) {
    return field->hashes.size / sizeof(uint64_t);
}

static bool has_key_type(const inferred_field *field) {
    sheet_base base = field->type.base;
    if (field->n_children || field->shape != DV_SHAPE_SINGLE)
        return false;
    if (base == SHEET_TYPE_TEXT)
        return !field->has_long_text;
    return (base <= SHEET_TYPE_ULONG || base == SHEET_TYPE_BOOL) &&
           !field->evidence.first_unset.text;
}

static bool can_be_key(const inferred_table *table, const inferred_field *field) {
    return has_key_type(field) && count_hashes(field) == record_count(table) &&
           field->n_filled == table->n_parts;
}

/* The first record that repeats an earlier one's hash, or `count`. */
static size_t find_repeat(const uint64_t *hashes, size_t count) {
    hash_set seen = hash_set_make(count);
    size_t at = 0;
    while (at < count && hash_set_add(&seen, hashes[at]))
        at++;
    hash_set_free(&seen);
    return at;
}

static bool is_unique(const inferred_table *table, const inferred_field *field) {
    size_t count = record_count(table);
    return can_be_key(table, field) && find_repeat(field_hashes(field), count) == count;
}

/* How many leading fields make a key; 0 if none do. */
static size_t count_leading(const inferred_table *table) {
    const inferred_field *root = table->root;
    size_t count = record_count(table);
    dv_buffer memory = {0};
    need_memory(dv_buffer_reserve(&memory, (count + 1) * sizeof(uint64_t)));
    uint64_t *hashes = memset(memory.data, 0, count * sizeof *hashes);
    size_t found = 0;
    for (size_t i = 0; !found && i < root->n_children && can_be_key(table, root->children[i]);
         i++) {
        for (size_t k = 0; k < count; k++)
            hashes[k] = hash_pair(hashes[k], field_hashes(root->children[i])[k]);
        found = find_repeat(hashes, count) == count ? i + 1 : 0;
    }
    dv_buffer_free(&memory);
    return found;
}

/* id, or item_id in the table Items. */
static bool is_named_as_key(const inferred_table *table, const inferred_field *field) {
    text_list words = split_words(field->name);
    if (!words.count || !is_key_word(words.items[words.count - 1]))
        return false;
    return words.count == 1 ||
           same_text(words_stem(&words, 0, words.count - 1), table->stems.items[0]);
}

/* The column named id, else the first that is named as a key is, else NULL. */
static inferred_field *find_named(const inferred_table *table) {
    inferred_field *found = NULL;
    for (size_t i = 0; i < table->root->n_children; i++) {
        inferred_field *field = table->root->children[i];
        if (same_text(field->loose, "id"))
            return field;
        if (!found && is_named_as_key(table, field))
            found = field;
    }
    return found;
}

static const char *why_not_key(const inferred_table *table, const inferred_field *field) {
    const row_place *records = (const row_place *)(const void *)table->records.data;
    size_t count = count_hashes(field);
    if (!has_key_type(field))
        return "not all its cells are whole numbers or short texts";
    if (count < record_count(table))
        return alloc_format("it is empty in %s", describe_row(table, records[count]));
    size_t repeat = find_repeat(field_hashes(field), count);
    return repeat < count ? alloc_format("%s repeats a value", describe_row(table, records[repeat]))
                          : "some sheets lack it";
}

static void add_to_key(inferred_table *table, inferred_field *field) {
    field->is_key = true;
    if (table->n_keys++ == 0)
        table->key = field;
}

/* In ability_id, language_id, name, the names are unique only by chance. */
static inferred_field *find_later(const inferred_table *table, size_t n_leading) {
    const inferred_field *root = table->root;
    size_t end = n_leading && root->children[0]->may_refer ? n_leading : root->n_children;
    inferred_field *found = NULL;
    for (size_t i = 1; i < root->n_children; i++) {
        inferred_field *field = root->children[i];
        if (is_named_as_key(table, field) && is_unique(table, field))
            return field;
        if (!found && i < end && is_unique(table, field))
            found = field;
    }
    return found;
}

/* A key such as ability_id + language_id needs no second look. */
static bool joins_tables(const inferred_table *table, size_t n_leading) {
    for (size_t i = 0; i < n_leading; i++)
        if (!table->root->children[i]->may_refer)
            return false;
    return n_leading > 0;
}

/* A page of notes has one column, which starts with a sentence. */
static bool is_prose(const inferred_table *table) {
    return table->root->n_children == 1 &&
           split_words(table->root->children[0]->name).count > MOST_WORDS_IN_A_NAME;
}

static const char *describe_key(const inferred_table *table) {
    const char *names = NULL;
    for (size_t i = 0; i < table->root->n_children; i++) {
        const inferred_field *field = table->root->children[i];
        if (field->is_key)
            names = names ? alloc_format("%s + %s", names, field->name) : field->name;
    }
    return names;
}

static void infer_key(inferred_table *table) {
    if (record_count(table) == 0)
        list_add(&table->doubts, "It has no rows, so its key and its types are only guesses.");
    inferred_field *named = find_named(table);
    if (named && is_unique(table, named)) {
        add_to_key(table, named);
        return;
    }
    size_t n_leading = count_leading(table);
    inferred_field *later = n_leading == 1 ? NULL : find_later(table, n_leading);
    if (later)
        add_to_key(table, later);
    for (size_t i = 0; !later && i < n_leading; i++)
        add_to_key(table, table->root->children[i]);
    if (!named && (n_leading == 1 || (!later && joins_tables(table, n_leading))))
        return;
    const inferred_field *expected = named ? named : table->root->children[0];
    const char *reason = alloc_format("%s cannot be the key, since %s", expected->name,
                                      why_not_key(table, expected));
    list_add(&table->doubts,
             table->n_keys
                 ? alloc_format("The key (%s) is a guess: %s.", describe_key(table), reason)
                 : alloc_format("%s, and no other column or leading columns are unique.", reason));
}

void find_key(inferred_table *table) {
    bool is_declared = false;
    for (size_t i = 0; i < table->root->n_children; i++) {
        inferred_field *field = table->root->children[i];
        is_declared |= field->sheet->header.has_types;
        if (field->is_declared && field->column->options.flags & DV_FIELD_KEY)
            add_to_key(table, field);
    }
    if (is_declared && !table->n_keys)
        list_add(&table->doubts, "Its four-row header has no pk.");
    else if (!is_declared && is_prose(table))
        list_add(&table->doubts, "It looks like a page of notes.");
    else if (!is_declared)
        infer_key(table);
    for (size_t i = 0; i < table->n_fields; i++)
        if (table->fields[i] != table->key)
            dv_buffer_free(&table->fields[i]->hashes);
}
