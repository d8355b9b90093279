/* DVGB containers, judged by a plain reader that is written here over zlib. The low flag puts a
 * sound, full block before the input's blocks; no mutation would make one. */
#include "fuzz.h"

#include "pb64/dvgb.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

enum { MOST_BLOCKS = 3 };

static size_t number_at(const char *at) {
    size_t number = 0;
    for (size_t i = 4; i--;)
        number = number << 8 | (uint8_t)at[i];
    return number;
}

static bool inflates_to(const char *member, size_t size, size_t plain_size) {
    static Bytef plain[DV_DVGB_BLOCK_SIZE + 1];
    z_stream stream = {.next_in = (const Bytef *)member,
                       .avail_in = (uInt)size,
                       .next_out = plain,
                       .avail_out = sizeof plain};
    REQUIRE(inflateInit2(&stream, 16 + MAX_WBITS) == Z_OK, "out of memory");
    bool ok = inflate(&stream, Z_FINISH) == Z_STREAM_END && !stream.avail_in &&
              stream.total_out == plain_size;
    inflateEnd(&stream);
    return ok;
}

static bool has_crc(const char *member, size_t size, const char *plain, size_t plain_size) {
    return size >= 8 &&
           number_at(member + size - 8) == crc32(0, (const Bytef *)plain, (uInt)plain_size);
}

/* Whether the container is sound; or, given a `stream`, whether it is framed as it must be and
 * that is the stream which its checksums describe. */
static bool is_sound(const char *at, size_t size, const dv_buffer *stream) {
    const char *end = at + size;
    if (size < DV_DVGB_HEADER_SIZE || memcmp(at, "DVGB\1\0\0\x10\0", DV_DVGB_COUNT_OFFSET) != 0)
        return false;
    size_t count = number_at(at + DV_DVGB_COUNT_OFFSET);
    size_t total = 0;
    at += DV_DVGB_HEADER_SIZE;
    for (size_t i = 0; i < count; i++) {
        if (end - at < DV_DVGB_BLOCK_HEADER_SIZE)
            return false;
        size_t plain = number_at(at);
        size_t packed = number_at(at + 4);
        at += DV_DVGB_BLOCK_HEADER_SIZE;
        if (packed > (size_t)(end - at) || plain > DV_DVGB_BLOCK_SIZE ||
            (plain < DV_DVGB_BLOCK_SIZE && i + 1 < count) ||
            total + plain > (stream ? stream->size : MOST_BLOCKS * DV_DVGB_BLOCK_SIZE))
            return false;
        if (!(stream ? has_crc(at, packed, stream->data + total, plain)
                     : inflates_to(at, packed, plain)))
            return false;
        at += packed;
        total += plain;
    }
    return at == end && (!stream || total == stream->size);
}

static const dv_buffer *full_block(void) {
    static dv_buffer block;
    if (!block.data) {
        char *zeros = calloc(1, DV_DVGB_BLOCK_SIZE);
        REQUIRE(zeros && dv_dvgb_compress_block(zeros, DV_DVGB_BLOCK_SIZE, &block, NULL), "memory");
        free(zeros);
    }
    return &block;
}

static void run(fuzz_input input) {
    dv_buffer joined = {0};
    size_t head = DV_DVGB_HEADER_SIZE - DV_DVGB_VERSION_OFFSET;
    head = input.size < head ? input.size : head;
    fuzz_append(&joined, DV_DVGB_MAGIC, DV_DVGB_VERSION_OFFSET);
    fuzz_append(&joined, input.text, head);
    if (input.flags == FUZZ_OWN_LOW)
        fuzz_append(&joined, full_block()->data, full_block()->size);
    fuzz_append(&joined, input.text + head, input.size - head);

    dv_options options = dv_options_resolve(&(dv_options){
        .max_table_bytes = MOST_BLOCKS * DV_DVGB_BLOCK_SIZE, .threads = input.choice == 2 ? 2 : 1});
    dv_buffer stream = {.data = fuzz_exact_copy(joined.data, joined.size), .size = joined.size};
    dv_error error;
    if (fuzz_accepted(dv_stream_inflate(&stream, &options, &error), &error))
        REQUIRE(is_sound(joined.data, joined.size, &stream), "a damaged container was read");
    else
        REQUIRE(!is_sound(joined.data, joined.size, NULL), error.message);
    dv_buffer_free(&stream);
    dv_buffer_free(&joined);
}

static void take_container(fuzz_taker *take, const char *plain, size_t size, bool is_second) {
    char header[DV_DVGB_HEADER_SIZE];
    dv_dvgb_write_header(header, (size_t)is_second + (plain != NULL));
    dv_buffer bytes = {0};
    fuzz_append(&bytes, header + DV_DVGB_VERSION_OFFSET, sizeof header - DV_DVGB_VERSION_OFFSET);
    REQUIRE(!plain || dv_dvgb_compress_block(plain, size, &bytes, NULL), "a seed");
    take((fuzz_input){is_second ? 2 : 0, is_second ? FUZZ_OWN_LOW : 0, bytes.data, bytes.size});
    dv_buffer_free(&bytes);
}

static void make_seeds(fuzz_taker *take) {
    take_container(take, NULL, 0, false);
    take_container(take, "", 0, false);
    for (unsigned i = 0; i < 4; i++) {
        dv_table *table = fuzz_random_table(2, NULL, i, 1 + 3 * i);
        dv_buffer json = {0};
        REQUIRE(dv_table_save_json(table, &json, NULL), "a seed");
        take_container(take, json.data, json.size, i == 1);
        dv_buffer_free(&json);
        dv_table_free(table);
    }
}

const fuzz_target fuzz_dvgb = {"dvgb", run, make_seeds};
