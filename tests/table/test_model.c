/* Random operations on an indexed table, beside a model that searches an array. */
#include "Shop.g.h"
#include "formats/helpers.h"

#include <stdio.h>

enum { IDS = 120, BARCODES = 600, SHELVES = 3, TAGS = 6, MOST_TAGS = 3, PRICES = 12, NONE = -1 };

static const char *const tag_names[TAGS] = {"",     "new",   "rare",
                                            "sale", "heavy", "a longer tag name"};
static const char *const shelf_names[SHELVES] = {"FRONT", "BACK", "CELLAR"};

typedef struct listing {
    int64_t id;
    int barcode;
    int shelf;
    size_t n_tags;
    size_t tags[MOST_TAGS];
    int version;
    int price;
} listing;

typedef struct model {
    listing rows[IDS + 1];
    size_t count;
} model;

static int64_t id_of(size_t index) {
    return ((int64_t)index - IDS / 2) * (INT64_C(1) << 33);
}

static listing random_listing(random_source *random, int version) {
    listing row = {.id = id_of(random_below(random, IDS)), .version = version};
    row.barcode = random_below(random, 3) ? (int)random_below(random, BARCODES) : NONE;
    row.shelf = (int)random_below(random, SHELVES + 1) + NONE;
    row.price = (int)random_below(random, PRICES + 1) + NONE;
    row.n_tags = random_below(random, MOST_TAGS + 1);
    for (size_t i = 0; i < row.n_tags; i++)
        row.tags[i] = random_below(random, TAGS);
    return row;
}

static size_t place_of(const model *rows, int64_t id) {
    size_t at = 0;
    while (at < rows->count && rows->rows[at].id != id)
        at++;
    return at;
}

static bool has_clash(const model *rows) {
    for (size_t i = 0; i < rows->count; i++) {
        for (size_t j = 0; j < i; j++) {
            const listing *a = &rows->rows[i];
            if (a->id == rows->rows[j].id ||
                (a->barcode != NONE && a->barcode == rows->rows[j].barcode))
                return true;
        }
    }
    return false;
}

static bool model_load(model *state, const model *input, dv_load_mode mode) {
    model next = *state;
    if (mode == DV_LOAD_REPLACE)
        next.count = 0;
    for (size_t i = 0; i < input->count; i++) {
        size_t at = place_of(&next, input->rows[i].id);
        next.rows[at] = input->rows[i];
        next.count += at == next.count;
    }
    if (has_clash(input) || has_clash(&next))
        return false;
    *state = next;
    return true;
}

static void append_json(dv_buffer *out, const listing *row) {
    char text[256];
    int size = sprintf(text, "{\"id\":\"%lld\",\"version\":%d", (long long)row->id, row->version);
    if (row->barcode != NONE)
        size += sprintf(text + size, ",\"barcode\":%d", row->barcode);
    if (row->price != NONE)
        size += sprintf(text + size, ",\"price\":%d", row->price);
    if (row->shelf != NONE)
        size += sprintf(text + size, ",\"shelf\":\"%s\"", shelf_names[row->shelf]);
    size += sprintf(text + size, ",\"tags\":[");
    for (size_t i = 0; i < row->n_tags; i++)
        size += sprintf(text + size, "%s\"%s\"", i ? "," : "", tag_names[row->tags[i]]);
    append(out, text, (size_t)size);
    append(out, BYTES("]}\n"));
}

static bool load_as_json(TB_Listing *table, const model *input, dv_load_mode mode) {
    dv_buffer text = new_buffer();
    for (size_t i = 0; i < input->count; i++)
        append_json(&text, &input->rows[i]);
    bool ok = TB_Listing_LoadFromJson(table, text.data, text.size, mode, NULL);
    dv_buffer_free(&text);
    return ok;
}

static bool load_as_proto(TB_Listing *table, const listing *source) {
    char *tags[MOST_TAGS];
    for (size_t i = 0; i < source->n_tags; i++)
        tags[i] = (char *)tag_names[source->tags[i]];
    Shop_Listing row = Shop_Listing_INIT;
    row.id = source->id;
    row.has_barcode = source->barcode != NONE;
    row.barcode = row.has_barcode ? (uint32_t)source->barcode : 0;
    row.has_shelf = source->shelf != NONE;
    row.shelf = row.has_shelf ? (Shop_Shelf)source->shelf : Shop_Shelf_FRONT;
    row.has_price = source->price != NONE;
    row.price = row.has_price ? source->price : 0;
    row.n_tags = source->n_tags;
    row.tags = tags;
    row.version = source->version;
    return TB_Listing_LoadProto(table, &row, NULL);
}

static bool has_tag(const listing *row, size_t tag) {
    for (size_t i = 0; i < row->n_tags; i++) {
        if (row->tags[i] == tag)
            return true;
    }
    return false;
}

static bool is_on_shelf(const listing *row, size_t shelf) {
    return (row->shelf == NONE ? Shop_Shelf_FRONT : row->shelf) == (int)shelf;
}

static void assert_found(const TB_Listing *table, const model *state, TB_Listing_Rows found,
                         bool (*matches)(const listing *, size_t), size_t value) {
    size_t seen = 0;
    for (size_t i = 0; i < state->count; i++) {
        if (!matches(&state->rows[i], value))
            continue;
        assert_true(seen < found.count);
        assert_ptr_equal(found.rows[seen++], TB_Listing_At(table, i));
    }
    assert_int_equal(found.count, seen);
}

static void assert_same_rows(TB_Listing_Rows found, const Shop_Listing *const *rows, size_t count) {
    assert_int_equal(found.count, count);
    for (size_t i = 0; i < count; i++)
        assert_ptr_equal(found.rows[i], rows[i]);
}

static void assert_sorted(const TB_Listing *table, const model *state, Shop_Shelf shelf) {
    const Shop_Listing *rows[IDS];
    size_t cheaper[PRICES + 1] = {0}; /* how many rows are below each price */
    size_t count = 0;
    for (int price = 0; price < PRICES; cheaper[++price] = count) {
        for (size_t i = 0; i < state->count; i++) {
            if (state->rows[i].price == price && is_on_shelf(&state->rows[i], (size_t)shelf))
                rows[count++] = TB_Listing_At(table, i);
        }
    }
    assert_same_rows(TB_Listing_Prices(table, shelf), rows, count);
    for (int price = 0; price < PRICES; price++) {
        size_t first = cheaper[price];
        size_t end = cheaper[price + 1];
        assert_same_rows(TB_Listing_PricesBetween(table, shelf, price / 2, price),
                         rows + cheaper[price / 2], end - cheaper[price / 2]);
        assert_ptr_equal(TB_Listing_PricesAtMost(table, shelf, price), end ? rows[end - 1] : NULL);
        assert_ptr_equal(TB_Listing_PricesAtLeast(table, shelf, price),
                         first < count ? rows[first] : NULL);
    }
}

static void assert_agrees(const TB_Listing *table, const model *state) {
    const Shop_Listing *by_barcode[BARCODES] = {0};
    assert_int_equal(TB_Listing_Count(table), state->count);
    for (size_t i = 0; i < state->count; i++) {
        const Shop_Listing *row = TB_Listing_At(table, i);
        assert_ptr_equal(TB_Listing_All(table).rows[i], row);
        assert_true(row->id == state->rows[i].id && row->version == state->rows[i].version);
        if (state->rows[i].barcode != NONE)
            by_barcode[state->rows[i].barcode] = row;
    }
    for (size_t i = 0; i < IDS; i++)
        assert_ptr_equal(TB_Listing_Get(table, id_of(i)),
                         TB_Listing_At(table, place_of(state, id_of(i))));
    for (uint32_t i = 0; i < BARCODES; i++)
        assert_ptr_equal(TB_Listing_GetByBarcode(table, i), by_barcode[i]);
    for (size_t i = 0; i < SHELVES; i++)
        assert_found(table, state, TB_Listing_FindByShelf(table, (Shop_Shelf)i), is_on_shelf, i);
    for (size_t i = 0; i < SHELVES; i++)
        assert_sorted(table, state, (Shop_Shelf)i);
    for (size_t i = 0; i < TAGS; i++)
        assert_found(table, state, TB_Listing_FindByTags(table, tag_names[i]), has_tag, i);
}

TEST(random_operations_agree_with_the_model) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 5)};
    TB_Listing *table = TB_Listing_New(NULL);
    model state = {.count = 0};
    size_t outcomes[2] = {0, 0};
    for (int step = 1; step <= 3000; step++) {
        size_t choice = random_below(&random, 200);
        model input = {.count = choice < 70 ? 1 : random_below(&random, 9)};
        for (size_t i = 0; i < input.count; i++)
            input.rows[i] = random_listing(&random, step);
        dv_load_mode mode = choice == 198 ? DV_LOAD_REPLACE : DV_LOAD_MERGE;
        if (choice == 199) {
            TB_Listing_Clear(table);
            state.count = 0;
        } else {
            bool ok =
                choice < 70 ? load_as_proto(table, input.rows) : load_as_json(table, &input, mode);
            assert_int_equal(ok, model_load(&state, &input, mode));
            outcomes[ok]++;
        }
        assert_agrees(table, &state);
    }
    assert_true(outcomes[false] > 100 && outcomes[true] > 750);
    TB_Listing_Free(table);
}

TEST(merging_the_same_rows_keeps_memory_flat) {
    counting_allocator counter = {0};
    TB_Listing *table =
        TB_Listing_New(&(dv_options){.allocator = counting_allocator_hooks(&counter)});
    random_source random = {1};
    model input = {.count = 10};
    size_t early_peak = 0;
    for (int merge = 0; merge < 10000; merge++) {
        for (size_t i = 0; i < input.count; i++) {
            input.rows[i] = random_listing(&random, merge);
            input.rows[i].id = id_of(i);
            input.rows[i].barcode = merge * 10 + (int)i;
        }
        assert_true(load_as_json(table, &input, DV_LOAD_MERGE));
        if (merge == 100)
            early_peak = counter.peak_bytes;
    }
    assert_in_range(counter.peak_bytes, early_peak, early_peak + early_peak / 4);
    TB_Listing_Free(table);
    assert_int_equal(counter.live_bytes, 0);
}

TEST(a_row_of_the_table_can_be_merged_into_it) {
    TB_Listing *table = TB_Listing_New(NULL);
    model input = {.rows = {{.id = 1, .barcode = 2, .n_tags = 1, .tags = {5}}}, .count = 1};
    assert_true(load_as_json(table, &input, DV_LOAD_REPLACE));
    for (int i = 0; i < 500; i++)
        assert_true(TB_Listing_LoadProto(table, TB_Listing_At(table, 0), NULL));
    assert_agrees(table, &input);
    TB_Listing_Free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_operations_agree_with_the_model),
        cmocka_unit_test(merging_the_same_rows_keeps_memory_flat),
        cmocka_unit_test(a_row_of_the_table_can_be_merged_into_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
