/* Teaching the fast lane a type, a key or an enum name. */
#include "json/lane_plan.h"

/* Sparse tables make a first probe nearly always right. The bytes are bounded, because a hostile
 * file can spell one key in endless ways. */
enum { FIRST_SLOTS = 64, SLOTS_PER_SPELLING = 4, MOST_LEARNED_BYTES = 32 << 20 };

dv_lane dv_lane_make(const dv_message *type, dv_arena *arena, const dv_options *options) {
    dv_lane lane = {.type = type,
                    .builder = {arena, options, NULL},
                    .learned = dv_arena_make(options),
                    .stack = dv_buffer_make(&options->allocator)};
    lane.learned.max_bytes = MOST_LEARNED_BYTES;
    return lane;
}

void dv_lane_release(dv_lane *lane) {
    dv_arena_release(&lane->learned);
    dv_buffer_free(&lane->stack);
}

bool dv_lane_is_out_of_memory(const dv_lane *lane) {
    return lane->stack_failed || lane->learned.failure == DV_ERROR_MEMORY ||
           lane->builder.arena->failure == DV_ERROR_MEMORY;
}

static bool resize_spellings(dv_lane *lane, dv_lane_names *known, size_t n_slots) {
    dv_lane_names resized = {dv_arena_alloc_array(&lane->learned, n_slots, sizeof(dv_lane_name)),
                             n_slots - 1, known->count};
    if (!resized.slots)
        return false;
    for (size_t i = 0; i < n_slots; i++)
        resized.slots[i] = (dv_lane_name){0};
    for (size_t i = 0; known->slots && i <= known->mask; i++) {
        if (known->slots[i].text)
            *dv_lane_names_slot(&resized, known->slots[i]) = known->slots[i];
    }
    *known = resized;
    return true;
}

static dv_lane_name *add_spelling(dv_lane *lane, dv_lane_names *known, dv_lane_name spelling) {
    if (known->count * SLOTS_PER_SPELLING > known->mask &&
        !resize_spellings(lane, known, 2 * (known->mask + 1)))
        return NULL;
    spelling.text = dv_arena_copy_text(&lane->learned, spelling.text, spelling.size);
    if (!spelling.text)
        return NULL;
    dv_lane_name *slot = dv_lane_names_slot(known, spelling);
    *slot = spelling;
    known->count++;
    return slot;
}

dv_lane_plan *dv_lane_plan_for(dv_lane *lane, const dv_message *message, const dv_enum *names) {
    const void *type = message ? (const void *)message : names;
    for (dv_lane_plan *plan = lane->plans; plan; plan = plan->older) {
        if (plan->type == type)
            return plan;
    }
    if (message && message->n_fields > DV_LANE_MOST_FIELDS)
        return NULL;
    size_t n_guesses = message ? DV_LANE_GUESSES : 0;
    dv_lane_plan *plan =
        dv_arena_alloc(&lane->learned, sizeof *plan + n_guesses * sizeof *plan->guesses);
    if (!plan)
        return NULL;
    *plan = (dv_lane_plan){
        .first = &plan->no_key, .type = type, .older = lane->plans, .no_key = {.text = "?"}};
    for (size_t i = 0; i < n_guesses; i++)
        plan->guesses[i] = &plan->no_key;
    if (message) {
        plan->defaults = message->defaults;
        plan->message_size = message->descriptor->sizeof_message;
        plan->seen_words = (message->n_fields + 63) / 64;
    }
    if (!resize_spellings(lane, &plan->spellings, FIRST_SLOTS))
        return NULL;
    lane->plans = plan;
    return plan;
}

static size_t seen_index(const dv_message *type, const dv_field *field) {
    const dv_field *first = field->shape == DV_SHAPE_ONEOF ? type->fields : field;
    while (first->presence_offset != field->presence_offset)
        first++;
    return (size_t)(first - type->fields);
}

static void describe_key(dv_lane_key *key, const dv_message *type, const dv_field *field) {
    const dv_field *element = field->shape == DV_SHAPE_MAP ? &field->message->fields[1] : field;
    key->offset = field->offset;
    key->presence_offset = field->presence_offset ? field->presence_offset : field->offset;
    key->presence = field->shape == DV_SHAPE_ONEOF ? field->number : 1;
    key->seen_word = (uint32_t)(seen_index(type, field) / 64);
    key->seen_bit = UINT64_C(1) << seen_index(type, field) % 64;
    key->value = (dv_lane_value){dv_field_form(field), field, NULL};
    key->element = (dv_lane_value){dv_value_form(element), element, NULL};
}

static dv_lane_key *new_key(dv_lane *lane, dv_lane_plan *plan, const dv_field *field,
                            const char *text, size_t size) {
    dv_lane_key *key = dv_arena_alloc(&lane->learned, sizeof *key);
    if (!key)
        return NULL;
    *key = plan->no_key;
    key->next = &plan->no_key;
    describe_key(key, plan->type, field);
    if (size + strlen("\"\":") <= sizeof key->text) {
        key->size = size + strlen("\"\":");
        key->text[0] = key->text[size + 1] = '"';
        memcpy(key->text + 1, text, size);
        key->text[size + 2] = ':';
        memset(key->mask, 0xFF, key->size);
    }
    return key;
}

const dv_lane_name *dv_lane_learn(dv_lane *lane, dv_lane_plan *plan, dv_lane_name spelling,
                                  const char *name) {
    bool is_message = plan->defaults != NULL;
    if (is_message) {
        const dv_field *field = dv_message_find_field(plan->type, name, strlen(name));
        spelling.means.key =
            field ? new_key(lane, plan, field, spelling.text, spelling.size) : NULL;
        if (!spelling.means.key)
            return NULL;
    } else {
        const dv_enum_value *value = dv_enum_find_name(plan->type, name, strlen(name));
        if (!value)
            return NULL;
        spelling.means.number = value->number;
    }
    return add_spelling(lane, &plan->spellings, spelling);
}
