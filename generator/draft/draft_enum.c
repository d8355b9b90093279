/* The values of a key column as an enum (the option gen:). */
#include "draft/drafter.h"

#include "draft/numbering.h"
#include "draft/proto_text.h"
#include "sheet/value.h"

#include <devian/types.h>
#include <stdlib.h>

#define PLACEHOLDER "UNSPECIFIED"

/* A reserved name: the placeholder has the 0 of a removed value, which cannot be reserved. */
#define ZERO_WAS_USED "zero_was_used"

typedef struct enum_member {
    const char *name;
    const char *loose; /* of its declared name; NULL if it has to be declared by its number */
    sheet_place place;
    sheet_place code_place;
    int32_t number;
    bool has_code;
    bool has_number;
} enum_member;

typedef struct enum_maker {
    input_sheet *sheet;
    const char *name;
    const sheet_column *key;
    const sheet_column *code; /* NULL unless it gives the numbers */
    enum_member *members;
    size_t count;
    const dv_enum *earlier; /* or NULL */
    bool was_zero_used;     /* by a value that is now removed */
} enum_maker;

/* Reads a cell into a wrapper's value. False if it is unset or bad. */
static bool read_value(const enum_maker *maker, const dv_builder *builder, const dv_message *type,
                       const sheet_cell *cell, void *wrapper) {
    sheet_column untyped = {.name = "", .comment = "", .type.text = ""};
    sheet_binding binding = {.column = &untyped, .row_type = type, .field = &type->fields[0]};
    if (!sheet_read_cell(builder, &binding, cell, wrapper))
        return cell_report(maker->sheet, cell, builder->error);
    return dv_field_is_set(type, binding.field, wrapper);
}

static void read_member(enum_maker *maker, const dv_builder *builder, const sheet_row *row) {
    const sheet_cell *key = &row->cells[maker->key - maker->sheet->columns];
    dv_string_value name = dv_string_value_INIT;
    if (!read_value(maker, builder, &dv_string_value_schema, key, &name) || !*name.value)
        return;
    enum_member *member = PUSH(maker->members, maker->count);
    *member = (enum_member){.name = alloc_string(name.value), .place = key->place};
    if (!maker->code)
        return;
    const sheet_cell *cell = &row->cells[maker->code - maker->sheet->columns];
    dv_int32_value code = dv_int32_value_INIT;
    member->has_code = read_value(maker, builder, &dv_int32_value_schema, cell, &code);
    member->number = code.value;
    member->code_place = (sheet_place){row->number, maker->code->number};
    if (!member->has_code)
        cell_error(maker->sheet, (sheet_cell){.text = cell->text, .place = member->code_place},
                   DV_ERROR_VALUE, "%s needs a code, which is its number in the enum %s",
                   member->name, maker->name);
}

static void read_members(enum_maker *maker, const dv_options *options) {
    sheet_table *table = input_sheet_open_rows(maker->sheet);
    dv_arena arena = dv_arena_make(options);
    dv_error error;
    dv_builder builder = {&arena, options, &error};
    sheet_row row;
    while (table && !report_is_full() && sheet_table_next(table, &row) == SHEET_ROW) {
        read_member(maker, &builder, &row);
        dv_arena_reset(&arena);
    }
    dv_arena_release(&arena);
    sheet_table_close(table);
}

static int by_row(const enum_member *a, const enum_member *b) {
    return (a->place.row > b->place.row) - (a->place.row < b->place.row);
}

static int by_name(const void *left, const void *right) {
    int order = strcmp(((const enum_member *)left)->name, ((const enum_member *)right)->name);
    return order ? order : by_row(left, right);
}

static int by_loose_name(const void *left, const void *right) {
    const char *a = ((const enum_member *)left)->loose;
    const char *b = ((const enum_member *)right)->loose;
    return strcmp(a ? a : "", b ? b : "");
}

/* Zero comes first, as proto3 requires. */
static int by_number(const void *left, const void *right) {
    const enum_member *a = left;
    const enum_member *b = right;
    if (a->number == b->number)
        return by_row(a, b);
    return a->number == 0 || (b->number != 0 && a->number < b->number) ? -1 : 1;
}

/* The key check reports a repeated name, if it is an error: the key may have more parts. */
static void drop_repeats(enum_maker *maker) {
    sort(maker->members, maker->count, sizeof *maker->members, by_name);
    size_t kept = 0;
    for (size_t i = 0; i < maker->count; i++)
        if (kept == 0 || !same_text(maker->members[kept - 1].name, maker->members[i].name))
            maker->members[kept++] = maker->members[i];
    maker->count = kept;
}

static bool is_placeholder(const char *name) {
    return name && strncmp(name, PLACEHOLDER, strlen(PLACEHOLDER)) == 0 &&
           !name[strlen(PLACEHOLDER) + strspn(name + strlen(PLACEHOLDER), "_0")];
}

/* Only the designer knows whether this is a new name for the old value. */
static void warn_of_reused_code(const enum_maker *maker, const enum_member *member) {
    const char *before = dv_enum_name(maker->earlier, member->number);
    if (member->number == 0 && is_placeholder(before)) {
        if (!maker->was_zero_used)
            return;
        before = NULL;
    }
    cell_warning(maker->sheet, (sheet_cell){.place = member->code_place},
                 "%d was the number of %s in the enum %s, so binary rows that were saved with it "
                 "will load as %s; if you do not want that, give %s a code that was never used",
                 (int)member->number, before ? before : "a removed value", maker->name,
                 member->name, member->name);
}

static int compare_with_name(const void *name, const void *member) {
    return strcmp(name, ((const enum_member *)member)->name);
}

/* As in a cell, letter case does not matter, unless another member has the very name. The members
 * are in the order of their names. */
static const dv_enum_value *find_earlier(const enum_maker *maker, const enum_member *member,
                                         bool *is_taken) {
    const dv_enum_value *old =
        dv_enum_find_name(maker->earlier, member->name, strlen(member->name));
    if (!old || is_taken[old - maker->earlier->values])
        return NULL;
    if (!same_text(old->name, member->name) &&
        bsearch(old->name, maker->members, maker->count, sizeof *member, compare_with_name))
        return NULL;
    is_taken[old - maker->earlier->values] = true;
    return old;
}

static void keep_earlier_number(const enum_maker *maker, const dv_enum_value *old,
                                const numbering *numbers, enum_member *member) {
    if (!old) {
        if (member->has_code && numbering_was_used(numbers, member->number))
            warn_of_reused_code(maker, member);
        return;
    }
    if (member->has_code && member->number != old->number)
        cell_warning(maker->sheet, (sheet_cell){.place = member->code_place},
                     "%s keeps its number %d in the enum %s, so that saved rows keep their "
                     "meaning; to make it %d, change it in the .proto too",
                     member->name, (int)old->number, maker->name, (int)member->number);
    member->number = old->number;
    member->has_number = true;
}

static void number_members(enum_maker *maker, numbering *numbers) {
    bool *is_taken = alloc(maker->earlier ? maker->earlier->n_values : 0, sizeof *is_taken);
    for (size_t i = 0; i < maker->count; i++) {
        enum_member *member = &maker->members[i];
        member->has_number = member->has_code;
        if (maker->earlier)
            keep_earlier_number(maker, find_earlier(maker, member, is_taken), numbers, member);
        if (member->has_number)
            numbering_use(numbers, member->number);
    }
    for (size_t i = 0; i < maker->count; i++) {
        enum_member *member = &maker->members[i];
        if (!member->has_number && !numbering_take(numbers, &member->number))
            cell_error(maker->sheet, (sheet_cell){.text = member->name, .place = member->place},
                       DV_ERROR_LIMIT, "no number is left in the enum %s", maker->name);
    }
}

static void check_shared_numbers(enum_maker *maker, numbering *numbers) {
    sort(maker->members, maker->count, sizeof *maker->members, by_number);
    for (size_t first = 0, i = 1; i < maker->count; i++) {
        enum_member *member = &maker->members[i];
        if (member->number != maker->members[first].number) {
            first = i;
            continue;
        }
        cell_error(maker->sheet,
                   (sheet_cell){.place = maker->code ? member->code_place : member->place},
                   DV_ERROR_VALUE, "%s and %s (row %u) would both be %d in the enum %s",
                   member->name, maker->members[first].name,
                   (unsigned)maker->members[first].place.row, (int)member->number, maker->name);
        numbering_take(numbers, &member->number);
    }
}

static void add_placeholder(enum_maker *maker, numbering *numbers) {
    if (maker->count > 0 && maker->members[0].number == 0) {
        maker->was_zero_used = false;
        return;
    }
    const char *name = PLACEHOLDER;
    for (size_t i = 0; i < maker->count;) {
        bool is_taken = same_text_any_case(name, maker->members[i].name);
        name = is_taken ? alloc_format("%s_0", name) : name;
        i = is_taken ? 0 : i + 1;
    }
    const char *before = maker->earlier ? dv_enum_name(maker->earlier, 0) : NULL;
    if (before && !is_placeholder(before)) {
        maker->was_zero_used = true;
        cell_warning(maker->sheet, header_cell(maker->sheet, maker->key, SHEET_OPTIONS_ROW),
                     "%s is removed from the enum %s, but an enum needs a 0, so binary rows that "
                     "were saved with it will load as %s; if you do not want that, keep its row",
                     before, maker->name, name);
    }
    *PUSH(maker->members, maker->count) = (enum_member){.name = name};
    numbering_use(numbers, 0);
}

/* protoc wants the declared names apart even without case and underscores. */
static void choose_declared_names(enum_maker *maker) {
    for (size_t i = 0; i < maker->count; i++) {
        const char *part = proto_name_part(maker->members[i].name);
        const char *loose = part ? loose_name(part) : "";
        maker->members[i].loose = *loose ? loose : NULL;
    }
    sort(maker->members, maker->count, sizeof *maker->members, by_loose_name);
    const char *before = NULL;
    for (size_t i = 0; i < maker->count; i++) {
        const char *loose = maker->members[i].loose;
        if (same_text(loose, before))
            maker->members[i - 1].loose = maker->members[i].loose = NULL;
        before = loose;
    }
    sort(maker->members, maker->count, sizeof *maker->members, by_number);
}

/* Values share their package's scope, so each is declared behind its enum's name. */
static void write_member(drafter *d, const enum_maker *maker, const enum_member *member) {
    const char *declared =
        member->loose ? proto_name_part(member->name)
                      : alloc_format("NUMBERED_%lu", (unsigned long)(uint32_t)member->number);
    report_place origin =
        cell_place(maker->sheet, &(sheet_cell){.text = member->name, .place = member->place});
    proto_line(&d->body, &origin, "  %s_%s = %d [(devian.value).name = %s];", maker->name, declared,
               (int)member->number, proto_string(member->name));
}

void draft_enum(drafter *d, input_sheet *sheet, size_t key_column) {
    const sheet_column *key = &sheet->columns[key_column];
    enum_maker maker = {.sheet = sheet, .name = key->gen, .key = key};
    for (size_t i = 0; key->gen_code && i < sheet->header.n_columns; i++)
        if (same_text(loose_name(sheet->columns[i].name), "code"))
            maker.code = &sheet->columns[i];
    read_members(&maker, &d->request.options->runtime);
    drop_repeats(&maker);

    const dv_schema_type *earlier = draft_earlier_type(d, maker.name, true);
    numbering numbers = numbering_start(earlier, true);
    maker.earlier = earlier ? earlier->enumeration : NULL;
    for (size_t i = 0; earlier && i < earlier->n_reserved_names; i++)
        maker.was_zero_used |= same_text(earlier->reserved_names[i], ZERO_WAS_USED);
    number_members(&maker, &numbers);
    check_shared_numbers(&maker, &numbers);
    add_placeholder(&maker, &numbers);
    choose_declared_names(&maker);

    sheet_cell options = header_cell(sheet, key, SHEET_OPTIONS_ROW);
    report_place origin = cell_place(sheet, &options);
    proto_line(&d->body, NULL, "%s", "");
    proto_line(&d->body, &origin, "enum %s {", maker.name);
    for (size_t i = 0; i < maker.count; i++)
        write_member(d, &maker, &maker.members[i]);
    const char *reserved = numbering_reserved(&numbers);
    if (reserved)
        proto_line(&d->body, &origin, "  %s", reserved);
    if (maker.was_zero_used)
        proto_line(&d->body, &origin, "  reserved \"" ZERO_WAS_USED "\";");
    proto_line(&d->body, &origin, "}");
}
