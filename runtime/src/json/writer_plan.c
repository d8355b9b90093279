/* Preparing the writer's keys and enum names. */
#include "json/writer_plan.h"

#include "json/mapping.h"

/* Enum names beyond these are looked up as they are written. */
enum { MOST_PREPARED_NAMES = 256 };

static bool prepare_literal(dv_json_writer *writer, const char *before, const char *text,
                            const char *after, dv_literal *literal) {
    static const char padding[DV_LITERAL_BLOCK] = {0};
    dv_buffer *scratch = &writer->scratch;
    scratch->size = 0;
    if (!dv_buffer_append_text(scratch, before) ||
        !dv_json_append_string(scratch, text, strlen(text)) ||
        !dv_buffer_append_text(scratch, after) ||
        !dv_buffer_append(scratch, padding, sizeof padding))
        return false;
    literal->size = scratch->size - sizeof padding;
    literal->text = dv_arena_copy_text(&writer->arena, scratch->data, scratch->size);
    return literal->text != NULL;
}

static bool prepare_value(dv_json_writer *writer, dv_site site, const dv_converter *converter,
                          dv_write_value *value);

static dv_write_value *new_value(dv_json_writer *writer, dv_site site,
                                 const dv_converter *converter) {
    dv_write_value *value = dv_arena_alloc(&writer->arena, sizeof *value);
    return value && prepare_value(writer, site, converter, value) ? value : NULL;
}

static const dv_converter *converter_at(const dv_json_writer *writer, dv_site site) {
    const dv_converter *converter = dv_converter_at(writer->mapping, site);
    return converter && converter->write ? converter : NULL;
}

static bool prepare_value(dv_json_writer *writer, dv_site site, const dv_converter *converter,
                          dv_write_value *value) {
    dv_form form = (site.part == DV_SITE_LIST ? dv_field_form : dv_value_form)(site.field);
    *value = (dv_write_value){.form = converter ? DV_FORM_MESSAGE : form,
                              .field = site.field,
                              .converter = converter,
                              .owner = site.owner};
    if (converter) {
        dv_site bare = dv_bare_site(site);
        value->inner =
            new_value(writer, bare, converter->is_outer ? converter_at(writer, bare) : NULL);
    } else if (form == DV_FORM_WRAPPER) {
        dv_site inner = dv_value_site(site.owner, &site.field->message->fields[0]);
        value->inner = new_value(writer, inner, converter_at(writer, inner));
    } else {
        return true;
    }
    return value->inner != NULL;
}

static bool prepare_site(dv_json_writer *writer, dv_site site, dv_write_value *value) {
    return prepare_value(writer, site, converter_at(writer, site), value);
}

static bool prepare_values(dv_json_writer *writer, const dv_field *field, dv_write_step *step) {
    dv_site whole = {DV_SITE_LIST, field, field};
    if (field->shape == DV_SHAPE_LIST)
        return prepare_site(writer, whole, &step->value) &&
               prepare_site(writer, dv_value_site(field, field), &step->element);
    if (field->shape != DV_SHAPE_MAP)
        return prepare_site(writer, dv_value_site(field, field), &step->value);
    dv_site key = {DV_SITE_KEY, field, &field->message->fields[0]};
    const dv_converter *converter = converter_at(writer, key);
    step->map_key = converter ? new_value(writer, key, converter) : NULL;
    return (!converter || step->map_key) && prepare_value(writer, whole, NULL, &step->value) &&
           prepare_site(writer, dv_value_site(field, &field->message->fields[1]), &step->element);
}

static bool prepare_step(dv_json_writer *writer, const dv_message *type, dv_json_column column,
                         dv_write_step *step) {
    const dv_field *field = column.field;
    *step =
        (dv_write_step){.offset = field->offset,
                        .presence_offset = dv_field_is_repeated(field) ? 0 : field->presence_offset,
                        .presence = field->shape == DV_SHAPE_ONEOF ? field->number : 1,
                        .is_conditional = column.null_when_unset || writer->mapping,
                        .presence_flags = column.null_when_unset ? DV_WRITES_NULL : 0};
    if (writer->mapping) {
        /* This count is 0 in every message that is written. */
        step->presence_offset = offsetof(ProtobufCMessage, n_unknown_fields);
        step->presence_flags |= writer->mapping->presence(field);
    }
    if (!step->presence_offset)
        step->unset = dv_slot_pointer(dv_field_slot(field, type->defaults));
    const char *key = column.key        ? column.key
                      : writer->mapping ? writer->mapping->key(type, field, &writer->arena)
                                        : dv_field_key(field);
    return key && prepare_values(writer, field, step) &&
           prepare_literal(writer, ",", key, ":", &step->key);
}

/* Unless `columns` or a dialect says otherwise, a row's fields go in declaration order and a nested
 * message's by number. */
static bool prepare_message(dv_json_writer *writer, dv_write_plan *plan, const dv_message *type,
                            bool is_row, const dv_json_column *columns, size_t n_columns) {
    const dv_mapping *mapping = writer->mapping;
    bool by_number = is_row ? mapping && mapping->orders_rows_by_number
                            : !mapping || !mapping->orders_nested_by_declaration;
    plan->count = columns ? n_columns : type->n_fields;
    plan->steps = dv_arena_alloc_array(&writer->arena, plan->count, sizeof *plan->steps);
    for (size_t i = 0; plan->steps && i < plan->count; i++) {
        const dv_field *field = columns     ? columns[i].field
                                : by_number ? dv_field_by_number_order(type, i)
                                            : &type->fields[i];
        dv_json_column column = columns ? columns[i] : (dv_json_column){field, NULL, false};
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
        *plan = (dv_write_plan){.type = type, .next = writer->plans};
    return plan;
}

dv_write_plan *dv_write_plan_for(dv_json_writer *writer, const dv_field *field) {
    const void *type = field->message ? (const void *)field->message : field->enumeration;
    dv_write_plan *plan = writer->plans;
    while (plan && plan->type != type)
        plan = plan->next;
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
    dv_json_writer *writer = dv_alloc(&options->allocator, sizeof *writer);
    if (!writer)
        return NULL;
    *writer = (dv_json_writer){.options = options,
                               .arena = dv_arena_make(options),
                               .scratch = dv_buffer_make(&options->allocator),
                               .mapping = mapping,
                               .row_field = {.name = "", .kind = DV_KIND_MESSAGE, .message = type}};
    /* Plans grow with the schema, not with the table. */
    writer->arena.max_bytes = SIZE_MAX;
    dv_site site = {DV_SITE_ROW, &writer->row_field, &writer->row_field};
    dv_write_plan *plan = new_plan(writer, type);
    if (plan && prepare_site(writer, site, &writer->row) &&
        prepare_message(writer, plan, type, true, columns, n_columns)) {
        (writer->row.converter ? writer->row.inner : &writer->row)->plan = plan;
        return writer;
    }
    dv_json_writer_free(writer);
    return NULL;
}

dv_json_risks dv_json_writer_risks(const dv_json_writer *writer) {
    return writer->risks;
}

void dv_json_writer_free(dv_json_writer *writer) {
    if (!writer)
        return;
    dv_arena_release(&writer->arena);
    dv_buffer_free(&writer->scratch);
    dv_free(&writer->options->allocator, writer);
}
