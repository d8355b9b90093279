/* Writes a string table's rows as Devian's chunks. */
#include "import/strings/chunks.h"

#include <string.h>

enum { MOST_ENTRIES = 256, TOO_MANY_BYTES = 65536, ENTRIES_TAG = 1 << 3 | 2 };

static void append_line(const dv_buffer *chunk, size_t size, const char *indent, dv_buffer *out) {
    append(out, indent);
    need_memory(dv_buffer_reserve(out, dv_base64_encoded_size(size)));
    out->size = (size_t)(dv_base64_encode(out->data + out->size, chunk->data, size) - out->data);
    append(out, "\n");
}

/* Both fields are written, even an empty text that a file had left out. */
static void append_entry(dv_buffer *chunk, const dv_text *row) {
    char empty[] = "";
    dv_text entry = *row;
    entry.text = *row->text ? row->text : empty;
    dv_options no_limit = {.max_row_bytes = INT32_MAX};
    need_memory(dv_buffer_append(chunk, &(char){ENTRIES_TAG}, 1) &&
                dv_stream_append_message(chunk, &entry, &no_limit, NULL));
}

void append_chunks(dv_rows rows, const char *asset_name, dv_buffer *out) {
    const char *indent = asset_name ? "    " : "";
    if (asset_name)
        need_memory(dv_append_asset_header(asset_name, out, NULL));
    if (asset_name || rows.count == 0)
        append(out, rows.count > 0 ? "|\n" : "\n");
    dv_buffer chunk = {0};
    size_t n_entries = 0;
    for (size_t i = 0; i < rows.count; i++, n_entries++) {
        size_t before = chunk.size;
        append_entry(&chunk, rows.rows[i]);
        if (n_entries == MOST_ENTRIES || (n_entries > 0 && chunk.size >= TOO_MANY_BYTES)) {
            append_line(&chunk, before, indent, out);
            chunk.size -= before;
            memmove(chunk.data, chunk.data + before, chunk.size);
            n_entries = 0;
        }
    }
    if (n_entries > 0)
        append_line(&chunk, chunk.size, indent, out);
    dv_buffer_free(&chunk);
}
