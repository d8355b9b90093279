/* The list of targets, and the promises that several of them check. */
#include "fuzz.h"

#include "Realm.g.h"
#include "Sample.g.h"
#include "base/simd.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const fuzz_target *const fuzz_targets[] = {&fuzz_ndjson,
                                           &fuzz_dff,
                                           &fuzz_stream,
                                           &fuzz_dvgb,
                                           &fuzz_asset,
                                           &fuzz_dialect,
                                           &fuzz_strings,
#ifdef FUZZ_SHEETS
                                           &fuzz_column_path,
                                           &fuzz_csv,
                                           &fuzz_sheet_xml,
#endif
                                           NULL};

const fuzz_target *fuzz_find_target(const char *name) {
    const fuzz_target *const *target = fuzz_targets;
    while (*target && strcmp((*target)->name, name) != 0)
        target++;
    return *target;
}

void fuzz_run(const fuzz_target *target, const void *bytes, size_t size) {
    const uint8_t *settings = bytes;
    if (size >= 2)
        target->run((fuzz_input){settings[0], settings[1], (const char *)bytes + 2, size - 2});
}

void fuzz_fail(const char *file, int line, const char *promise, const char *detail) {
    fprintf(stderr, "%s:%d: broken: %s\n%s\n", file, line, promise, detail);
    abort();
}

dv_options fuzz_options(fuzz_input input) {
    return dv_options_resolve(
        &(dv_options){.allow_unknown_fields = input.flags & FUZZ_UNKNOWN_FIELDS,
                      .allow_enum_numbers = input.flags & FUZZ_ENUM_NUMBERS,
                      .allow_null = input.flags & FUZZ_NULL,
                      .allow_dff_text = input.flags & FUZZ_DFF_TEXT,
                      .max_depth = input.flags & FUZZ_SHALLOW ? 3 : 0,
                      .max_row_bytes = input.flags & FUZZ_SHORT_ROWS ? 100 : 0,
                      .time_zone = "+09:00"});
}

const dv_table_schema *fuzz_schema(unsigned choice) {
    static const dv_table_schema *const schemas[FUZZ_TABLES] = {
        &Sample_TB_Everything_schema, &Sample_TB_Legacy_schema, &Sample_TB_Item_schema,
        &Sample_TB_Stage_schema,      &Sample_TB_Line_schema,   &Sample_TB_Tier_schema,
        &Realm_TB_Gear_schema,        &Realm_TB_Beast_schema,   &Realm_TB_Trade_schema};
    return schemas[choice % FUZZ_TABLES];
}

dv_table *fuzz_new_table(const dv_table_schema *schema, const dv_options *options) {
    dv_table *table = dv_table_new(schema, options);
    REQUIRE(table, "out of memory");
    return table;
}

dv_table *fuzz_random_table(unsigned choice, const dv_options *options, uint64_t seed,
                            size_t count) {
    const dv_table_schema *schema = fuzz_schema(choice);
    dv_table *table = fuzz_new_table(schema, options);
    row_maker maker = {.random = {seed}};
    for (size_t i = 0; i < 20 * count && dv_table_count(table) < count; i++)
        dv_table_load_proto(table, random_row(&maker, schema->row, i), NULL);
    row_maker_release(&maker);
    return table;
}

bool fuzz_accepted(bool ok, const dv_error *error) {
    if (ok)
        return true;
    REQUIRE(error->code != DV_OK && error->code != DV_ERROR_MEMORY, error->message);
    REQUIRE(error->reason[0] && error->message[0], "an error without words");
    REQUIRE(dv_is_utf8(error->message, strlen(error->message)), error->message);
    REQUIRE(dv_is_utf8(error->reason, strlen(error->reason)), error->reason);
    REQUIRE(dv_is_utf8(error->path, strlen(error->path)), error->path);
    return false;
}

typedef struct format {
    bool (*save)(const dv_table *, dv_buffer *, dv_error *);
    bool (*load)(dv_table *, const char *, size_t, dv_load_mode, dv_error *);
    row_comparison comparison;
} format;

/* JSON spells -0 as 0, as JavaScript does. On the wire that is a byte 80 for a byte 00. */
static bool differ_in_signs_of_zero(const ProtobufCMessage *row, const ProtobufCMessage *again) {
    size_t size = protobuf_c_message_get_packed_size(row);
    if (size != protobuf_c_message_get_packed_size(again))
        return false;
    uint8_t *bytes = malloc(2 * size + 1);
    REQUIRE(bytes, "out of memory");
    protobuf_c_message_pack(row, bytes);
    protobuf_c_message_pack(again, bytes + size);
    size_t signs = 0;
    size_t others = 0;
    for (size_t i = 0; i < size; i++) {
        bool is_sign = i >= 3 && memcmp(bytes + i - 3, "\0\0\0\x80", 4) == 0 && !bytes[size + i];
        signs += is_sign;
        others += !is_sign && bytes[i] != bytes[size + i];
    }
    free(bytes);
    return signs && !others;
}

static void check_round_trip(const dv_table *table, const format *through, bool may_refuse) {
    dv_buffer saved = {0};
    dv_error error;
    if (!fuzz_accepted(through->save(table, &saved, &error), &error)) {
        REQUIRE(may_refuse && !saved.data, error.message);
        return;
    }
    dv_table *again = fuzz_new_table(dv_table_get_schema(table), NULL);
    REQUIRE(through->load(again, saved.data, saved.size, DV_LOAD_REPLACE, &error), error.message);
    REQUIRE(dv_table_count(again) == dv_table_count(table), "the number of rows");
    for (size_t i = 0; i < dv_table_count(table); i++) {
        const void *row = dv_table_at(table, i);
        row_difference difference;
        REQUIRE(rows_equal(dv_table_get_schema(table)->row, row, dv_table_at(again, i),
                           through->comparison, &difference) ||
                    (through->save == dv_table_save_json &&
                     differ_in_signs_of_zero(row, dv_table_at(again, i))),
                difference.path);
    }
    dv_table_free(again);
    dv_buffer_free(&saved);
}

void fuzz_check_round_trips(const dv_table *table, fuzz_input input, bool is_from_text) {
    static const format json = {dv_table_save_json, dv_table_load_json, COMPARE_EXACTLY};
    static const format wire = {dv_table_save_base64, dv_table_load_base64, COMPARE_AS_WIRE};
    if (!dv_table_count(table))
        return;
    /* A row can be longer in the form that is saved. */
    bool may_refuse = !is_from_text || (input.flags & FUZZ_SHORT_ROWS);
    check_round_trip(table, &json, may_refuse || (input.flags & FUZZ_ENUM_NUMBERS));
    check_round_trip(table, &wire, may_refuse || (input.flags & FUZZ_ENUM_NUMBERS));
}

void fuzz_digest(uint64_t *digest, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        *digest = (*digest ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3U + 1;
}

void fuzz_append(dv_buffer *out, const void *bytes, size_t size) {
    REQUIRE(dv_buffer_append(out, bytes, size), "out of memory");
}

void fuzz_append_number(dv_buffer *out, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++, number >>= 8)
        fuzz_append(out, &(uint8_t){(uint8_t)number}, 1);
}

char *fuzz_exact_copy(const void *bytes, size_t size) {
    char *copy = malloc(size ? size : 1);
    REQUIRE(copy, "out of memory");
    return size ? memcpy(copy, bytes, size) : copy;
}
