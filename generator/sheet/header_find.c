/* Tells a header from the title rows above it, and a row of types from a first row of data. */
#include "sheet/header_find.h"

#include "sheet/column_path.h"
#include "sheet/plain_header.h"

sheet_row sheet_top_row_below(const sheet_top *top, size_t index, uint32_t offset) {
    uint32_t number = top->rows[index].number + offset;
    for (size_t i = index; i < top->n_rows && top->rows[i].number <= number; i++)
        if (top->rows[i].number == number)
            return top->rows[i];
    return (sheet_row){.number = number};
}

/* The first cells from the index `first` on that are not blank, and stand side by side. */
static sheet_row find_run(const sheet_row *row, size_t first) {
    while (first < row->n_cells && sheet_cell_is_blank(&row->cells[first]))
        first++;
    size_t end = first;
    while (end < row->n_cells && !sheet_cell_is_blank(&row->cells[end]) &&
           row->cells[end].place.column - row->cells[first].place.column == end - first)
        end++;
    return (sheet_row){row->number, end - first, row->cells + first, row->n_fields};
}

static size_t count_columns(const sheet_row *names) {
    size_t count = 0;
    for (size_t i = 0; i < names->n_cells; i++)
        count += !sheet_is_note(&names->cells[i]);
    return count;
}

sheet_row sheet_row_names(const sheet_row *row) {
    sheet_row first = find_run(row, 0);
    for (sheet_row run = first; run.n_cells;
         run = find_run(row, (size_t)(run.cells - row->cells) + run.n_cells))
        if (count_columns(&run))
            return run;
    return first;
}

bool sheet_row_is_types(const sheet_row *row) {
    size_t n_sure = 0;
    size_t n_filled = 0;
    for (const sheet_cell *cell = row->cells; cell < DV_END(row->cells, row->n_cells); cell++) {
        if (sheet_cell_is_blank(cell))
            continue;
        bool is_sure = cell->kind == SHEET_CELL_TEXT && sheet_is_sure_type(sheet_cell_span(cell));
        if (!is_sure && (!n_filled || !sheet_is_identifier(sheet_cell_trimmed(cell), true)))
            return false;
        n_sure += is_sure;
        n_filled++;
    }
    return n_sure > 1 && n_sure * 2 > n_filled;
}

const dv_field *sheet_field_of(const dv_message *row_type, dv_span name, dv_field *value) {
    column_path path;
    if (!row_type || !column_path_resolve(row_type, name, &path, NULL))
        return NULL;
    *value = path_step_value(&path.steps[path.n_steps - 1]);
    return value;
}

static const dv_field *field_of(const dv_message *row_type, const sheet_cell *name,
                                dv_field *value) {
    return sheet_field_of(row_type, sheet_cell_trimmed(name), value);
}

/* What speaks for one row being the types of another. */
typedef struct evidence {
    size_t n_columns;
    size_t n_sure;      /* int, enum:Rarity, Price[], and the name of the field's own type */
    size_t n_bare;      /* a word that could be a type's name, or data */
    size_t n_fitting;   /* the field's own type */
    size_t n_other;     /* neither blank nor any type */
    bool has_proof;     /* a field's own type, where no such word could be its value */
    bool has_misplaced; /* any sure type, where the field takes a number */
    bool has_key;       /* pk in the row below */
} evidence;

static void count_type(const sheet_top *top, const sheet_cell *cell, const dv_field *field,
                       evidence *found) {
    sheet_type type;
    if (cell->kind != SHEET_CELL_TEXT ||
        !sheet_parse_type(top->arena, cell->text, cell->size, &type, NULL)) {
        found->n_other += !sheet_cell_is_blank(cell);
        return;
    }
    bool is_enum_value = field && field->kind == DV_KIND_ENUM &&
                         dv_enum_find_name(field->enumeration, type.text, strlen(type.text));
    bool fits = field && sheet_type_fits(&type, field);
    if (is_enum_value ||
        (type.base == SHEET_TYPE_NAMED && type.shape == DV_SHAPE_SINGLE && !fits)) {
        found->n_bare++;
        return;
    }
    found->n_sure++;
    found->n_fitting += fits;
    found->has_proof |= fits && sheet_unwrapped(field)->kind != DV_KIND_STRING;
    found->has_misplaced |= field && sheet_unwrapped(field)->kind <= DV_KIND_DOUBLE;
}

/* Whether pk is among the options, even if another of them is wrong. */
static bool says_pk(const sheet_cell *cell) {
    for (dv_span rest = sheet_cell_span(cell); rest.size;) {
        size_t size = strcspn(rest.text, ",\n");
        dv_span option = dv_span_trim((dv_span){rest.text, size});
        if (dv_span_is(option, "pk") || dv_span_starts(option, "pk:"))
            return true;
        rest = dv_span_after(rest, size + (size < rest.size));
    }
    return false;
}

static evidence gather_evidence(const sheet_top *top, size_t index, uint32_t offset,
                                const dv_message *row_type) {
    sheet_row names = sheet_row_names(&top->rows[index]);
    sheet_row types = sheet_top_row_below(top, index, offset);
    sheet_row options = sheet_top_row_below(top, index, offset + 1);
    evidence found = {0};
    for (size_t i = 0; i < names.n_cells; i++) {
        const sheet_cell *name = &names.cells[i];
        if (sheet_is_note(name))
            continue;
        found.n_columns++;
        sheet_cell cell = sheet_row_cell(&types, name->place.column);
        if (found.n_columns == 1 && sheet_starts_comment(&cell))
            return found;
        count_type(top, &cell, field_of(row_type, name, &(dv_field){0}), &found);
        cell = sheet_row_cell(&options, name->place.column);
        found.has_key |= says_pk(&cell);
    }
    return found;
}

/* Without a schema a sheet needs types, so less will do, as long as only titles lie above. */
static bool holds_types(evidence found, bool has_schema, bool is_widest_yet) {
    if (found.has_proof || (found.has_key && found.n_sure))
        return true;
    if (has_schema && found.n_other)
        return found.n_fitting * 2 > found.n_columns;
    if (has_schema)
        return found.n_sure * 2 > found.n_columns ||
               (found.has_misplaced && found.n_sure * 2 == found.n_columns);
    if (!is_widest_yet)
        return found.n_sure && found.n_sure == found.n_columns;
    return (found.n_sure || found.has_key) && (found.n_sure + found.n_bare) * 2 > found.n_columns;
}

static size_t count_fields(const sheet_row *row, const dv_message *row_type) {
    sheet_row names = sheet_row_names(row);
    size_t count = 0;
    for (size_t i = 0; i < names.n_cells; i++)
        count += field_of(row_type, &names.cells[i], &(dv_field){0}) != NULL;
    return count;
}

bool sheet_row_holds_values(const sheet_row *row) {
    for (size_t i = 0; i < row->n_cells; i++)
        if (sheet_cell_is_value(&row->cells[i]))
            return true;
    return false;
}

/* What is looked for, and among which rows. */
typedef struct search {
    const sheet_top *top;
    const dv_message *row_type; /* NULL if no row names any of its fields */
    size_t most_fields;         /* that any row names */
    bool skips_comments;
} search;

static bool may_be_plain(const search *in) {
    return in->row_type || in->top->infers_types;
}

static bool is_candidate(const search *in, size_t index) {
    sheet_row run = find_run(&in->top->rows[index], 0);
    return !in->skips_comments || !sheet_starts_comment(run.cells);
}

/* The first row that names the most fields, or failing that has the most names. A row of data with
 * a note beside it is wider than its header, so values count for half. */
static size_t find_names(search *in) {
    size_t best = 0;
    size_t best_width = 0;
    for (size_t i = 0; i < in->top->n_rows; i++) {
        if (!is_candidate(in, i))
            continue;
        size_t n_fields = count_fields(&in->top->rows[i], in->row_type);
        sheet_row names = sheet_row_names(&in->top->rows[i]);
        size_t width = sheet_row_holds_values(&names) ? names.n_cells : 2 * names.n_cells - 1;
        if (n_fields > in->most_fields || (!in->most_fields && width > best_width)) {
            best = i;
            in->most_fields = n_fields;
            best_width = width;
        }
    }
    return best;
}

/* The row with the best types under it, if any has types. */
static bool find_typed_names(const search *in, size_t *best) {
    size_t best_score = 0;
    size_t widest = 0;
    for (size_t i = 0; i < in->top->n_rows; i++) {
        if (!is_candidate(in, i))
            continue;
        evidence found = gather_evidence(in->top, i, 1, in->row_type);
        size_t score = found.n_sure + (found.has_key ? found.n_bare + 1 : 0);
        bool names_fields = count_fields(&in->top->rows[i], in->row_type) * 2 >= in->most_fields;
        if (score > best_score && names_fields &&
            holds_types(found, may_be_plain(in), found.n_columns > widest)) {
            *best = i;
            best_score = score;
        }
        widest = found.n_columns > widest ? found.n_columns : widest;
    }
    return best_score > 0;
}

/* Whether the row names fields and has data under it, which ends above the row `best`. Captions
 * and descriptions may name fields too, but hold no values and stand right above their header. */
static bool heads_data(const search *in, size_t index, size_t best) {
    const sheet_row *rows = in->top->rows;
    sheet_row names = sheet_row_names(&rows[index]);
    size_t n_fields = count_fields(&rows[index], in->row_type);
    const dv_field *first = field_of(in->row_type, names.cells, &(dv_field){0});
    if (n_fields * 2 <= count_columns(&names) ||
        (n_fields == 1 && !(first && first->flags & DV_FIELD_KEY)))
        return false;
    return sheet_row_holds_values(&rows[index + 1]) ||
           rows[best].number - rows[index + 1].number > best - index - 1;
}

/* The first header holds, though a wider one lower down scores better. Only a table without a key
 * gives way to one that has a key, and its rows then get warnings. */
static sheet_header_place prefer_first(const search *in, sheet_header_place best) {
    bool needs_key =
        !in->row_type && best.has_types && gather_evidence(in->top, best.names, 1, NULL).has_key;
    for (size_t i = 0; i + 1 < best.names; i++) {
        if (!is_candidate(in, i) ||
            (in->row_type && !count_fields(&in->top->rows[i], in->row_type)))
            continue;
        evidence found = gather_evidence(in->top, i, 1, in->row_type);
        if (holds_types(found, may_be_plain(in), true) &&
            (found.has_key || (found.n_sure > 1 && !needs_key)))
            return (sheet_header_place){.names = i, .has_types = true};
        if (in->row_type && heads_data(in, i, best.names))
            return (sheet_header_place){.names = i};
    }
    return best;
}

/* False if the place is only the widest row. */
static bool find_place(search *in, sheet_header_place *place) {
    place->names = find_names(in);
    if (!in->most_fields)
        in->row_type = NULL;
    place->has_types = find_typed_names(in, &place->names);
    *place = prefer_first(in, *place);
    return place->has_types || in->most_fields;
}

/* As in a class of Rarity and Price, which has no pk to tell. */
static bool holds_only_bare_types(const sheet_top *top, size_t index) {
    evidence found = gather_evidence(top, index, SHEET_TYPES_ROW, NULL);
    return found.n_columns > 1 && found.n_bare == found.n_columns &&
           !sheet_top_row_below(top, index, SHEET_OPTIONS_ROW).n_cells;
}

/* A string table has one header row: the first that names id, since texts may be any words. */
static size_t find_string_header(const sheet_top *top) {
    for (size_t i = 0; i < top->n_rows; i++) {
        sheet_row names = sheet_row_names(&top->rows[i]);
        for (size_t k = 0; k < names.n_cells; k++)
            if (dv_span_is(sheet_cell_trimmed(&names.cells[k]), "id"))
                return i;
    }
    return 0;
}

/* The builder's own header, in which any or all of the types may be blank. */
static bool is_builders_header(const sheet_top *top) {
    evidence found = gather_evidence(top, 0, SHEET_TYPES_ROW, NULL);
    return top->rows[0].number == 1 && found.has_key && !found.n_other;
}

static bool has_pk_anywhere(const sheet_top *top) {
    for (const sheet_row *row = top->rows; row < DV_END(top->rows, top->n_rows); row++)
        for (size_t i = 0; i < row->n_cells; i++)
            if (says_pk(&row->cells[i]))
                return true;
    return false;
}

sheet_header_place sheet_find_header(const sheet_top *top, const dv_message *row_type) {
    if (dv_holds_texts(row_type))
        return (sheet_header_place){.names = find_string_header(top)};
    if (top->compat && is_builders_header(top))
        return (sheet_header_place){.has_types = true};
    bool may_be_prose = top->compat && !row_type && !top->infers_types;
    /* A row that starts with ## is the header only if no other is, as in ##var, id, name. */
    search in = {.top = top, .row_type = row_type, .skips_comments = true};
    search in_all = {.top = top, .row_type = row_type};
    sheet_header_place place = {0};
    sheet_header_place among_all = {0};
    if (!find_place(&in, &place) && find_place(&in_all, &among_all)) {
        place = among_all;
        in = in_all;
    }
    row_type = in.row_type;
    if (!place.has_types && top->infers_types)
        place.names = sheet_find_plain_names(top, place.names);
    if (!place.has_types && top->needs_types)
        place.has_types = holds_only_bare_types(top, place.names);
    if (!place.has_types && place.names + 1 < top->n_rows) {
        uint32_t next = top->rows[place.names + 1].number;
        uint32_t offset = next - top->rows[place.names].number;
        if (offset > 1 &&
            holds_types(gather_evidence(top, place.names, offset, row_type), true, true))
            place.late_types_row = next;
    }
    place.is_prose =
        may_be_prose && !place.has_types && !place.late_types_row && !has_pk_anywhere(top);
    return place;
}
