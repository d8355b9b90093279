/* Standard, padded base64. */
#include "text/base64.h"

#include "base/simd.h"

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/* Each character's six bits. The others are negative, so one test covers a whole group. */
enum { NO = -1, SP = -2 };

/* clang-format off */
static const int16_t sextets[256] = {
    NO, NO, NO, NO, NO, NO, NO, NO, NO, SP, SP, NO, NO, SP, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    SP, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, 62, NO, NO, NO, 63,
    52, 53, 54, 55, 56, 57, 58, 59, 60, 61, NO, NO, NO, NO, NO, NO,
    NO,  0,  1,  2,  3,  4,  5,  6,  7,  8,  9, 10, 11, 12, 13, 14,
    15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, NO, NO, NO, NO, NO,
    NO, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40,
    41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
    NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO, NO,
};
/* clang-format on */

static inline void encode_group(char *out, uint32_t group) {
    out[0] = alphabet[group >> 18];
    out[1] = alphabet[group >> 12 & 63];
    out[2] = alphabet[group >> 6 & 63];
    out[3] = alphabet[group & 63];
}

char *dv_base64_encode(char *out, const void *bytes, size_t size) {
    const uint8_t *in = bytes;
    for (; size >= 3; size -= 3, in += 3, out += 4)
        encode_group(out, (uint32_t)in[0] << 16 | (uint32_t)in[1] << 8 | in[2]);
    if (size == 0)
        return out;
    encode_group(out, (uint32_t)in[0] << 16 | (size == 2 ? (uint32_t)in[1] << 8 : 0));
    if (size == 1)
        out[2] = '=';
    out[3] = '=';
    return out + 4;
}

typedef struct decoder {
    const uint8_t *text;
    size_t size;
    size_t at;
    uint8_t *out;
    bool skip_spaces;
} decoder;

static inline void store_group(uint8_t *out, uint32_t group) {
    out[0] = (uint8_t)(group >> 16);
    out[1] = (uint8_t)(group >> 8);
    out[2] = (uint8_t)group;
}

/* Takes groups of four until one holds a space, padding or a fault. */
static void decode_plain_groups(decoder *state) {
    const uint8_t *text = state->text;
    size_t used =
        dv_decode_base64_steps(state->out, (const char *)text + state->at, state->size - state->at);
    uint8_t *out = state->out + used / 4 * 3;
    size_t at = state->at + used;
    for (size_t left = (state->size - at) / 4; left > 0; left--, at += 4, out += 3) {
        uint32_t group = (uint32_t)sextets[text[at]] << 18 | (uint32_t)sextets[text[at + 1]] << 12 |
                         (uint32_t)sextets[text[at + 2]] << 6 | (uint32_t)sextets[text[at + 3]];
        if (group >> 24)
            break;
        store_group(out, group);
    }
    state->at = at;
    state->out = out;
}

static bool has_more(decoder *state) {
    while (state->skip_spaces && state->at < state->size && sextets[state->text[state->at]] == SP)
        state->at++;
    return state->at < state->size;
}

/* Takes one group a character at a time. A padded one must be the last. */
static bool decode_odd_group(decoder *state) {
    uint32_t group = 0;
    unsigned padding = 0;
    for (unsigned i = 0; i < 4; i++, state->at++) {
        if (!has_more(state))
            return false;
        uint8_t character = state->text[state->at];
        int sextet = sextets[character];
        group <<= 6;
        if (character == '=' && i >= 2)
            padding++;
        else if (sextet >= 0 && padding == 0)
            group += (uint32_t)sextet;
        else
            return false;
    }
    store_group(state->out, group);
    state->out += 3 - padding;
    return padding == 0 || !has_more(state);
}

bool dv_base64_decode(uint8_t *out, const char *text, size_t size, bool skip_spaces,
                      size_t *result) {
    decoder state = {(const uint8_t *)text, size, 0, NULL, skip_spaces};
    state.out = out;
    for (decode_plain_groups(&state); has_more(&state); decode_plain_groups(&state)) {
        if (!decode_odd_group(&state)) {
            *result = state.at;
            return false;
        }
    }
    *result = (size_t)(state.out - out);
    return true;
}
