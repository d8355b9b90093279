/* Room in the output, and strings as JSON.stringify escapes them. */
#include "json/output.h"

#include "base/simd.h"
#include "text/base64.h"
#include "json/writer.h"

char *dv_output_grow(dv_output *output, const char *at, size_t room) {
    dv_buffer *buffer = output->buffer;
    size_t settled = buffer->size;
    size_t written = (size_t)(at - buffer->data);
    buffer->size = written;
    bool ok = dv_buffer_reserve(buffer, room);
    buffer->size = settled;
    if (!ok) {
        dv_fail_memory(output->error);
        return NULL;
    }
    output->limit = buffer->data + buffer->capacity - 1;
    return buffer->data + written;
}

char *dv_output_begin(dv_output *output, dv_buffer *buffer, dv_error *error) {
    if (!dv_buffer_reserve(buffer, DV_VALUE_ROOM)) {
        dv_fail_memory(error);
        return NULL;
    }
    *output = (dv_output){buffer, buffer->data + buffer->capacity - 1, error};
    return buffer->data + buffer->size;
}

void dv_output_end(dv_output *output, char *at) {
    *at = '\0';
    output->buffer->size = (size_t)(at - output->buffer->data);
}

static char *write_escape(char *at, unsigned char c) {
    static const char letters[] = {['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n', ['\f'] = 'f',
                                   ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\'};
    *at++ = '\\';
    if (letters[c]) {
        *at++ = letters[c];
        return at;
    }
    *at++ = 'u';
    *at++ = '0';
    *at++ = '0';
    *at++ = (char)('0' + (c >> 4));
    *at++ = "0123456789abcdef"[c & 0xF];
    return at;
}

/* Copies up to the first byte that needs an escape, and returns how far that is. It reads only
 * `size` bytes: the last piece overlaps the one before. */
static DV_ALWAYS_INLINE size_t copy_plain(char *to, const char *text, size_t size) {
    if (size >= DV_VECTOR_BYTES) {
        size_t last = size - DV_VECTOR_BYTES;
        for (size_t done = 0;; done += DV_VECTOR_BYTES) {
            size_t start = done < last ? done : last;
            unsigned plain = dv_find_special(text + start);
            memcpy(to + start, text + start, DV_VECTOR_BYTES);
            if (plain < DV_VECTOR_BYTES || start == last)
                return start + plain;
        }
    }
    if (size >= 8) {
        memcpy(to, text, 8);
        memcpy(to + size - 8, text + size - 8, 8);
        if (!(dv_word_specials(dv_load_word(text)) |
              dv_word_specials(dv_load_word(text + size - 8))))
            return size;
    }
    size_t done = 0;
    for (; done < size && !dv_is_special(text[done]); done++)
        to[done] = text[done];
    return done;
}

char *dv_output_string(dv_output *output, char *at, const char *text, size_t size) {
    at = dv_output_reserve(output, at, size + DV_VALUE_ROOM);
    if (!at)
        return NULL;
    *at++ = '"';
    for (;;) {
        size_t plain = copy_plain(at, text, size);
        at += plain;
        if (DV_LIKELY(plain == size))
            break;
        at = write_escape(at, (unsigned char)text[plain]);
        text += plain + 1;
        size -= plain + 1;
        at = dv_output_reserve(output, at, size + DV_VALUE_ROOM);
        if (!at)
            return NULL;
    }
    *at++ = '"';
    return at;
}

char *dv_output_base64(dv_output *output, char *at, const ProtobufCBinaryData *bytes) {
    at = dv_output_reserve(output, at, dv_base64_encoded_size(bytes->len) + DV_VALUE_ROOM);
    if (!at)
        return NULL;
    *at++ = '"';
    if (bytes->len)
        at = dv_base64_encode(at, bytes->data, bytes->len);
    *at++ = '"';
    return at;
}

bool dv_json_append_string(dv_buffer *out, const char *text, size_t size) {
    dv_output output;
    char *at = dv_output_begin(&output, out, NULL);
    if (!at)
        return false;
    at = dv_output_string(&output, at, text, size);
    dv_output_end(&output, at ? at : out->data + out->size);
    return at != NULL;
}
