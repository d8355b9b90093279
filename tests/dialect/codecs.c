/* The codecs that exchange.proto names. */
#include "codecs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct affixes {
    const char *before;
    const char *after;
    bool (*give)(dv_codec_result *result, const char *text, size_t size);
} affixes;

static bool add_affixes(void *context, dv_codec_value value, dv_codec_result *result) {
    const affixes *own = context;
    size_t size = strlen(own->before) + value.size + strlen(own->after);
    char *text = malloc(size + 1);
    if (!text)
        abort();
    snprintf(text, size + 1, "%s%s%s", own->before, value.text, own->after);
    bool ok = own->give(result, text, size);
    free(text);
    return ok;
}

static bool strip_affixes(void *context, dv_codec_value value, dv_codec_result *result) {
    const affixes *own = context;
    size_t before = strlen(own->before);
    size_t after = strlen(own->after);
    if (value.size < before + after || memcmp(value.text, own->before, before) != 0 ||
        strcmp(value.text + value.size - after, own->after) != 0)
        return dv_codec_fail(result, "it is not ours");
    return own->give(result, value.text + before, value.size - before - after);
}

static affixes tag = {"tag:", "", dv_codec_string};
static affixes box = {"{\"box\":", "}", dv_codec_json};

const dv_codec test_codecs[N_TEST_CODECS] = {{"Tag", add_affixes, strip_affixes, &tag},
                                             {"Box", add_affixes, strip_affixes, &box}};
