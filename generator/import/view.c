/* Leaves what is `only` for another audience out of rows. schema/view.cc does so for types. */
#include "import/view.h"

#include "import/catalog.h"
#include "import/type_copies.h"

bool view_has_table(const dv_table_schema *table, const char *audience) {
    const dv_table_facts *facts = dv_facts_of_message(table->row)->table;
    return !facts || dv_audience_gets(audience, facts->only);
}

/* `options`, unless NULL, has those of each field, in place of the schema's. */
static void cut_fields(type_copies *known, dv_message *type, const dv_field_options *options,
                       const char *audience) {
    dv_field *kept = alloc(type->n_fields, sizeof *kept);
    size_t count = 0;
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        const char *only = options ? options[field - type->fields].only
                                   : dv_facts_of_field(type, field)->options.only;
        if (!dv_audience_gets(audience, only))
            continue;
        kept[count] = *field;
        if (field->message)
            kept[count].message = type_copy_of(known, field->message);
        count++;
    }
    type->fields = kept;
    type->n_fields = count;
    type->by_number = NULL;
}

const dv_message *view_of_row(const imported_table *imported, const dv_message *type,
                              const char *audience) {
    if (!audience)
        return type;
    type_copies known = {0};
    const dv_message *view = type_copy_of(&known, type);
    for (size_t i = 0; i < known.count; i++)
        cut_fields(&known, known.types[i].copy, i == 0 ? imported->options : NULL, audience);
    for (size_t i = 0; i < known.count; i++)
        if (known.types[i].copy->n_fields != known.types[i].original->n_fields)
            return view;
    return type;
}

const dv_field *view_field(const dv_message *view, const dv_field *field) {
    for (size_t i = 0; i < view->n_fields; i++)
        if (view->fields[i].number == field->number)
            return &view->fields[i];
    return NULL;
}

static bool write_rows(const imported_table *imported, const char *audience,
                       const dv_options *options, dv_buffer *text, dv_error *error) {
    const dv_message *type = view_of_row(imported, imported->schema->row, audience);
    dv_json_writer *writer = dv_json_writer_new(type, NULL, NULL, 0, options);
    need_memory(writer != NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < imported->store.count; i++) {
        ok = dv_json_write_row(writer, imported->store.rows[i], text, error);
        need_memory(dv_buffer_append(text, "\n", 1));
    }
    dv_json_writer_free(writer);
    return ok;
}

dv_table *view_copy_table(const imported_table *imported, const dv_schema_set *view,
                          const char *audience, const dv_options *options) {
    if (!view_has_table(imported->schema, audience))
        return NULL;
    dv_table *table =
        dv_table_new(catalog_get(view, imported->schema->domain, imported->schema->name), options);
    need_memory(table != NULL);
    dv_buffer text = {0};
    dv_error error;
    bool ok =
        write_rows(imported, audience, options, &text, &error) &&
        dv_table_load_json(table, text.data ? text.data : "", text.size, DV_LOAD_REPLACE, &error);
    dv_buffer_free(&text);
    if (ok)
        return table;
    report_dv_error(&(report_place){.file = imported->path}, &error);
    dv_table_free(table);
    return NULL;
}
