/* Finds the blocks of an earlier asset, and proves each before it is used again. */
#include "output/earlier_asset.h"

#include "internal_api.h"
#include "support/os.h"

#include <stdlib.h>
#include <string.h>

static size_t length_at(const char *bytes) {
    size_t length = 0;
    for (unsigned i = 0; i < 4; i++)
        length |= (size_t)(unsigned char)bytes[i] << 8 * i;
    return length;
}

/* Only the form that we write: any other asset is simply made again. */
static bool decode_script(const dv_buffer *text, dv_buffer *container) {
    static const char key[] = "\n  m_Script: ";
    const char *script = strstr(text->data, key);
    if (!script)
        return false;
    script += strlen(key);
    size_t size = strcspn(script, "\r\n");
    need_memory(dv_buffer_reserve(container, dv_base64_decoded_room(size)));
    return dv_base64_decode((uint8_t *)container->data, script, size, false, &container->size);
}

static void find_blocks(earlier_asset *asset) {
    const dv_buffer *container = &asset->container;
    size_t at = DV_DVGB_HEADER_SIZE;
    while (at + DV_DVGB_BLOCK_HEADER_SIZE <= container->size) {
        size_t member_size = length_at(container->data + at + 4);
        if (member_size < DV_GZIP_MIN_SIZE ||
            member_size > container->size - at - DV_DVGB_BLOCK_HEADER_SIZE)
            return;
        size_t size = DV_DVGB_BLOCK_HEADER_SIZE + member_size;
        *PUSH(asset->blocks, asset->n_blocks) = (dv_span){container->data + at, size};
        at += size;
    }
}

earlier_asset earlier_asset_read(const char *path, size_t max_bytes) {
    earlier_asset asset = {0};
    if (!path || os_stat(path).kind != OS_FILE)
        return asset;
    dv_buffer text = {0};
    dv_error ignored;
    append(&text, "");
    if (dv_os_read_file(path, max_bytes, &text, &ignored) && decode_script(&text, &asset.container))
        find_blocks(&asset);
    dv_buffer_free(&text);
    return asset;
}

void earlier_asset_free(earlier_asset *asset) {
    dv_buffer_free(&asset->container);
}

dv_span earlier_asset_block(const earlier_asset *asset, size_t index, const dv_buffer *plain) {
    /* Deflate at its best level, on Unix, without a name or a time. */
    static const char our_header[10] = {'\x1f', '\x8b', 8, 0, 0, 0, 0, 0, 2, 3};
    if (index >= asset->n_blocks)
        return (dv_span){0};
    dv_span block = asset->blocks[index];
    const char *member = block.text + DV_DVGB_BLOCK_HEADER_SIZE;
    if (length_at(block.text) != plain->size || memcmp(member, our_header, sizeof our_header) != 0)
        return (dv_span){0};
    char *inflated = malloc(plain->size);
    need_memory(inflated != NULL);
    bool is_same = dv_gzip_inflate(member, block.size - DV_DVGB_BLOCK_HEADER_SIZE, inflated,
                                   plain->size, &(dv_allocator){0}) == DV_GZIP_OK &&
                   memcmp(inflated, plain->data, plain->size) == 0;
    free(inflated);
    return is_same ? block : (dv_span){0};
}
