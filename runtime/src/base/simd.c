/* Checking UTF-8 and decoding base64, a vector at a time. UTF-8 is by the method of Keiser and
 * Lemire: three look-ups by nibble each give the faults that a pair of neighbouring bytes might be,
 * and a fault that all three agree on is real. Base64 is by that of Mula and Lemire. */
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

/* The faults of 32 bytes, given those that lie one, two and three places before them. */
static AVX2 inline __m256i faults_of(__m256i bytes, __m256i one_back, __m256i two_back,
                                     __m256i three_back) {
    __m256i pair = _mm256_and_si256(look_up(by_first_high, _mm256_srli_epi16(one_back, 4)),
                                    look_up(by_first_low, one_back));
    pair = _mm256_and_si256(pair, look_up(by_second_high, _mm256_srli_epi16(bytes, 4)));
    __m256i third = _mm256_subs_epu8(two_back, _mm256_set1_epi8(0xE0 - CONTINUED));
    __m256i fourth = _mm256_subs_epu8(three_back, _mm256_set1_epi8(0xF0 - CONTINUED));
    __m256i expected = _mm256_and_si256(_mm256_or_si256(third, fourth), _mm256_set1_epi8(INT8_MIN));
    return _mm256_xor_si256(pair, expected);
}

static AVX2 inline __m256i load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const void *)bytes);
}

/* `size` is a multiple of STEP, and LOOK_BACK bytes lie before `text`. */
static AVX2 bool steps_are_valid(const uint8_t *text, size_t size) {
    __m256i faults = _mm256_setzero_si256();
    for (const uint8_t *at = text; at < text + size; at += STEP)
        faults =
            _mm256_or_si256(faults, faults_of(load(at), load(at - 1), load(at - 2), load(at - 3)));
    return _mm256_testz_si256(faults, faults);
}

/* What follows the text is masked to zeros, so that a character that the end cuts short shows. */
static AVX2 bool is_c_string_by_vectors(const uint8_t *text, size_t size) {
    const __m256i zeros = _mm256_setzero_si256();
    const __m256i places = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                              0x1716151413121110, 0x1F1E1D1C1B1A1918);
    __m256i faults = zeros;
    __m256i before = zeros;
    for (size_t at = 0; at <= size; at += STEP) {
        size_t left = size - at < STEP ? size - at : STEP;
        __m256i inside = _mm256_cmpgt_epi8(_mm256_set1_epi8((char)left), places);
        __m256i bytes = _mm256_and_si256(load(text + at), inside);
        __m256i across = _mm256_permute2x128_si256(before, bytes, 0x21);
        faults = _mm256_or_si256(faults, _mm256_and_si256(_mm256_cmpeq_epi8(bytes, zeros), inside));
        faults = _mm256_or_si256(faults, faults_of(bytes, _mm256_alignr_epi8(bytes, across, 15),
                                                   _mm256_alignr_epi8(bytes, across, 14),
                                                   _mm256_alignr_epi8(bytes, across, 13)));
        before = bytes;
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

bool dv_is_padded_c_string(const char *text, size_t size) {
#if defined(DV_AVX2)
    if (has_vectors())
        return is_c_string_by_vectors((const uint8_t *)text, size);
#endif
    return dv_is_utf8(text, size) && !memchr(text, '\0', size);
}

#if defined(DV_AVX2) || defined(DV_NEON)

/* The rows of the ASCII table, by the columns that base64 uses in them. */
enum {
    SIGNS = 1 << 0,         /* 2B and 2F */
    DIGITS = 1 << 1,        /* 30 to 39 */
    EARLY_LETTERS = 1 << 2, /* 41 to 4F, 61 to 6F */
    LATE_LETTERS = 1 << 3,  /* 50 to 5A, 70 to 7A */
    LETTERS = EARLY_LETTERS | LATE_LETTERS,
    BOTH = DIGITS | LETTERS
};

/* A character is base64 if its row and its column share a bit. Adding its row's offset gives its
 * value; the slash, which shares a row with the plus, takes the offset of the row before. */
/* clang-format off */
static const uint8_t base64_rows[16] = {
    0, 0, SIGNS, DIGITS, EARLY_LETTERS, LATE_LETTERS, EARLY_LETTERS, LATE_LETTERS};
static const uint8_t base64_columns[16] = {
    DIGITS | LATE_LETTERS, BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, BOTH, LETTERS,
    SIGNS | EARLY_LETTERS, EARLY_LETTERS, EARLY_LETTERS, EARLY_LETTERS, SIGNS | EARLY_LETTERS};
static const uint8_t base64_offsets[16] = {
    0, 63 - '/', 62 - '+', 52 - '0', 256 - 'A', 256 - 'A', 256 + 26 - 'a', 256 + 26 - 'a'};
/* clang-format on */

#if defined(DV_AVX2)
static AVX2 size_t decode_steps(uint8_t *out, const uint8_t *text, size_t size) {
    static const uint8_t byte_order[16] = {2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12};
    const __m256i order = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)byte_order));
    size_t at = 0;
    for (; size - at >= STEP; at += STEP, out += STEP / 4 * 3) {
        __m256i letters = _mm256_loadu_si256((const void *)(text + at));
        __m256i rows = _mm256_srli_epi16(letters, 4);
        __m256i shared =
            _mm256_and_si256(look_up(base64_rows, rows), look_up(base64_columns, letters));
        if (_mm256_movemask_epi8(_mm256_cmpeq_epi8(shared, _mm256_setzero_si256())))
            break;
        rows = _mm256_add_epi8(rows, _mm256_cmpeq_epi8(letters, _mm256_set1_epi8('/')));
        __m256i values = _mm256_add_epi8(letters, look_up(base64_offsets, rows));
        __m256i pairs = _mm256_maddubs_epi16(values, _mm256_set1_epi16(1 << 8 | 1 << 6));
        __m256i groups = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 1 << 12));
        __m256i bytes = _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(groups, order),
                                                    _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
        _mm_storeu_si128((void *)out, _mm256_castsi256_si128(bytes));
        _mm_storel_epi64((void *)(out + 16), _mm256_extracti128_si256(bytes, 1));
    }
    return at;
}
#else
static size_t decode_steps(uint8_t *out, const uint8_t *text, size_t size) {
    const size_t step = 4 * DV_VECTOR_BYTES;
    size_t at = 0;
    for (; size - at >= step; at += step, out += step / 4 * 3) {
        uint8x16x4_t values = vld4q_u8(text + at);
        uint8x16_t are_base64 = vdupq_n_u8(0xFF);
        for (size_t i = 0; i < 4; i++) {
            uint8x16_t letters = values.val[i];
            uint8x16_t rows = vshrq_n_u8(letters, 4);
            uint8x16_t columns = vandq_u8(letters, vdupq_n_u8(0x0F));
            are_base64 =
                vandq_u8(are_base64, vtstq_u8(vqtbl1q_u8(vld1q_u8(base64_rows), rows),
                                              vqtbl1q_u8(vld1q_u8(base64_columns), columns)));
            rows = vaddq_u8(rows, vceqq_u8(letters, vdupq_n_u8('/')));
            values.val[i] = vaddq_u8(letters, vqtbl1q_u8(vld1q_u8(base64_offsets), rows));
        }
        if (vminvq_u8(are_base64) == 0)
            break;
        uint8x16x3_t bytes;
        bytes.val[0] = vorrq_u8(vshlq_n_u8(values.val[0], 2), vshrq_n_u8(values.val[1], 4));
        bytes.val[1] = vorrq_u8(vshlq_n_u8(values.val[1], 4), vshrq_n_u8(values.val[2], 2));
        bytes.val[2] = vorrq_u8(vshlq_n_u8(values.val[2], 6), values.val[3]);
        vst3q_u8(out, bytes);
    }
    return at;
}
#endif

size_t dv_decode_base64_steps(uint8_t *out, const char *text, size_t size) {
    return size >= STEP && has_vectors() ? decode_steps(out, (const uint8_t *)text, size) : 0;
}

#else

/* NOLINTNEXTLINE(readability-non-const-parameter): the twins write to it. */
size_t dv_decode_base64_steps(uint8_t *out, const char *text, size_t size) {
    (void)out, (void)text, (void)size;
    return 0;
}

#endif
