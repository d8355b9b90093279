/* Splits a column's name into steps, and follows them through a row's type. */
#include "sheet/column_path.h"

typedef struct path_scanner {
    dv_span name;
    dv_span rest;
    column_path *path;
    dv_error *error;
} path_scanner;

static bool fail_path(const path_scanner *scanner, const char *reason) {
    dv_fail(scanner->error, DV_ERROR_SYNTAX, "the column name %s %s",
            dv_quote(scanner->name.text, scanner->name.size).text, reason);
    return false;
}

static bool is_at(const path_scanner *scanner, char character) {
    return scanner->rest.size && scanner->rest.text[0] == character;
}

static void skip(path_scanner *scanner, size_t count) {
    scanner->rest = dv_span_trim(dv_span_after(scanner->rest, count));
}

/* Takes the text before the first of `stops`. */
static dv_span take_until(path_scanner *scanner, const char *stops) {
    dv_span text = {scanner->rest.text, 0};
    while (text.size < scanner->rest.size &&
           (!text.text[text.size] || !strchr(stops, text.text[text.size])))
        text.size++;
    skip(scanner, text.size);
    return dv_span_trim(text);
}

/* Takes a key in quotes, if one starts here. */
static bool take_quoted(path_scanner *scanner, dv_span *inside) {
    if (!is_at(scanner, '"') && !is_at(scanner, '\''))
        return false;
    const char *start = scanner->rest.text + 1;
    const char *end = memchr(start, start[-1], scanner->rest.size - 1);
    if (!end)
        return false;
    *inside = (dv_span){start, (size_t)(end - start)};
    skip(scanner, inside->size + 2);
    return true;
}

static bool read_index(path_step *step) {
    uint64_t index = 0;
    for (size_t i = 0; i < step->text.size; i++) {
        if (!dv_is_digit(step->text.text[i]) || i == PATH_MAX_INDEX_DIGITS)
            return false;
        index = index * 10 + (uint64_t)(step->text.text[i] - '0');
    }
    step->index = index;
    return true;
}

static bool scan_brackets(path_scanner *scanner, path_step *step) {
    skip(scanner, 1);
    step->kind = PATH_KEY;
    if (!take_quoted(scanner, &step->text)) {
        step->text = take_until(scanner, "]");
        if (read_index(step))
            step->kind = step->text.size ? PATH_INDEX : PATH_EACH_ROW;
    }
    if (!is_at(scanner, ']'))
        return fail_path(scanner, "has a [ without its ]");
    skip(scanner, 1);
    return true;
}

static bool scan_name(path_scanner *scanner, const char *stops, path_step *step) {
    step->text = take_until(scanner, stops);
    return step->text.size || fail_path(scanner, "needs a name at its start and after each dot");
}

static bool skip_dot(path_scanner *scanner) {
    if (!is_at(scanner, '.'))
        return fail_path(scanner, "needs a dot or a [ between its parts");
    skip(scanner, 1);
    return true;
}

static path_step *add_step(const path_scanner *scanner) {
    column_path *path = scanner->path;
    if (path->n_steps == PATH_MAX_STEPS || scanner->name.size > PATH_MAX_BYTES) {
        dv_fail(scanner->error, DV_ERROR_LIMIT,
                "the column name is too long: a path may have %d parts and %d bytes",
                PATH_MAX_STEPS, PATH_MAX_BYTES);
        return NULL;
    }
    path->steps[path->n_steps] = (path_step){.kind = PATH_FIELD};
    return &path->steps[path->n_steps++];
}

static bool check_one_each_row(const path_scanner *scanner) {
    size_t count = 0;
    for (size_t i = 0; i < scanner->path->n_steps; i++)
        count += scanner->path->steps[i].kind == PATH_EACH_ROW;
    return count <= 1 ||
           fail_path(scanner, "has a [] within a []: only one list of a path can run over rows, so "
                              "number the items of the other, or type them in one cell");
}

bool column_path_parse(dv_span name, column_path *path, dv_error *error) {
    path_scanner scanner = {name, dv_span_trim(name), path, error};
    path->n_steps = 0;
    path_step *step = add_step(&scanner);
    bool ok = step && scan_name(&scanner, ".[", step);
    while (ok && scanner.rest.size) {
        step = add_step(&scanner);
        if (step && is_at(&scanner, '['))
            ok = scan_brackets(&scanner, step);
        else
            ok = step && skip_dot(&scanner) && scan_name(&scanner, ".[", step);
    }
    return ok && check_one_each_row(&scanner);
}

/* With a schema. */

dv_field path_step_value(const path_step *step) {
    dv_field value = *step->field;
    if (step->kind == PATH_INDEX || step->kind == PATH_EACH_ROW)
        value.shape = DV_SHAPE_SINGLE;
    return value;
}

static bool resolve_field(path_scanner *scanner, const dv_message *type, path_step *step) {
    dv_span rest = scanner->rest;
    step->type = type;
    for (size_t size = rest.size; size > 0; size--) {
        if (size < rest.size && rest.text[size] != '.' && rest.text[size] != '[')
            continue;
        step->text = dv_span_trim((dv_span){rest.text, size});
        step->field = dv_message_find_field(type, step->text.text, step->text.size);
        if (step->field) {
            skip(scanner, size);
            return true;
        }
    }
    if (scan_name(scanner, ".[", step))
        dv_fail_unknown_field(scanner->error, type, step->text.text, step->text.size);
    return false;
}

static bool resolve_item(path_scanner *scanner, const path_step *list, path_step *step) {
    bool has_brackets = is_at(scanner, '[');
    if (has_brackets && !scan_brackets(scanner, step))
        return false;
    step->type = list->type;
    step->field = list->field;
    return (has_brackets && step->kind != PATH_KEY) ||
           dv_fail(scanner->error, DV_ERROR_SYNTAX,
                   "%s is a list: write %s[0] for one item, with a number of up to %d digits, or "
                   "%s[] for an item in each row",
                   list->field->name, list->field->name, PATH_MAX_INDEX_DIGITS, list->field->name);
}

/* As in a cell, a dot ends a key only if the map's values have fields. */
static bool resolve_key(path_scanner *scanner, const dv_field *map, path_step *step) {
    step->type = map->message;
    step->field = &map->message->fields[1];
    const char *stops = dv_dff_has_members(step->field) ? ".[" : "[";
    bool ok = is_at(scanner, '[') ? scan_brackets(scanner, step)
                                  : skip_dot(scanner) && (take_quoted(scanner, &step->text) ||
                                                          scan_name(scanner, stops, step));
    if (ok && step->kind == PATH_EACH_ROW)
        return dv_fail(scanner->error, DV_ERROR_SYNTAX,
                       "%s is a map, and only a list can run over rows: give each key a column, as "
                       "in %s[key]",
                       map->name, map->name);
    step->kind = PATH_KEY;
    return ok;
}

static bool resolve_step(path_scanner *scanner, const path_step *parent, path_step *step) {
    dv_field value = path_step_value(parent);
    if (value.shape == DV_SHAPE_LIST)
        return resolve_item(scanner, parent, step);
    if (value.shape == DV_SHAPE_MAP)
        return resolve_key(scanner, parent->field, step);
    dv_span done = {scanner->name.text, (size_t)(scanner->rest.text - scanner->name.text)};
    if (!dv_dff_has_members(&value) || is_at(scanner, '[')) {
        dv_fail(scanner->error, DV_ERROR_SYNTAX, "%s is one %s, so %s cannot follow it",
                dv_quote(done.text, done.size).text, dv_field_type_name(&value),
                dv_quote(scanner->rest.text, scanner->rest.size).text);
        return false;
    }
    return skip_dot(scanner) && resolve_field(scanner, value.message, step);
}

bool column_path_resolve(const dv_message *row_type, dv_span name, column_path *path,
                         dv_error *error) {
    /* The limits of a path do not apply to a field's own name. */
    path->n_steps = 1;
    path->steps[0] = (path_step){PATH_FIELD, name, 0, row_type,
                                 dv_message_find_field(row_type, name.text, name.size)};
    if (path->steps[0].field)
        return true;
    path_scanner scanner = {name, dv_span_trim(name), path, error};
    path->n_steps = 0;
    path_step *step = add_step(&scanner);
    bool ok = step && resolve_field(&scanner, row_type, step);
    while (ok && scanner.rest.size) {
        step = add_step(&scanner);
        ok = step && resolve_step(&scanner, step - 1, step);
    }
    return ok && check_one_each_row(&scanner);
}
