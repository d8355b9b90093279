/* How large a deflate stream is when unpacked, at the cost of its packed size. */
#ifndef DV_SHEET_DEFLATE_SIZE_H
#define DV_SHEET_DEFLATE_SIZE_H

#include <stddef.h>
#include <stdint.h>

/* Stops counting once past `most`. A damaged stream counts up to its fault, which is left to the
 * inflater to name. */
uint64_t sheet_deflate_size(const uint8_t *packed, size_t size, uint64_t most);

#endif
