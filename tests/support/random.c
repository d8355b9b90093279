/* Seeded random numbers (SplitMix64), and the settings that choose a seed or a count. */
#include "support/support.h"

#include <stdlib.h>

uint64_t random_next(random_source *random) {
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

size_t random_below(random_source *random, size_t bound) {
    return (size_t)(random_next(random) % bound);
}

uint64_t setting_or(const char *name, uint64_t fallback) {
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 10) : fallback;
}
