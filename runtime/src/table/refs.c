/* Checking that each `ref` names a row of its target table. */
#include "table/definition.h"

enum { REMEMBERED_TARGETS = 16, MOST_KEYS_OFFERED = 5000 };

typedef struct check {
    const dv_store *store;
    size_t position;
    const dv_store *const *targets;
    size_t n_targets;
    const dv_reporter *reporter;
    dv_error *error;
    /* Spares a search by name for each value. */
    const dv_field *known_fields[REMEMBERED_TARGETS];
    const dv_store *known_targets[REMEMBERED_TARGETS];
} check;

const dv_store *dv_ref_target(const dv_field *field, const dv_store *const *targets, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const dv_table_schema *schema = targets[i]->table->schema;
        if (strcmp(schema->name, field->ref_table) == 0 &&
            strcmp(schema->domain, field->ref_domain) == 0)
            return targets[i];
    }
    return NULL;
}

static const dv_store *target_of(check *state, const dv_field *field) {
    size_t slot = (uintptr_t)field / sizeof *field % REMEMBERED_TARGETS;
    if (state->known_fields[slot] != field) {
        state->known_fields[slot] = field;
        state->known_targets[slot] = dv_ref_target(field, state->targets, state->n_targets);
    }
    return state->known_targets[slot];
}

static dv_phrase hint_for(const dv_store *target, const char *text) {
    if (target->count == 0)
        return (dv_phrase){", which has no rows"};
    dv_nearest nearest = {.text = text, .size = text ? strlen(text) : 0};
    for (size_t i = 0; text && target->count <= MOST_KEYS_OFFERED && i < target->count; i++)
        dv_nearest_offer(&nearest,
                         dv_field_value(target->table->keys.items[0], target->rows[i]).string);
    return dv_nearest_phrase(&nearest);
}

/* Widened to a dv_key, -1 and the greatest uint64 look alike. */
static bool is_key_of(const dv_store *target, const dv_field *holder, dv_key value) {
    bool signs_differ =
        (target->table->keys.items[0]->kind == DV_KIND_UINT64) != (holder->kind == DV_KIND_UINT64);
    return !(signs_differ && value.integer < 0) &&
           dv_store_position(target, &value) != DV_NOT_FOUND;
}

static bool check_value(void *context, const dv_place *place, const dv_field *holder,
                        const void *slot) {
    check *state = context;
    const dv_field *field = place->field;
    const dv_store *target = target_of(state, field);
    dv_key value = dv_slot_key(holder->kind, slot);
    bool refers_to_nothing = value.string ? !*value.string : value.integer == 0;
    if (!target || refers_to_nothing)
        return true;
    const dv_field_list *keys = &target->table->keys;
    bool key_fits = keys->count == 1 &&
                    (keys->items[0]->kind == DV_KIND_STRING) == (holder->kind == DV_KIND_STRING);
    if (key_fits && is_key_of(target, holder, value))
        return true;
    /* A server may never load a language. */
    if (key_fits && keys->items[0]->flags & DV_FIELD_TEXT_ID && !target->count && !state->reporter)
        return true;

    bool is_foreign = strcmp(field->ref_domain, state->store->table->schema->domain) != 0;
    dv_error fault;
    dv_fail(&fault, DV_ERROR_REFERENCE, "%s is not a key of the table %s%s%s%s",
            dv_key_phrase(holder, value).text, is_foreign ? field->ref_domain : "",
            is_foreign ? "." : "", field->ref_table,
            key_fits ? hint_for(target, value.string).text : ", whose key has a different type");
    dv_error_in_place(&fault, place);
    dv_error_at(&fault, state->store->unit, dv_store_line(state->store, state->position));
    return dv_report(state->reporter, &fault, state->error);
}

bool dv_store_check_refs(const dv_store *store, const dv_store *const *targets, size_t n_targets,
                         const dv_reporter *reporter, dv_error *error) {
    check state = {store, 0, targets, n_targets, reporter, error, {0}, {0}};
    dv_walk walk = dv_table_walk(store->table, DV_RULE_REF, &state);
    walk.visit_value = check_value;
    for (; store->table->refs.count && state.position < store->count; state.position++) {
        if (!dv_walk_fields(&walk, store->table->schema->row, &store->table->walked,
                            store->rows[state.position]))
            return false;
    }
    return true;
}
