/* Reading a table's file, and telling which format it has. */
#include "io/table_file.h"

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

/* Passing over marks and zero bytes finds it in UTF-16 too. */
static size_t find_first_character(const char *text, size_t size) {
    size_t at = 0;
    while (at < size && (dv_is_space(text[at]) || !text[at] || (text[at] & 0x80)))
        at++;
    return at;
}

dv_file_format dv_detect_format(const char *path, const char *text, size_t size) {
    size_t at = find_first_character(text, size);
    if (at < size && (text[at] == '{' || text[at] == '['))
        return DV_FILE_NDJSON;
    if (at < size && starts_as_base64(text + at, size - at))
        return DV_FILE_BASE64;
    if ((at < size && text[at] == '%') || dv_looks_like_asset(text, size) ||
        has_ending(path, ".asset"))
        return DV_FILE_ASSET;
    return is_named_as_json(path) ? DV_FILE_NDJSON : DV_FILE_BASE64;
}

/* The limit is on decoded bytes, and base64 in lines takes up to half as much again. */
static size_t longest_file(const char *path, const dv_options *options) {
    const size_t asset_header = 4096;
    size_t limit = options->max_table_bytes;
    return is_named_as_json(path) || limit >= SIZE_MAX / 2 ? limit
                                                           : limit + limit / 2 + asset_header;
}

/* Makes an error about the longest file name the limit that the user knows. */
static bool fail_reading(const dv_options *options, dv_error *error) {
    return error && error->code == DV_ERROR_LIMIT &&
           dv_fail_table_size(error, options->max_table_bytes);
}

bool dv_read_table_file(const char *path, const dv_options *options, dv_buffer *out,
                        dv_error *error) {
    return dv_os_read_file(path, longest_file(path, options), out, error) ||
           fail_reading(options, error);
}

/* A file of one block is read at once, and so is a pipe. */
static bool open_text(dv_table_file *file, size_t max_bytes, dv_error *error) {
    dv_buffer *whole = &file->buffers.bytes;
    if (file->handle.size > DV_SOURCE_BLOCK && file->handle.size <= max_bytes)
        file->text = dv_source_of_file(&file->handle);
    else if (dv_os_read_all(&file->handle, max_bytes, whole, error))
        file->text = dv_source_of_memory(whole->data, whole->size);
    else
        return false;
    return true;
}

static bool detect_format(dv_table_file *file, const char *path, dv_error *error) {
    const size_t usual_start = 1024;
    size_t size = file->text.size < usual_start ? file->text.size : usual_start;
    const char *start = dv_source_read(&file->text, 0, size, &file->buffers, error);
    if (start && find_first_character(start, size) > usual_start / 2) {
        size = file->text.size;
        start = dv_source_read(&file->text, 0, size, &file->buffers, error);
        file->text = dv_source_of_memory(start, size);
    }
    if (start)
        file->format = dv_detect_format(path, start, size);
    return start != NULL;
}

bool dv_table_file_open(dv_table_file *file, const char *path, const dv_options *options,
                        dv_error *error) {
    file->buffers = dv_source_buffers_make(&options->allocator);
    if (!dv_os_open_file(path, &file->handle, error))
        return false;
    if (open_text(file, longest_file(path, options), error) && detect_format(file, path, error))
        return true;
    dv_table_file_close(file);
    return fail_reading(options, error);
}

void dv_table_file_close(dv_table_file *file) {
    dv_os_close_file(&file->handle);
    dv_source_buffers_free(&file->buffers);
}
