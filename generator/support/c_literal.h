/* Any bytes as C source, for the plugin and for baked files. The result is ASCII, so a compiler's
 * code page does not change it, and it holds no trigraph. */
#ifndef DV_SUPPORT_C_LITERAL_H
#define DV_SUPPORT_C_LITERAL_H

#include <devian/memory.h>

DV_BEGIN_DECLS

/* In bytes. Even written as escapes, such a literal is within every compiler's limit. */
enum { LONGEST_C_LITERAL = 1000 };

/* Both end the process if memory runs out. */
void append_c_literal(dv_buffer *out, const char *bytes, size_t size);

/* Initializes a char array with the bytes and a terminator, however many they are. */
void append_c_array(dv_buffer *out, const char *bytes, size_t size);

DV_END_DECLS

#endif
