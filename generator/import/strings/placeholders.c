/* Finds and compares placeholders. What counts is the values that a text takes: their order in the
 * text, repeats and number formats are the translator's choice. */
#include "import/strings/placeholders.h"

#include <stdlib.h>
#include <string.h>

typedef struct placeholder {
    size_t argument; /* of printf, from 1; 0 for one in braces */
    dv_span kind;    /* the name in braces, or printf's length and conversion */
    dv_span typed;
} placeholder;

#define DIGITS "0123456789"

static placeholder *items_of(const placeholder_set *set) {
    return (placeholder *)(void *)set->items.data;
}

static size_t count_of(const placeholder_set *set) {
    return set->items.size / sizeof(placeholder);
}

static void add(placeholder_set *set, placeholder found) {
    need_memory(dv_buffer_append(&set->items, &found, sizeof found));
}

static bool is_letter(char character) {
    return dv_to_lower(character) >= 'a' && dv_to_lower(character) <= 'z';
}

static bool is_name_character(char character) {
    return is_letter(character) || dv_is_digit(character) || character == '_' || character == '.' ||
           character == '-' || (unsigned char)character >= 0x80;
}

/* {name}, {0:N2} or {count, plural, ...}. Returns where to go on. */
static const char *read_braces(placeholder_set *set, const char *start) {
    const char *end = start + 1;
    while (is_name_character(*end))
        end++;
    dv_span name = {start + 1, (size_t)(end - start - 1)};
    if (name.size == 0 || !*end || !strchr("}:,", *end))
        return end;
    for (size_t depth = 1; depth > 0; end++) {
        if (!*end)
            return end;
        depth += *end == '{';
        depth -= *end == '}';
    }
    add(set, (placeholder){0, name, {start, (size_t)(end - start)}});
    return end;
}

/* A width or a precision. A * takes an argument. */
static const char *skip_amount(const char *at, size_t *n_arguments) {
    *n_arguments += *at == '*';
    return *at == '*' ? at + 1 : at + strspn(at, DIGITS);
}

/* %d, %5.2f or %1$s. A space is not taken as a flag, because of "50% off"; nor is a % between a
 * number and a word, as in "50%ige" or "{0}%ige". Returns where to go on. */
static const char *read_percent(placeholder_set *set, const char *start, bool follows_number,
                                size_t *n_arguments) {
    const char *at = start + 1;
    size_t n_digits = strspn(at, DIGITS);
    size_t number = n_digits > 0 && at[n_digits] == '$' ? strtoul(at, NULL, 10) : 0;
    at += number ? n_digits + 1 : 0;
    size_t taken = *n_arguments;
    at = skip_amount(at + strspn(at, "-+#0"), &taken);
    if (*at == '.')
        at = skip_amount(at + 1, &taken);
    const char *kind = at;
    at += strspn(at, "hljztL");
    if (!*at || !strchr("diuoxXfFeEgGaAcspn@", *at) || (follows_number && is_letter(at[1]))) {
        set->has_lone_percent = true;
        return start + 1;
    }
    at++;
    *n_arguments = number ? *n_arguments : taken + 1;
    add(set, (placeholder){number ? number : *n_arguments,
                           {kind, (size_t)(at - kind)},
                           {start, (size_t)(at - start)}});
    return at;
}

static int compare_placeholders(const void *left, const void *right) {
    const placeholder *first = left;
    const placeholder *second = right;
    if (first->argument != second->argument)
        return first->argument < second->argument ? -1 : 1;
    if (first->kind.size != second->kind.size)
        return first->kind.size < second->kind.size ? -1 : 1;
    return memcmp(first->kind.text, second->kind.text, first->kind.size);
}

static void drop_repeats(placeholder_set *set) {
    placeholder *items = items_of(set);
    size_t kept = 0;
    for (size_t i = 0; i < count_of(set); i++)
        if (kept == 0 || compare_placeholders(&items[kept - 1], &items[i]) != 0)
            items[kept++] = items[i];
    set->items.size = kept * sizeof *items;
}

void placeholders_find(placeholder_set *set, const char *text) {
    set->items.size = 0;
    set->has_lone_percent = false;
    size_t n_arguments = 0;
    for (const char *at = strpbrk(text, "{%"); at; at = strpbrk(at, "{%")) {
        if (at[1] == at[0])
            at += 2; /* {{ and %% stand for the character itself */
        else if (*at == '{')
            at = read_braces(set, at);
        else
            at = read_percent(set, at, at > text && (dv_is_digit(at[-1]) || at[-1] == '}'),
                              &n_arguments);
    }
    sort(items_of(set), count_of(set), sizeof(placeholder), compare_placeholders);
    drop_repeats(set);
}

void placeholders_free(placeholder_set *set) {
    dv_buffer_free(&set->items);
}

/* The first placeholder of `set` that `other` lacks, or NULL. */
static const placeholder *find_extra(const placeholder_set *set, const placeholder_set *other) {
    for (size_t i = 0; i < count_of(set); i++) {
        const placeholder *each = &items_of(set)[i];
        if (count_of(other) == 0 ||
            !bsearch(each, items_of(other), count_of(other), sizeof *each, compare_placeholders))
            return each;
    }
    return NULL;
}

static const char *describe(const placeholder *found, bool with_place) {
    dv_phrase typed = dv_quote(found->typed.text, found->typed.size);
    return with_place ? alloc_format("%s as value %zu", typed.text, found->argument)
                      : alloc_string(typed.text);
}

const char *placeholders_compare(const placeholder_set *own, const placeholder_set *model) {
    const placeholder *lacked = find_extra(model, own);
    const placeholder *added = find_extra(own, model);
    bool is_for_printf = count_of(model) > 0 && items_of(model)[count_of(model) - 1].argument > 0 &&
                         !model->has_lone_percent;
    if (!lacked && !added)
        return is_for_printf && own->has_lone_percent ? "adds a \"%\" that printf needs as \"%%\""
                                                      : NULL;
    bool has_several = count_of(own) > 1 || count_of(model) > 1;
    const char *lacks = lacked ? describe(lacked, has_several && lacked->argument) : NULL;
    const char *adds = added ? describe(added, has_several && added->argument) : NULL;
    if (lacks && adds)
        return alloc_format("lacks %s and adds %s", lacks, adds);
    return lacks ? alloc_format("lacks %s", lacks) : alloc_format("adds %s", adds);
}
