/* The fast path's numbers and strings. Each function takes the position of a value and returns the
 * position after it, or NULL to decline. What follows the value is the caller's to check. */
#ifndef DV_JSON_FAST_PATH_SCALARS_H
#define DV_JSON_FAST_PATH_SCALARS_H

#include "base/simd.h"
#include "text/ascii.h"
#include "text/unicode.h"
#include "json/fast_path.h"
#include "json/lexical.h"
#include "json/quoted.h"

static const uint32_t dv_fast_path_powers[] = {1,      10,      100,      1000,     10000,
                                               100000, 1000000, 10000000, 100000000};

/* A newline is not a space here: it ends the row, and so bounds every scan. */
static DV_ALWAYS_INLINE const char *dv_fast_path_spaces(const char *at) {
    while (DV_UNLIKELY((unsigned char)*at <= ' ') && (*at == ' ' || *at == '\t' || *at == '\r'))
        at++;
    return at;
}

/* Reads up to eight digits without a branch, as their count is what a CPU cannot predict. */
static DV_ALWAYS_INLINE unsigned dv_fast_path_digits(const char *at, uint64_t *value) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word = dv_load_word(at) ^ (ones * '0');
    uint64_t others = ((word + ones * (0x80 - 10)) | word) & (ones * 0x80);
    unsigned count = others ? dv_lowest_bit(others) / 8 : 8;
    word <<= (64 - 8 * count) % 64;
    word = (word * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    *value = (word * (UINT64_C(10000) << 32 | 1)) >> 32;
    return count;
}

/* The digits after the first eight, which are in *value. */
static inline const char *dv_fast_path_more_digits(const char *at, uint64_t *value) {
    uint64_t more;
    unsigned count = dv_fast_path_digits(at, &more);
    if (count == 0)
        return at;
    *value = *value * dv_fast_path_powers[count] + more;
    if (count < 8)
        return at + count;
    count = dv_fast_path_digits(at + 8, &more);
    if (count == 0)
        return at + 8;
    if (count > 4 || (count == 4 && *value > (UINT64_MAX - more) / 10000))
        return NULL;
    *value = *value * dv_fast_path_powers[count] + more;
    return at + 8 + count;
}

/* Digits without a leading zero, after an optional minus. */
static DV_ALWAYS_INLINE const char *dv_fast_path_whole(const char *at, dv_integer *value) {
    value->negative = false;
    unsigned count = dv_fast_path_digits(at, &value->magnitude);
    if (DV_UNLIKELY(count == 0)) {
        if (*at != '-' || (count = dv_fast_path_digits(++at, &value->magnitude)) == 0)
            return NULL;
        value->negative = true;
    }
    /* One comparison, as two branches would each be a guess. */
    if (DV_UNLIKELY((unsigned)(*at == '0') * count > 1))
        return NULL;
    return DV_LIKELY(count < 8) ? at + count : dv_fast_path_more_digits(at + 8, &value->magnitude);
}

static DV_ALWAYS_INLINE const char *dv_fast_path_integer(const char *at, dv_kind kind, void *slot) {
    dv_integer value;
    at = dv_fast_path_whole(at, &value);
    return DV_LIKELY(at && dv_store_integer(kind, value, slot)) ? at : NULL;
}

static DV_ALWAYS_INLINE const char *dv_fast_path_wide_integer(const char *at, dv_kind kind,
                                                              void *slot) {
    bool is_quoted = *at == '"';
    dv_integer value;
    at = dv_fast_path_whole(at + is_quoted, &value);
    if (!at || !(is_quoted ? *at == '"' : dv_json_is_safe_integer(value)))
        return NULL;
    return dv_store_integer(kind, value, slot) ? at + is_quoted : NULL;
}

static DV_NOINLINE DV_MAYBE_UNUSED const char *
dv_fast_path_any_real(const dv_fast_path *fast_path, const char *at, dv_kind kind, void *slot) {
    size_t size = dv_json_number_length(at, fast_path->end);
    return size && dv_read_number(&fast_path->builder, kind, at, size, slot) ? at + size : NULL;
}

static DV_ALWAYS_INLINE const char *dv_fast_path_real(const dv_fast_path *fast_path,
                                                      const char *start, dv_kind kind, void *slot) {
    dv_integer digits;
    unsigned decimals = 0;
    const char *at = dv_fast_path_whole(start, &digits);
    if (DV_UNLIKELY(!at || digits.magnitude > UINT32_MAX))
        return dv_fast_path_any_real(fast_path, start, kind, slot);
    if (*at == '.') {
        uint64_t fraction;
        decimals = dv_fast_path_digits(at + 1, &fraction);
        if (DV_UNLIKELY(decimals == 0 || decimals == 8))
            return dv_fast_path_any_real(fast_path, start, kind, slot);
        digits.magnitude = digits.magnitude * dv_fast_path_powers[decimals] + fraction;
        at += 1 + decimals;
    }
    bool is_exact = kind == DV_KIND_FLOAT
                        ? dv_short_decimal_to_float(digits.magnitude, decimals, slot)
                        : dv_short_decimal_to_double(digits.magnitude, decimals, slot);
    if (DV_UNLIKELY(!is_exact || (*at | ' ') == 'e'))
        return dv_fast_path_any_real(fast_path, start, kind, slot);
    if (digits.negative && kind == DV_KIND_FLOAT)
        *(float *)slot = -*(float *)slot;
    else if (digits.negative)
        *(double *)slot = -*(double *)slot;
    return at;
}

static DV_ALWAYS_INLINE const char *dv_fast_path_bool(const char *at, void *slot) {
    /* Both end in four bytes that are checked alike, which takes no branch. */
    size_t is_false = *at == 'f';
    *(protobuf_c_boolean *)slot = !is_false;
    return memcmp(at + is_false, &"truealse"[4 * is_false], 4) == 0 ? at + 4 + is_false : NULL;
}

/* From inside a string to its first quote, backslash or control character. */
static DV_ALWAYS_INLINE const char *dv_fast_path_plain_run(const char *at) {
    unsigned plain;
    while ((plain = dv_find_special(at)) == DV_VECTOR_BYTES)
        at += DV_VECTOR_BYTES;
    return at + plain;
}

/* From inside a string to its closing quote; or to a control character, if one comes first. */
static DV_ALWAYS_INLINE const char *dv_fast_path_string_end(const char *at) {
    at = dv_fast_path_plain_run(at);
    while (DV_UNLIKELY(*at == '\\') && at[1] != '\n')
        at = dv_fast_path_plain_run(at + 2);
    return at;
}

/* Reads the escape at `at`. Declines a control character, and what no string may hold. */
static DV_ALWAYS_INLINE const char *dv_fast_path_escape(const dv_fast_path *fast_path,
                                                        const char *at, uint32_t *code_point) {
    *code_point = 0;
    at += *at == '\\' ? dv_json_read_escape(at, fast_path->end, code_point) : 0;
    return *code_point == 0 || *code_point == DV_LONE_SURROGATE ? NULL : at;
}

/* The room that copying a string may write over, beyond the string. */
#define DV_FAST_PATH_STRING_ROOM (2 * DV_VECTOR_BYTES + 4)

/* Copies a string's content while scanning it. Sets *out past the terminator, or to NULL if there
 * was no room before `limit`. */
static DV_ALWAYS_INLINE const char *dv_fast_path_copy_string(const dv_fast_path *fast_path,
                                                             const char *at, char **out,
                                                             const char *limit) {
    for (char *to = *out;;) {
        if (DV_UNLIKELY((uintptr_t)limit - (uintptr_t)to < DV_FAST_PATH_STRING_ROOM)) {
            *out = NULL;
            return NULL;
        }
        unsigned plain = dv_find_special_in_two(at);
        memcpy(to, at, 2 * DV_VECTOR_BYTES);
        if (plain == 2 * DV_VECTOR_BYTES) {
            at += 2 * DV_VECTOR_BYTES;
            to += 2 * DV_VECTOR_BYTES;
            continue;
        }
        at += plain;
        to += plain;
        if (DV_LIKELY(*at == '"')) {
            *to = '\0';
            *out = to + 1;
            return at + 1;
        }
        uint32_t code_point;
        if (!(at = dv_fast_path_escape(fast_path, at, &code_point)))
            return NULL;
        to = dv_utf8_encode(to, code_point);
    }
}

/* For a string that does not fit the arena's chunk: measures it, then copies it. */
static DV_NOINLINE DV_MAYBE_UNUSED const char *
dv_fast_path_measured_string(const dv_fast_path *fast_path, const char *at, dv_arena *arena,
                             void *slot) {
    size_t room = (size_t)(dv_fast_path_string_end(at) - at) + DV_FAST_PATH_STRING_ROOM;
    char *out = dv_arena_alloc(arena, room);
    dv_slot_set_pointer(slot, out);
    return out ? dv_fast_path_copy_string(fast_path, at, &out, out + room) : NULL;
}

static DV_ALWAYS_INLINE const char *dv_fast_path_string(dv_fast_path *fast_path, const char *at,
                                                        void *slot) {
    dv_arena *arena = fast_path->builder.arena;
    char *out = arena->cursor;
    if (DV_UNLIKELY(*at != '"'))
        return NULL;
    dv_slot_set_pointer(slot, out);
    const char *after = dv_fast_path_copy_string(fast_path, at + 1, &out, arena->limit);
    if (DV_UNLIKELY(!out))
        return dv_fast_path_measured_string(fast_path, at + 1, arena, slot);
    arena->cursor = out;
    return after;
}

#endif
