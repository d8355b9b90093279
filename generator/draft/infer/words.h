/* The words in the names of sheets and columns. */
#ifndef DV_DRAFT_INFER_WORDS_H
#define DV_DRAFT_INFER_WORDS_H

#include "support/text.h"

/* In lower case: "dropItemID_2" gives drop, item, id and 2. A run of other letters than ASCII's is
 * one word. */
text_list split_words(const char *name);

/* The words from `first` to before `end`, joined, and cut so that a plural equals its singular. */
const char *words_stem(const text_list *words, size_t first, size_t end);

/* Whether the word marks a key, as id does. */
bool is_key_word(const char *word);

/* The name as a .proto allows one: "Max HP (%)" gives Max_HP. `fallback` is for a name in another
 * script, and goes before one that starts with a digit. */
const char *identifier_from(const char *name, const char *fallback, size_t number);

/* "drop_items" gives DropItems. */
const char *pascal_case(const char *identifier);

#endif
