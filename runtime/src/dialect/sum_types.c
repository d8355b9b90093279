/* Baboon's sum types. Wrapped, the key names the branch. Bare, each branch is tried on the object;
 * the choice is remembered, or sums within sums would be tried an exponential number of times. */
#include "dialect/dialects.h"
#include "text/unicode.h"

#include <stdio.h>

enum { FEWEST_CHOICES = 16, LONGEST_BRANCH_FAULT = 200 };

/* What one object is, as one sum type. */
typedef struct choice {
    const json_t *object;
    const dv_message *type;
    bool is_settled;
    bool is_wrapped;        /* though the dialect is not */
    const dv_field *branch; /* NULL if none fits, or several do */
    size_t ignored_keys;    /* in reading it as that branch, at any depth */
} choice;

/* A hash table with linear probing, at most half full. */
typedef struct dv_sum_choices {
    size_t count;
    size_t capacity;
    choice slots[];
} choices;

bool dv_is_sum_type(const dv_message *type) {
    for (size_t i = 0; i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        if (field->shape != DV_SHAPE_ONEOF || field->kind != DV_KIND_MESSAGE ||
            dv_role_is_scalar(field->message->role) ||
            field->presence_offset != type->fields[0].presence_offset)
            return false;
    }
    return type->n_fields > 0;
}

static bool check_name_is_its_own(const dv_message *type, const dv_field *branch, dv_error *error) {
    for (const dv_field *other = type->fields; other < DV_END(type->fields, type->n_fields);
         other++) {
        if (other != branch && strcmp(other->message->name, branch->message->name) == 0)
            return dv_fail(error, DV_ERROR_VALUE,
                           "the branches %s and %s of %s both have the type name %s, so the name "
                           "does not say which one is meant",
                           branch->name, other->name, type->name, branch->message->name);
    }
    return true;
}

static char *write_branch_name(dv_json_writer *writer, char *at, const dv_message *type,
                               const dv_field *branch) {
    const char *name = branch->message->name;
    if (!check_name_is_its_own(type, branch, writer->output.error))
        return NULL;
    *at++ = '{';
    at = dv_output_string(&writer->output, at, name, strlen(name));
    return at ? dv_json_write_text(writer, at, ":", 1) : NULL;
}

static char *write_sum(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot) {
    bool is_wrapped = value->converter == &dv_wrapped_sum_converter;
    const dv_message *type = value->field->message;
    const void *message = dv_slot_pointer(slot);
    const dv_field *branch = dv_oneof_member(type, type->fields, message);
    if (!dv_json_check_known_fields(writer, message))
        return NULL;
    if (!branch) {
        dv_fail(writer->output.error, DV_ERROR_VALUE,
                "the sum type %s cannot be saved, because none of its branches is set", type->name);
        return NULL;
    }
    dv_write_value *sum = value->inner;
    if (!sum->plan)
        sum->plan = dv_write_plan_for(writer, value->field);
    if (!sum->plan)
        return NULL;
    if (is_wrapped)
        at = write_branch_name(writer, at, type, branch);
    else
        writer->risks.advice = "branches with the same fields need the wrapped dialect";
    if (!at)
        return NULL;
    /* Baboon's steps are in declaration order. */
    dv_write_step *step = &sum->plan->steps[branch - type->fields];
    at = dv_json_write_value(writer, at, &step->value, dv_field_slot(branch, message));
    if (!at)
        dv_error_in_field(writer->output.error, branch->name);
    return at && is_wrapped ? dv_json_write_text(writer, at, "}", 1) : at;
}

static bool read_branch(dv_json_reader *reader, const dv_message *type, const dv_field *branch,
                        dv_json_value value, void *slot) {
    void *message = dv_message_new(reader->builder, type);
    dv_slot_set_pointer(slot, message);
    if (!message || !dv_json_descend(reader))
        return false;
    bool ok = dv_json_read_value(reader, dv_value_site(branch, branch), value,
                                 dv_field_set(branch, message));
    reader->depth--;
    return ok || dv_error_in_field(reader->builder->error, branch->name);
}

static const dv_field *branch_named(const dv_message *type, dv_json_value key) {
    for (size_t i = 0; i < type->n_fields; i++) {
        if (dv_json_text_is(key, type->fields[i].message->name))
            return &type->fields[i];
    }
    return NULL;
}

static bool fail_no_name(const dv_message *type, json_t *object, dv_error *error) {
    void *first = json_object_iter(object);
    dv_json_value key = first ? dv_json_key(first) : (dv_json_value){.text = ""};
    dv_nearest nearest = {.text = key.text, .size = key.size};
    for (size_t i = 0; i < type->n_fields; i++)
        dv_nearest_offer(&nearest, type->fields[i].message->name);
    return dv_fail(error, DV_ERROR_FIELD,
                   "expected a branch of %s by its type name, like {\"%s\":{...}}, found %s%s",
                   type->name, type->fields[0].message->name,
                   first ? dv_quote(key.text, key.size).text : "{}",
                   dv_nearest_phrase(&nearest).text);
}

static bool read_wrapped(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    const dv_message *type = site.field->message;
    dv_error *error = reader->builder->error;
    if (value.type != DV_JSON_OBJECT)
        return dv_json_fail_type(reader, "an object", type->name, value);
    const dv_field *branch = NULL;
    json_t *content = NULL;
    dv_json_value unknown = {0};
    for (void *member = json_object_iter(value.node); member;
         member = json_object_iter_next(value.node, member)) {
        const dv_field *named = branch_named(type, dv_json_key(member));
        if (!named) {
            unknown = dv_json_key(member);
            continue;
        }
        if (branch)
            return named == branch ? dv_fail_repeated_field(error, branch)
                                   : dv_fail_two_members(error, branch, named);
        branch = named;
        content = json_object_iter_value(member);
    }
    if (!branch)
        return dv_json_check_strings(reader) && fail_no_name(type, value.node, error);
    if (unknown.text && !dv_json_skip_unknown_key(reader, type, unknown))
        return false;
    return check_name_is_its_own(type, branch, error) &&
           read_branch(reader, type, branch, dv_json_view(content), slot);
}

/* Where the choice is, or the empty slot for it. */
static choice *find_choice(choices *known, const json_t *object, const dv_message *type) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = ((uintptr_t)object * golden + (uintptr_t)type) * golden;
    for (size_t at = (size_t)(hash >> 32);; at++) {
        choice *slot = &known->slots[at & (known->capacity - 1)];
        if (!slot->object || (slot->object == object && slot->type == type))
            return slot;
    }
}

static bool make_room_for_choice(dv_json_reader *reader) {
    const choices *old = reader->choices;
    if (old && old->count < old->capacity / 2)
        return true;
    size_t capacity = old ? old->capacity * 2 : FEWEST_CHOICES;
    /* The extra slot is room for the header. */
    choices *grown = dv_arena_alloc_array(&reader->scratch, capacity + 1, sizeof(choice));
    if (!grown)
        return dv_arena_fail(&reader->scratch, reader->builder->error);
    *grown = (choices){.count = old ? old->count : 0, .capacity = capacity};
    memset(grown->slots, 0, capacity * sizeof(choice));
    for (size_t i = 0; old && i < old->capacity; i++) {
        if (old->slots[i].object)
            *find_choice(grown, old->slots[i].object, old->slots[i].type) = old->slots[i];
    }
    reader->choices = grown;
    return true;
}

/* The branches that an object fits. */
typedef struct candidates {
    const dv_field *first;
    const dv_field *second;
    size_t ignored_keys; /* by the first */
} candidates;

/* Since unknown keys are ignored, a branch also fits the objects of any that has more fields. So
 * one that ignores no key goes before those that do. */
static void offer(candidates *best, const dv_field *branch, size_t ignored_keys) {
    if (!best->first || (best->ignored_keys && !ignored_keys))
        *best = (candidates){branch, NULL, ignored_keys};
    else if (!best->second && (best->ignored_keys || !ignored_keys))
        best->second = branch;
}

static void note_fault(char *faults, size_t room, const dv_error *fault) {
    size_t used = strlen(faults);
    size_t size = strlen(fault->message);
    size_t shown = size > LONGEST_BRANCH_FAULT
                       ? dv_utf8_valid_prefix(fault->message, LONGEST_BRANCH_FAULT)
                       : size;
    if (used + shown + sizeof "; as ..." <= room)
        (void)snprintf(faults + used, room - used, "%sas %.*s%s", used ? "; " : "", (int)shown,
                       fault->message, shown < size ? "..." : "");
}

/* Whether the error only says that a value does not fit; any other ends the load. */
static bool is_misfit(const dv_error *error) {
    return error->code == DV_ERROR_FIELD || error->code == DV_ERROR_VALUE;
}

/* The branch that the object names, if it looks like {"Gold":{...}}; else NULL. */
static const dv_field *wrapped_branch(const dv_message *type, json_t *object) {
    void *only = json_object_size(object) == 1 ? json_object_iter(object) : NULL;
    return only && json_is_object(json_object_iter_value(only))
               ? branch_named(type, dv_json_key(only))
               : NULL;
}

static bool try_branches(dv_json_reader *reader, dv_json_value value, choice *made) {
    const dv_message *type = made->type;
    dv_error *error = reader->builder->error;
    size_t ignored_before = reader->ignored_keys;
    char faults[2 * (LONGEST_BRANCH_FAULT + sizeof "; as ...")] = "";
    candidates best = {0};
    for (size_t i = 0; i < type->n_fields; i++) {
        void *dropped = NULL;
        reader->ignored_keys = 0;
        if (read_branch(reader, type, &type->fields[i], value, (void *)&dropped))
            offer(&best, &type->fields[i], reader->ignored_keys);
        else if (is_misfit(error))
            note_fault(faults, sizeof faults, error);
        else
            return false;
    }
    reader->ignored_keys = ignored_before;
    /* Baboon's programs wrap a field of a sum type even when wrapping is off. The name counts as an
     * ignored key, so that a branch with a field of that name goes first, also in an outer sum. */
    const dv_field *named = wrapped_branch(type, value.node);
    if (named && (!best.first || best.ignored_keys)) {
        best = (candidates){named, NULL, 1};
        made->is_wrapped = true;
    }
    if (!best.first)
        return dv_fail(error, DV_ERROR_VALUE, "the object matches no branch of %s (%s)", type->name,
                       faults);
    if (best.second)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the object matches more than one branch of %s: %s (%s) and %s (%s)",
                       type->name, best.first->name, best.first->message->name, best.second->name,
                       best.second->message->name);
    made->branch = best.first;
    made->ignored_keys = best.ignored_keys;
    return true;
}

/* Only in a trial, whose builder has an error. */
static bool choose(dv_json_reader *reader, dv_json_value value, choice *made) {
    dv_error *error = reader->builder->error;
    if (!make_room_for_choice(reader))
        return false;
    choice *known = find_choice(reader->choices, made->object, made->type);
    if (known->object && !known->is_settled)
        return dv_fail(error, DV_ERROR_ARGUMENT,
                       "the sum type %s is a branch of itself, so only the wrapped dialect can "
                       "read it",
                       made->type->name);
    if (known->object) {
        *made = *known;
        return made->branch ||
               dv_fail(error, DV_ERROR_VALUE, "the object does not match exactly one branch of %s",
                       made->type->name);
    }
    *known = *made;
    reader->choices->count++;
    bool ok = try_branches(reader, value, made);
    made->is_settled = true;
    *find_choice(reader->choices, made->object, made->type) = *made;
    return ok;
}

/* Trials build aside, so that the table keeps nothing of the branches that were not taken. */
static DV_NOINLINE bool choose_aside(dv_json_reader *reader, dv_json_value value, choice *made) {
    const dv_builder *builder = reader->builder;
    dv_arena arena = dv_arena_make(builder->options);
    dv_error fault;
    const dv_builder aside = {&arena, builder->options, &fault};
    reader->builder = &aside;
    reader->is_trial = true;
    bool ok = choose(reader, value, made);
    reader->is_trial = false;
    reader->builder = builder;
    dv_arena_release(&arena);
    return ok || dv_report(NULL, &fault, builder->error);
}

static bool read_bare(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    choice made = {.object = value.node, .type = site.field->message};
    if (value.type != DV_JSON_OBJECT)
        return dv_json_fail_type(reader, "an object", made.type->name, value);
    if (!reader->is_trial) {
        if (!dv_json_check_strings(reader) || !choose_aside(reader, value, &made) || !made.branch)
            return false;
        return made.is_wrapped ? read_wrapped(reader, site, value, slot)
                               : read_branch(reader, made.type, made.branch, value, slot);
    }
    dv_slot_set_pointer(slot, made.type->defaults);
    bool ok = choose(reader, value, &made);
    reader->ignored_keys += made.ignored_keys;
    return ok;
}

const dv_converter dv_sum_converter = {.write = write_sum, .read = read_bare};
const dv_converter dv_wrapped_sum_converter = {.write = write_sum, .read = read_wrapped};
