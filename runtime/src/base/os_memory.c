/* Large blocks of memory, on huge pages where the system has them. */
#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE 1 /* for madvise */
#endif

#include "base/os.h"

#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

void *dv_os_alloc_large(size_t size) {
#ifdef MADV_HUGEPAGE
    size_t tail = size % DV_HUGE_PAGE;
    if (tail >= DV_LARGE_BLOCK && size < SIZE_MAX / 2)
        size += DV_HUGE_PAGE - tail;
    void *memory;
    if (posix_memalign(&memory, DV_HUGE_PAGE, size) != 0)
        return NULL;
    /* Only advice: if it is refused, small pages serve. */
    (void)madvise(memory, size - size % DV_HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
#else
    return malloc(size);
#endif
}
