/* The runtime's internal interface: the one private header that generator/ includes. The tools
 * build rows from cells and list every fault, which the public headers do not offer, and they share
 * the runtime's code for it so that a sheet and a game cannot disagree.
 *
 * It is not installed, and may change in any release. A header that is not named here is the
 * runtime's own: its parsers, plans, indexes and containers may change without the tools. */
#ifndef DV_INTERNAL_API_H
#define DV_INTERNAL_API_H

#include <devian/devian.h>

/* Text, for the C and the C++ parts. */
DV_BEGIN_DECLS
#include "base/compiler.h" /* DV_COUNT, DV_END and DV_PRINTF */
#include "base/utf8.h"     /* checking and encoding characters */
#include "text/ascii.h"    /* character classes */
#include "text/base64.h"   /* an asset's text */
#include "text/clock.h"    /* times and time zones */
#include "text/number.h"   /* numbers, without the locale */
#include "text/phrase.h"   /* quoting, and "did you mean" */
#include "text/span.h"     /* trimming and comparing */
#include "text/unicode.h"  /* byte-order marks and UTF-16 */
DV_END_DECLS

#ifndef __cplusplus

/* Memory, errors and the system. */
#include "base/arena.h"  /* the memory of rows */
#include "base/error.h"  /* dv_fail, an error's place, and dv_reporter */
#include "base/memory.h" /* growing buffers */
#include "base/os.h"     /* reading a file, and threads */

/* From a cell to a checked row. */
#include "dff/dff.h"         /* a cell's text to a field */
#include "dff/tree.h"        /* the same in two steps, with a tree between */
#include "message/message.h" /* a row's fields, through its schema */
#include "message/rules.h"   /* required, min, max and path */
#include "message/scalar.h"  /* checking strings and numbers */
#include "json/reader.h"     /* a JSON object to a message */

/* From rows to a table: keys, unique values and references. */
#include "table/store.h"

/* Between rows and files. */
#include "dialect/dialects.h"   /* converters, for a mapping of the tools' own */
#include "dialect/mappings.h"   /* naming a dialect */
#include "io/load.h"            /* any format to a store */
#include "io/save.h"            /* a table in any dialect */
#include "io/string_file.h"     /* a language's file to a store */
#include "pb64/dvgb.h"          /* the layout of an asset's blocks */
#include "pb64/gzip.h"          /* inflating one */
#include "pb64/pb64.h"          /* row streams and assets, a block at a time */
#include "text/language_name.h" /* which names a language may have */
#include "json/writer.h"        /* a row to JSON, with the sheet's columns */

#endif

#endif
