/* References: a field whose name points at a table, and whose values are all keys there. Names are
 * compared as stems, so item, ItemID, reward_item_id and item2 all point at Items. */
#include "draft/infer/inferred.h"

#include "draft/infer/words.h"

/* A run of words in a field's name, which may be a table's name. */
typedef struct name_part {
    const char *stem;
    bool is_first;      /* no word stands before it */
    const char *suffix; /* the word after it, apart from numbers; or NULL */
} name_part;

typedef struct name_parts {
    name_part *parts;
    size_t count;
} name_parts;

typedef struct name_match {
    inferred_table *table; /* NULL if no table fits, or several fit equally well */
    size_t score;
    bool is_sure;
} name_match;

enum { MOST_WORDS = 8, MOST_SHARED_BYTES = 255 };

static bool is_among(const char *word, const char *const *words) {
    while (*words && !same_text(word, *words))
        words++;
    return *words != NULL;
}

/* The first stem is the whole name's. ItemTable is surely Item, and item_pockets may be Pocket. */
void name_for_refs(inferred_table *table) {
    static const char *const fillers[] = {"table", "tables", "tb",   "tbl",  "data",   "base",
                                          "list",  "config", "info", "defs", "master", NULL};
    text_list words = split_words(table->sheet_name);
    size_t end = words.count;
    list_add(&table->stems, words_stem(&words, 0, end));
    size_t first = end > 1 && is_among(words.items[0], fillers);
    end -= end > first + 1 && is_among(words.items[end - 1], fillers);
    list_add(&table->stems, words_stem(&words, first, end));
    table->n_sure_stems = table->stems.count;
    while (++first < end && end <= MOST_WORDS)
        list_add(&table->stems, words_stem(&words, first, end));
}

/* In rewards[0].id and item.id, the name that counts is the message's. */
static text_list words_of(const inferred_field *field) {
    text_list words = split_words(field->name);
    if (words.count == 1 && is_key_word(words.items[0]) && field->parent->name)
        return split_words(alloc_format("%s %s", field->parent->name, field->name));
    return words;
}

/* base_stat and max_level are amounts, and small amounts are keys of most tables. */
static bool is_amount(const text_list *words) {
    static const char *const starts[] = {"min",   "max", "minimum", "maximum", "base", "bonus",
                                         "total", "num", "number",  "n",       NULL};
    return words->count > 1 && is_among(words->items[0], starts) &&
           !is_key_word(words->items[words->count - 1]);
}

static name_parts split_name(const inferred_field *field) {
    text_list words = words_of(field);
    name_parts name = {0};
    const char *suffix = NULL;
    for (size_t end = words.count; end > 0 && words.count <= MOST_WORDS; end--) {
        for (size_t first = 0; first < (is_amount(&words) ? 1 : end); first++)
            *PUSH(name.parts, name.count) =
                (name_part){words_stem(&words, first, end), first == 0, suffix};
        if (dv_is_digit(words.items[end - 1][0]))
            continue;
        if (suffix)
            break;
        suffix = words.items[end - 1];
    }
    return name;
}

/* After item may come id, or the name of Item's key, but not count. Before the keys are known, the
 * name of any column may be one. */
static bool suffix_fits(const char *suffix, const inferred_table *target, bool knows_keys) {
    if (!suffix || is_key_word(suffix) || same_text(suffix, "ref"))
        return true;
    if (knows_keys)
        return target->key && same_text(suffix, target->key->loose);
    for (size_t i = 0; i < target->parts->header.n_columns; i++)
        if (same_text_any_case(suffix, target->parts->columns[i].name))
            return true;
    return false;
}

static size_t shared_start(const char *left, const char *right) {
    size_t size = 0;
    while (size < MOST_SHARED_BYTES && left[size] && left[size] == right[size])
        size++;
    return size;
}

/* The longest stem wins, then a table's whole name, then the table named most like `own`. */
static name_match match_part(const name_part *part, const inferred_table *own,
                             inferred_table *target) {
    static const char *const own_rows[] = {"parent", "next", "prev", "previou", NULL};
    for (size_t i = 0; i < target->stems.count; i++) {
        bool is_whole = i < target->n_sure_stems;
        if (!same_text(part->stem, target->stems.items[i]) || (!is_whole && !part->suffix))
            continue;
        size_t length = strlen(part->stem);
        size_t shared = shared_start(own->stems.items[0], target->stems.items[0]);
        /* In the table items, pocket_id is surely about item_pockets. */
        bool is_sure = is_whole ? part->is_first || part->suffix
                                : shared + length >= strlen(target->stems.items[0]);
        size_t rank = length * 4 + is_whole + (i == 0);
        return (name_match){target, rank * (MOST_SHARED_BYTES + 1) + shared, is_sure};
    }
    if (target == own && part->is_first && part->suffix && is_among(part->stem, own_rows))
        return (name_match){target, 1, false};
    return (name_match){0};
}

static name_match match_name(const inferred_tables *all, const inferred_table *own,
                             const inferred_field *field, bool knows_keys) {
    name_parts name = split_name(field);
    name_match best = {0};
    for (inferred_table *target = all->tables; target < DV_END(all->tables, all->count); target++) {
        for (size_t i = 0; i < name.count; i++) {
            name_match match = match_part(&name.parts[i], own, target);
            if (!match.score || match.score < best.score ||
                !suffix_fits(name.parts[i].suffix, target, knows_keys))
                continue;
            if (match.score == best.score && match.table != best.table)
                match.table = NULL;
            best = match;
        }
    }
    return best;
}

bool name_may_refer(const inferred_tables *all, const inferred_table *own,
                    const inferred_field *field) {
    return !field->is_declared && !field->n_children && match_name(all, own, field, false).score;
}

static bool is_integer(const inferred_field *field) {
    return field->type.base >= SHEET_TYPE_BYTE && field->type.base <= SHEET_TYPE_ULONG;
}

static bool is_string(const inferred_field *field) {
    return field->type.base == SHEET_TYPE_TEXT || field->type.base == SHEET_TYPE_STRING;
}

/* Numbers that refer to keys such as 7 and 007 become text, unless they are keys themselves. */
static bool can_refer(const inferred_field *field, const inferred_field *key) {
    if (is_integer(key))
        return is_integer(field);
    bool can_be_text = is_string(field) || (is_integer(field) && !field->is_key &&
                                            evidence_fits_text(&field->evidence));
    return is_string(key) && can_be_text && !field->evidence.first_unset.text &&
           !field->has_loose_hash && !key->has_loose_hash;
}

static const hash_set *key_values(inferred_table *table) {
    if (!table->key_values.slots) {
        size_t count = table->key->hashes.size / sizeof(uint64_t);
        table->key_values = hash_set_make(count);
        for (size_t i = 0; i < count; i++)
            hash_set_add(&table->key_values, field_hashes(table->key)[i]);
    }
    return &table->key_values;
}

typedef struct value_check {
    size_t n_found;
    size_t n_missing;
    row_place first_missing;
} value_check;

/* The number 0 refers to nothing, unless it is a key. */
static value_check check_values(const inferred_field *field, inferred_table *target) {
    const hashed_value *values = (const hashed_value *)(const void *)field->values.data;
    const hash_set *keys = key_values(target);
    uint64_t nothing = is_integer(target->key) ? hash_text(sheet_span("0")) : 0;
    value_check check = {0};
    for (size_t i = 0; i < field->values.size / sizeof *values; i++) {
        if (hash_set_has(keys, values[i].hash))
            check.n_found++;
        else if (values[i].hash != nothing && check.n_missing++ == 0)
            check.first_missing = values[i].row;
    }
    return check;
}

static void find_ref(const inferred_tables *all, inferred_table *table, inferred_field *field) {
    name_match match = match_name(all, table, field, true);
    inferred_table *target = match.table;
    if (!target || target->n_keys != 1 || target->key == field)
        return;
    value_check check = check_values(field, target);
    const char *name = target->sheet_name;
    if (check.n_missing && check.n_found && (match.is_sure || check.n_found > check.n_missing))
        list_add(&field->doubts,
                 alloc_format("It may refer to %s, but has %s that %s no key there, first in %s.",
                              name, plural(check.n_missing, "value"),
                              check.n_missing == 1 ? "is" : "are",
                              describe_row(table, check.first_missing)));
    if (check.n_missing || !check.n_found || !can_refer(field, target->key))
        return;
    field->ref = target;
    if (is_string(target->key))
        field->type = (inferred_type){.base = SHEET_TYPE_TEXT};
    if (!match.is_sure)
        list_add(&field->doubts,
                 alloc_format(
                     "The ref to %s is a guess: the values fit, but the name only in part.", name));
}

void find_refs(const inferred_tables *all, inferred_table *table) {
    for (size_t i = 0; i < table->n_fields; i++)
        if (table->fields[i]->may_refer)
            find_ref(all, table, table->fields[i]);
}
