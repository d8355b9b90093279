/* The rules that one row can break alone. */
#include "message/rules.h"

#include "base/error.h"
#include "message/asset_path.h"
#include "text/number.h"

#include <math.h>

typedef struct check {
    const dv_builder *builder;
    dv_origin origin;
} check;

/* Below, at or above zero as the value is below, at or above `bound`; NaN for NaN. A 64-bit integer
 * is compared exactly, and a float at its own width, so that 0.1 meets a max of 0.1. */
static double compare_to_bound(dv_kind kind, const void *slot, double bound) {
    if (kind == DV_KIND_DOUBLE)
        return *(const double *)slot - bound;
    if (kind == DV_KIND_FLOAT) {
        bool fits = bound >= -FLT_MAX && bound <= FLT_MAX;
        volatile float narrow = fits ? (float)bound : 0; /* x87 would keep the other digits */
        return (double)*(const float *)slot - (fits ? (double)narrow : bound);
    }
    int64_t value = dv_slot_key(kind, slot).integer;
    int64_t low = value & UINT32_MAX;
    double high = kind == DV_KIND_UINT64 ? (double)(uint64_t)(value - low) : (double)(value - low);
    return high - bound + (double)low;
}

static dv_phrase number_phrase(dv_kind kind, const void *slot) {
    dv_phrase phrase;
    if (kind != DV_KIND_FLOAT && kind != DV_KIND_DOUBLE)
        return dv_key_phrase(&(dv_field){.kind = kind}, dv_slot_key(kind, slot));
    double value = kind == DV_KIND_FLOAT ? (double)*(const float *)slot : *(const double *)slot;
    if (!isfinite(value))
        return isnan(value) ? (dv_phrase){"NaN"}
               : value < 0  ? (dv_phrase){"-infinity"}
                            : (dv_phrase){"infinity"};
    char *end = kind == DV_KIND_FLOAT ? dv_format_float(phrase.text, (float)value)
                                      : dv_format_double(phrase.text, value);
    *end = '\0';
    return phrase;
}

static bool check_range(const dv_field *field, dv_kind kind, const void *slot, dv_error *error) {
    if ((field->flags & DV_FIELD_MIN) && !(compare_to_bound(kind, slot, field->min) >= 0))
        return dv_fail(error, DV_ERROR_RULE, "%s is below the minimum of %s",
                       number_phrase(kind, slot).text,
                       number_phrase(DV_KIND_DOUBLE, &field->min).text);
    if ((field->flags & DV_FIELD_MAX) && !(compare_to_bound(kind, slot, field->max) <= 0))
        return dv_fail(error, DV_ERROR_RULE, "%s is above the maximum of %s",
                       number_phrase(kind, slot).text,
                       number_phrase(DV_KIND_DOUBLE, &field->max).text);
    return true;
}

static bool visit_value(void *context, const dv_place *place, const dv_field *holder,
                        const void *slot) {
    const dv_builder *builder = ((const check *)context)->builder;
    const dv_field *field = place->field;
    bool ok = true;
    if (holder->kind != DV_KIND_STRING)
        ok = check_range(field, holder->kind, slot, builder->error);
    else if (field->path)
        ok = dv_check_asset_path(field->path, dv_slot_pointer(slot), builder->options,
                                 builder->error);
    return ok || dv_error_in_place(builder->error, place);
}

static bool visit_unset(void *context, const dv_place *place) {
    const check *state = context;
    const dv_field *field = place->field;
    if (!(field->flags & DV_FIELD_REQUIRED))
        return true;
    /* Protobuf leaves out a plain proto3 zero. It is set here, so that `unique` sees it and a save
     * writes it. If the field cannot be zero, the value is really missing. */
    if (state->origin == DV_FROM_PROTOBUF && (field->flags & DV_FIELD_IMPLICIT) &&
        check_range(field, field->kind, dv_field_slot(field, place->message), NULL))
        return dv_field_set_default(state->builder, place->type, field, (void *)place->message);
    dv_fail(state->builder->error, DV_ERROR_RULE, "a value is required, but it is missing");
    return dv_error_in_place(state->builder->error, place);
}

bool dv_rules_check_key(const dv_builder *builder, const dv_message *type, const dv_field *field,
                        void *row, dv_origin origin) {
    bool is_set = dv_field_is_set(type, field, row);
    if (field->kind == DV_KIND_STRING) {
        if (is_set && *dv_field_value(field, row).string)
            return true;
    } else if (is_set) {
        return true;
    } else if (origin == DV_FROM_PROTOBUF &&
               (field->flags & (DV_FIELD_IMPLICIT | DV_FIELD_REQUIRED)) != DV_FIELD_REQUIRED) {
        return dv_field_set_default(builder, type, field, row);
    }
    dv_fail(builder->error, DV_ERROR_KEY, "the key is %s; every row needs one",
            is_set ? "empty" : "missing");
    return dv_error_in_field(builder->error, field->name);
}

bool dv_rules_check_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                          void *row, dv_origin origin) {
    if ((field->flags & DV_FIELD_KEY) && !dv_rules_check_key(builder, type, field, row, origin))
        return false;
    check state = {builder, origin};
    dv_walk walk = {DV_VALUE_RULES, true, &state, visit_value, visit_unset};
    return dv_walk_field(&walk, type, field, row);
}

/* Decides the usual cases without a walk. False means that the walk must decide. */
static inline bool clearly_passes(const dv_message *type, const dv_field *field, const void *row) {
    if (field->shape != DV_SHAPE_SINGLE || field->kind == DV_KIND_MESSAGE || field->path)
        return false;
    if (!dv_has_field(type, field, row))
        return !(field->flags & DV_FIELD_REQUIRED);
    if (!(field->flags & (DV_FIELD_MIN | DV_FIELD_MAX)))
        return true;
    if (field->kind != DV_KIND_INT32)
        return check_range(field, field->kind, dv_field_slot(field, row), NULL);
    double value = *(const int32_t *)dv_field_slot(field, row);
    return (!(field->flags & DV_FIELD_MIN) || value >= field->min) &&
           (!(field->flags & DV_FIELD_MAX) || value <= field->max);
}

bool dv_rules_check_values(const dv_builder *builder, const dv_message *type,
                           const dv_field_list *fields, void *row, bool descends,
                           dv_origin origin) {
    for (size_t i = 0; i < fields->count; i++) {
        if (DV_LIKELY(clearly_passes(type, fields->items[i], row)))
            continue;
        check state = {builder, origin};
        dv_walk walk = {DV_VALUE_RULES, descends, &state, visit_value, visit_unset};
        if (!dv_walk_field(&walk, type, fields->items[i], row))
            return false;
    }
    return true;
}
