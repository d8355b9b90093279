/* Protobuf's integers of seven bits a byte, least significant first. */
#ifndef DV_BASE_VARINT_H
#define DV_BASE_VARINT_H

#include <stddef.h>
#include <stdint.h>

#define DV_VARINT32_ROOM 5

typedef enum dv_varint_status { DV_VARINT_OK, DV_VARINT_CUT, DV_VARINT_TOO_LONG } dv_varint_status;

/* Reads a value of at most `bits`, in no more bytes than those need, and moves *at past it. */
static inline dv_varint_status dv_varint_read(const char **at, const char *end, unsigned bits,
                                              uint64_t *value) {
    const char *next = *at;
    *value = 0;
    for (unsigned shift = 0; next != end; shift += 7) {
        uint64_t byte = (uint8_t)*next++;
        if (shift + 7 > bits && byte >> (bits - shift) != 0)
            return DV_VARINT_TOO_LONG;
        *value |= (byte & 0x7F) << shift;
        if (byte < 0x80) {
            *at = next;
            return DV_VARINT_OK;
        }
    }
    return DV_VARINT_CUT;
}

/* Returns the end of what it wrote. */
static inline char *dv_varint_write(char *out, uint32_t value) {
    for (; value >= 0x80; value >>= 7)
        *out++ = (char)((value & 0x7F) | 0x80);
    *out = (char)value;
    return out + 1;
}

#endif
