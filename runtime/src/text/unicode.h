/* From a file's byte-order mark and encoding to UTF-8. */
#ifndef DV_TEXT_UNICODE_H
#define DV_TEXT_UNICODE_H

#include "base/utf8.h"

#include <devian/error.h>
#include <devian/memory.h>
#include <stdint.h>

/* Moves *text past a UTF-8 byte-order mark. After a UTF-16 one, converts the text into `converted`,
 * which the caller releases, and points *text there. Fails, with the line, on bad UTF-16 and on
 * UTF-32; names UTF-16 without a mark as the cause; converts no more than `max_bytes`. */
bool dv_text_to_utf8(const char **text, size_t *size, size_t max_bytes, dv_buffer *converted,
                     dv_error *error);

/* The size of the UTF-8 byte-order mark that the text starts with; 0 if there is none. */
size_t dv_utf8_mark_size(const char *text, size_t size);

/* Whether dv_text_to_utf8 may have more to do than to skip that mark. Looks at two bytes. */
bool dv_may_be_wide_text(const char *text, size_t size);

#endif
