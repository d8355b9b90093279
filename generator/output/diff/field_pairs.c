/* Pairs the fields of two rows. Two values are equal when their JSON is. */
#include "output/diff/field_pairs.h"

#include "internal_api.h"

typedef struct type_writers {
    const dv_message *type;
    dv_json_writer **writers; /* one for each field, made when it is first needed */
} type_writers;

typedef struct comparison {
    field_printer *printer;
    pair_visitor *visit;
    void *context;
    dv_buffer path;
    dv_buffer texts[SIDES];
    size_t n_differences;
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

const char *field_printer_json(field_printer *printer, const dv_message *type,
                               const dv_field *field, const void *message, dv_buffer *scratch) {
    if (!message || !field || !dv_field_is_set(type, field, message))
        return NULL;
    dv_json_writer **writer = &writers_of(printer, type)[field - type->fields];
    if (!*writer) {
        dv_json_column *column = alloc(1, sizeof *column);
        *column = (dv_json_column){.field = field, .key = ""};
        *writer = dv_json_writer_new(type, printer->mapping, column, 1, printer->options);
    }
    scratch->size = 0;
    need_memory(*writer && dv_json_write_row(*writer, message, scratch, NULL));
    scratch->data[scratch->size - 1] = '\0';
    return scratch->data + strlen("{\"\":");
}

/* The field of `type` that has the key of `field`, which is at `index` in its own type. */
static const dv_field *counterpart(const dv_message *type, const dv_field *field, size_t index) {
    for (size_t i = 0; type && i < type->n_fields; i++) {
        const dv_field *other = &type->fields[(index + i) % type->n_fields];
        if (same_text(dv_field_key(other), dv_field_key(field)))
            return other;
    }
    return NULL;
}

static void visit_messages(comparison *state, message_pair pair);

/* False if the field is to be shown as a whole. */
static bool visit_inside(comparison *state, message_pair outer, const dv_field *fields[SIDES]) {
    message_pair inner = {0};
    for (size_t side = OLD; side < SIDES; side++) {
        const dv_field *field = fields[side];
        const void *message = outer.messages[side];
        if (!field || !message || !dv_field_is_set(outer.types[side], field, message))
            continue;
        if (field->kind != DV_KIND_MESSAGE || field->message->role != DV_ROLE_PLAIN ||
            dv_field_is_repeated(field))
            return false;
        inner.types[side] = field->message;
        inner.messages[side] = dv_slot_pointer(dv_field_slot(field, message));
    }
    bool has_both = inner.messages[OLD] && inner.messages[NEW];
    bool has_any = inner.messages[OLD] || inner.messages[NEW];
    if (state->printer->opens_every_message ? !has_any : !has_both)
        return false;
    size_t n_differences = state->n_differences;
    append(&state->path, ".");
    visit_messages(state, inner);
    return has_both || state->n_differences > n_differences; /* else it is {} against unset */
}

/* `field` is one of `fields`. */
static void visit_field(comparison *state, message_pair pair, const dv_field *field,
                        const dv_field *fields[SIDES]) {
    field_pair found = {.field = field};
    size_t prefix = state->path.size;
    append(&state->path, dv_field_key(found.field));
    size_t size = state->path.size;
    if (!visit_inside(state, pair, fields)) {
        state->path.data[size] = '\0';
        found.path = state->path.data;
        for (size_t side = OLD; side < SIDES; side++)
            found.values[side] = field_printer_json(state->printer, pair.types[side], fields[side],
                                                    pair.messages[side], &state->texts[side]);
        found.differs = (found.values[OLD] || found.values[NEW]) &&
                        !same_text(found.values[OLD], found.values[NEW]);
        state->n_differences += found.differs;
        state->visit(state->context, &found);
    }
    state->path.size = prefix;
}

static void visit_messages(comparison *state, message_pair pair) {
    const dv_message *before = pair.types[OLD];
    const dv_message *after = pair.types[NEW];
    for (size_t i = 0; after && i < after->n_fields; i++) {
        const dv_field *field = &after->fields[i];
        visit_field(state, pair, field, (const dv_field *[]){counterpart(before, field, i), field});
    }
    for (size_t i = 0; before && i < before->n_fields; i++)
        if (!counterpart(after, &before->fields[i], i))
            visit_field(state, pair, &before->fields[i],
                        (const dv_field *[]){&before->fields[i], NULL});
}

void visit_field_pairs(field_printer *printer, message_pair rows, pair_visitor *visit,
                       void *context) {
    comparison state = {.printer = printer, .visit = visit, .context = context};
    visit_messages(&state, rows);
    dv_buffer_free(&state.path);
    dv_buffer_free(&state.texts[OLD]);
    dv_buffer_free(&state.texts[NEW]);
}
