/* Hints to the compiler, each harmless where it is missing. */
#ifndef DV_BASE_COMPILER_H
#define DV_BASE_COMPILER_H

#if defined(__GNUC__)
#define DV_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define DV_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define DV_NOINLINE __attribute__((noinline))
#define DV_COLD __attribute__((cold)) /* code that calls it is compiled for size */
#define DV_MAYBE_UNUSED __attribute__((unused))
#define DV_PREFETCH(address) __builtin_prefetch(address)
#else
#define DV_LIKELY(condition) (condition)
#define DV_UNLIKELY(condition) (condition)
#define DV_NOINLINE
#define DV_COLD
#define DV_MAYBE_UNUSED
#define DV_PREFETCH(address) ((void)(address))
#endif

/* Without optimization, inlining only makes the frames of recursive readers many times larger. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define DV_ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define DV_ALWAYS_INLINE inline
#endif

#if defined(__MINGW32__) && !defined(__clang__)
#define DV_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define DV_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define DV_PRINTF(string, first)
#endif

#define DV_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The end of an array. An empty one may be NULL, to which C does not let even 0 be added. */
#define DV_END(items, count) ((count) ? (items) + (count) : (items))

#endif
