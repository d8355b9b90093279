/* The one traversal behind every rule, index and reference. */
#include "message/walk.h"

#include "base/error.h"

static bool walk_message(const dv_walk *walk, const dv_place *parent, const dv_message *type,
                         const void *message);

static bool walk_value(const dv_walk *walk, const dv_place *place, const dv_field *holder,
                       const void *slot) {
    if (holder->kind != DV_KIND_MESSAGE)
        return !(dv_field_rules(place->field) & walk->rules) ||
               walk->visit_value(walk->context, place, holder, slot);
    const dv_message *type = holder->message;
    const void *message = dv_slot_pointer(slot);
    if (type->role == DV_ROLE_MAP_ENTRY || type->role == DV_ROLE_WRAPPER) {
        const dv_field *inner = &type->fields[type->n_fields - 1];
        return walk_value(walk, place, inner, dv_field_slot(inner, message));
    }
    return !walk->descends || walk_message(walk, place, type, message);
}

static bool walk_place(const dv_walk *walk, dv_place place) {
    const dv_field *field = place.field;
    bool has_rule = dv_field_rules(field) & walk->rules;
    if (!has_rule && !(walk->descends && field->kind == DV_KIND_MESSAGE))
        return true;
    if (!dv_has_field(place.type, field, place.message))
        return !has_rule || !walk->visit_unset || walk->visit_unset(walk->context, &place);
    if (!dv_field_is_repeated(field))
        return walk_value(walk, &place, field, dv_field_slot(field, place.message));
    size_t count = dv_list_count(field, place.message);
    for (place.element = 0; place.element < count; place.element++) {
        if (!walk_value(walk, &place, field, dv_list_slot(field, place.message, place.element)))
            return false;
    }
    return true;
}

static bool walk_message(const dv_walk *walk, const dv_place *parent, const dv_message *type,
                         const void *message) {
    for (size_t i = 0; i < type->n_fields; i++) {
        if (!walk_place(walk, (dv_place){parent, type, &type->fields[i], message, SIZE_MAX}))
            return false;
    }
    return true;
}

bool dv_walk_fields(const dv_walk *walk, const dv_message *type, const dv_field_list *fields,
                    const void *row) {
    for (size_t i = 0; i < fields->count; i++) {
        if (!dv_walk_field(walk, type, fields->items[i], row))
            return false;
    }
    return true;
}

bool dv_walk_field(const dv_walk *walk, const dv_message *type, const dv_field *field,
                   const void *row) {
    return walk_place(walk, (dv_place){NULL, type, field, row, SIZE_MAX});
}

bool dv_error_in_place(dv_error *error, const dv_place *place) {
    for (; place; place = place->parent) {
        if (place->element != SIZE_MAX)
            dv_error_in_item(error, place->field, place->message, place->element);
        dv_error_in_field(error, place->field->name);
    }
    return false;
}
