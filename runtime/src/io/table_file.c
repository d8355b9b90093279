/* Reading a table's file, and telling which format it has. */
#include "base/os.h"
#include "io/load.h"
#include "pb64/pb64.h"
#include "text/ascii.h"
#include "text/base64.h"

static bool has_ending(const char *path, const char *ending) {
    size_t size = strlen(ending);
    if (!path || strlen(path) < size)
        return false;
    path += strlen(path) - size;
    while (*path && dv_to_lower(*path) == (unsigned char)*ending)
        path++, ending++;
    return !*path;
}

static bool is_named_as_json(const char *path) {
    return has_ending(path, ".json") || has_ending(path, ".ndjson") || has_ending(path, ".jsonl");
}

static bool starts_as_base64(const char *text, size_t size) {
    enum { SAMPLE = 64 };
    uint8_t bytes[SAMPLE];
    size_t length = 0;
    while (length < size && length < SAMPLE && text[length] != '\r' && text[length] != '\n')
        length++;
    return length > 0 && dv_base64_decode(bytes, text, length, false, &length);
}

dv_file_format dv_detect_format(const char *path, const char *text, size_t size) {
    /* Passing over marks and zero bytes finds the first character in UTF-16 too. */
    size_t at = 0;
    while (at < size && (dv_is_space(text[at]) || !text[at] || (text[at] & 0x80)))
        at++;
    if (at < size && (text[at] == '{' || text[at] == '['))
        return DV_FILE_NDJSON;
    if (at < size && starts_as_base64(text + at, size - at))
        return DV_FILE_BASE64;
    if ((at < size && text[at] == '%') || dv_looks_like_asset(text, size) ||
        has_ending(path, ".asset"))
        return DV_FILE_ASSET;
    return is_named_as_json(path) ? DV_FILE_NDJSON : DV_FILE_BASE64;
}

bool dv_read_table_file(const char *path, const dv_options *options, dv_buffer *out,
                        dv_error *error) {
    const size_t asset_header = 4096;
    size_t limit = options->max_table_bytes;
    /* The limit is on decoded bytes, and base64 in lines takes up to half as much again. */
    size_t longest_file = limit;
    if (!is_named_as_json(path) && limit < SIZE_MAX / 2)
        longest_file += limit / 2 + asset_header;
    if (dv_os_read_file(path, longest_file, out, error))
        return true;
    return error && error->code == DV_ERROR_LIMIT && dv_fail_table_size(error, limit);
}
