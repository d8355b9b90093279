/* Building inputs, and asserting what a table makes of them. */
#include "helpers.h"

#include "base/memory.h"
#include "text/base64.h"

#include <stdlib.h>

bool load_exact_copy(dv_table *table, load_function *load, const char *text, size_t size,
                     dv_load_mode mode, dv_error *error) {
    char *copy = malloc(size ? size : 1);
    if (!copy)
        abort();
    memcpy(copy, text, size);
    bool ok = load(table, copy, size, mode, error);
    free(copy);
    return ok;
}

bool load_binary(dv_table *table, const char *bytes, size_t size, dv_load_mode mode,
                 dv_error *error) {
    char *text = malloc(dv_base64_encoded_size(size) + 1);
    size_t length = (size_t)(dv_base64_encode(text, bytes, size) - text);
    bool ok = dv_table_load_base64(table, text, length, mode, error);
    free(text);
    return ok;
}

bool load_row(dv_table *table, const char *row, size_t size, dv_load_mode mode, dv_error *error) {
    dv_buffer stream = new_buffer();
    append_varint(&stream, size);
    append(&stream, row, size);
    bool ok = load_binary(table, stream.data, stream.size, mode, error);
    dv_buffer_free(&stream);
    return ok;
}

dv_buffer new_buffer(void) {
    dv_buffer buffer = {0};
    append(&buffer, "", 0);
    return buffer;
}

void append(dv_buffer *buffer, const char *bytes, size_t size) {
    if (!dv_buffer_append(buffer, bytes, size))
        abort();
}

void append_times(dv_buffer *buffer, const char *bytes, size_t size, size_t times) {
    for (size_t i = 0; i < times; i++)
        append(buffer, bytes, size);
}

void append_u32(dv_buffer *buffer, size_t value) {
    for (unsigned i = 0; i < 4; i++)
        append(buffer, &(char){(char)(value >> 8 * i & 0xFF)}, 1);
}

void append_varint(dv_buffer *buffer, uint64_t value) {
    do {
        append(buffer, &(char){(char)((value & 0x7F) | (value > 0x7F ? 0x80 : 0))}, 1);
        value >>= 7;
    } while (value != 0);
}

dv_buffer row_with(const char *fields) {
    dv_buffer row = new_buffer();
    assert_true(dv_buffer_format(&row, "{\"id\":1%s%s}\n", *fields ? "," : "", fields));
    return row;
}

dv_buffer new_container(size_t count) {
    dv_buffer container = new_buffer();
    append(&container, BYTES("DVGB\x01"));
    append_u32(&container, 1048576);
    append_u32(&container, count);
    return container;
}

dv_buffer save_container(const dv_table *table) {
    dv_buffer asset = {0};
    dv_buffer container = new_buffer();
    dv_error error;
    assert_succeeded(dv_table_save_asset(table, &asset, &error), &error);
    const char *script = strstr(asset.data, "m_Script: ") + strlen("m_Script: ");
    assert_true(dv_buffer_reserve(&container, asset.size));
    assert_true(dv_base64_decode((uint8_t *)container.data, TEXT(script), true, &container.size));
    dv_buffer_free(&asset);
    return container;
}

void assert_succeeded(bool ok, const dv_error *error) {
    if (!ok)
        fail_msg("%s", error->message);
}

static bool matches(const char *text, const char *pattern) {
    for (; *pattern != '*'; text++, pattern++) {
        if (*text != *pattern || !*text)
            return *text == *pattern;
    }
    do {
        if (matches(text, pattern + 1))
            return true;
    } while (*text++);
    return false;
}

void assert_error(const dv_error *error, dv_error_code code, const char *message) {
    if (error->code != code || !matches(error->message, message))
        fail_msg("\nfound    %d %s\nexpected %d %s", error->code, error->message, code, message);
}

void assert_saves_as(const dv_table *table, const char *json) {
    dv_buffer saved = {0};
    dv_error error;
    assert_succeeded(dv_table_save_json(table, &saved, &error), &error);
    assert_string_equal(saved.data, json);
    assert_int_equal(saved.size, strlen(json));
    dv_buffer_free(&saved);
}

void assert_loads(dv_table *table, load_function *load, const char *text, size_t size,
                  const char *json) {
    dv_error error;
    assert_succeeded(load_exact_copy(table, load, text, size, DV_LOAD_REPLACE, &error), &error);
    assert_int_equal(error.code, DV_OK);
    assert_saves_as(table, json);
}

void add_random_rows(dv_table *table, row_maker *maker, size_t count) {
    for (size_t i = 0; i < count; i++) {
        dv_error error;
        const void *row = random_row(maker, dv_table_get_schema(table)->row, i);
        assert_succeeded(dv_table_load_proto(table, row, &error), &error);
        row_maker_release(maker);
    }
}

void assert_refused(dv_table *table, load_function *load, const char *text, size_t size,
                    dv_error_code code, const char *message) {
    static const dv_load_mode modes[] = {DV_LOAD_REPLACE, DV_LOAD_MERGE};
    dv_buffer before = {0};
    dv_error error;
    if (dv_table_count(table) == 0)
        add_random_rows(table, &(row_maker){.random = {1}}, 2);
    assert_succeeded(dv_table_save_json(table, &before, &error), &error);
    const void *first = dv_table_at(table, 0);
    for (size_t i = 0; i < COUNT(modes); i++) {
        if (load_exact_copy(table, load, text, size, modes[i], &error))
            fail_msg("loaded, but expected: %s", message);
        assert_error(&error, code, message);
        assert_ptr_equal(dv_table_at(table, 0), first);
        assert_saves_as(table, before.data);
    }
    assert_false(load(table, text, size, DV_LOAD_REPLACE, NULL));
    dv_buffer_free(&before);
}
