/* Text in a code page to UTF-8. The code pages that Windows saves are built in, so that every
 * system reads them alike: Windows has no iconv, a static glibc cannot load its converters, and
 * musl's Japanese lacks characters. iconv reads the rest, where the build has it. */
#ifndef DV_SHEET_CODE_PAGE_H
#define DV_SHEET_CODE_PAGE_H

#include "sheet/grid/span.h"

#define CODE_PAGE_NAMES                                                                            \
    "CP949 (Korean), CP932 (Japanese), CP936 or CP950 (Chinese), CP874 (Thai), CP1250 to CP1254, " \
    "CP1256, CP1257 or ISO-8859-1"

/* Ignores letter case, hyphens and underscores. */
bool encoding_is(const char *encoding, const char *name);

bool code_page_is_known(const char *encoding);

typedef enum code_page_result {
    CODE_PAGE_OK,
    CODE_PAGE_BAD_TEXT, /* `out` has the text before the fault */
    CODE_PAGE_NO_MEMORY
} code_page_result;

/* Appends to `out`, and stops early once that holds more than `max_bytes`. */
code_page_result code_page_decode(const char *encoding, dv_span text, size_t max_bytes,
                                  dv_buffer *out);

#endif
