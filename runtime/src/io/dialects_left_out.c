/* Takes the place of dialect/ and hyve_objects.c when DEVIAN_WITH_DIALECTS is off: asking for a
 * dialect is an error. */
#include "dialect/mappings.h"
#include "io/hyve_objects.h"

#include <devian/dialect.h>

static bool fail_left_out(dv_error *error) {
    return dv_fail(error, DV_ERROR_ARGUMENT,
                   "this build leaves out the dialects (Baboon, Hyve and ProtoJSON); "
                   "build Devian with -DDEVIAN_WITH_DIALECTS=ON");
}

bool dv_chosen_mapping(const dv_options *options, const dv_mapping **mapping, dv_error *error) {
    *mapping = NULL;
    return options->dialect == DV_DIALECT_DEVIAN || fail_left_out(error);
}

dv_line_writer *dv_line_writer_for(const dv_mapping *mapping) {
    (void)mapping;
    return NULL;
}

/* A game's codecs still link, but nothing calls them. */

bool dv_codec_string(dv_codec_result *result, const char *text, size_t size) {
    (void)result, (void)text, (void)size;
    return false;
}

bool dv_codec_json(dv_codec_result *result, const char *json, size_t size) {
    (void)result, (void)json, (void)size;
    return false;
}

bool dv_codec_fail(dv_codec_result *result, const char *reason) {
    (void)result, (void)reason;
    return false;
}

bool dv_hyve_write_domain(dv_table *const *tables, size_t count, unsigned parts,
                          dv_hyve_output *out, dv_error *error) {
    (void)tables, (void)count, (void)parts;
    if (out)
        out->length = 0;
    return fail_left_out(error);
}

bool dv_hyve_write_table(const dv_table *table, unsigned parts, dv_hyve_output *out,
                         dv_error *error) {
    (void)table, (void)parts;
    if (out)
        out->length = 0;
    return fail_left_out(error);
}

bool dv_hyve_write_row(const dv_table *table, const void *row, unsigned parts, dv_hyve_output *out,
                       dv_error *error) {
    (void)table, (void)row, (void)parts;
    if (out)
        out->length = 0;
    return fail_left_out(error);
}

bool dv_protojson_write(const dv_message *type, const void *row, const dv_options *options,
                        dv_buffer *out, dv_error *error) {
    (void)type, (void)row, (void)options, (void)out;
    return fail_left_out(error);
}

void *dv_protojson_read(const dv_message *type, const char *text, size_t size, dv_arena *arena,
                        const dv_options *options, dv_error *error) {
    (void)type, (void)text, (void)size, (void)arena, (void)options;
    fail_left_out(error);
    return NULL;
}
