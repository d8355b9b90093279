/* Finds `rarity != 'EPCI'` in a check. SQLite takes any text there, so a misspelt enum name would
 * give a check that cannot fail. Only plain comparisons and IN lists are looked at. */
#include "sql/database.h"

#include <ctype.h>

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_';
}

/* A word, something in quotes, a comment, or one other character. */
static size_t token_size(const char *text) {
    if (text_after(text, "--"))
        return strcspn(text, "\n");
    const char *closing = *text == '\'' || *text == '"' ? strchr(text + 1, *text) : NULL;
    if (closing)
        return (size_t)(closing - text) + 1;
    size_t size = 0;
    while (is_word_byte(text[size]))
        size++;
    return size ? size : 1;
}

/* NULL unless the statement reads exactly one field of that name. */
static const dv_field *find_read_field(const sql_database *database, const char *name) {
    const dv_field *found = NULL;
    size_t count = 0;
    for (const table_copy *copy = database->copies;
         copy < DV_END(database->copies, database->n_copies); copy++) {
        const dv_message *type = copy->imported->schema->row;
        for (size_t i = 0; i < type->n_fields; i++) {
            if (copy->is_read[i] && same_text_any_case(type->fields[i].name, name)) {
                found = &type->fields[i];
                count++;
            }
        }
    }
    return count == 1 && found->shape != DV_SHAPE_LIST ? found : NULL;
}

static const char *explain_comparison(const dv_field *field, const char *text) {
    if (field->kind == DV_KIND_BOOL && !isdigit((unsigned char)*text))
        return alloc_format("%s is never '%s': write true or false, without quotes", field->name,
                            text);
    if (field->kind != DV_KIND_ENUM)
        return NULL;
    dv_nearest nearest = {.text = text, .size = strlen(text)};
    for (size_t i = 0; i < field->enumeration->n_values; i++) {
        if (same_text(field->enumeration->values[i].name, text))
            return NULL;
        dv_nearest_offer(&nearest, field->enumeration->values[i].name);
    }
    return alloc_format("%s is never '%s', which is no name of %s%s", field->name, text,
                        field->enumeration->name, dv_nearest_phrase(&nearest).text);
}

const char *database_doubt_text(const sql_database *database, const char *statement) {
    if (strstr(statement, "||") || strstr(loose_name(statement), "collate"))
        return NULL; /* these change what is compared */
    const dv_field *field = NULL;
    bool is_compared = false;
    for (const char *at = statement; *at; at += token_size(at)) {
        size_t size = token_size(at);
        bool is_quoted = size > 1 && (*at == '\'' || *at == '"');
        const char *token =
            is_quoted ? alloc_substring(at + 1, size - 2) : alloc_substring(at, size);
        if (*at == '\'') {
            const char *doubt = field && is_compared ? explain_comparison(field, token) : NULL;
            if (doubt)
                return doubt;
        } else if (strchr("=<>", *at) || same_text_any_case(token, "is") ||
                   same_text_any_case(token, "in")) {
            is_compared = true;
        } else if (!strchr(is_compared ? "(, \t\r\n" : "! \t\r\n", *at) &&
                   !same_text_any_case(token, "not")) {
            field = find_read_field(database, token);
            is_compared = false;
        }
    }
    return NULL;
}
