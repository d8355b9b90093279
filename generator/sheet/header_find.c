/* Tells a header from the title rows above it, and a row of types from a first row of data. */
#include "sheet/header_find.h"

#include "sheet/column_path.h"

sheet_row sheet_top_row_below(const sheet_top *top, size_t index, uint32_t offset) {
    uint32_t number = top->rows[index].number + offset;
    for (size_t i = index; i < top->n_rows && top->rows[i].number <= number; i++)
        if (top->rows[i].number == number)
            return top->rows[i];
    return (sheet_row){.number = number};
}

sheet_row sheet_row_names(const sheet_row *row) {
    size_t first = 0;
    while (first < row->n_cells && sheet_cell_is_blank(&row->cells[first]))
        first++;
    size_t end = first;
    while (end < row->n_cells && !sheet_cell_is_blank(&row->cells[end]) &&
           row->cells[end].place.column - row->cells[first].place.column == end - first)
        end++;
    return (sheet_row){row->number, end - first, row->cells + first, row->n_fields};
}

/* What a column of that name holds, put in `value`; or NULL. */
static const dv_field *field_of(const dv_message *row_type, const sheet_cell *name,
                                dv_field *value) {
    column_path path;
    if (!row_type || !column_path_resolve(row_type, sheet_cell_trimmed(name), &path, NULL))
        return NULL;
    *value = path_step_value(&path.steps[path.n_steps - 1]);
    return value;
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

/* The first row that names the most fields, or failing that has the most names. */
static size_t find_names(const sheet_top *top, const dv_message *row_type, size_t *most_fields) {
    size_t best = 0;
    size_t most_names = 0;
    *most_fields = 0;
    for (size_t i = 0; i < top->n_rows; i++) {
        size_t n_fields = count_fields(&top->rows[i], row_type);
        size_t n_names = sheet_row_names(&top->rows[i]).n_cells;
        if (n_fields > *most_fields || (!*most_fields && n_names > most_names)) {
            best = i;
            *most_fields = n_fields;
            most_names = n_names;
        }
    }
    return best;
}

/* As in a class of Rarity and Price, which has no pk to tell. */
static bool holds_only_bare_types(const sheet_top *top, size_t index) {
    evidence found = gather_evidence(top, index, SHEET_TYPES_ROW, NULL);
    return found.n_columns > 1 && found.n_bare == found.n_columns &&
           !sheet_top_row_below(top, index, SHEET_OPTIONS_ROW).n_cells;
}

sheet_header_place sheet_find_header(const sheet_top *top, const dv_message *row_type) {
    size_t most_fields = 0;
    sheet_header_place place = {.names = find_names(top, row_type, &most_fields)};
    if (!most_fields)
        row_type = NULL;
    size_t best_score = 0;
    size_t widest = 0;
    for (size_t i = 0; i < top->n_rows; i++) {
        evidence found = gather_evidence(top, i, 1, row_type);
        size_t score = found.n_sure + (found.has_key ? found.n_bare + 1 : 0);
        bool names_fields = !row_type || count_fields(&top->rows[i], row_type) * 2 >= most_fields;
        if (score > best_score && names_fields &&
            holds_types(found, row_type, found.n_columns > widest)) {
            place = (sheet_header_place){.names = i, .has_types = true};
            best_score = score;
        }
        widest = found.n_columns > widest ? found.n_columns : widest;
    }
    if (!place.has_types && top->needs_types)
        place.has_types = holds_only_bare_types(top, place.names);
    if (!place.has_types && place.names + 1 < top->n_rows) {
        uint32_t next = top->rows[place.names + 1].number;
        uint32_t offset = next - top->rows[place.names].number;
        if (offset > 1 &&
            holds_types(gather_evidence(top, place.names, offset, row_type), true, true))
            place.late_types_row = next;
    }
    return place;
}
