/* From text to one value's slot: the conversions and checks that JSON, DFF and sheets share.
 * Each fills builder->error and returns false on failure. */
#ifndef DV_MESSAGE_SCALAR_H
#define DV_MESSAGE_SCALAR_H

#include "message/message.h"
#include "text/number.h"

/* Stores `value` if it fits `kind`, one of the four integer kinds. Sets no error. */
static inline bool dv_store_integer(dv_kind kind, dv_integer value, void *slot) {
    bool is_wide = kind == DV_KIND_INT64 || kind == DV_KIND_UINT64;
    uint64_t most = is_wide ? UINT64_MAX : UINT32_MAX;
    if (kind == DV_KIND_INT32 || kind == DV_KIND_INT64)
        most = most / 2 + value.negative;
    else if (value.negative)
        most = 0;
    if (value.magnitude > most)
        return false;
    uint64_t bits = value.negative ? 0 - value.magnitude : value.magnitude;
    if (is_wide)
        *(uint64_t *)slot = bits;
    else
        *(uint32_t *)slot = (uint32_t)bits;
    return true;
}

/* A decimal number (see text/number.h) into an integer, float or double slot. */
bool dv_read_number(const dv_builder *builder, dv_kind kind, const char *text, size_t size,
                    void *slot);

/* Refuses bad UTF-8 and NUL. */
bool dv_check_string(const char *text, size_t size, dv_error *error);
bool dv_fail_nul(dv_error *error, const char *text, size_t size);

/* Checks, and copies into the arena. */
bool dv_read_string(const dv_builder *builder, const char *text, size_t size, void *slot);

/* Base64 into a bytes slot. */
bool dv_read_base64(const dv_builder *builder, const char *text, size_t size, void *slot);

/* An enum's name; the error offers the nearest one. */
bool dv_read_enum_name(const dv_builder *builder, const dv_enum *type, const char *text,
                       size_t size, void *slot);

/* An enum's number, which needs allow_enum_numbers and must have a name. */
bool dv_read_enum_number(const dv_builder *builder, const dv_enum *type, const char *text,
                         size_t size, void *slot);

bool dv_fail_unnamed_number(dv_error *error, const dv_enum *type, int32_t number);

/* Refuses what a Timestamp or Duration, whichever `type` is, cannot be. */
bool dv_check_time(const dv_message *type, int64_t seconds, int32_t nanos, dv_error *error);

/* A new Timestamp or Duration, checked, into a message slot. */
bool dv_store_time(const dv_builder *builder, const dv_message *type, int64_t seconds,
                   int32_t nanos, void *slot);

#endif
