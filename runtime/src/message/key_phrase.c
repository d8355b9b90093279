/* Keys as they appear within error messages. */
#include "message/message.h"
#include "text/number.h"

#include <stdio.h>

dv_phrase dv_key_phrase(const dv_field *field, dv_key key) {
    const char *text = key.string;
    if (field->kind == DV_KIND_ENUM)
        text = dv_enum_name(field->enumeration, (int32_t)key.integer);
    if (text)
        return dv_quote(text, strlen(text));
    if (field->kind == DV_KIND_BOOL)
        return key.integer ? (dv_phrase){"true"} : (dv_phrase){"false"};
    dv_phrase phrase;
    char *end = field->kind == DV_KIND_UINT64 ? dv_format_uint64(phrase.text, (uint64_t)key.integer)
                                              : dv_format_int64(phrase.text, key.integer);
    *end = '\0';
    return phrase;
}

bool dv_error_in_entry(dv_error *error, const dv_field *key_field, dv_key key) {
    char step[sizeof(dv_phrase) + 2];
    (void)snprintf(step, sizeof step, "[%s]", dv_key_phrase(key_field, key).text);
    return dv_error_in_field(error, step);
}
