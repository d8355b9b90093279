/* UTF-8, and the byte-order marks that files start with. */
#ifndef DV_TEXT_UNICODE_H
#define DV_TEXT_UNICODE_H

#include <devian/error.h>
#include <devian/memory.h>
#include <stdint.h>

/* The length of the well-formed UTF-8 character at `text`, or 0. `size` is at least 1. */
size_t dv_utf8_length(const char *text, size_t size);

/* How many leading bytes are well-formed UTF-8. */
size_t dv_utf8_valid_prefix(const char *text, size_t size);

/* The scalar value of the character at `text`, whose `length` dv_utf8_length has given. */
uint32_t dv_utf8_decode(const char *text, size_t length);

/* Writes a scalar value as up to four bytes, and returns their end. */
char *dv_utf8_encode(char *out, uint32_t code_point);

/* Moves *text past a UTF-8 byte-order mark. After a UTF-16 one, converts the text into `converted`,
 * which the caller releases, and points *text there. Fails, with the line, on bad UTF-16 and on
 * UTF-32; names UTF-16 without a mark as the cause; converts no more than `max_bytes`. */
bool dv_text_to_utf8(const char **text, size_t *size, size_t max_bytes, dv_buffer *converted,
                     dv_error *error);

#endif
