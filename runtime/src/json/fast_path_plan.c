/* Teaching the fast path a type, a key or an enum name. */
#include "json/fast_path_plan.h"

/* Sparse tables make a first probe nearly always right. The bytes are bounded, because a hostile
 * file can write one key in endless ways. */
enum { FIRST_SLOTS = 64, SLOTS_PER_NAME = 4, MOST_LEARNED_BYTES = 32 << 20 };

dv_fast_path dv_fast_path_make(const dv_message *type, dv_arena *arena, const dv_options *options) {
    dv_fast_path fast_path = {.type = type,
                              .builder = {arena, options, NULL},
                              .learned = dv_arena_make(options),
                              .stack = dv_buffer_make(&options->allocator)};
    fast_path.learned.max_bytes = MOST_LEARNED_BYTES;
    return fast_path;
}

void dv_fast_path_release(dv_fast_path *fast_path) {
    dv_arena_release(&fast_path->learned);
    dv_buffer_free(&fast_path->stack);
}

bool dv_fast_path_is_out_of_memory(const dv_fast_path *fast_path) {
    return fast_path->stack_failed || fast_path->learned.failure == DV_ERROR_MEMORY ||
           fast_path->builder.arena->failure == DV_ERROR_MEMORY;
}

static bool resize_names(dv_fast_path *fast_path, dv_fast_path_names *known, size_t n_slots) {
    dv_fast_path_names resized = {
        dv_arena_alloc_array(&fast_path->learned, n_slots, sizeof(dv_fast_path_name)), n_slots - 1,
        known->count};
    if (!resized.slots)
        return false;
    for (size_t i = 0; i < n_slots; i++)
        resized.slots[i] = (dv_fast_path_name){0};
    for (size_t i = 0; known->slots && i <= known->mask; i++) {
        if (known->slots[i].text)
            *dv_fast_path_names_slot(&resized, known->slots[i]) = known->slots[i];
    }
    *known = resized;
    return true;
}

static dv_fast_path_name *add_name(dv_fast_path *fast_path, dv_fast_path_names *known,
                                   dv_fast_path_name written) {
    if (known->count * SLOTS_PER_NAME > known->mask &&
        !resize_names(fast_path, known, 2 * (known->mask + 1)))
        return NULL;
    written.text = dv_arena_copy_text(&fast_path->learned, written.text, written.size);
    if (!written.text)
        return NULL;
    dv_fast_path_name *slot = dv_fast_path_names_slot(known, written);
    *slot = written;
    known->count++;
    return slot;
}

dv_fast_path_plan *dv_fast_path_plan_for(dv_fast_path *fast_path, const dv_message *message,
                                         const dv_enum *names) {
    const void *type = message ? (const void *)message : names;
    for (dv_fast_path_plan *plan = fast_path->plans; plan; plan = plan->next) {
        if (plan->type == type)
            return plan;
    }
    if (message && message->n_fields > DV_FAST_PATH_MAX_FIELDS)
        return NULL;
    size_t n_guesses = message ? DV_FAST_PATH_GUESSES : 0;
    dv_fast_path_plan *plan =
        dv_arena_alloc(&fast_path->learned, sizeof *plan + n_guesses * sizeof *plan->guesses);
    if (!plan)
        return NULL;
    *plan = (dv_fast_path_plan){
        .first = &plan->no_key, .type = type, .next = fast_path->plans, .no_key = {.text = "?"}};
    for (size_t i = 0; i < n_guesses; i++)
        plan->guesses[i] = &plan->no_key;
    if (message) {
        plan->defaults = message->defaults;
        plan->message_size = message->descriptor->sizeof_message;
        plan->seen_words = (message->n_fields + 63) / 64;
    }
    if (!resize_names(fast_path, &plan->names, FIRST_SLOTS))
        return NULL;
    fast_path->plans = plan;
    return plan;
}

static size_t seen_index(const dv_message *type, const dv_field *field) {
    const dv_field *first = field->shape == DV_SHAPE_ONEOF ? type->fields : field;
    while (first->presence_offset != field->presence_offset)
        first++;
    return (size_t)(first - type->fields);
}

static void describe_key(dv_fast_path_key *key, const dv_message *type, const dv_field *field) {
    const dv_field *element = field->shape == DV_SHAPE_MAP ? &field->message->fields[1] : field;
    key->offset = field->offset;
    key->presence_offset = field->presence_offset ? field->presence_offset : field->offset;
    key->presence = field->shape == DV_SHAPE_ONEOF ? field->number : 1;
    key->seen_word = (uint32_t)(seen_index(type, field) / 64);
    key->seen_bit = UINT64_C(1) << seen_index(type, field) % 64;
    key->value = (dv_fast_path_value){dv_field_form(field), field, NULL};
    key->element = (dv_fast_path_value){dv_value_form(element), element, NULL};
}

static dv_fast_path_key *new_key(dv_fast_path *fast_path, dv_fast_path_plan *plan,
                                 const dv_field *field, const char *text, size_t size) {
    dv_fast_path_key *key = dv_arena_alloc(&fast_path->learned, sizeof *key);
    if (!key)
        return NULL;
    *key = plan->no_key;
    key->next = &plan->no_key;
    if (field)
        describe_key(key, plan->type, field);
    else
        key->value.form = DV_FORM_UNKNOWN;
    if (size + strlen("\"\":") <= sizeof key->text) {
        key->size = size + strlen("\"\":");
        key->text[0] = key->text[size + 1] = '"';
        memcpy(key->text + 1, text, size);
        key->text[size + 2] = ':';
        memset(key->mask, 0xFF, key->size);
    }
    return key;
}

const dv_fast_path_name *dv_fast_path_learn(dv_fast_path *fast_path, dv_fast_path_plan *plan,
                                            dv_fast_path_name written, const char *name) {
    bool is_message = plan->defaults != NULL;
    if (is_message) {
        const dv_field *field = dv_message_find_field(plan->type, name, strlen(name));
        bool is_allowed = field || fast_path->builder.options->allow_unknown_fields;
        written.means.key =
            is_allowed ? new_key(fast_path, plan, field, written.text, written.size) : NULL;
        if (!written.means.key)
            return NULL;
    } else {
        const dv_enum_value *value = dv_enum_find_name(plan->type, name, strlen(name));
        if (!value)
            return NULL;
        written.means.number = value->number;
    }
    return add_name(fast_path, &plan->names, written);
}
