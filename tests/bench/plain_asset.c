/* Decoding a well-formed asset with zlib alone. */
#include "plain_asset.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { BLOCK_BYTES = 1 << 20, CONTAINER_HEADER = 13, BLOCK_HEADER = 8, GZIP_WINDOW = 31 };

static unsigned char *decode_base64(const unsigned char *in, size_t size) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint32_t values[256] = {0};
    for (uint32_t i = 0; i < 64; i++)
        values[(unsigned char)alphabet[i]] = i;
    unsigned char *bytes = calloc(size / 4 + CONTAINER_HEADER, 3);
    require(bytes, "memory");
    for (unsigned char *out = bytes; size >= 4; size -= 4, in += 4, out += 3) {
        uint32_t bits =
            values[in[0]] << 18 | values[in[1]] << 12 | values[in[2]] << 6 | values[in[3]];
        out[0] = (unsigned char)(bits >> 16);
        out[1] = (unsigned char)(bits >> 8);
        out[2] = (unsigned char)bits;
    }
    return bytes;
}

static uint32_t read_u32(const unsigned char *at) {
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

text plain_asset_decode(text asset) {
    const char *script = strstr(asset.data, "m_Script: ") + strlen("m_Script: ");
    unsigned char *container =
        decode_base64((const unsigned char *)script, (size_t)(asset.data + asset.size - script));
    uint32_t blocks = read_u32(container + CONTAINER_HEADER - 4);
    text stream = {malloc(((size_t)blocks + 1) * BLOCK_BYTES), 0};
    z_stream inflater = {0};
    require(stream.data && inflateInit2(&inflater, GZIP_WINDOW) == Z_OK, "memory");
    for (unsigned char *at = container + CONTAINER_HEADER; blocks > 0; blocks--) {
        inflateReset(&inflater);
        inflater.next_out = (unsigned char *)stream.data + stream.size;
        inflater.avail_out = read_u32(at);
        inflater.next_in = at + BLOCK_HEADER;
        inflater.avail_in = read_u32(at + 4);
        require(inflate(&inflater, Z_FINISH) == Z_STREAM_END, "zlib inflates our blocks");
        stream.size += read_u32(at);
        at += BLOCK_HEADER + read_u32(at + 4);
    }
    inflateEnd(&inflater);
    free(container);
    return stream;
}
