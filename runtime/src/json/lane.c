/* The fast lane's objects and lists. Each function takes the position of a value and returns the
 * position after it, or NULL to decline. `depth` is how many more objects may open. */
#include "json/lane_plan.h"
#include "json/lane_scalars.h"

/* Storage for a value of any kind. */
typedef union any_slot {
    ProtobufCBinaryData bytes;
    uint64_t wide;
    uint32_t narrow;
    double real;
    float single;
    void *pointer;
} any_slot;

static const char *read_message(dv_lane *lane, const char *at, dv_lane_plan *plan, void *slot,
                                unsigned depth);
static const char *read_any_value(dv_lane *lane, const char *at, dv_lane_value *value, void *slot,
                                  unsigned depth);

/* A newline is not a space here: it ends the row, and so bounds every scan. */
static DV_ALWAYS_INLINE const char *skip_spaces(const char *at) {
    while (DV_UNLIKELY((unsigned char)*at <= ' ') && (*at == ' ' || *at == '\t' || *at == '\r'))
        at++;
    return at;
}

/* The closing quote of the string at `at`, or NULL. */
static DV_ALWAYS_INLINE const char *find_close(const char *at) {
    if (DV_UNLIKELY(*at != '"'))
        return NULL;
    const char *close = dv_lane_string_end(at + 1);
    return DV_LIKELY(*close == '"') ? close : NULL;
}

static DV_NOINLINE const dv_lane_name *learn(dv_lane *lane, dv_lane_plan *plan, const char *text,
                                             size_t size) {
    const char *name;
    if (!dv_lane_measured_string(lane, text, &lane->learned, (void *)&name))
        return NULL;
    return dv_lane_learn(lane, plan, dv_lane_name_of(text, size), name);
}

/* What the key or enum name at *at means, moving past it; or NULL. */
static DV_ALWAYS_INLINE const dv_lane_name *read_name(dv_lane *lane, dv_lane_plan *plan,
                                                      const char **at) {
    const char *close = find_close(*at);
    if (DV_UNLIKELY(!close))
        return NULL;
    dv_lane_name wanted = dv_lane_name_of(*at + 1, (size_t)(close - *at - 1));
    const dv_lane_name *known = dv_lane_names_slot(&plan->spellings, wanted);
    *at = close + 1;
    return DV_LIKELY(known->text) ? known : learn(lane, plan, wanted.text, wanted.size);
}

static DV_ALWAYS_INLINE dv_lane_plan *plan_of(dv_lane *lane, dv_lane_value *value) {
    if (DV_UNLIKELY(!value->plan))
        value->plan = dv_lane_plan_for(lane, value->field->message, value->field->enumeration);
    return value->plan;
}

static DV_ALWAYS_INLINE const char *read_enum(dv_lane *lane, const char *at, dv_lane_value *value,
                                              void *slot) {
    const dv_lane_name *name = plan_of(lane, value) ? read_name(lane, value->plan, &at) : NULL;
    if (DV_UNLIKELY(!name))
        return NULL;
    *(int32_t *)slot = name->means.number;
    return at;
}

/* None of these values has a backslash, so the conversion refuses a string with escapes. */
static const char *read_quoted(dv_lane *lane, const char *at, const dv_field *field, void *slot) {
    const char *close = find_close(at);
    bool ok =
        close && dv_json_read_quoted(&lane->builder, field, at + 1, (size_t)(close - at - 1), slot);
    return ok ? close + 1 : NULL;
}

static const char *read_wrapper(dv_lane *lane, const char *at, const dv_message *type, void *slot) {
    dv_lane_value inner = {dv_value_form(&type->fields[0]), &type->fields[0], NULL};
    void *wrapper = dv_message_new(&lane->builder, type);
    dv_slot_set_pointer(slot, wrapper);
    return wrapper ? read_any_value(lane, at, &inner, dv_field_set(inner.field, wrapper), 0) : NULL;
}

static DV_ALWAYS_INLINE const char *read_value(dv_lane *lane, const char *at, dv_form form,
                                               dv_lane_value *value, void *slot, unsigned depth) {
    switch (form) {
    case DV_FORM_INT32:
        return dv_lane_integer(at, DV_KIND_INT32, slot);
    case DV_FORM_UINT32:
        return dv_lane_integer(at, DV_KIND_UINT32, slot);
    case DV_FORM_INT64:
        return dv_lane_wide_integer(at, DV_KIND_INT64, slot);
    case DV_FORM_UINT64:
        return dv_lane_wide_integer(at, DV_KIND_UINT64, slot);
    case DV_FORM_FLOAT:
        return dv_lane_real(lane, at, DV_KIND_FLOAT, slot);
    case DV_FORM_DOUBLE:
        return dv_lane_real(lane, at, DV_KIND_DOUBLE, slot);
    case DV_FORM_BOOL:
        return dv_lane_bool(at, slot);
    case DV_FORM_ENUM:
        return read_enum(lane, at, value, slot);
    case DV_FORM_STRING:
        return dv_lane_string(lane, at, slot);
    case DV_FORM_MESSAGE:
        return plan_of(lane, value) ? read_message(lane, at, value->plan, slot, depth) : NULL;
    case DV_FORM_WRAPPER:
        return read_wrapper(lane, at, value->field->message, slot);
    default:
        return read_quoted(lane, at, value->field, slot);
    }
}

static const char *read_any_value(dv_lane *lane, const char *at, dv_lane_value *value, void *slot,
                                  unsigned depth) {
    return read_value(lane, at, value->form, value, slot, depth);
}

static const char *read_entry(dv_lane *lane, const char *at, dv_lane_key *map, void *slot,
                              unsigned depth) {
    const dv_message *type = map->value.field->message;
    const dv_field *key = &type->fields[0];
    void *entry = dv_message_new(&lane->builder, type);
    if (!entry)
        return NULL;
    dv_slot_set_pointer(slot, entry);
    at = key->kind == DV_KIND_STRING ? dv_lane_string(lane, at, dv_field_set(key, entry))
                                     : read_quoted(lane, at, key, dv_field_set(key, entry));
    if (!at || *(at = skip_spaces(at)) != ':')
        return NULL;
    return read_any_value(lane, skip_spaces(at + 1), &map->element,
                          dv_field_set(&type->fields[1], entry), depth);
}

/* Short lists move as one block of this size, because their length is hard to predict. */
enum { SHORT_LIST_BYTES = 32 };

static DV_ALWAYS_INLINE bool reserve_stack(dv_lane *lane) {
    if (DV_UNLIKELY(!dv_buffer_reserve(&lane->stack, SHORT_LIST_BYTES)))
        lane->stack_failed = true;
    return !lane->stack_failed;
}

static DV_ALWAYS_INLINE bool pop_list(dv_lane *lane, size_t bottom, size_t slot_size,
                                      const dv_field *field, void *message) {
    dv_arena *arena = lane->builder.arena;
    size_t size = lane->stack.size - bottom;
    char *slots = dv_arena_alloc(arena, size);
    if (DV_UNLIKELY(!slots))
        return false;
    bool is_at_tip = slots + size == arena->cursor && arena->limit - slots >= SHORT_LIST_BYTES;
    if (DV_LIKELY(size <= SHORT_LIST_BYTES && is_at_tip))
        memcpy(slots, lane->stack.data + bottom, SHORT_LIST_BYTES);
    else
        memcpy(slots, lane->stack.data + bottom, size);
    lane->stack.size = bottom;
    dv_list_set(field, message, slots, size / slot_size);
    return true;
}

/* A list of `form`, or a map. The elements wait on the stack until their count is known. */
static DV_ALWAYS_INLINE const char *read_items(dv_lane *lane, const char *at, dv_form form,
                                               size_t slot_size, dv_lane_key *key, void *message,
                                               unsigned depth) {
    const char close = form == DV_FORM_MAP ? '}' : ']';
    size_t bottom = lane->stack.size;
    if (*at != (form == DV_FORM_MAP ? '{' : '[') || !reserve_stack(lane))
        return NULL;
    at = skip_spaces(at + 1);
    for (bool has_more = *at != close; has_more;) {
        any_slot item;
        if (form == DV_FORM_MAP)
            at = read_entry(lane, at, key, &item, depth);
        else if (form == DV_FORM_LIST)
            at = read_any_value(lane, at, &key->element, &item, depth);
        else
            at = read_value(lane, at, form, &key->element, &item, depth);
        if (DV_UNLIKELY(!at || !reserve_stack(lane)))
            return NULL;
        memcpy(lane->stack.data + lane->stack.size, &item, slot_size);
        lane->stack.size += slot_size;
        at = skip_spaces(at);
        has_more = *at == ',';
        if (has_more)
            at = skip_spaces(at + 1);
    }
    return *at == close && pop_list(lane, bottom, slot_size, key->value.field, message) ? at + 1
                                                                                        : NULL;
}

static const char *read_repeated(dv_lane *lane, const char *at, dv_lane_key *key, void *message,
                                 unsigned depth) {
    const dv_field *field = key->value.field;
    if (key->value.form == DV_FORM_MAP) {
        if (depth == 0)
            return NULL;
        at = read_items(lane, at, DV_FORM_MAP, sizeof(void *), key, message, depth - 1);
        return at && dv_map_sort(&lane->builder, field, message, false) ? at : NULL;
    }
    /* The commonest list has a loop of its own. */
    if (key->element.form == DV_FORM_INT32)
        return read_items(lane, at, DV_FORM_INT32, sizeof(int32_t), key, message, depth);
    size_t slot_size = dv_slot_size(field->kind);
    if (slot_size == sizeof(uint32_t))
        return read_items(lane, at, DV_FORM_LIST, sizeof(uint32_t), key, message, depth);
    return read_items(lane, at, DV_FORM_LIST, slot_size, key, message, depth);
}

static DV_ALWAYS_INLINE bool is_key_at(const dv_lane_key *key, const char *at) {
    return dv_equal_under_mask(at, key->mask, key->text) &&
           (key->size <= DV_VECTOR_BYTES ||
            dv_equal_under_mask(at + DV_VECTOR_BYTES, key->mask + DV_VECTOR_BYTES,
                                key->text + DV_VECTOR_BYTES));
}

/* Reads a key that was not expected, with its colon. */
static DV_ALWAYS_INLINE const char *read_other_key(dv_lane *lane, const char *at,
                                                   dv_lane_plan *plan, dv_lane_key **key) {
    dv_lane_key **guess = &plan->guesses[dv_lane_guess(at)];
    if (DV_LIKELY(is_key_at(*guess, at))) {
        *key = *guess;
        return at + (*key)->size;
    }
    const dv_lane_name *name = read_name(lane, plan, &at);
    if (DV_UNLIKELY(!name))
        return NULL;
    *key = *guess = name->means.key;
    at = skip_spaces(at);
    return *at == ':' ? at + 1 : NULL;
}

static DV_ALWAYS_INLINE const char *read_field(dv_lane *lane, const char *at, dv_lane_key *key,
                                               char *message, unsigned depth) {
    if (DV_UNLIKELY(*at == 'n')) {
        bool is_unset = memcmp(at, "null", strlen("null")) == 0 &&
                        dv_json_takes_null(key->value.field, lane->builder.options);
        return is_unset ? at + strlen("null") : NULL;
    }
    if (key->value.form >= DV_FORM_LIST)
        return read_repeated(lane, at, key, message, depth);
    memcpy(message + key->presence_offset, &key->presence, sizeof key->presence);
    return read_value(lane, at, key->value.form, &key->value, message + key->offset, depth);
}

static const char *read_message(dv_lane *lane, const char *at, dv_lane_plan *plan, void *slot,
                                unsigned depth) {
    if (DV_UNLIKELY(*at != '{' || depth == 0))
        return NULL;
    char *message = dv_arena_alloc(lane->builder.arena, plan->message_size);
    if (DV_UNLIKELY(!message))
        return NULL;
    memcpy(message, plan->defaults, plan->message_size);
    dv_slot_set_pointer(slot, message);
    at = skip_spaces(at + 1);
    if (*at == '}')
        return at + 1;

    uint64_t seen[DV_LANE_MOST_FIELDS / 64];
    seen[0] = 0;
    if (DV_UNLIKELY(plan->seen_words > 1))
        memset(seen, 0, sizeof seen);
    for (dv_lane_key **expected = &plan->first;;) {
        dv_lane_key *key = *expected;
        if (DV_LIKELY(is_key_at(key, at)))
            at += key->size;
        else if ((at = read_other_key(lane, at, plan, &key)) != NULL)
            *expected = key;
        else
            return NULL;
        expected = &key->next;
        if (DV_UNLIKELY(seen[key->seen_word] & key->seen_bit))
            return NULL;
        seen[key->seen_word] |= key->seen_bit;

        at = read_field(lane, skip_spaces(at), key, message, depth - 1);
        if (DV_UNLIKELY(!at))
            return NULL;
        if (*at != ',' && *(at = skip_spaces(at)) != ',')
            return *at == '}' ? at + 1 : NULL;
        at = skip_spaces(at + 1);
    }
}

void *dv_lane_read(dv_lane *lane, const char **line, const char *end) {
    if (DV_UNLIKELY(!lane->row_plan) &&
        !(lane->row_plan = dv_lane_plan_for(lane, lane->type, NULL)))
        return NULL;
    dv_arena *arena = lane->builder.arena;
    char *cursor = arena->cursor;
    const char *limit = arena->limit;
    void *row = NULL;
    lane->end = end;
    const char *at = read_message(lane, skip_spaces(*line), lane->row_plan, &row,
                                  lane->builder.options->max_depth);
    if (DV_LIKELY(at && *(at = skip_spaces(at)) == '\n')) {
        *line = at + 1;
        return row;
    }
    lane->stack.size = 0;
    if (arena->limit == limit)
        arena->cursor = cursor;
    return NULL;
}
