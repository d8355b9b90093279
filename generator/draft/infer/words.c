/* Splits names into words, and makes identifiers of them. */
#include "draft/infer/words.h"

typedef enum letter_class { NO_LETTER, DIGIT, LOWER, UPPER, OTHER_SCRIPT } letter_class;

static letter_class class_of(char byte) {
    if ((unsigned char)byte >= 0x80)
        return OTHER_SCRIPT;
    if (byte >= 'a' && byte <= 'z')
        return LOWER;
    if (byte >= 'A' && byte <= 'Z')
        return UPPER;
    return dv_is_digit(byte) ? DIGIT : NO_LETTER;
}

/* Whether `at`, which follows a letter, belongs to that letter's word. */
static bool continues_word(const char *at) {
    letter_class before = class_of(at[-1]);
    letter_class here = class_of(at[0]);
    if (before != UPPER)
        return here == before;
    /* NPCName is two words, but IDs is one. */
    bool starts_word =
        here == UPPER && class_of(at[1]) == LOWER && (at[1] != 's' || class_of(at[2]) == LOWER);
    return here == LOWER || (here == UPPER && !starts_word);
}

text_list split_words(const char *name) {
    text_list words = {0};
    while (*name) {
        size_t size = 1;
        if (class_of(*name) != NO_LETTER) {
            while (continues_word(name + size))
                size++;
            list_add(&words, loose_name(alloc_substring(name, size)));
        }
        name += size;
    }
    return words;
}

const char *words_stem(const text_list *words, size_t first, size_t end) {
    dv_buffer joined = {0};
    append(&joined, "");
    for (size_t i = first; i < end; i++)
        append(&joined, words->items[i]);
    size_t size = joined.size;
    while (size > 2 && strchr("se", joined.data[size - 1]))
        size--;
    char *stem = alloc_substring(joined.data, size);
    if (size && stem[size - 1] == 'y')
        stem[size - 1] = 'i';
    dv_buffer_free(&joined);
    return stem;
}

bool is_key_word(const char *word) {
    static const char *const words[] = {"id", "ids", "key", "keys", "code", "no", "idx", "uid"};
    for (size_t i = 0; i < DV_COUNT(words); i++)
        if (same_text(word, words[i]))
            return true;
    return false;
}

const char *identifier_from(const char *name, const char *fallback, size_t number) {
    if (is_identifier(name) && *loose_name(name))
        return name;
    char *kept = alloc(strlen(name) + 1, 1);
    size_t size = 0;
    size_t n_other = 0;
    for (const char *at = name; *at; at++) {
        if (class_of(*at) == OTHER_SCRIPT) {
            n_other++;
        } else if (class_of(*at) != NO_LETTER) {
            if (size && class_of(at[-1]) == NO_LETTER)
                kept[size++] = '_';
            kept[size++] = *at;
        }
    }
    if (size <= n_other)
        return alloc_format("%s_%zu", fallback, number);
    return dv_is_digit(*kept) ? alloc_format("%s_%s", fallback, kept) : kept;
}

const char *pascal_case(const char *identifier) {
    char *name = alloc(strlen(identifier) + 1, 1);
    size_t size = 0;
    for (const char *at = identifier; *at; at++) {
        bool is_raised = (at == identifier || at[-1] == '_') && class_of(*at) == LOWER;
        if (*at != '_')
            name[size++] = (char)(is_raised ? *at - 'a' + 'A' : *at);
    }
    return name;
}
