/* Column names as paths: each step lies within the name and follows from the one before, and a path
 * that is written out again resolves to the same steps. The choice is a table. */
#include "fuzz.h"

#include "sheet/column_path.h"

static void check_steps(const column_path *path, fuzz_input input) {
    REQUIRE(path->n_steps > 0 && path->n_steps <= PATH_MAX_STEPS, "the number of steps");
    REQUIRE(path->steps[0].kind == PATH_FIELD, "a path starts with a field");
    const char *end = input.text;
    size_t n_each_row = 0;
    for (const path_step *step = path->steps; step < DV_END(path->steps, path->n_steps); step++) {
        REQUIRE(step->text.text >= end, "the steps overlap");
        end = step->text.text + step->text.size;
        n_each_row += step->kind == PATH_EACH_ROW;
    }
    REQUIRE(end <= input.text + input.size, "a step lies outside the name");
    REQUIRE(n_each_row <= 1, "a [] within a []");
}

static void check_follows(const path_step *parent, const path_step *step) {
    dv_field value = path_step_value(parent);
    if (step->kind == PATH_FIELD || step->kind == PATH_KEY)
        REQUIRE(step->type == value.message && value.shape != DV_SHAPE_LIST &&
                    (step->kind == PATH_KEY) == (value.shape == DV_SHAPE_MAP),
                "not a part of its parent");
    else
        REQUIRE(value.shape == DV_SHAPE_LIST && step->field == parent->field, "not an item");
}

/* Keys are all written as k, since not every key can be put in quotes. */
static void check_written_again(const dv_message *type, const column_path *path) {
    dv_buffer name = {0};
    for (const path_step *step = path->steps; step < DV_END(path->steps, path->n_steps); step++) {
        bool ok = step->kind == PATH_FIELD
                      ? dv_buffer_format(&name, "%s%s", name.size ? "." : "", step->field->name)
                  : step->kind == PATH_INDEX
                      ? dv_buffer_format(&name, "[%llu]", (unsigned long long)step->index)
                      : dv_buffer_append_text(&name, step->kind == PATH_KEY ? "[k]" : "[]");
        REQUIRE(ok, "out of memory");
    }
    column_path again;
    dv_error error;
    REQUIRE(column_path_resolve(type, (dv_span){name.data, name.size}, &again, &error),
            error.message);
    REQUIRE(again.n_steps == path->n_steps, name.data);
    for (size_t i = 0; i < path->n_steps; i++)
        REQUIRE(
            again.steps[i].field == path->steps[i].field &&
                again.steps[i].kind == path->steps[i].kind &&
                (again.steps[i].kind != PATH_INDEX || again.steps[i].index == path->steps[i].index),
            name.data);
    dv_buffer_free(&name);
}

static void run(fuzz_input input) {
    const dv_message *type = fuzz_schema(input.choice)->row;
    dv_span name = {input.text, input.size};
    column_path path;
    dv_error error;
    if (fuzz_accepted(column_path_parse(name, &path, &error), &error))
        check_steps(&path, input);
    if (!fuzz_accepted(column_path_resolve(type, name, &path, &error), &error))
        return;
    check_steps(&path, input);
    for (size_t i = 1; i < path.n_steps; i++)
        check_follows(&path.steps[i - 1], &path.steps[i]);
    check_written_again(type, &path);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const names[] = {"id",
                                        "tree.next.children[3].named['a.b'].marks[]",
                                        "by_string.a.b",
                                        "by_int64[7].amount",
                                        "list_message[].note",
                                        "slots.1.name",
                                        "rewards [ 999999999 ] . Amount",
                                        "drops[].gear",
                                        "by_level[\"1\"]",
                                        "payment.bundle.parts[].card.number",
                                        "tree.children[].marks[]",
                                        "tags[",
                                        "tags[0]x",
                                        ".id"};
    for (size_t i = 0; i < DV_COUNT(names); i++)
        for (unsigned table = 0; table < FUZZ_TABLES; table++)
            take((fuzz_input){(uint8_t)table, 0, names[i], strlen(names[i])});
}

const fuzz_target fuzz_column_path = {"column_path", run, make_seeds};
