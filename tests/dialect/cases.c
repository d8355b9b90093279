/* Asserting what a dialect makes of one row. Assets carry rows into and out of a dialect's table,
 * since they are always in Devian's own JSON. */
#include "cases.h"

const dv_table_schema *schema_of(dv_table *released) {
    const dv_table_schema *schema = dv_table_get_schema(released);
    dv_table_free(released);
    return schema;
}

subject subject_of(const dv_table_schema *schema, dv_dialect dialect) {
    return (subject){schema,
                     {.dialect = dialect, .codecs = test_codecs, .n_codecs = N_TEST_CODECS}};
}

dv_buffer requote(const char *text) {
    dv_buffer quoted = new_buffer();
    for (; *text; text++)
        append(&quoted, *text == '\'' ? "\"" : text, 1);
    return quoted;
}

void assert_text(const char *found, const char *expected) {
    dv_buffer quoted = requote(expected);
    assert_string_equal(found, quoted.data);
    dv_buffer_free(&quoted);
}

void assert_fault(const dv_error *error, dv_error_code code, const char *message) {
    dv_buffer quoted = requote(message);
    assert_error(error, code, quoted.data);
    dv_buffer_free(&quoted);
}

static dv_table *loaded(subject it, const char *text) {
    dv_table *table = dv_table_new(it.schema, &it.options);
    dv_buffer quoted = requote(text);
    dv_error error;
    assert_succeeded(load_exact_copy(table, dv_table_load_json, quoted.data, quoted.size,
                                     DV_LOAD_REPLACE, &error),
                     &error);
    dv_buffer_free(&quoted);
    return table;
}

/* Frees `from`. */
static dv_table *moved(dv_table *from, const dv_options *options) {
    dv_table *to = dv_table_new(dv_table_get_schema(from), options);
    dv_buffer asset = {0};
    dv_error error;
    assert_succeeded(dv_table_save_asset(from, &asset, &error) &&
                         dv_table_load_asset(to, asset.data, asset.size, DV_LOAD_REPLACE, &error),
                     &error);
    dv_buffer_free(&asset);
    dv_table_free(from);
    return to;
}

dv_table *table_with(subject it, const char *own) {
    return moved(loaded((subject){.schema = it.schema}, own), &it.options);
}

/* Frees the table. */
static void assert_lines(dv_table *table, const char *text) {
    dv_buffer lines = requote(text);
    append(&lines, BYTES("\n"));
    assert_saves_as(table, lines.data);
    dv_buffer_free(&lines);
    dv_table_free(table);
}

void assert_writes(subject it, const char *own, const char *text) {
    assert_lines(table_with(it, own), text);
}

void assert_reads(subject it, const char *text, const char *own) {
    assert_lines(moved(loaded(it, text), NULL), own);
}

void assert_both_ways(subject it, const char *own, const char *text) {
    assert_writes(it, own, text);
    assert_reads(it, text, own);
}

void assert_read_fails(subject it, const char *text, dv_error_code code, const char *message) {
    dv_table *table = dv_table_new(it.schema, &it.options);
    dv_buffer quoted = requote(text);
    dv_error error;
    if (load_exact_copy(table, dv_table_load_json, quoted.data, quoted.size, DV_LOAD_MERGE, &error))
        fail_msg("%s loaded, but expected: %s", text, message);
    assert_fault(&error, code, message);
    assert_false(dv_table_load_json(table, quoted.data, quoted.size, DV_LOAD_REPLACE, NULL));
    assert_int_equal(dv_table_count(table), 0);
    dv_buffer_free(&quoted);
    dv_table_free(table);
}

void assert_write_fails(subject it, const char *own, dv_error_code code, const char *message) {
    dv_table *table = table_with(it, own);
    dv_buffer out = {0};
    dv_error error;
    if (dv_table_save_json(table, &out, &error))
        fail_msg("saved as %s, but expected: %s", out.data, message);
    assert_fault(&error, code, message);
    assert_false(dv_table_save_json(table, &out, NULL));
    assert_null(out.data);
    dv_table_free(table);
}
