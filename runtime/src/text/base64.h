/* Standard, padded base64. */
#ifndef DV_TEXT_BASE64_H
#define DV_TEXT_BASE64_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t dv_base64_encoded_size(size_t size) {
    return (size + 2) / 3 * 4;
}

/* Room enough to decode `size` characters. */
static inline size_t dv_base64_decoded_room(size_t size) {
    return size / 4 * 3 + 3;
}

/* Writes no terminator, and returns the end of the text. */
char *dv_base64_encode(char *out, const void *bytes, size_t size);

/* Sets *result to the bytes written; or returns false and sets it to the offset of the fault, which
 * is `size` for text that ends too soon. Spaces and line ends are faults unless `skip_spaces`.
 * `out` may be `text`. */
bool dv_base64_decode(uint8_t *out, const char *text, size_t size, bool skip_spaces,
                      size_t *result);

#endif
