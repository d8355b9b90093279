/* A sheet's header as a message. */
#include "draft/draft.h"

#include "core/error.h"
#include "draft/numbering.h"
#include "draft/proto_text.h"
#include "import/binding.h"

static void add_option(dv_buffer *options, const char *name, const char *value) {
    need_memory(dv_buffer_format(options, "%s%s = %s", options->size ? ", " : "", name, value));
}

static void add_flags(dv_buffer *options, const sheet_column *column) {
    static const struct {
        uint32_t flag;
        const char *name;
    } names[] = {
        {DV_FIELD_KEY, "(devian.field).pk"},        {DV_FIELD_NULLABLE, "(devian.field).nullable"},
        {DV_FIELD_TEXT, "(devian.field).text"},     {DV_FIELD_REQUIRED, "(devian.field).required"},
        {DV_FIELD_UNIQUE, "(devian.field).unique"}, {DV_FIELD_INDEX, "(devian.field).index"},
        {DV_FIELD_FLAGS, "(devian.field).flags"}};
    uint32_t flags = column->flags;
    /* Devian's Node builder writes an empty cell of these as null. */
    if ((column->type.name || column->type.base == SHEET_TYPE_VARIANT) &&
        column->type.shape == DV_SHAPE_SINGLE && !(flags & DV_FIELD_REQUIRED))
        flags |= DV_FIELD_NULLABLE;
    if (flags & DV_FIELD_KEY)
        flags &= ~(uint32_t)DV_FIELD_NULLABLE;
    for (size_t i = 0; i < DV_COUNT(names); i++)
        if (flags & names[i].flag)
            add_option(options, names[i].name, "true");
}

/* Protobuf has no narrow integers, so their range becomes a rule. */
static void add_bounds(dv_buffer *options, const sheet_column *column) {
    int32_t least = 0;
    int32_t most = 0;
    bool is_narrow = sheet_base_range(column->type.base, &least, &most);
    bool has_min = column->flags & DV_FIELD_MIN && (!is_narrow || column->min > least);
    bool has_max = column->flags & DV_FIELD_MAX && (!is_narrow || column->max < most);
    if (has_min || least < 0)
        add_option(options, "(devian.field).min", proto_number(has_min ? column->min : least));
    if (has_max || is_narrow)
        add_option(options, "(devian.field).max", proto_number(has_max ? column->max : most));
}

/* Imports the target's file. Only a table of the draft's own domain has to be known. */
static void resolve_ref(drafter *d, given_sheet *sheet, const sheet_column *column) {
    const char *domain = NULL;
    const char *name = NULL;
    split_ref(column->ref, d->request.call->domain, &domain, &name);
    bool is_own = same_text(domain, d->request.call->domain);
    if (is_own && draft_find_sheet(d, name))
        return;
    const dv_schema_set *set = d->request.set;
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
        given_error(sheet, header_cell(sheet, column, SHEET_OPTIONS_ROW), DV_ERROR_REFERENCE,
                    "ref:%s names no table%s; give its sheet, or its schema with --proto",
                    column->ref, dv_nearest_phrase(&nearest).text);
}

static const char *field_options(drafter *d, given_sheet *sheet, const sheet_column *column,
                                 const char *name) {
    static const char *const formats[] = {[DV_FORMAT_UUID] = "UUID",
                                          [DV_FORMAT_OFFSET_TIME] = "OFFSET_TIME",
                                          [DV_FORMAT_DECIMAL] = "DECIMAL"};
    dv_buffer options = {0};
    if (!same_text(name, column->name))
        add_option(&options, "json_name", proto_string(column->name));
    add_flags(&options, column);
    add_bounds(&options, column);
    if (column->ref) {
        resolve_ref(d, sheet, column);
        add_option(&options, "(devian.field).ref", proto_string(column->ref));
    }
    if (column->path)
        add_option(&options, "(devian.field).path", proto_string(column->path));
    if (column->format)
        add_option(&options, "(devian.field).format", formats[column->format]);
    if (column->foreign)
        add_option(&options, "(devian.field).foreign", proto_string(column->foreign));
    const char *text = options.size ? keep_format(" [%s]", options.data) : "";
    dv_buffer_free(&options);
    return text;
}

/* A column whose name a field cannot have keeps it as json_name. `names` has each column's name as
 * it would be compared, or NULL. */
static const char *field_name(const given_sheet *sheet, const text_list *names, size_t index,
                              int32_t number) {
    const char *name = sheet->columns[index].name;
    if (is_identifier(name))
        return name;
    name = proto_name_part(name);
    bool is_usable = name && is_identifier(name) && *names->items[index];
    for (size_t i = 0; is_usable && i < names->count; i++)
        is_usable = i == index || !same_text(names->items[i], names->items[index]);
    return is_usable ? name : keep_format("column_%d", (int)number);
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

static int32_t number_field(given_sheet *sheet, const sheet_column *column,
                            const dv_message *earlier, bool *is_taken, numbering *numbers) {
    const dv_field *old =
        earlier ? dv_message_find_field(earlier, column->name, strlen(column->name)) : NULL;
    if (old && !is_taken[old - earlier->fields]) {
        is_taken[old - earlier->fields] = true;
        if (has_our_encoding(earlier, old) && reads_alike(&column->type, old)) {
            numbering_use(numbers, (int32_t)old->number);
            return (int32_t)old->number;
        }
        given_warning(sheet, header_cell(sheet, column, SHEET_TYPES_ROW),
                      "the type of %s has changed, so it gets a new number: binary rows that were "
                      "saved before will load without it",
                      column->name);
    }
    int32_t number = 0;
    if (!numbering_take(numbers, &number))
        given_error(sheet, header_cell(sheet, column, SHEET_NAMES_ROW), DV_ERROR_LIMIT,
                    "no field number is left above those of the earlier schema");
    return number;
}

static void write_fields(drafter *d, given_sheet *sheet, const dv_message *earlier,
                         numbering *numbers) {
    bool *is_taken = keep(earlier ? earlier->n_fields : 0, sizeof *is_taken);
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
        uint32_t from_type = column->type.base == SHEET_TYPE_TEXT ? DV_FIELD_TEXT : 0;
        bool has_options =
            column->flags & ~from_type || column->ref || column->path || column->format;
        sheet_cell cell =
            header_cell(sheet, column, has_options ? SHEET_OPTIONS_ROW : SHEET_NAMES_ROW);
        report_place origin = given_place(sheet, &cell);
        proto_comment(&d->body, column->comment);
        proto_line(&d->body, &origin, "  %s %s = %d%s;", type, name, (int)number,
                   field_options(d, sheet, column, name));
    }
}

void draft_message(drafter *d, given_sheet *sheet) {
    const dv_schema_type *earlier = draft_earlier_type(d, sheet->table_name, false);
    numbering numbers = numbering_start(earlier, false);
    report_place origin = given_place(sheet, NULL);
    proto_line(&d->body, NULL, "%s", "");
    const char *name = draft_message_name(d, sheet);
    proto_line(&d->body, &origin, "message %s {", name);
    if (!same_text(name, sheet->table_name))
        proto_line(&d->body, &origin, "  option (devian.table).name = %s;",
                   proto_string(sheet->table_name));
    else if (!given_has_key(sheet))
        proto_line(&d->body, &origin, "  option (devian.table) = {};");
    write_fields(d, sheet, earlier ? earlier->message : NULL, &numbers);
    const char *reserved = numbering_reserved(&numbers);
    if (reserved)
        proto_line(&d->body, &origin, "  %s", reserved);
    proto_line(&d->body, &origin, "}");
}
