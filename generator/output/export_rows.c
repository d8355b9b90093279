/* Sends each row of a table to one encoder for each audience. */
#include "output/export_rows.h"

#include "import/view.h"
#include "output/encoder.h"

typedef struct encoder_list {
    row_encoder *encoders;
    size_t count;
} encoder_list;

static sink_result add_row(void *context, const dv_builder *builder, const void *row) {
    const encoder_list *list = context;
    sink_result result = SINK_OK;
    for (size_t i = 0; result == SINK_OK && i < list->count; i++)
        result = encoder_add(&list->encoders[i], builder, row);
    return result;
}

static bool all_get_everything(const imported_table *imported, const text_list *audiences) {
    const dv_message *row = imported->schema->row;
    for (size_t i = 0; i < audiences->count; i++)
        if (!view_has_table(imported->schema, audiences->items[i]) ||
            view_of_row(imported, row, audiences->items[i]) != row)
            return false;
    return true;
}

void export_rows(const import_options *options, const table_binding *binding,
                 imported_table *imported, export_content *content) {
    text_list audiences = export_audiences(content);
    if (audiences.count == 0)
        list_add(&audiences, options->audience);
    encoder_list list = {.count = all_get_everything(imported, &audiences) ? 1 : audiences.count};
    list.encoders = alloc(list.count, sizeof *list.encoders);
    for (size_t i = 0; i < list.count; i++) {
        table_files *files =
            export_add_table(content, binding->schema->domain, binding->schema->name);
        files->is_for_one = list.count > 1;
        files->audience = audiences.items[i];
        list.encoders[i] = encoder_start(options, binding, imported, files, content);
    }
    read_rows(options, binding, imported, (row_sink){add_row, &list});
    for (size_t i = 0; i < list.count; i++)
        encoder_finish(&list.encoders[i]);
}
