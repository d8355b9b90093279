/* DFF: a cell gives the same value in one call as in the three public steps, and that value saves
 * and loads. The choice is a field of Everything, or past those a whole row of some table. */
#include "fuzz.h"

#include "Sample.g.h"
#include "dff/dff.h"
#include "message/scalar.h"

#include <devian/dff.h>

static void check_as_row(const dv_table_schema *schema, const void *row, fuzz_input input) {
    dv_table *table = fuzz_new_table(schema, NULL);
    dv_error error;
    if (fuzz_accepted(dv_table_load_proto(table, row, &error), &error))
        fuzz_check_round_trips(table, input, true);
    else
        REQUIRE(error.code == DV_ERROR_KEY || error.code == DV_ERROR_RULE, error.message);
    dv_table_free(table);
}

static void read_field(const dv_builder *builder, const dv_dff_value *tree, fuzz_input input) {
    const dv_message *type = &Sample_Everything_schema;
    const dv_field *field = &type->fields[input.choice];
    dv_arena *arena = builder->arena;
    dv_error *error = builder->error;
    Sample_Everything in_steps = Sample_Everything_INIT;
    Sample_Everything at_once = Sample_Everything_INIT;
    if (tree)
        tree = dv_dff_check(arena, tree, field, builder->options, error);
    bool ok = tree && dv_dff_build(arena, tree, type, &in_steps, builder->options, error);
    if (!fuzz_accepted(ok, error))
        REQUIRE(!dv_field_is_set(type, field, &in_steps), "a failure set the field");
    /* Without a field, the first step takes more punctuation for nesting. And it alone checks the
     * whole text: the callers of the single call have done so already. */
    bool may_differ =
        (!tree && error->code == DV_ERROR_LIMIT) || !dv_check_string(input.text, input.size, NULL);
    bool is_read = fuzz_accepted(
        dv_dff_read_field(builder, type, field, &at_once, input.text, input.size, 1), error);
    REQUIRE(is_read == ok || may_differ, error->message);
    if (!ok)
        return;
    row_difference difference;
    REQUIRE(rows_equal(type, &in_steps, &at_once, COMPARE_EXACTLY, &difference), difference.path);
    if (input.flags & FUZZ_OWN_LOW)
        check_as_row(&Sample_TB_Everything_schema, &at_once, input);
}

static void read_row(const dv_builder *builder, const dv_dff_value *tree, fuzz_input input) {
    const dv_table_schema *schema = fuzz_schema(input.choice);
    if (tree)
        tree = dv_dff_check_message(builder->arena, tree, schema->row, builder->options,
                                    builder->error);
    void *row =
        tree ? dv_dff_build_message(builder->arena, tree, builder->options, builder->error) : NULL;
    if (fuzz_accepted(row, builder->error))
        check_as_row(schema, row, input);
}

static void run(fuzz_input input) {
    dv_options options = fuzz_options(input);
    dv_arena arena = dv_arena_make(&options);
    dv_error error;
    dv_builder builder = {&arena, &options, &error};
    const dv_dff_value *tree = dv_dff_parse(&arena, input.text, input.size, &options, &error);
    (input.choice < Sample_Everything_schema.n_fields ? read_field : read_row)(&builder, tree,
                                                                               input);
    dv_arena_release(&arena);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const cells[][2] = {
        {"one_int32", " -12 "},
        {"one_uint64", "18446744073709551615"},
        {"one_float", "1.5e-3"},
        {"one_double", "0.30000000000000004"},
        {"one_bool", "Yes"},
        {"one_string", "\"say \\\"hi\\\", twice\""},
        {"one_string", "hero's axe\\, old"},
        {"one_bytes", "hex:0a1b"},
        {"list_bytes", "b64:Chs=,hex:"},
        {"one_enum", "epic"},
        {"one_message", "amount=1; note=Axe; rarity=RARE"},
        {"list_int32", "[1,-,3]"},
        {"list_string", "{a, 'b,c', \"\"}"},
        {"list_message", "[amount=1; note=x, amount=2; note='y']"},
        {"by_int64", "1.amount=2; 2=\"note=x\""},
        {"by_int64", "'1'.amount=2; \"2\".note=x"},
        {"by_string", "b=1; 'a.c'=2"},
        {"by_bool", "t=1; no=2"},
        {"by_fixed64", "1=1h30m; 2=00:01:30"},
        {"time", "2026/03/01 09:30:15"},
        {"list_time", "2026-03-01T00:00:00.123+05:30,2026-03-01"},
        {"duration", "2d1h30m1.5s250ms"},
        {"list_variant", "i:10,f:3.5,s:text"},
        {"list_boxed", "1,~,2"},
        {"boxed_string", "'null'"},
        {"tree", "next.next.value=1; children=[marks=[1,2]; label=a, link=\"weight=3\"]"},
        {"tree", "named.a.named.b.blob=hex:00; marks=1,2; seen=2026-03-01"}};
    static const char *const rows[FUZZ_TABLES] = {
        "id=1; as_bool=y; tree.value=2; variant=i:1; nothing=''",
        "id=1; enabled=t; part.name=a; slots.1.name=b; packed=QUICK,slow; motto=x",
        "id=1; name=Axe; tags=[new,rare]; rewards=[amount=1, amount=2]",
        "world=a; level=-1; hard=n",
        "text=a; delay=1",
        "rarity=MYTHIC; bonus=0.5",
        "id=1; code=a; tags=a,b; weight=2.5; stats.might=3",
        "name=a; drops=[gear=1; count=2; ticket=3]; by_level.1.gear=1",
        "id=1; payment.bundle.parts=[card.number=1]; elements=FIRE,ICE"};
    const dv_message *type = &Sample_Everything_schema;
    for (size_t i = 0; i < DV_COUNT(cells); i++) {
        const dv_field *field = dv_message_find_field(type, cells[i][0], strlen(cells[i][0]));
        take((fuzz_input){(uint8_t)(field - type->fields), FUZZ_OWN_LOW, cells[i][1],
                          strlen(cells[i][1])});
    }
    for (unsigned i = 0; i < FUZZ_TABLES; i++)
        take((fuzz_input){(uint8_t)(20 * FUZZ_TABLES + i), 0, rows[i], strlen(rows[i])});
}

const fuzz_target fuzz_dff = {"dff", run, make_seeds};
