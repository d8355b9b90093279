/* The framing of NDJSON: a row is a line. */
#include "base/simd.h"
#include "io/row_reader.h"
#include "text/ascii.h"

/* Small enough that the fast path finds a batch in the cache after its UTF-8 has been checked. */
enum { BATCH_BYTES = 16 << 10 };

static size_t rest_of_line(const dv_buffer *begun, const char *text, size_t size,
                           size_t row_limit) {
    (void)begun, (void)row_limit;
    const char *newline = memchr(text, '\n', size);
    return newline ? (size_t)(newline + 1 - text) : SIZE_MAX;
}

static size_t whole_lines(const char *text, size_t size, size_t row_limit) {
    (void)row_limit;
    while (size > 0 && text[size - 1] != '\n')
        size--;
    return size;
}

/* Where the next line starts, or `end`. */
static const char *next_line(const char *at, const char *end) {
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline ? newline + 1 : end;
}

/* The line's size without its end; 0 if it is blank. */
static size_t content_size(const char *line, const char *next) {
    if (dv_skip_spaces(line, next) == next)
        return 0;
    while (next[-1] == '\n' || next[-1] == '\r')
        next--;
    return (size_t)(next - line);
}

static bool read_batch(dv_row_reader *reader, const char *at, const char *end,
                       bool fits_fast_path) {
    while (at < end) {
        reader->line++;
        void *row = fits_fast_path ? dv_fast_path_read(&reader->fast_path, &at, end) : NULL;
        if (DV_LIKELY(row)) {
            if (!dv_take_row(reader, row, DV_FROM_TEXT))
                return false;
            continue;
        }
        const char *next = next_line(at, end);
        size_t size = content_size(at, next);
        if (size && !(fits_fast_path ? dv_take_declined_row : dv_take_json_row)(reader, at, size))
            return false;
        at = next;
    }
    return true;
}

static bool read_lines(dv_row_reader *reader, const char *at, size_t left) {
    while (left > 0) {
        /* Halving the last batch leaves only the last line or so without padding after it. */
        const char *stop =
            next_line(at + (left / 2 > BATCH_BYTES ? BATCH_BYTES : left / 2), at + left);
        size_t size = (size_t)(stop - at);
        left -= size;
        bool fits_fast_path = reader->uses_fast_path && left >= DV_FAST_PATH_PADDING &&
                              size <= reader->builder.options->max_row_bytes &&
                              dv_is_utf8(at, size);
        if (!read_batch(reader, at, stop, fits_fast_path))
            return false;
        at = stop;
    }
    return true;
}

const dv_framing dv_line_framing = {"line", false, rest_of_line, whole_lines, read_lines};
