/* Joins the languages of a string table by id, for SQL and for workbooks. */
#include "import/strings/joined.h"

typedef struct joined_row {
    ProtobufCMessage base;
    const char *cells[]; /* the id, and then the texts; NULL is unset */
} joined_row;

const dv_message *joined_row_type(const text_list *names) {
    uint32_t count = (uint32_t)names->count + 1;
    dv_field *fields = alloc(count, sizeof *fields);
    ProtobufCFieldDescriptor *wire_fields = alloc(count, sizeof *wire_fields);
    for (uint32_t i = 0; i < count; i++) {
        fields[i] = dv_text_schema.fields[i > 0];
        fields[i].flags &= ~(uint32_t)DV_FIELD_TEXT_ID;
        wire_fields[i] = dv_text_descriptor.fields[i > 0];
        wire_fields[i].name = fields[i].name = i > 0 ? names->items[i - 1] : "id";
        wire_fields[i].id = fields[i].number = i + 1;
        wire_fields[i].offset = fields[i].offset =
            (uint32_t)(offsetof(joined_row, cells) + i * sizeof(char *));
    }
    ProtobufCIntRange *numbers = alloc(2, sizeof *numbers);
    numbers[0].start_value = 1;
    numbers[1].orig_index = count;
    ProtobufCMessageDescriptor *descriptor = alloc(1, sizeof *descriptor);
    *descriptor =
        (ProtobufCMessageDescriptor){.magic = PROTOBUF_C__MESSAGE_DESCRIPTOR_MAGIC,
                                     .sizeof_message = sizeof(joined_row) + count * sizeof(char *),
                                     .n_fields = count,
                                     .fields = wire_fields,
                                     .n_field_ranges = 1,
                                     .field_ranges = numbers};
    dv_message *type = alloc(1, sizeof *type);
    *type = (dv_message){.name = dv_text_schema.name,
                         .descriptor = descriptor,
                         .defaults = alloc(1, descriptor->sizeof_message),
                         .n_fields = count,
                         .fields = fields};
    return type;
}

/* The files of different languages may have different ids. */
static bool is_in_earlier(const table_list *languages, size_t index, const dv_text *row) {
    for (size_t i = 0; i < index; i++)
        if (dv_store_find_like(&languages->tables[i]->store, row))
            return true;
    return false;
}

static void *join_row(const table_list *languages, const dv_message *type, const dv_text *like) {
    joined_row *row = alloc(1, type->descriptor->sizeof_message);
    row->base.descriptor = type->descriptor;
    row->cells[0] = like->id;
    for (size_t i = 0; i < languages->count; i++) {
        const dv_text *found = dv_store_find_like(&languages->tables[i]->store, like);
        row->cells[i + 1] = found && *found->text ? found->text : NULL;
    }
    return row;
}

imported_table *join_languages(const table_list *tables, const dv_table_schema *schema) {
    table_list languages = {0};
    text_list names = {0};
    for (size_t i = 0; i < tables->count; i++) {
        imported_table *each = tables->tables[i];
        if (each->language && each == table_list_find_language(tables, schema, each->language)) {
            *PUSH(languages.tables, languages.count) = each;
            list_add(&names, each->language);
        }
    }
    if (languages.count == 0)
        return NULL;
    dv_table_schema *joined_schema = alloc(1, sizeof *joined_schema);
    *joined_schema = *schema;
    joined_schema->row = joined_row_type(&names);
    imported_table *joined = alloc(1, sizeof *joined);
    *joined = (imported_table){.schema = joined_schema,
                               .store.unit = "row",
                               .path = languages.tables[0]->path,
                               .is_checked = languages.tables[0]->is_checked};
    for (size_t i = 0; i < languages.count; i++) {
        const dv_store *store = &languages.tables[i]->store;
        for (size_t k = 0; k < store->count; k++)
            if (!is_in_earlier(&languages, i, store->rows[k]))
                *PUSH(joined->store.rows, joined->store.count) =
                    join_row(&languages, joined_schema->row, store->rows[k]);
    }
    return joined;
}
