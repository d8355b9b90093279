/* From the type that a header names to the one that a .proto does. */
#include "draft/drafter.h"

#include "internal_api.h"

#include <string.h>

/* 0 if the type is not the one named; else higher for a nearer one. */
static int rank(const drafter *d, const dv_schema_type *type, const char *name) {
    const char *local = type_local_name(type);
    const char *domain = type->file->domain;
    size_t size = strlen(domain);
    int nearness = same_text(domain, d->request.options->domain);
    if (type->file == d->request.replaced)
        return 0;
    if (same_text(name, local) || (type->table && same_text(name, type->table->name)))
        return 4 + nearness;
    if (strncmp(name, domain, size) == 0 && name[size] == '.' && same_text(name + size + 1, local))
        return 3;
    return same_text(name, type->full_name) ||
           same_text(name, type->message ? type->message->name : type->enumeration->name);
}

const dv_schema_type *draft_declared_type(const drafter *d, const char *name) {
    const dv_schema_type *found = NULL;
    int best = 0;
    for (size_t i = 0; i < d->request.set->n_types; i++) {
        const dv_schema_type *type = &d->request.set->types[i];
        int fit = rank(d, type, name);
        if (fit && fit >= best)
            found = fit > best ? type : NULL;
        best = fit > best ? fit : best;
    }
    return found;
}

/* A bare name could be a keyword, or be hidden by a map's entry type. */
static const char *proto_type_name(const drafter *d, const char *package, const char *local) {
    if (same_text(package, d->package) && *local >= 'A' && *local <= 'Z' && !strstr(local, "Entry"))
        return local;
    return alloc_format(".%s%s%s", package, *package ? "." : "", local);
}

typedef struct named_type {
    const char *proto_name; /* NULL if the name is unknown */
    bool is_enum;
    bool is_of_broken_sheet;
} named_type;

static named_type find_named(drafter *d, const char *name) {
    const char *own = alloc_format("%s.", d->request.options->domain);
    const char *local = strncmp(name, own, strlen(own)) == 0 ? name + strlen(own) : name;
    if (list_has(&d->enums, local))
        return (named_type){.proto_name = proto_type_name(d, d->package, local), .is_enum = true};
    const input_sheet *sheet = draft_find_sheet(d, local);
    if (sheet && sheet->is_broken)
        return (named_type){.is_of_broken_sheet = true};
    if (sheet && !is_declared_enum(d, local))
        return (named_type){.proto_name =
                                proto_type_name(d, d->package, draft_message_name(d, sheet))};
    const dv_schema_type *type = draft_declared_type(d, name);
    if (!type)
        return (named_type){0};
    draft_import(d, type->file->name);
    return (named_type){.proto_name =
                            proto_type_name(d, type->file->package, type_local_name(type)),
                        .is_enum = type->enumeration != NULL};
}

static const char *explain_unknown(const drafter *d, const char *name) {
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < d->request.set->n_types; i++) {
        const dv_schema_type *type = &d->request.set->types[i];
        if (rank(d, type, name))
            return alloc_format("several types are named %s; write one as %s.%s", name,
                                type->file->domain, type_local_name(type));
        dv_nearest_offer(&nearest, type_local_name(type));
    }
    for (size_t i = 0; i < d->enums.count; i++)
        dv_nearest_offer(&nearest, d->enums.items[i]);
    for (size_t i = 0; i < d->request.sheets->count; i++)
        dv_nearest_offer(&nearest, d->request.sheets->sheets[i].table_name);
    for (int base = SHEET_TYPE_BYTE; base < SHEET_TYPE_ENUM; base++)
        dv_nearest_offer(&nearest, sheet_base_name((sheet_base)base));
    return alloc_format(
        "unknown type \"%s\"%s: no --proto declares it, and no sheet or gen: makes it", name,
        dv_nearest_phrase(&nearest).text);
}

static const char *named_value_type(drafter *d, input_sheet *sheet, const sheet_column *column) {
    const sheet_type *type = &column->type;
    sheet_cell cell = header_cell(sheet, column, SHEET_TYPES_ROW);
    named_type found = find_named(d, type->name);
    if (found.proto_name && type->base != (found.is_enum ? SHEET_TYPE_CLASS : SHEET_TYPE_ENUM))
        return found.proto_name;
    if (found.proto_name)
        cell_error(sheet, cell, DV_ERROR_VALUE, "%s is %s; write %s:%s", type->name,
                   found.is_enum ? "an enum" : "a message", found.is_enum ? "enum" : "class",
                   type->name);
    else if (!found.is_of_broken_sheet)
        cell_error(sheet, cell, DV_ERROR_VALUE, "%s", explain_unknown(d, type->name));
    return NULL;
}

static const char *basic_type(drafter *d, sheet_base base) {
    static const char *const scalars[] = {
        [DV_KIND_INT32] = "int32",   [DV_KIND_UINT32] = "uint32", [DV_KIND_INT64] = "int64",
        [DV_KIND_UINT64] = "uint64", [DV_KIND_FLOAT] = "float",   [DV_KIND_DOUBLE] = "double",
        [DV_KIND_BOOL] = "bool",     [DV_KIND_STRING] = "string", [DV_KIND_BYTES] = "bytes"};
    switch (base) {
    case SHEET_TYPE_TIMESTAMP:
        draft_import(d, "google/protobuf/timestamp.proto");
        return "google.protobuf.Timestamp";
    case SHEET_TYPE_DURATION:
        draft_import(d, "google/protobuf/duration.proto");
        return "google.protobuf.Duration";
    case SHEET_TYPE_VARIANT:
        draft_import(d, "devian/variant.proto");
        return "devian.Variant";
    default:
        return scalars[sheet_base_kind(base)];
    }
}

const char *draft_column_type(drafter *d, input_sheet *sheet, sheet_column *column) {
    const sheet_type *type = &column->type;
    const char *value = type->name ? named_value_type(d, sheet, column) : basic_type(d, type->base);
    if (!value) {
        *column =
            (sheet_column){.number = column->number,
                           .name = column->name,
                           .comment = column->comment,
                           .type = {.text = type->text, .base = SHEET_TYPE_TEXT},
                           .options.flags = DV_FIELD_TEXT | (column->options.flags & DV_FIELD_KEY)};
        return "string";
    }
    if (type->name)
        column->type.name = alloc_string(value); /* a table's name need not be its message's */
    if (type->shape == DV_SHAPE_MAP)
        return alloc_format("map<%s, %s>", basic_type(d, type->key), value);
    return type->shape == DV_SHAPE_LIST ? alloc_format("repeated %s", value) : value;
}
