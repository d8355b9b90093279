/* Walks a value that was read from JSON, and sets the defaults of its messages. */
#include "import/layout/json_defaults.h"

#include "schema/cell_text.h"
#include "schema/facts.h"

static bool fill_within(const dv_builder *builder, const dv_message *type, const dv_field *field,
                        void *message, unsigned depth);

static bool fill_message(const dv_builder *builder, const dv_message *type, void *message,
                         unsigned depth) {
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        const char *text = dv_facts_of_field(type, field)->options.default_text;
        bool is_missing =
            !dv_field_is_set(type, field, message) && !dv_oneof_member(type, field, message);
        if (text && is_missing ? !dv_read_default(builder, type, field, message, text, depth)
                               : !fill_within(builder, type, field, message, depth))
            return false;
    }
    return true;
}

static bool fill_within(const dv_builder *builder, const dv_message *type, const dv_field *field,
                        void *message, unsigned depth) {
    if (!dv_dff_has_members(field) || !dv_field_is_set(type, field, message))
        return true;
    if (!dv_field_is_repeated(field))
        return fill_message(builder, field->message, dv_slot_pointer(dv_field_slot(field, message)),
                            depth + 1);
    for (size_t i = 0; i < dv_list_count(field, message); i++)
        if (!fill_message(builder, field->message, dv_slot_pointer(dv_list_slot(field, message, i)),
                          depth + 1))
            return false;
    return true;
}

bool fill_json_defaults(const dv_builder *builder, const sheet_binding *target,
                        const sheet_cell *cell, void *message) {
    if (!target->compat || !sheet_is_json(target->field, sheet_cell_trimmed(cell)))
        return true;
    return fill_within(builder, target->row_type, target->field, message, target->depth);
}
