/* Takes the place of this folder when DEVIAN_WITH_DFF is off: asking for DFF is an error. */
#include "dff/dff.h"

#include <devian/dff.h>

static bool fail_left_out(dv_error *error) {
    return dv_fail(error, DV_ERROR_ARGUMENT,
                   "this build leaves out DFF, which allow_dff_text and devian/dff.h need; "
                   "build Devian with -DDEVIAN_WITH_DFF=ON");
}

bool dv_dff_check_options(const dv_options *options, dv_error *error) {
    return !options->allow_dff_text || fail_left_out(error);
}

bool dv_dff_read_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, const char *text, size_t size, unsigned depth) {
    (void)type, (void)field, (void)message, (void)text, (void)size, (void)depth;
    return fail_left_out(builder->error);
}

bool dv_dff_read_value(const dv_builder *builder, const dv_field *field, void *slot,
                       const char *text, size_t size, unsigned depth) {
    (void)field, (void)slot, (void)text, (void)size, (void)depth;
    return fail_left_out(builder->error);
}

const dv_dff_value *dv_dff_parse(dv_arena *arena, const char *text, size_t size,
                                 const dv_options *options, dv_error *error) {
    (void)arena, (void)text, (void)size, (void)options;
    fail_left_out(error);
    return NULL;
}

const dv_dff_value *dv_dff_check(dv_arena *arena, const dv_dff_value *value, const dv_field *field,
                                 const dv_options *options, dv_error *error) {
    (void)arena, (void)value, (void)field, (void)options;
    fail_left_out(error);
    return NULL;
}

const dv_dff_value *dv_dff_check_message(dv_arena *arena, const dv_dff_value *value,
                                         const dv_message *type, const dv_options *options,
                                         dv_error *error) {
    (void)arena, (void)value, (void)type, (void)options;
    fail_left_out(error);
    return NULL;
}

bool dv_dff_build(dv_arena *arena, const dv_dff_value *checked, const dv_message *type,
                  void *message, const dv_options *options, dv_error *error) {
    (void)arena, (void)checked, (void)type, (void)message, (void)options;
    return fail_left_out(error);
}

void *dv_dff_build_message(dv_arena *arena, const dv_dff_value *checked, const dv_options *options,
                           dv_error *error) {
    (void)arena, (void)checked, (void)options;
    fail_left_out(error);
    return NULL;
}
