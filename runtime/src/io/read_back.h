/* What a table saves, it can load again with the same options. Where a save cannot be sure of that,
 * it loads its own output before it gives it to the caller. */
#ifndef DV_IO_READ_BACK_H
#define DV_IO_READ_BACK_H

#include "json/writer.h"

/* As dv_table_load_base64. A save names only its own, so that a game links no other format. */
typedef bool dv_load_function(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                              dv_error *error);

/* How a table was saved, and what the save saw. */
typedef struct dv_save_notes {
    dv_load_function *load;    /* NULL for JSON lines */
    const dv_mapping *mapping; /* of those */
    bool is_protobuf;
    size_t longest_row; /* in bytes */
    dv_json_risks risks;
} dv_save_notes;

/* False, with the row and the cause in `error`, if `saved` would not load. Takes no time unless the
 * table is near a limit or the format changes something that a load checks. */
bool dv_read_back(const dv_table *table, const dv_save_notes *notes, const dv_buffer *saved,
                  dv_error *error);

#endif
