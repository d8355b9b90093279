/* From a row stream to base64, bare or in a Unity text asset. */
#include "base/error.h"
#include "pb64/dvgb.h"
#include "text/ascii.h"
#include "text/base64.h"
#include "text/unicode.h"

static const char asset_header[] = "%YAML 1.1\n"
                                   "%TAG !u! tag:unity3d.com,2011:\n"
                                   "--- !u!49 &4900000\n"
                                   "TextAsset:\n"
                                   "  m_ObjectHideFlags: 0\n"
                                   "  m_CorrespondingSourceObject: {fileID: 0}\n"
                                   "  m_PrefabInstance: {fileID: 0}\n"
                                   "  m_PrefabAsset: {fileID: 0}\n"
                                   "  m_Name: ";

/* Whether YAML reads the name as null or a bool. */
static bool is_keyword(const char *name) {
    static const char words[][6] = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
    for (size_t i = 0; i < DV_COUNT(words); i++) {
        size_t at = 0;
        while (words[i][at] && dv_to_lower(name[at]) == (unsigned char)words[i][at])
            at++;
        if (!words[i][at] && !name[at])
            return true;
    }
    return false;
}

/* Whether YAML may read a name that starts with a digit as a number or a date. */
static bool is_numeral(const char *name) {
    if (!dv_is_digit(name[0]))
        return false;
    bool has_radix = name[0] == '0' && name[1] && strchr("xXoObB", name[1]);
    return has_radix || name[strspn(name, "0123456789_.-eE")] == '\0';
}

/* The character at `at`, if YAML takes it only as an escape; else 0. */
static uint32_t unprintable(const char *at, size_t length) {
    uint32_t code_point = dv_utf8_decode(at, length);
    bool is_control = code_point < 0x20 || (code_point >= 0x7F && code_point <= 0x9F);
    bool is_special = code_point == 0x2028 || code_point == 0x2029 || code_point == 0xFEFF ||
                      code_point == 0xFFFE || code_point == 0xFFFF;
    return is_control || is_special ? code_point : 0;
}

static bool is_word_character(char character) {
    int letter = dv_to_lower(character);
    return (uint8_t)character >= 0x80 || character == '_' || (letter >= 'a' && letter <= 'z') ||
           dv_is_digit(character);
}

static bool needs_quotes(const char *name, size_t size) {
    if (!is_word_character(name[0]) || name[size - 1] == ' ' || is_keyword(name) ||
        is_numeral(name))
        return true;
    for (size_t at = 0, length = 0; at < size; at += length) {
        length = dv_utf8_length(name + at, size - at);
        if (unprintable(name + at, length) ||
            (!is_word_character(name[at]) && !strchr(" .-", name[at])))
            return true;
    }
    return false;
}

static bool append_name(dv_buffer *out, const char *name, size_t size) {
    if (!needs_quotes(name, size))
        return dv_buffer_append(out, name, size);
    bool ok = dv_buffer_append_text(out, "\"");
    for (size_t at = 0, length = 0; ok && at < size; at += length) {
        length = dv_utf8_length(name + at, size - at);
        uint32_t escaped = unprintable(name + at, length);
        if (escaped)
            ok = dv_buffer_format(out, "\\u%04X", (unsigned)escaped);
        else if (name[at] == '"' || name[at] == '\\')
            ok = dv_buffer_format(out, "\\%c", name[at]);
        else
            ok = dv_buffer_append(out, name + at, length);
    }
    return ok && dv_buffer_append_text(out, "\"");
}

/* Encodes several runs of bytes as one, into room that is already there. */
typedef struct encoder {
    char *out;
    char held[3];
    size_t n_held;
} encoder;

static void encode_run(encoder *state, const char *bytes, size_t size) {
    size_t room = sizeof state->held - state->n_held;
    size_t taken = size < room ? size : room;
    memcpy(state->held + state->n_held, bytes, taken);
    state->n_held += taken;
    if (taken < room)
        return;
    state->out = dv_base64_encode(state->out, state->held, sizeof state->held);
    bytes += taken;
    size -= taken;
    state->n_held = size % 3;
    state->out = dv_base64_encode(state->out, bytes, size - state->n_held);
    memcpy(state->held, bytes + size - state->n_held, state->n_held);
}

/* With room for a line end. */
static bool reserve_base64(dv_buffer *out, size_t size) {
    return size < SIZE_MAX / 2 && dv_buffer_reserve(out, dv_base64_encoded_size(size) + 1);
}

static void end_text(dv_buffer *out, char *end) {
    *end = '\0';
    out->size = (size_t)(end - out->data);
}

static bool append_container(dv_buffer *out, const dv_buffer *blocks, size_t count) {
    char header[DV_DVGB_HEADER_SIZE];
    size_t size = sizeof header;
    for (size_t i = 0; i < count; i++)
        size += blocks[i].size;
    if (!reserve_base64(out, size))
        return false;
    encoder state = {.out = out->data + out->size};
    dv_dvgb_write_header(header, count);
    encode_run(&state, header, sizeof header);
    for (size_t i = 0; i < count; i++)
        encode_run(&state, blocks[i].data, blocks[i].size);
    end_text(out, dv_base64_encode(state.out, state.held, state.n_held));
    return true;
}

bool dv_stream_to_base64(const char *stream, size_t size, dv_buffer *out, dv_error *error) {
    if (!reserve_base64(out, size))
        return dv_fail_memory(error);
    end_text(out, dv_base64_encode(out->data + out->size, stream, size));
    return true;
}

bool dv_append_asset_header(const char *name, dv_buffer *out, dv_error *error) {
    size_t name_size = strlen(name);
    if (dv_utf8_valid_prefix(name, name_size) != name_size)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the asset's name %s is not UTF-8",
                       dv_quote(name, name_size).text);
    bool ok = dv_buffer_append_text(out, asset_header) && append_name(out, name, name_size) &&
              dv_buffer_append_text(out, "\n  m_Script: ");
    return ok || dv_fail_memory(error);
}

bool dv_blocks_to_asset(const dv_buffer *blocks, size_t count, const char *name, dv_buffer *out,
                        dv_error *error) {
    if (!dv_append_asset_header(name, out, error))
        return false;
    bool ok = append_container(out, blocks, count) && dv_buffer_append_text(out, "\n");
    return ok || dv_fail_memory(error);
}

bool dv_stream_to_asset(const char *stream, size_t size, const char *name,
                        const dv_options *options, dv_buffer *out, dv_error *error) {
    if (size > options->max_table_bytes)
        return dv_fail_table_size(error, options->max_table_bytes);
    size_t count;
    dv_buffer *blocks = dv_dvgb_compress(stream, size, options, &count);
    if (!blocks)
        return dv_fail_memory(error);
    bool ok = dv_blocks_to_asset(blocks, count, name, out, error);
    dv_dvgb_free_blocks(blocks, count, &options->allocator);
    return ok;
}
