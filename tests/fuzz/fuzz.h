/* The fuzz targets, and what they share. libFuzzer and the replay test run the same functions. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "base/memory.h"
#include "support/support.h"

/* An input's first two bytes choose how the rest is read. */
typedef struct fuzz_input {
    uint8_t choice; /* of a table, a field or a file's kind */
    uint8_t flags;  /* fuzz_flag */
    const char *text;
    size_t size;
} fuzz_input;

typedef enum fuzz_flag {
    FUZZ_UNKNOWN_FIELDS = 1 << 0,
    FUZZ_ENUM_NUMBERS = 1 << 1,
    FUZZ_NULL = 1 << 2,
    FUZZ_DFF_TEXT = 1 << 3,
    FUZZ_SHALLOW = 1 << 4,
    FUZZ_SHORT_ROWS = 1 << 5,
    FUZZ_OWN_LOW = 1 << 6, /* these two mean what the target says */
    FUZZ_OWN_HIGH = 1 << 7
} fuzz_flag;

typedef void fuzz_taker(fuzz_input input);

typedef struct fuzz_target {
    const char *name;
    fuzz_taker *run; /* aborts on a broken promise */
    void (*make_seeds)(fuzz_taker *take);
} fuzz_target;

extern const fuzz_target fuzz_ndjson, fuzz_dff, fuzz_stream, fuzz_dvgb, fuzz_asset, fuzz_dialect,
    fuzz_strings, fuzz_column_path, fuzz_csv, fuzz_sheet_xml;

/* Ends with NULL. */
extern const fuzz_target *const fuzz_targets[];

/* NULL if this build has none of that name. */
const fuzz_target *fuzz_find_target(const char *name);

void fuzz_run(const fuzz_target *target, const void *bytes, size_t size);

_Noreturn void fuzz_fail(const char *file, int line, const char *promise, const char *detail);

#define REQUIRE(promise, detail)                                                                   \
    ((promise) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #promise, detail))

/* Resolved options by the input's flags. */
dv_options fuzz_options(fuzz_input input);

#define FUZZ_TABLES 9
const dv_table_schema *fuzz_schema(unsigned choice);
dv_table *fuzz_new_table(const dv_table_schema *schema, const dv_options *options);

/* A table of up to `count` random rows: those that its rules take. */
dv_table *fuzz_random_table(unsigned choice, const dv_options *options, uint64_t seed,
                            size_t count);

/* Returns `ok`. A refusal must have a code and a message in UTF-8, and not be for lack of memory.
 */
bool fuzz_accepted(bool ok, const dv_error *error);

/* Saves as NDJSON and as base64, and requires the same rows back. Rows that came from text must be
 * fit to save. */
void fuzz_check_round_trips(const dv_table *table, fuzz_input input, bool is_from_text);

/* FNV-1a, to compare long runs of events. */
void fuzz_digest(uint64_t *digest, const void *bytes, size_t size);

/* Appends `size` bytes of a number, lowest first. */
void fuzz_append_number(dv_buffer *out, uint64_t number, size_t size);
void fuzz_append(dv_buffer *out, const void *bytes, size_t size);

/* A copy with nothing after it, so that a sanitizer sees any read past the end. */
char *fuzz_exact_copy(const void *bytes, size_t size);

#endif
