/* The asset wrapper and base64: a table loads only from text whose stream decodes. With the low
 * flag the text is a table's name instead, and the asset written for it must read back. */
#include "fuzz.h"

#include "base/simd.h"
#include "io/load.h"
#include "pb64/pb64.h"

static void check_name(fuzz_input input) {
    static dv_buffer block;
    REQUIRE(block.data || dv_dvgb_compress_block("\2{}", 3, &block, NULL), "out of memory");
    dv_buffer name = {0};
    dv_buffer asset = {0};
    dv_buffer stream = {0};
    dv_error error;
    fuzz_append(&name, input.text, input.size);
    if (dv_is_utf8(name.data, strlen(name.data))) {
        REQUIRE(dv_blocks_to_asset(&block, 1, name.data, &asset, &error), error.message);
        REQUIRE(dv_stream_from_asset(asset.data, asset.size, NULL, &stream, &error), error.message);
        REQUIRE(strcmp(stream.data, "\2{}") == 0, asset.data);
    }
    dv_buffer_free(&stream);
    dv_buffer_free(&asset);
    dv_buffer_free(&name);
}

static void run(fuzz_input input) {
    if (input.flags & FUZZ_OWN_LOW) {
        check_name(input);
        return;
    }
    dv_options options = fuzz_options(input);
    options.max_table_bytes = input.flags & FUZZ_OWN_HIGH ? input.choice + 1U : (size_t)4 << 20;
    bool is_asset = dv_detect_format(NULL, input.text, input.size) != DV_FILE_BASE64;
    dv_buffer stream = {0};
    dv_error error;
    bool is_decoded = (is_asset ? dv_stream_from_asset : dv_stream_from_base64)(
        input.text, input.size, &options, &stream, &error);
    if (fuzz_accepted(is_decoded, &error))
        REQUIRE(stream.size <= options.max_table_bytes && !stream.data[stream.size], "the stream");
    else
        REQUIRE(!stream.data, "a failure wrote a stream");
    dv_table *table = fuzz_new_table(fuzz_schema(2), &options);
    bool is_loaded = (is_asset ? dv_table_load_asset : dv_table_load_base64)(
        table, input.text, input.size, DV_LOAD_REPLACE, &error);
    REQUIRE(fuzz_accepted(is_loaded, &error) ? is_decoded : !dv_table_count(table), "the table");
    dv_table_free(table);
    dv_buffer_free(&stream);
}

static void take_as_utf16(fuzz_taker *take, const char *ascii) {
    dv_buffer wide = {0};
    fuzz_append_number(&wide, 0xFEFF, 2);
    while (*ascii)
        fuzz_append_number(&wide, (uint8_t)*ascii++, 2);
    take((fuzz_input){0, 0, wide.data, wide.size});
    dv_buffer_free(&wide);
}

static void make_seeds(fuzz_taker *take) {
#define HEAD "%YAML 1.1\n--- !u!49 &4900000\nTextAsset:\n  m_Name: Item\n"
    static const char *const texts[] = {
        "AggBAggC\r\n",
        HEAD "  m_Script: AggBAggC\n  m_PathName: \n",
        HEAD "  m_Script: AggB\n    AggC\n",
        HEAD "  m_Script: 'AggB\n\n    AggC' # rows\n",
        HEAD "  m_Script: \"AggB\\n\\\n    Ag\\x67C\\r\\n\"\n",
        HEAD "  m_Script: |-\n    AggB\n    AggC\n",
        "\xEF\xBB\xBFTextAsset:\r\n  m_Script: >\r\n    AggB\r\n...\r\n"};
    for (size_t i = 0; i < DV_COUNT(texts); i++)
        take((fuzz_input){0, 0, texts[i], strlen(texts[i])});
    take_as_utf16(take, texts[1]);
    take((fuzz_input){0, FUZZ_OWN_LOW, "a: 'b'\n  m_Script: c", 20});
    dv_table *table = fuzz_random_table(2, NULL, 1, 2);
    dv_buffer saved = {0};
    REQUIRE(dv_table_save_asset(table, &saved, NULL), "a seed");
    take((fuzz_input){0, 0, saved.data, saved.size});
    dv_buffer_free(&saved);
    dv_table_free(table);
}

const fuzz_target fuzz_asset = {"asset", run, make_seeds};
