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
    /* The last page is huge too, if that wastes no larger a share than in the smallest block. */
    size_t unused = (DV_HUGE_PAGE - size % DV_HUGE_PAGE) % DV_HUGE_PAGE;
    if (size < SIZE_MAX / 2 && unused / 3 <= size / 5)
        size += unused;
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
