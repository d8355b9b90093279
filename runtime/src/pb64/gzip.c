/* One gzip member, to and from memory: zlib does it all, and libdeflate reads sound ones faster. */
#include "pb64/gzip.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>
#ifdef DV_HAVE_LIBDEFLATE
#include <libdeflate.h>
#endif

#define GZIP_WINDOW_BITS (16 + MAX_WBITS)
#define ZLIB_DEFAULT_MEMORY_LEVEL 8
#define OS_UNIX 3

static void *allocate(void *allocator, uInt count, uInt size) {
    return dv_alloc_array(allocator, count, size);
}

static void release(void *allocator, void *memory) {
    dv_free(allocator, memory);
}

static z_stream open_stream(const char *input, size_t size, const dv_allocator *allocator) {
    return (z_stream){.next_in = (const Bytef *)input,
                      .avail_in = (uInt)size,
                      .zalloc = allocate,
                      .zfree = release,
                      .opaque = (void *)allocator};
}

static dv_gzip_status judge(const z_stream *stream, int result) {
    switch (result) {
    case Z_STREAM_END:
        if (stream->avail_out != 0)
            return DV_GZIP_LENGTH;
        return stream->avail_in != 0 ? DV_GZIP_TRAILING : DV_GZIP_OK;
    case Z_MEM_ERROR:
        return DV_GZIP_MEMORY;
    case Z_BUF_ERROR:
        return stream->avail_in == 0 ? DV_GZIP_CUT : DV_GZIP_LENGTH;
    default:
        /* zlib has one code for all bad data, and tells its kinds apart only in words. */
        if (stream->msg && strcmp(stream->msg, "incorrect data check") == 0)
            return DV_GZIP_CRC;
        if (stream->msg && strcmp(stream->msg, "incorrect length check") == 0)
            return DV_GZIP_LENGTH;
        return DV_GZIP_DAMAGED;
    }
}

dv_gzip_status dv_gzip_inflate_with_zlib(const char *member, size_t size, char *plain,
                                         size_t plain_size, const dv_allocator *allocator) {
    z_stream stream = open_stream(member, size, allocator);
    if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
        return DV_GZIP_MEMORY;
    stream.next_out = (Bytef *)plain;
    stream.avail_out = (uInt)plain_size;
    int result = inflate(&stream, Z_FINISH);
    dv_gzip_status status = judge(&stream, result);
    inflateEnd(&stream);
    return status;
}

#ifdef DV_HAVE_LIBDEFLATE
static bool inflate_with_libdeflate(const char *member, size_t size, char *plain,
                                    size_t plain_size) {
    /* libdeflate passes over a header's own CRC, which zlib checks. */
    const int has_header_crc = 0x02;
    if (size < DV_GZIP_MIN_SIZE || (member[3] & has_header_crc))
        return false;
    /* Its only allocator hook is global, so these few kilobytes come from malloc. */
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor)
        return false;
    size_t used = 0;
    enum libdeflate_result result =
        libdeflate_gzip_decompress_ex(decompressor, member, size, plain, plain_size, &used, NULL);
    libdeflate_free_decompressor(decompressor);
    return result == LIBDEFLATE_SUCCESS && used == size;
}
#endif

dv_gzip_status dv_gzip_inflate(const char *member, size_t size, char *plain, size_t plain_size,
                               const dv_allocator *allocator) {
#ifdef DV_HAVE_LIBDEFLATE
    if (inflate_with_libdeflate(member, size, plain, plain_size))
        return DV_GZIP_OK;
#endif
    return dv_gzip_inflate_with_zlib(member, size, plain, plain_size, allocator);
}

/* Output goes through a small window, so that a block takes the memory that it needs and not the
 * most that it might. Level 9's bytes do not depend on how the output is cut. */
static bool drain(z_stream *stream, dv_buffer *out) {
    const uInt step = 65536;
    int result = Z_OK;
    while (result == Z_OK && dv_buffer_reserve(out, step)) {
        stream->next_out = (Bytef *)out->data + out->size;
        stream->avail_out = step;
        result = deflate(stream, Z_FINISH);
        out->size += step - stream->avail_out;
    }
    return result == Z_STREAM_END;
}

bool dv_gzip_deflate(const char *plain, size_t size, dv_buffer *out) {
    gz_header header = {.time = 0, .os = OS_UNIX};
    z_stream stream = open_stream(plain, size, &out->allocator);
    if (deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW_BITS,
                     ZLIB_DEFAULT_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    bool ok = deflateSetHeader(&stream, &header) == Z_OK && drain(&stream, out);
    deflateEnd(&stream);
    return ok;
}
