/* Reads a cell into a field of Sample's Everything, and tells the outcome as text. */
#include "cell.h"

#include "Sample.g.h"
#include "dff/dff.h"
#include "support/unit.h"
#include "json/writer.h"

#include <stdio.h>
#include <stdlib.h>

const dv_field *field_named(const char *name) {
    const dv_field *field = dv_message_find_field(&Sample_Everything_schema, name, strlen(name));
    assert_non_null(field);
    return field;
}

static outcome describe(bool ok, const dv_field *field, const void *row, const dv_error *error) {
    outcome result = {DV_OK, "unset"};
    if (!ok) {
        result.code = error->code;
        snprintf(result.text, sizeof result.text, "error: %s", error->message);
    } else if (dv_field_is_set(&Sample_Everything_schema, field, row)) {
        dv_options options = dv_options_resolve(NULL);
        dv_json_column column = {field, "v", false};
        dv_json_writer *writer =
            dv_json_writer_new(&Sample_Everything_schema, NULL, &column, 1, &options);
        dv_buffer json = {0};
        assert_true(dv_json_write_row(writer, row, &json, NULL));
        size_t key_size = strlen("{\"v\":");
        snprintf(result.text, sizeof result.text, "%.*s", (int)(json.size - key_size - 1),
                 json.data + key_size);
        dv_buffer_free(&json);
        dv_json_writer_free(writer);
    }
    return result;
}

/* Without a terminator, so that a sanitizer sees any read past the end. */
static char *exact_copy(const char *text, size_t size) {
    char *copy = malloc(size ? size : 1);
    assert_non_null(copy);
    return memcpy(copy, text, size);
}

outcome read_at_once(const char *field, const char *text, const dv_options *options) {
    dv_options resolved = dv_options_resolve(options);
    dv_arena arena = dv_arena_make(&resolved);
    dv_error error;
    Sample_Everything row = Sample_Everything_INIT;
    char *copy = exact_copy(text, strlen(text));
    bool ok = dv_dff_read_field(&(dv_builder){&arena, &resolved, &error}, &Sample_Everything_schema,
                                field_named(field), &row, copy, strlen(text), 1);
    free(copy);
    outcome result = describe(ok, field_named(field), &row, &error);
    dv_arena_release(&arena);
    return result;
}

outcome read_in_steps(const char *field, const char *text, const dv_options *options) {
    dv_arena *arena = dv_arena_new(options);
    if (!arena)
        return (outcome){DV_ERROR_MEMORY, "error: no arena"};
    dv_error error;
    Sample_Everything row = Sample_Everything_INIT;
    char *copy = exact_copy(text, strlen(text));
    const dv_dff_value *value = dv_dff_parse(arena, copy, strlen(text), options, &error);
    free(copy);
    value = value ? dv_dff_check(arena, value, field_named(field), options, &error) : NULL;
    bool ok = value && dv_dff_build(arena, value, &Sample_Everything_schema, &row, options, &error);
    assert_true(ok || !dv_field_is_set(&Sample_Everything_schema, field_named(field), &row));
    outcome result = describe(ok, field_named(field), &row, &error);
    dv_arena_free(arena);
    return result;
}
