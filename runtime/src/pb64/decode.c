/* From the text of a base64 file or an asset to its bytes, all at once. */
#include "pb64/decode.h"

#include "base/error.h"
#include "pb64/asset.h"
#include "pb64/dvgb.h"
#include "text/base64.h"
#include "text/unicode.h"

/* One decoding, with all that it must release. */
typedef struct decoding {
    const char *text;
    size_t size;
    size_t max_bytes;
    dv_error *error;
    dv_buffer converted;
    dv_buffer unescaped;
    dv_buffer *decoded;
} decoding;

static const char *other_format_hint(const decoding *work, const char *place) {
    if (place != work->text)
        return "";
    if (dv_looks_like_asset(work->text, work->size))
        return " (this looks like an asset)";
    return *place == '{' ? " (this looks like NDJSON)" : "";
}

static bool fail_base64(const decoding *work, const dv_payload *payload, size_t fault) {
    if (fault == payload->size)
        return dv_fail(work->error, DV_ERROR_FORMAT,
                       "the base64 is cut off: its length is not a multiple of 4");
    const char *place = work->text + payload->offset + fault;
    const char *line = place;
    while (line > work->text && line[-1] != '\n')
        line--;
    size_t length = dv_utf8_length(place, payload->size - fault);
    dv_fail(work->error, DV_ERROR_FORMAT, "bad base64: unexpected %s at column %zu%s",
            dv_quote(place, length ? length : 1).text, (size_t)(place - line) + 1,
            other_format_hint(work, place));
    return dv_error_at_place(work->error, work->text, place);
}

static size_t count_visible(const char *text, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += (uint8_t)text[i] > ' ';
    return count;
}

static bool decode_base64(decoding *work, const dv_payload *payload) {
    const char *text = work->text + payload->offset;
    size_t max_bytes = work->max_bytes;
    size_t room = dv_base64_decoded_room(payload->size);
    if (room > max_bytes)
        room = dv_base64_decoded_room(count_visible(text, payload->size));
    if (dv_is_past_table_limit(room, max_bytes))
        return dv_fail_table_size(work->error, max_bytes);
    if (payload->has_escapes) {
        if (!dv_buffer_append(&work->unescaped, text, payload->size))
            return dv_fail_memory(work->error);
        dv_asset_unescape(work->unescaped.data, payload->size);
        text = work->unescaped.data;
    }
    if (!dv_buffer_reserve(work->decoded, room))
        return dv_fail_memory(work->error);
    size_t result;
    if (!dv_base64_decode((uint8_t *)work->decoded->data, text, payload->size, true, &result))
        return fail_base64(work, payload, result);
    work->decoded->size = result;
    return true;
}

static bool decode_payload(decoding *work, bool is_asset) {
    size_t max_text = work->max_bytes > SIZE_MAX / 4 ? SIZE_MAX : 2 * work->max_bytes + 1024;
    if (!dv_text_to_utf8(&work->text, &work->size, max_text, &work->converted, work->error))
        return false;
    dv_payload payload = {0, work->size, false};
    return (!is_asset || dv_asset_find_script(work->text, work->size, &payload, work->error)) &&
           decode_base64(work, &payload);
}

bool dv_decode_text(const char *text, size_t size, bool is_asset, const dv_options *options,
                    dv_buffer *bytes, dv_error *error) {
    decoding work = {.text = text ? text : "",
                     .size = size,
                     .max_bytes = options->max_table_bytes,
                     .error = error,
                     .converted = dv_buffer_make(&options->allocator),
                     .unescaped = dv_buffer_make(&options->allocator),
                     .decoded = bytes};
    bool ok = decode_payload(&work, is_asset);
    dv_buffer_free(&work.converted);
    dv_buffer_free(&work.unescaped);
    return ok;
}

static bool decode(const char *text, size_t size, bool is_asset, const dv_options *given,
                   dv_buffer *out, dv_error *error) {
    if (!out || (!text && size != 0))
        return dv_fail(error, DV_ERROR_ARGUMENT, "the text or the output buffer is NULL");
    dv_error_clear(error);
    dv_options options = dv_options_resolve(given);
    dv_buffer bytes = dv_buffer_make(&options.allocator);
    bool ok = dv_decode_text(text, size, is_asset, &options, &bytes, error) &&
              dv_stream_inflate(&bytes, &options, error) &&
              (dv_buffer_move(&bytes, out) || dv_fail_memory(error));
    dv_buffer_free(&bytes);
    return ok;
}

bool dv_stream_from_base64(const char *text, size_t size, const dv_options *options, dv_buffer *out,
                           dv_error *error) {
    return decode(text, size, false, options, out, error);
}

bool dv_stream_from_asset(const char *text, size_t size, const dv_options *options, dv_buffer *out,
                          dv_error *error) {
    return decode(text, size, true, options, out, error);
}
