/* Preparing the writer's keys and enum names. */
#include "json/writer_plan.h"

/* Enum names beyond these are looked up as they are written. */
enum { MOST_PREPARED_NAMES = 256 };

static bool prepare_literal(dv_json_writer *writer, const char *before, const char *text,
                            const char *after, dv_literal *literal) {
    static const char padding[DV_LITERAL_BLOCK] = {0};
    dv_buffer *spelled = &writer->spelled;
    spelled->size = 0;
    if (!dv_buffer_append_text(spelled, before) ||
        !dv_json_append_string(spelled, text, strlen(text)) ||
        !dv_buffer_append_text(spelled, after) ||
        !dv_buffer_append(spelled, padding, sizeof padding))
        return false;
    literal->size = spelled->size - sizeof padding;
    literal->text = dv_arena_copy_text(&writer->arena, spelled->data, spelled->size);
    return literal->text != NULL;
}

static bool prepare_step(dv_json_writer *writer, const dv_message *type, dv_json_column column,
                         dv_write_step *step) {
    const dv_field *field = column.field;
    const dv_field *element = field->shape == DV_SHAPE_MAP ? &field->message->fields[1] : field;
    *step =
        (dv_write_step){.offset = field->offset,
                        .presence_offset = dv_field_is_repeated(field) ? 0 : field->presence_offset,
                        .presence = field->shape == DV_SHAPE_ONEOF ? field->number : 1,
                        .null_when_unset = column.null_when_unset,
                        .value = {dv_field_form(field), field, NULL},
                        .element = {dv_value_form(element), element, NULL}};
    if (!step->presence_offset)
        step->unset = dv_slot_pointer(dv_field_slot(field, type->defaults));
    return prepare_literal(writer, ",", column.key, ":", &step->key);
}

/* Without `columns`, a row's fields go in declaration order and a nested message's by number. */
static bool prepare_message(dv_json_writer *writer, dv_write_plan *plan, const dv_message *type,
                            bool is_row, const dv_json_column *columns, size_t n_columns) {
    plan->count = columns ? n_columns : type->n_fields;
    plan->steps = dv_arena_alloc_array(&writer->arena, plan->count, sizeof *plan->steps);
    for (size_t i = 0; plan->steps && i < plan->count; i++) {
        const dv_field *field = columns  ? columns[i].field
                                : is_row ? &type->fields[i]
                                         : dv_field_by_number_order(type, i);
        dv_json_column column = columns ? columns[i] : (dv_json_column){field, NULL, false};
        if (!column.key)
            column.key = dv_field_key(field);
        if (!prepare_step(writer, type, column, &plan->steps[i]))
            return false;
    }
    return plan->steps != NULL;
}

static bool prepare_enum(dv_json_writer *writer, dv_write_plan *plan, const dv_enum *type) {
    size_t most = type->n_values < MOST_PREPARED_NAMES ? type->n_values : MOST_PREPARED_NAMES;
    plan->names = dv_arena_alloc_array(&writer->arena, most, sizeof *plan->names);
    for (; plan->names && plan->count < most; plan->count++) {
        const char *name = dv_enum_name(type, (int32_t)plan->count);
        if (!name)
            break;
        if (!prepare_literal(writer, "", name, "", &plan->names[plan->count]))
            return false;
    }
    return plan->names != NULL;
}

static dv_write_plan *new_plan(dv_json_writer *writer, const void *type) {
    dv_write_plan *plan = dv_arena_alloc(&writer->arena, sizeof *plan);
    if (plan)
        *plan = (dv_write_plan){.type = type, .older = writer->plans};
    return plan;
}

dv_write_plan *dv_write_plan_for(dv_json_writer *writer, const dv_field *field) {
    const void *type = field->message ? (const void *)field->message : field->enumeration;
    dv_write_plan *plan = writer->plans;
    while (plan && plan->type != type)
        plan = plan->older;
    if (plan)
        return plan;
    plan = new_plan(writer, type);
    if (!plan || !(field->message ? prepare_message(writer, plan, field->message, false, NULL, 0)
                                  : prepare_enum(writer, plan, field->enumeration))) {
        dv_fail_memory(writer->output.error);
        return NULL;
    }
    writer->plans = plan;
    return plan;
}

dv_json_writer *dv_json_writer_new(const dv_message *type, const dv_mapping *mapping,
                                   const dv_json_column *columns, size_t n_columns,
                                   const dv_options *options) {
    (void)mapping;
    dv_json_writer *writer = dv_alloc(&options->allocator, sizeof *writer);
    if (!writer)
        return NULL;
    *writer = (dv_json_writer){.options = options,
                               .arena = dv_arena_make(options),
                               .spelled = dv_buffer_make(&options->allocator)};
    /* Plans grow with the schema, not with the table. */
    writer->arena.max_bytes = SIZE_MAX;
    writer->row_plan = new_plan(writer, type);
    if (writer->row_plan &&
        prepare_message(writer, writer->row_plan, type, true, columns, n_columns))
        return writer;
    dv_json_writer_free(writer);
    return NULL;
}

void dv_json_writer_free(dv_json_writer *writer) {
    if (!writer)
        return;
    dv_arena_release(&writer->arena);
    dv_buffer_free(&writer->spelled);
    dv_free(&writer->options->allocator, writer);
}
