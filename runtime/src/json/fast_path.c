/* The fast path's objects and lists. Each function takes the position of a value and returns the
 * position after it, or NULL to decline. `depth` is how many more objects may open. */
#include "json/fast_path_plan.h"
#include "json/fast_path_scalars.h"

/* Storage for a value of any kind. */
typedef union any_slot {
    ProtobufCBinaryData bytes;
    uint64_t wide;
    uint32_t narrow;
    double real;
    float single;
    void *pointer;
} any_slot;

static const char *read_message(dv_fast_path *fast_path, const char *at, dv_fast_path_plan *plan,
                                void *slot, unsigned depth);
static const char *read_any_value(dv_fast_path *fast_path, const char *at,
                                  dv_fast_path_value *value, void *slot, unsigned depth);

/* The closing quote of the string at `at`, or NULL. */
static DV_ALWAYS_INLINE const char *find_close(const char *at) {
    if (DV_UNLIKELY(*at != '"'))
        return NULL;
    const char *close = dv_fast_path_string_end(at + 1);
    return DV_LIKELY(*close == '"') ? close : NULL;
}

static DV_NOINLINE const dv_fast_path_name *learn(dv_fast_path *fast_path, dv_fast_path_plan *plan,
                                                  const char *text, size_t size) {
    const char *name;
    if (!dv_fast_path_measured_string(fast_path, text, &fast_path->learned, (void *)&name))
        return NULL;
    return dv_fast_path_learn(fast_path, plan, dv_fast_path_name_of(text, size), name);
}

/* What the key or enum name at *at means, moving past it; or NULL. */
static DV_ALWAYS_INLINE const dv_fast_path_name *
read_name(dv_fast_path *fast_path, dv_fast_path_plan *plan, const char **at) {
    const char *close = find_close(*at);
    if (DV_UNLIKELY(!close))
        return NULL;
    dv_fast_path_name wanted = dv_fast_path_name_of(*at + 1, (size_t)(close - *at - 1));
    const dv_fast_path_name *known = dv_fast_path_names_slot(&plan->names, wanted);
    *at = close + 1;
    return DV_LIKELY(known->text) ? known : learn(fast_path, plan, wanted.text, wanted.size);
}

static DV_ALWAYS_INLINE dv_fast_path_plan *plan_of(dv_fast_path *fast_path,
                                                   dv_fast_path_value *value) {
    if (DV_UNLIKELY(!value->plan))
        value->plan =
            dv_fast_path_plan_for(fast_path, value->field->message, value->field->enumeration);
    return value->plan;
}

static DV_ALWAYS_INLINE const char *read_enum(dv_fast_path *fast_path, const char *at,
                                              dv_fast_path_value *value, void *slot) {
    const dv_fast_path_name *name =
        plan_of(fast_path, value) ? read_name(fast_path, value->plan, &at) : NULL;
    if (DV_UNLIKELY(!name))
        return NULL;
    *(int32_t *)slot = name->means.number;
    return at;
}

/* None of these values has a backslash, so the conversion refuses a string with escapes. */
static const char *read_quoted(dv_fast_path *fast_path, const char *at, const dv_field *field,
                               void *slot) {
    const char *close = find_close(at);
    bool ok = close && dv_json_read_quoted(&fast_path->builder, field, at + 1,
                                           (size_t)(close - at - 1), slot);
    return ok ? close + 1 : NULL;
}

static const char *read_wrapper(dv_fast_path *fast_path, const char *at, const dv_message *type,
                                void *slot) {
    dv_fast_path_value inner = {dv_value_form(&type->fields[0]), &type->fields[0], NULL};
    void *wrapper = dv_message_new(&fast_path->builder, type);
    dv_slot_set_pointer(slot, wrapper);
    return wrapper ? read_any_value(fast_path, at, &inner, dv_field_set(inner.field, wrapper), 0)
                   : NULL;
}

static DV_ALWAYS_INLINE const char *read_value(dv_fast_path *fast_path, const char *at,
                                               dv_form form, dv_fast_path_value *value, void *slot,
                                               unsigned depth) {
    switch (form) {
    case DV_FORM_INT32:
        return dv_fast_path_integer(at, DV_KIND_INT32, slot);
    case DV_FORM_UINT32:
        return dv_fast_path_integer(at, DV_KIND_UINT32, slot);
    case DV_FORM_INT64:
        return dv_fast_path_wide_integer(at, DV_KIND_INT64, slot);
    case DV_FORM_UINT64:
        return dv_fast_path_wide_integer(at, DV_KIND_UINT64, slot);
    case DV_FORM_FLOAT:
        return dv_fast_path_real(fast_path, at, DV_KIND_FLOAT, slot);
    case DV_FORM_DOUBLE:
        return dv_fast_path_real(fast_path, at, DV_KIND_DOUBLE, slot);
    case DV_FORM_BOOL:
        return dv_fast_path_bool(at, slot);
    case DV_FORM_ENUM:
        return read_enum(fast_path, at, value, slot);
    case DV_FORM_STRING:
        return dv_fast_path_string(fast_path, at, slot);
    case DV_FORM_MESSAGE:
        return plan_of(fast_path, value) ? read_message(fast_path, at, value->plan, slot, depth)
                                         : NULL;
    case DV_FORM_WRAPPER:
        return read_wrapper(fast_path, at, value->field->message, slot);
    default:
        return read_quoted(fast_path, at, value->field, slot);
    }
}

static const char *read_any_value(dv_fast_path *fast_path, const char *at,
                                  dv_fast_path_value *value, void *slot, unsigned depth) {
    return read_value(fast_path, at, value->form, value, slot, depth);
}

static const char *read_entry(dv_fast_path *fast_path, const char *at, dv_fast_path_key *map,
                              void *slot, unsigned depth) {
    const dv_message *type = map->value.field->message;
    const dv_field *key = &type->fields[0];
    void *entry = dv_message_new(&fast_path->builder, type);
    if (!entry)
        return NULL;
    dv_slot_set_pointer(slot, entry);
    at = key->kind == DV_KIND_STRING ? dv_fast_path_string(fast_path, at, dv_field_set(key, entry))
                                     : read_quoted(fast_path, at, key, dv_field_set(key, entry));
    if (!at || *(at = dv_fast_path_spaces(at)) != ':')
        return NULL;
    return read_any_value(fast_path, dv_fast_path_spaces(at + 1), &map->element,
                          dv_field_set(&type->fields[1], entry), depth);
}

/* Short lists move as one block of this size, because their length is hard to predict. */
enum { SHORT_LIST_BYTES = 32 };

static DV_ALWAYS_INLINE bool reserve_stack(dv_fast_path *fast_path) {
    if (DV_UNLIKELY(!dv_buffer_reserve(&fast_path->stack, SHORT_LIST_BYTES)))
        fast_path->stack_failed = true;
    return !fast_path->stack_failed;
}

static DV_ALWAYS_INLINE bool pop_list(dv_fast_path *fast_path, size_t bottom, size_t slot_size,
                                      const dv_field *field, void *message) {
    dv_arena *arena = fast_path->builder.arena;
    size_t size = fast_path->stack.size - bottom;
    char *slots = dv_arena_alloc(arena, size);
    if (DV_UNLIKELY(!slots))
        return false;
    bool is_at_tip = slots + size == arena->cursor && arena->limit - slots >= SHORT_LIST_BYTES;
    if (DV_LIKELY(size <= SHORT_LIST_BYTES && is_at_tip))
        memcpy(slots, fast_path->stack.data + bottom, SHORT_LIST_BYTES);
    else
        memcpy(slots, fast_path->stack.data + bottom, size);
    fast_path->stack.size = bottom;
    dv_list_set(field, message, slots, size / slot_size);
    return true;
}

/* A list of `form`, or a map. The elements wait on the stack until their count is known. */
static DV_ALWAYS_INLINE const char *read_items(dv_fast_path *fast_path, const char *at,
                                               dv_form form, size_t slot_size,
                                               dv_fast_path_key *key, void *message,
                                               unsigned depth) {
    const char close = form == DV_FORM_MAP ? '}' : ']';
    size_t bottom = fast_path->stack.size;
    if (*at != (form == DV_FORM_MAP ? '{' : '[') || !reserve_stack(fast_path))
        return NULL;
    at = dv_fast_path_spaces(at + 1);
    for (bool has_more = *at != close; has_more;) {
        any_slot item;
        if (form == DV_FORM_MAP)
            at = read_entry(fast_path, at, key, &item, depth);
        else if (form == DV_FORM_LIST)
            at = read_any_value(fast_path, at, &key->element, &item, depth);
        else
            at = read_value(fast_path, at, form, &key->element, &item, depth);
        if (DV_UNLIKELY(!at || !reserve_stack(fast_path)))
            return NULL;
        memcpy(fast_path->stack.data + fast_path->stack.size, &item, slot_size);
        fast_path->stack.size += slot_size;
        at = dv_fast_path_spaces(at);
        has_more = *at == ',';
        if (has_more)
            at = dv_fast_path_spaces(at + 1);
    }
    return *at == close && pop_list(fast_path, bottom, slot_size, key->value.field, message)
               ? at + 1
               : NULL;
}

static const char *read_repeated(dv_fast_path *fast_path, const char *at, dv_fast_path_key *key,
                                 void *message, unsigned depth) {
    const dv_field *field = key->value.field;
    if (key->value.form == DV_FORM_MAP) {
        if (depth == 0)
            return NULL;
        at = read_items(fast_path, at, DV_FORM_MAP, sizeof(void *), key, message, depth - 1);
        return at && dv_map_sort(&fast_path->builder, field, message, false) ? at : NULL;
    }
    /* The commonest list has a loop of its own. */
    if (key->element.form == DV_FORM_INT32)
        return read_items(fast_path, at, DV_FORM_INT32, sizeof(int32_t), key, message, depth);
    size_t slot_size = dv_slot_size(field->kind);
    if (slot_size == sizeof(uint32_t))
        return read_items(fast_path, at, DV_FORM_LIST, sizeof(uint32_t), key, message, depth);
    return read_items(fast_path, at, DV_FORM_LIST, slot_size, key, message, depth);
}

static DV_ALWAYS_INLINE bool is_key_at(const dv_fast_path_key *key, const char *at) {
    return dv_equal_under_mask(at, key->mask, key->text) &&
           (key->size <= DV_VECTOR_BYTES ||
            dv_equal_under_mask(at + DV_VECTOR_BYTES, key->mask + DV_VECTOR_BYTES,
                                key->text + DV_VECTOR_BYTES));
}

/* Reads a key that was not expected, with its colon. */
static DV_ALWAYS_INLINE const char *read_other_key(dv_fast_path *fast_path, const char *at,
                                                   dv_fast_path_plan *plan,
                                                   dv_fast_path_key **key) {
    dv_fast_path_key **guess = &plan->guesses[dv_fast_path_guess(at)];
    if (DV_LIKELY(is_key_at(*guess, at))) {
        *key = *guess;
        return at + (*key)->size;
    }
    const dv_fast_path_name *name = read_name(fast_path, plan, &at);
    if (DV_UNLIKELY(!name))
        return NULL;
    *key = *guess = name->means.key;
    at = dv_fast_path_spaces(at);
    return *at == ':' ? at + 1 : NULL;
}

static DV_ALWAYS_INLINE const char *read_field(dv_fast_path *fast_path, const char *at,
                                               dv_fast_path_key *key, char *message,
                                               unsigned depth) {
    if (DV_UNLIKELY(*at == 'n') && key->value.form != DV_FORM_UNKNOWN) {
        bool is_unset = memcmp(at, "null", strlen("null")) == 0 &&
                        dv_json_takes_null(key->value.field, fast_path->builder.options);
        return is_unset ? at + strlen("null") : NULL;
    }
    if (key->value.form >= DV_FORM_LIST)
        return key->value.form == DV_FORM_UNKNOWN
                   ? dv_fast_path_skip(fast_path, at, depth)
                   : read_repeated(fast_path, at, key, message, depth);
    memcpy(message + key->presence_offset, &key->presence, sizeof key->presence);
    return read_value(fast_path, at, key->value.form, &key->value, message + key->offset, depth);
}

static const char *read_message(dv_fast_path *fast_path, const char *at, dv_fast_path_plan *plan,
                                void *slot, unsigned depth) {
    if (DV_UNLIKELY(*at != '{' || depth == 0))
        return NULL;
    char *message = dv_arena_alloc(fast_path->builder.arena, plan->message_size);
    if (DV_UNLIKELY(!message))
        return NULL;
    memcpy(message, plan->defaults, plan->message_size);
    dv_slot_set_pointer(slot, message);
    at = dv_fast_path_spaces(at + 1);
    if (*at == '}')
        return at + 1;

    uint64_t seen[DV_FAST_PATH_MAX_FIELDS / 64];
    seen[0] = 0;
    if (DV_UNLIKELY(plan->seen_words > 1))
        memset(seen, 0, sizeof seen);
    for (dv_fast_path_key **expected = &plan->first;;) {
        dv_fast_path_key *key = *expected;
        if (DV_LIKELY(is_key_at(key, at)))
            at += key->size;
        else if ((at = read_other_key(fast_path, at, plan, &key)) != NULL)
            *expected = key;
        else
            return NULL;
        expected = &key->next;
        if (DV_UNLIKELY(seen[key->seen_word] & key->seen_bit))
            return NULL;
        seen[key->seen_word] |= key->seen_bit;

        at = read_field(fast_path, dv_fast_path_spaces(at), key, message, depth - 1);
        if (DV_UNLIKELY(!at))
            return NULL;
        if (*at != ',' && *(at = dv_fast_path_spaces(at)) != ',')
            return *at == '}' ? at + 1 : NULL;
        at = dv_fast_path_spaces(at + 1);
    }
}

void *dv_fast_path_read(dv_fast_path *fast_path, const char **line, const char *end) {
    if (DV_UNLIKELY(!fast_path->row_plan) &&
        !(fast_path->row_plan = dv_fast_path_plan_for(fast_path, fast_path->type, NULL)))
        return NULL;
    dv_arena *arena = fast_path->builder.arena;
    char *cursor = arena->cursor;
    const char *limit = arena->limit;
    void *row = NULL;
    fast_path->end = end;
    const char *at = read_message(fast_path, dv_fast_path_spaces(*line), fast_path->row_plan, &row,
                                  fast_path->builder.options->max_depth);
    if (DV_LIKELY(at && *(at = dv_fast_path_spaces(at)) == '\n')) {
        *line = at + 1;
        return row;
    }
    fast_path->stack.size = 0;
    if (arena->limit == limit)
        arena->cursor = cursor;
    return NULL;
}
