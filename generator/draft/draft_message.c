/* A sheet's header as a message. */
#include "draft/drafter.h"

#include "draft/numbering.h"
#include "draft/proto_text.h"
#include "import/layout/binding.h"
#include "internal_api.h"

/* Protobuf has no narrow integers, so their range becomes a rule. */
static void add_narrow_range(dv_field_options *options, sheet_base base) {
    int32_t least = 0;
    int32_t most = 0;
    if (!sheet_base_range(base, &least, &most))
        return;
    if (!(options->flags & DV_FIELD_MIN) || options->min <= least) {
        options->min = least;
        options->flags &= ~(uint32_t)DV_FIELD_MIN;
        options->flags |= least < 0 ? DV_FIELD_MIN : 0;
    }
    if (!(options->flags & DV_FIELD_MAX) || options->max >= most)
        options->max = most;
    options->flags |= DV_FIELD_MAX;
}

/* The column's options, and those that its type implies. */
static dv_field_options options_with_implied(const sheet_column *column) {
    dv_field_options options = column->options;
    /* Devian's Node builder writes an empty cell of these as null. */
    if ((column->type.name || column->type.base == SHEET_TYPE_VARIANT) &&
        column->type.shape == DV_SHAPE_SINGLE && !(options.flags & DV_FIELD_REQUIRED))
        options.flags |= DV_FIELD_NULLABLE;
    if (options.flags & DV_FIELD_KEY)
        options.flags &= ~(uint32_t)DV_FIELD_NULLABLE;
    add_narrow_range(&options, column->type.base);
    return options;
}

static const char *option_literal(const dv_option *option, dv_option_value value) {
    switch (option->type) {
    case DV_OPTION_NUMBER:
        return proto_number(value.number);
    case DV_OPTION_TEXT:
        return proto_string(value.text);
    case DV_OPTION_FORMAT:
        return dv_format_names[value.format];
    default:
        return "true";
    }
}

/* Whether the options cell says anything. The type `text` gives its flag without that cell. */
static bool has_options(const sheet_column *column) {
    uint32_t from_type = column->type.base == SHEET_TYPE_TEXT ? DV_FIELD_TEXT : 0;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        if (dv_option_get(&column->options, option).is_given && !(option->flag & from_type))
            return true;
    }
    return false;
}

/* Imports the target's file. Only a table of the draft's own domain has to be known. */
static void resolve_ref(drafter *d, input_sheet *sheet, const sheet_column *column) {
    const char *domain = NULL;
    const char *name = NULL;
    split_ref(column->options.ref, d->request.options->domain, &domain, &name);
    bool is_own = same_text(domain, d->request.options->domain);
    if (is_own && (draft_find_sheet(d, name) || list_has(&d->strings, name)))
        return;
    const dv_schema_set *set = d->request.set;
    const dv_schema_file *texts = catalog_strings_file(set, catalog_get(set, domain, name));
    if (texts && texts != d->request.replaced) {
        draft_import(d, texts->name);
        return;
    }
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < set->n_types; i++) {
        const dv_schema_type *type = &set->types[i];
        if (!type->table || type->file == d->request.replaced)
            continue;
        if (same_text(type->table->domain, domain) && same_text(type->table->name, name)) {
            draft_import(d, type->file->name);
            return;
        }
        dv_nearest_offer(&nearest, type->table->name);
    }
    for (size_t i = 0; i < d->request.sheets->count; i++)
        dv_nearest_offer(&nearest, d->request.sheets->sheets[i].table_name);
    if (is_own && !d->request.is_for_rows)
        cell_error(sheet, header_cell(sheet, column, SHEET_OPTIONS_ROW), DV_ERROR_REFERENCE,
                   "ref:%s is not a known table%s; give its sheet, or its schema with --proto",
                   column->options.ref, dv_nearest_phrase(&nearest).text);
}

void draft_column_options(drafter *d, input_sheet *sheet, const sheet_column *column,
                          text_list *options) {
    if (column->options.ref)
        resolve_ref(d, sheet, column);
    dv_field_options given = options_with_implied(column);
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        dv_option_value value = dv_option_get(&given, option);
        if (value.is_given)
            list_add(options, alloc_format("(devian.field).%s = %s", option->name,
                                           option_literal(option, value)));
    }
}

/* A column whose name a field cannot have keeps it as json_name. `names` has each column's name as
 * it would be compared, or NULL. */
static const char *field_name(const input_sheet *sheet, const text_list *names, size_t index,
                              int32_t number) {
    const char *name = sheet->columns[index].name;
    if (is_identifier(name))
        return name;
    name = proto_name_part(name);
    bool is_usable = name && is_identifier(name) && *names->items[index];
    for (size_t i = 0; is_usable && i < names->count; i++)
        is_usable = i == index || !same_text(names->items[i], names->items[index]);
    return is_usable ? name : alloc_format("column_%d", (int)number);
}

/* A file that was written by hand may have types that we do not write: sint32, fixed64, wrappers.
 */
static bool has_our_encoding(const dv_message *type, const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        return has_our_encoding(field->message, &field->message->fields[0]) &&
               has_our_encoding(field->message, &field->message->fields[1]);
    ProtobufCType wire =
        protobuf_c_message_descriptor_get_field(type->descriptor, field->number)->type;
    bool is_plain_varint = wire == PROTOBUF_C_TYPE_INT32 || wire == PROTOBUF_C_TYPE_UINT32 ||
                           wire == PROTOBUF_C_TYPE_INT64 || wire == PROTOBUF_C_TYPE_UINT64;
    return field->kind <= DV_KIND_UINT64 ? is_plain_varint
                                         : dv_field_role(field) != DV_ROLE_WRAPPER;
}

static bool fits_as(sheet_type type, sheet_base base, const dv_field *field) {
    type.base = base;
    return sheet_type_fits(&type, field);
}

/* Whether saved values of the earlier field read as the same values of the column's type. */
static bool reads_alike(const sheet_type *type, const dv_field *earlier) {
    sheet_base base = type->base;
    bool was_narrow = earlier->flags & DV_FIELD_MAX && earlier->max <= UINT16_MAX;
    bool holds_uint32 = base == SHEET_TYPE_LONG || base == SHEET_TYPE_ULONG ||
                        (was_narrow && (base == SHEET_TYPE_INT || base == SHEET_TYPE_SHORT));
    return sheet_type_fits(type, earlier) ||
           (base == SHEET_TYPE_LONG && fits_as(*type, SHEET_TYPE_INT, earlier)) ||
           (holds_uint32 && fits_as(*type, SHEET_TYPE_UINT, earlier));
}

static int32_t number_field(input_sheet *sheet, const sheet_column *column,
                            const dv_message *earlier, bool *is_taken, numbering *numbers) {
    const dv_field *old =
        earlier ? dv_message_find_field(earlier, column->name, strlen(column->name)) : NULL;
    if (old && !is_taken[old - earlier->fields]) {
        is_taken[old - earlier->fields] = true;
        if (has_our_encoding(earlier, old) && reads_alike(&column->type, old)) {
            numbering_use(numbers, (int32_t)old->number);
            return (int32_t)old->number;
        }
        cell_warning(sheet, header_cell(sheet, column, SHEET_TYPES_ROW),
                     "the type of %s has changed, so it gets a new number: binary rows that were "
                     "saved before will load without it",
                     column->name);
    }
    int32_t number = 0;
    if (!numbering_take(numbers, &number))
        cell_error(sheet, header_cell(sheet, column, SHEET_NAMES_ROW), DV_ERROR_LIMIT,
                   "no field number is left: the earlier schema uses the highest ones");
    return number;
}

static void write_fields(drafter *d, input_sheet *sheet, const dv_message *earlier,
                         numbering *numbers) {
    bool *is_taken = alloc(earlier ? earlier->n_fields : 0, sizeof *is_taken);
    text_list names = {0};
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        const char *part = proto_name_part(sheet->columns[i].name);
        list_add(&names, part ? loose_name(part) : NULL);
    }
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        sheet_column *column = &sheet->columns[i];
        const char *type = draft_column_type(d, sheet, column);
        int32_t number = number_field(sheet, column, earlier, is_taken, numbers);
        const char *name = field_name(sheet, &names, i, number);
        sheet_cell cell =
            header_cell(sheet, column, has_options(column) ? SHEET_OPTIONS_ROW : SHEET_NAMES_ROW);
        report_place origin = cell_place(sheet, &cell);
        text_list options = {0};
        if (!same_text(name, column->name))
            list_add(&options, alloc_format("json_name = %s", proto_string(column->name)));
        draft_column_options(d, sheet, column, &options);
        proto_comment(&d->body, "  ", column->comment);
        proto_line(&d->body, &origin, "  %s %s = %d%s;", type, name, (int)number,
                   proto_options(&options));
    }
}

void draft_message(drafter *d, input_sheet *sheet) {
    const dv_schema_type *earlier = draft_earlier_type(d, sheet->table_name, false);
    numbering numbers = numbering_start(earlier, false);
    report_place origin = cell_place(sheet, NULL);
    proto_line(&d->body, NULL, "%s", "");
    const char *name = draft_message_name(d, sheet);
    proto_line(&d->body, &origin, "message %s {", name);
    if (!same_text(name, sheet->table_name))
        proto_line(&d->body, &origin, "  option (devian.table).name = %s;",
                   proto_string(sheet->table_name));
    else if (!input_sheet_has_key(sheet))
        proto_line(&d->body, &origin, "  option (devian.table) = {};");
    write_fields(d, sheet, earlier ? earlier->message : NULL, &numbers);
    const char *reserved = numbering_reserved(&numbers);
    if (reserved)
        proto_line(&d->body, &origin, "  %s", reserved);
    proto_line(&d->body, &origin, "}");
}
