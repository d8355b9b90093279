/* UTF-8 validation, a vector at a time, by the method of Keiser and Lemire: three look-ups by
 * nibble each give the faults that a pair of neighbouring bytes might be, and a fault that all
 * three agree on is real. */
#include "base/simd.h"

#include "base/utf8.h"

#if defined(DV_SSE2) && defined(__GNUC__)
#define DV_AVX2 1
#include <immintrin.h>
#endif

#if defined(DV_AVX2) || defined(DV_NEON)

enum {
    CUT = 1 << 0,        /* a lead byte, then no continuation */
    STRAY = 1 << 1,      /* ASCII, then a continuation */
    LONG_2 = 1 << 2,     /* C0 or C1 */
    LONG_3 = 1 << 3,     /* E0, then 80 to 9F */
    SURROGATE = 1 << 4,  /* ED, then A0 to BF */
    BAD_4_LOW = 1 << 5,  /* F0, or F5 and up, then 80 to 8F */
    BAD_4_HIGH = 1 << 6, /* F4 and up, then 90 to BF */
    CONTINUED = 1 << 7,  /* two continuations: right only after a lead of three or four */
    ANY = CUT | STRAY | CONTINUED,
    TAIL = STRAY | LONG_2 | CONTINUED,
    BAD_4 = BAD_4_LOW | BAD_4_HIGH
};

/* clang-format off */
static const uint8_t by_first_high[16] = {
    STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY, STRAY,
    CONTINUED, CONTINUED, CONTINUED, CONTINUED,
    CUT | LONG_2, CUT, CUT | LONG_3 | SURROGATE, CUT | BAD_4};
static const uint8_t by_first_low[16] = {
    ANY | LONG_2 | LONG_3 | BAD_4_LOW, ANY | LONG_2, ANY, ANY,
    ANY | BAD_4_HIGH, ANY | BAD_4, ANY | BAD_4, ANY | BAD_4,
    ANY | BAD_4, ANY | BAD_4, ANY | BAD_4, ANY | BAD_4,
    ANY | BAD_4, ANY | BAD_4 | SURROGATE, ANY | BAD_4, ANY | BAD_4};
static const uint8_t by_second_high[16] = {
    CUT, CUT, CUT, CUT, CUT, CUT, CUT, CUT,
    TAIL | LONG_3 | BAD_4_LOW, TAIL | LONG_3 | BAD_4_HIGH,
    TAIL | SURROGATE | BAD_4_HIGH, TAIL | SURROGATE | BAD_4_HIGH,
    CUT, CUT, CUT, CUT};
/* clang-format on */

enum { STEP = 32, LOOK_BACK = 3 };

#if defined(DV_AVX2)
#define AVX2 __attribute__((target("avx2")))

static AVX2 inline __m256i look_up(const uint8_t *table, __m256i nibbles) {
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               _mm256_and_si256(nibbles, _mm256_set1_epi8(0x0F)));
}

/* `size` is a multiple of STEP, and LOOK_BACK bytes lie before `text`. */
static AVX2 bool steps_are_valid(const uint8_t *text, size_t size) {
    __m256i faults = _mm256_setzero_si256();
    for (const uint8_t *at = text; at < text + size; at += STEP) {
        __m256i first = _mm256_loadu_si256((const void *)(at - 1));
        __m256i second = _mm256_loadu_si256((const void *)at);
        __m256i pair = _mm256_and_si256(look_up(by_first_high, _mm256_srli_epi16(first, 4)),
                                        look_up(by_first_low, first));
        pair = _mm256_and_si256(pair, look_up(by_second_high, _mm256_srli_epi16(second, 4)));
        __m256i third = _mm256_subs_epu8(_mm256_loadu_si256((const void *)(at - 2)),
                                         _mm256_set1_epi8(0xE0 - CONTINUED));
        __m256i fourth = _mm256_subs_epu8(_mm256_loadu_si256((const void *)(at - 3)),
                                          _mm256_set1_epi8(0xF0 - CONTINUED));
        __m256i expected =
            _mm256_and_si256(_mm256_or_si256(third, fourth), _mm256_set1_epi8(INT8_MIN));
        faults = _mm256_or_si256(faults, _mm256_xor_si256(pair, expected));
    }
    return _mm256_testz_si256(faults, faults);
}

static bool has_vectors(void) {
    return __builtin_cpu_supports("avx2");
}
#else
static bool steps_are_valid(const uint8_t *text, size_t size) {
    uint8x16_t faults = vdupq_n_u8(0);
    for (const uint8_t *at = text; at < text + size; at += DV_VECTOR_BYTES) {
        uint8x16_t first = vld1q_u8(at - 1);
        uint8x16_t pair =
            vandq_u8(vqtbl1q_u8(vld1q_u8(by_first_high), vshrq_n_u8(first, 4)),
                     vqtbl1q_u8(vld1q_u8(by_first_low), vandq_u8(first, vdupq_n_u8(0x0F))));
        pair = vandq_u8(pair, vqtbl1q_u8(vld1q_u8(by_second_high), vshrq_n_u8(vld1q_u8(at), 4)));
        uint8x16_t third = vqsubq_u8(vld1q_u8(at - 2), vdupq_n_u8(0xE0 - CONTINUED));
        uint8x16_t fourth = vqsubq_u8(vld1q_u8(at - 3), vdupq_n_u8(0xF0 - CONTINUED));
        uint8x16_t expected = vandq_u8(vorrq_u8(third, fourth), vdupq_n_u8(CONTINUED));
        faults = vorrq_u8(faults, veorq_u8(pair, expected));
    }
    return vmaxvq_u8(faults) == 0;
}

static bool has_vectors(void) {
    return true;
}
#endif

/* The first and last steps run on copies among zeros, so that nothing outside `text` is read, and
 * a character that the end cuts short shows. `size` is at least STEP. */
static bool is_utf8_by_vectors(const uint8_t *text, size_t size) {
    size_t whole = size - size % STEP;
    uint8_t head[LOOK_BACK + STEP] = {0};
    uint8_t tail[LOOK_BACK + STEP] = {0};
    memcpy(head + LOOK_BACK, text, STEP);
    memcpy(tail, text + whole - LOOK_BACK, LOOK_BACK + size - whole);
    return steps_are_valid(head + LOOK_BACK, STEP) && steps_are_valid(text + STEP, whole - STEP) &&
           steps_are_valid(tail + LOOK_BACK, STEP);
}
#endif

bool dv_is_utf8(const char *text, size_t size) {
#if defined(DV_AVX2) || defined(DV_NEON)
    if (size >= STEP && has_vectors())
        return is_utf8_by_vectors((const uint8_t *)text, size);
#endif
    return dv_utf8_valid_prefix(text, size) == size;
}
