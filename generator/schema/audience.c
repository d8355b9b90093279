/* The rules for the names of audiences. */
#include "schema/audience.h"

#include "internal_api.h"

const char *dv_check_audience(const char *text) {
    size_t size = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");
    return size > 0 && !text[size]
               ? NULL
               : "an audience is one word of letters, digits, _ and -, such as server";
}

bool dv_audience_gets(const char *audience, const char *only) {
    return !audience || !only || strcmp(audience, only) == 0;
}

/* The size of the name without a variant's ending, as in client2 or client_b. */
static size_t stem_size(const char *name) {
    size_t size = strcspn(name, "_-");
    while (size > 0 && dv_is_digit(name[size - 1]))
        size--;
    return size;
}

bool dv_audience_is_typo(const char *audience, const char *only) {
    if (dv_audience_gets(audience, only))
        return false;
    dv_nearest nearest = {.text = audience, .size = strlen(audience)};
    dv_nearest_offer(&nearest, only);
    if (!nearest.best)
        return false;
    size_t stem = stem_size(audience);
    bool are_variants = stem == stem_size(only) && memcmp(audience, only, stem) == 0;
    /* Short names, such as ios and aos, are near by chance. No distance is a change of case. */
    return nearest.distance == 0 || (!are_variants && nearest.size > 3);
}
