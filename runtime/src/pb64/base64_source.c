/* One line of base64 as a source. Four characters are three bytes, so any part can be decoded
 * without what comes before it. */
#include "base/error.h"
#include "pb64/asset.h"
#include "pb64/decode.h"
#include "text/ascii.h"
#include "text/base64.h"
#include "text/unicode.h"

/* What is read of each end of the text: more than an asset has around its base64. */
enum { END_BYTES = 1024 };

static char *fill(const dv_source *source, size_t offset, size_t size, dv_source_buffers *buffers,
                  dv_error *error) {
    const dv_source *letters = source->origin;
    size_t first_group = offset / 3;
    size_t end_group = (offset + size + 2) / 3;
    size_t n_letters = (end_group - first_group) * 4;
    char *bytes = letters->fill(letters, first_group * 4, n_letters, buffers, error);
    if (!bytes)
        return NULL;
    size_t end = end_group * 3 < source->size ? end_group * 3 : source->size;
    size_t decoded;
    if (!dv_base64_decode((uint8_t *)bytes, bytes, n_letters, false, &decoded) ||
        decoded != end - first_group * 3) {
        dv_fail(error, DV_ERROR_FORMAT, "the base64 is not on one line, or is damaged");
        return NULL;
    }
    bytes += offset % 3;
    memset(bytes + size, 0, DV_SOURCE_PADDING);
    return bytes;
}

static bool read_ends(const dv_source *text, const dv_allocator *allocator, char *ends) {
    dv_source_buffers buffers = dv_source_buffers_make(allocator);
    const char *part = "";
    for (size_t i = 0; part && i < 2; i++) {
        part = dv_source_read(text, i * (text->size - END_BYTES), END_BYTES, &buffers, NULL);
        if (part)
            memcpy(ends + i * END_BYTES, part, END_BYTES);
    }
    dv_source_buffers_free(&buffers);
    return part != NULL;
}

/* More base64 in the middle of a line of base64 changes nothing around it. So the two ends, put
 * together, have the layout of the whole text. */
static bool find_line(const char *ends, bool is_asset, const char **start, const char **stop) {
    size_t mark = dv_utf8_mark_size(ends, 2 * END_BYTES);
    dv_payload payload = {0, 2 * END_BYTES - mark, false};
    if (is_asset && !dv_asset_find_script(ends + mark, payload.size, &payload, NULL))
        return false;
    *stop = ends + mark + payload.offset + payload.size;
    *start = dv_skip_spaces(ends + mark + payload.offset, *stop);
    while (*stop > *start && dv_is_space((*stop)[-1]))
        --*stop;
    for (const char *at = *start; at < *stop; at++) {
        if (dv_is_space(*at))
            return false;
    }
    return *start < ends + END_BYTES && *stop >= ends + END_BYTES + strlen("==");
}

bool dv_base64_source_open(dv_base64_source *source, const dv_source *text, bool is_asset,
                           const dv_options *options) {
    char ends[2 * END_BYTES];
    const char *start;
    const char *stop;
    if (text->size < sizeof ends || !read_ends(text, &options->allocator, ends) ||
        !find_line(ends, is_asset, &start, &stop))
        return false;
    size_t n_letters = (size_t)(stop - start) + (text->size - sizeof ends);
    size_t padding = stop[-1] != '=' ? 0 : stop[-2] != '=' ? 1 : 2;
    if (n_letters % 4 != 0 ||
        dv_is_past_table_limit(dv_base64_decoded_room(n_letters), options->max_table_bytes))
        return false;
    source->letters = dv_source_slice(text, (size_t)(start - ends), n_letters);
    source->bytes = (dv_source){.fill = fill, .origin = &source->letters};
    dv_source_set_size(&source->bytes, n_letters / 4 * 3 - padding);
    return true;
}
