/* Bytes as hex digits, as Hyve and Baboon's programs write them. */
#include "dialect/dialects.h"
#include "text/ascii.h"

char *dv_write_hex(dv_json_writer *writer, char *at, const ProtobufCBinaryData *bytes,
                   const char *opening, bool has_spaces) {
    static const char digits[] = "0123456789ABCDEF";
    at = dv_json_write_text(writer, at, opening, strlen(opening));
    for (size_t i = 0; at && i < bytes->len; i++) {
        const char piece[] = {' ', digits[bytes->data[i] >> 4], digits[bytes->data[i] & 0xF]};
        size_t skipped = !has_spaces || i == 0 || i % 2 == 1;
        at = dv_json_write_text(writer, at, piece + skipped, sizeof piece - skipped);
    }
    return at ? dv_json_write_text(writer, at, "\"", 1) : NULL;
}

bool dv_decode_hex(dv_json_value hex, ProtobufCBinaryData *bytes) {
    if (hex.type != DV_JSON_STRING)
        return false;
    for (size_t at = 0; at < hex.size; at += 2) {
        at += bytes->len && hex.text[at] == ' ';
        int high = at + 1 < hex.size ? dv_hex_value(hex.text[at]) : -1;
        int low = high >= 0 ? dv_hex_value(hex.text[at + 1]) : -1;
        if (low < 0)
            return false;
        bytes->data[bytes->len++] = (uint8_t)(high << 4 | low);
    }
    return true;
}

bool dv_reserve_for_hex(const dv_builder *builder, dv_json_value hex, ProtobufCBinaryData *bytes) {
    *bytes = (ProtobufCBinaryData){0, dv_arena_alloc(builder->arena, hex.size / 2)};
    return bytes->data || dv_arena_fail(builder->arena, builder->error);
}
