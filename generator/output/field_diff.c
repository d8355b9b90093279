/* The fields in which two rows differ. Two values are equal when their JSON is. */
#include "output/field_diff.h"

#include "internal_api.h"

typedef struct type_writers {
    const dv_message *type;
    dv_json_writer **writers; /* one for each field, made when it is first needed */
} type_writers;

typedef struct comparison {
    field_printer *printer;
    change_visitor *visit;
    void *context;
    dv_buffer path;
    dv_buffer texts[2];
} comparison;

static dv_json_writer **writers_of(field_printer *printer, const dv_message *type) {
    for (size_t i = 0; i < printer->n_types; i++)
        if (printer->types[i].type == type)
            return printer->types[i].writers;
    dv_json_writer **writers = alloc(type->n_fields, sizeof *writers);
    *PUSH(printer->types, printer->n_types) = (type_writers){type, writers};
    return writers;
}

void field_printer_free(field_printer *printer) {
    for (size_t i = 0; i < printer->n_types; i++)
        for (size_t k = 0; k < printer->types[i].type->n_fields; k++)
            if (printer->types[i].writers[k])
                dv_json_writer_free(printer->types[i].writers[k]);
}

const char *field_json(field_printer *printer, const dv_message *type, const dv_field *field,
                       const void *message, dv_buffer *scratch) {
    if (!dv_field_is_set(type, field, message))
        return NULL;
    dv_json_writer **writer = &writers_of(printer, type)[field - type->fields];
    if (!*writer) {
        dv_json_column *column = alloc(1, sizeof *column);
        *column = (dv_json_column){.field = field, .key = ""};
        *writer = dv_json_writer_new(type, NULL, column, 1, printer->options);
    }
    scratch->size = 0;
    need_memory(*writer && dv_json_write_row(*writer, message, scratch, NULL));
    scratch->data[scratch->size - 1] = '\0';
    return scratch->data + strlen("{\"\":");
}

static const void *nested_message(const dv_message *type, const dv_field *field,
                                  const void *message) {
    bool is_nested = field->kind == DV_KIND_MESSAGE && field->message->role == DV_ROLE_PLAIN &&
                     !dv_field_is_repeated(field) && dv_field_is_set(type, field, message);
    return is_nested ? dv_slot_pointer(dv_field_slot(field, message)) : NULL;
}

static void compare(comparison *c, const dv_message *type, const void *before, const void *after) {
    size_t prefix = c->path.size;
    for (const dv_field *field = type->fields; field < type->fields + type->n_fields; field++) {
        c->path.size = prefix;
        append(&c->path, dv_field_key(field));
        const void *inner_before = nested_message(type, field, before);
        const void *inner_after = nested_message(type, field, after);
        if (inner_before && inner_after) {
            append(&c->path, ".");
            compare(c, field->message, inner_before, inner_after);
            continue;
        }
        const char *old_text = field_json(c->printer, type, field, before, &c->texts[0]);
        const char *new_text = field_json(c->printer, type, field, after, &c->texts[1]);
        if ((old_text || new_text) && !same_text(old_text, new_text))
            c->visit(c->context, c->path.data, old_text, new_text);
    }
}

void visit_changes(field_printer *printer, const dv_message *type, const void *before,
                   const void *after, change_visitor *visit, void *context) {
    comparison c = {.printer = printer, .visit = visit, .context = context};
    compare(&c, type, before, after);
    dv_buffer_free(&c.path);
    dv_buffer_free(&c.texts[0]);
    dv_buffer_free(&c.texts[1]);
}
