/* An allocator that counts, and fails on demand. */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

typedef union header {
    size_t size;
    max_align_t alignment;
} header;

/* Enough to show a read of memory that was never written, without touching a huge block. */
#define JUNK_BYTES 65536U

static bool refuses(const counting_allocator *counter, size_t size) {
    if (counter->fail_at && (counter->calls == counter->fail_at ||
                             (counter->keeps_failing && counter->calls > counter->fail_at)))
        return true;
    return size > SIZE_MAX - sizeof(header) ||
           (counter->max_bytes && size > counter->max_bytes - counter->live_bytes);
}

static void *allocate(void *context, size_t size) {
    counting_allocator *counter = context;
    counter->calls++;
    header *block = refuses(counter, size) ? NULL : malloc(sizeof *block + size);
    if (!block) {
        counter->refusals++;
        return NULL;
    }
    block->size = size;
    counter->live_blocks++;
    counter->live_bytes += size;
    if (counter->live_bytes > counter->peak_bytes)
        counter->peak_bytes = counter->live_bytes;
    return memset(block + 1, 0xA5, size < JUNK_BYTES ? size : JUNK_BYTES);
}

static void release(void *context, void *memory) {
    counting_allocator *counter = context;
    if (!memory)
        return;
    header *block = (header *)memory - 1;
    counter->live_blocks--;
    counter->live_bytes -= block->size;
    free(block);
}

dv_allocator counting_allocator_hooks(counting_allocator *counter) {
    return (dv_allocator){allocate, release, counter};
}
