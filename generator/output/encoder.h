/* From a sheet's checked rows to the content of its two files. */
#ifndef DV_OUTPUT_ENCODER_H
#define DV_OUTPUT_ENCODER_H

#include "import/binding.h"
#include "internal_api.h"
#include "output/asset_writer.h"

/* A buffer without data is a file that is not to exist. */
typedef struct table_files {
    const char *domain;
    const char *name;
    size_t n_rows;
    dv_buffer ndjson;
    dv_buffer asset;
} table_files;

typedef struct row_encoder {
    const command_call *call;
    const table_binding *binding;
    table_files *files;
    dv_json_writer *writer;
    asset_writer *asset; /* NULL once there is to be no asset */
    bool makes_files;
    size_t size;
    const dv_message *wide_type; /* with --compat */
    dv_arena wide_rows;
} row_encoder;

/* Without `keeps_rows`, each row is written only to see that it can be. */
row_encoder encoder_start(const command_call *call, const table_binding *binding,
                          table_files *files, bool makes_files);

/* `row` was read from `cells` with `builder`, which takes the error. */
bool encoder_add(row_encoder *encoder, const dv_builder *builder, const void *row,
                 const sheet_cell *cells);

void encoder_drop_asset(row_encoder *encoder);

/* Completes the files, and releases the encoder. */
void encoder_finish(row_encoder *encoder);

/* Makes a field unset again, whatever a failed read has left in it. */
void field_clear(const dv_message *type, const dv_field *field, void *row);

#endif
