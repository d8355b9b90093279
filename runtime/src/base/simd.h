/* All of the runtime's vector code is here and in simd.c: SSE2 or NEON where every CPU of the
 * target has it, AVX2 chosen at run time, and a portable twin of each, which DV_PORTABLE selects.
 * A function reads exactly the bytes that it says; callers see to it that they exist. */
#ifndef DV_BASE_SIMD_H
#define DV_BASE_SIMD_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if !defined(DV_PORTABLE) && (defined(__SSE2__) || defined(_M_X64)) && !defined(_M_ARM64EC)
#define DV_SSE2 1
#include <emmintrin.h>
#elif !defined(DV_PORTABLE) && defined(__AARCH64EL__) && defined(__ARM_NEON)
#define DV_NEON 1
#include <arm_neon.h>
#endif

#define DV_VECTOR_BYTES 16U

/* `bits` is not 0. */
static inline unsigned dv_lowest_bit(uint64_t bits) {
#if defined(__GNUC__) && !defined(DV_PORTABLE)
    return (unsigned)__builtin_ctzll(bits);
#else
    /* The bits below the lowest, counted in pairs, nibbles and bytes. */
    uint64_t below = ~bits & (bits - 1);
    below -= (below >> 1) & UINT64_C(0x5555555555555555);
    below = (below & UINT64_C(0x3333333333333333)) + ((below >> 2) & UINT64_C(0x3333333333333333));
    below = (below + (below >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (unsigned)((below * UINT64_C(0x0101010101010101)) >> 56);
#endif
}

/* Eight bytes, the first one lowest on any CPU. */
static inline uint64_t dv_load_word(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Whether JSON must escape the byte. */
static inline bool dv_is_special(char c) {
    return (unsigned char)c < ' ' || c == '"' || c == '\\';
}

/* The top bit of the first byte of `word` that JSON must escape, and maybe of later ones. */
static inline uint64_t dv_word_specials(uint64_t word) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t quotes = (word ^ (ones * '"')) - ones;
    uint64_t backslashes = (word ^ (ones * '\\')) - ones;
    return (quotes | backslashes | (word - ones * ' ')) & ~word & (ones * 0x80);
}

#if defined(DV_NEON)
/* Four bits for each byte of a comparison's result. */
static inline uint64_t dv_neon_nibbles(uint8x16_t matches) {
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(matches), 4)), 0);
}
#endif

#if defined(DV_SSE2)
/* A bit for each of 16 bytes that JSON must escape. Flipping bit 1 moves the quote next to the
 * control characters, and keeps those below it. */
static inline uint64_t dv_sse2_specials(const char *text) {
    __m128i bytes = _mm_loadu_si128((const void *)text);
    __m128i flipped = _mm_xor_si128(bytes, _mm_set1_epi8(2));
    __m128i low = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(' ')), flipped);
    __m128i special = _mm_or_si128(low, _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')));
    return (unsigned)_mm_movemask_epi8(special);
}
#endif

/* Where in 16 bytes the first quote, backslash or control character is; 16 if there is none. */
static inline unsigned dv_find_special(const char *text) {
#if defined(DV_SSE2)
    return dv_lowest_bit(dv_sse2_specials(text) | 1U << DV_VECTOR_BYTES);
#elif defined(DV_NEON)
    uint8x16_t bytes = vld1q_u8((const uint8_t *)text);
    uint8x16_t low = vcleq_u8(veorq_u8(bytes, vdupq_n_u8(2)), vdupq_n_u8(' '));
    uint64_t special = dv_neon_nibbles(vorrq_u8(low, vceqq_u8(bytes, vdupq_n_u8('\\'))));
    return special ? dv_lowest_bit(special) / 4 : DV_VECTOR_BYTES;
#else
    uint64_t special = dv_word_specials(dv_load_word(text));
    if (special)
        return dv_lowest_bit(special) / 8;
    special = dv_word_specials(dv_load_word(text + 8));
    return special ? 8 + dv_lowest_bit(special) / 8 : DV_VECTOR_BYTES;
#endif
}

/* The same in 32 bytes. */
static inline unsigned dv_find_special_in_two(const char *text) {
#if defined(DV_SSE2)
    uint64_t second = dv_sse2_specials(text + DV_VECTOR_BYTES) | 1U << DV_VECTOR_BYTES;
    return dv_lowest_bit(dv_sse2_specials(text) | second << DV_VECTOR_BYTES);
#else
    unsigned first = dv_find_special(text);
    return first < DV_VECTOR_BYTES ? first : first + dv_find_special(text + DV_VECTOR_BYTES);
#endif
}

/* Whether 16 bytes of `text`, ANDed with those of `mask`, equal those of `wanted`. */
static inline bool dv_equal_under_mask(const char *text, const char *mask, const char *wanted) {
#if defined(DV_SSE2)
    __m128i masked =
        _mm_and_si128(_mm_loadu_si128((const void *)text), _mm_loadu_si128((const void *)mask));
    return _mm_movemask_epi8(_mm_cmpeq_epi8(masked, _mm_loadu_si128((const void *)wanted))) ==
           0xFFFF;
#else
    uint64_t low = (dv_load_word(text) & dv_load_word(mask)) ^ dv_load_word(wanted);
    uint64_t high = (dv_load_word(text + 8) & dv_load_word(mask + 8)) ^ dv_load_word(wanted + 8);
    return (low | high) == 0;
#endif
}

/* Whether all `size` bytes are well-formed UTF-8. */
bool dv_is_utf8(const char *text, size_t size);

/* Whether they also hold no NUL. Reads up to 32 bytes past the end. */
bool dv_is_padded_c_string(const char *text, size_t size);

/* Decodes leading groups of base64, up to a step that holds any other character or is too near the
 * end, and returns the characters used: none without vectors. `out` may be `text`. */
size_t dv_decode_base64_steps(uint8_t *out, const char *text, size_t size);

#endif
