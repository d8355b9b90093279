/* From a sheet's checked rows to the content of its two files, a row at a time. */
#ifndef DV_OUTPUT_ENCODER_H
#define DV_OUTPUT_ENCODER_H

#include "import/row_reader.h"
#include "output/asset_writer.h"
#include "output/table_files.h"

typedef struct row_encoder {
    const import_options *options;
    const table_binding *binding;
    const imported_table *imported;
    table_files *files;
    dv_json_writer *writer;
    asset_writer *asset; /* NULL once there is to be no asset */
    bool makes_files;
    size_t size;
} row_encoder;

/* Writes for files->audience. If `content` has no targets, each row is written only to see that it
 * can be. */
row_encoder encoder_start(const import_options *options, const table_binding *binding,
                          const imported_table *imported, table_files *files,
                          const export_content *content);

/* As row_sink's `add`. */
sink_result encoder_add(row_encoder *encoder, const dv_builder *builder, const void *row);

/* Completes the files, and releases the encoder. A table with an empty key gets no asset. */
void encoder_finish(row_encoder *encoder);

#endif
