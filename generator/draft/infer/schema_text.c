/* Inferred tables as a .proto that people will edit. */
#include "draft/infer/inferred.h"

#include "draft/drafter.h"
#include "draft/infer/words.h"
#include "draft/proto_text.h"

enum { COMMENT_WIDTH = 90 };

typedef struct schema_writer {
    drafter drafter;
    const inferred_tables *all;
    bool is_all_text; /* the file's option makes singular strings text */
} schema_writer;

/* The names within one message. */
typedef struct scope {
    const char *indent;
    const char *c_prefix; /* of its nested types: Quest_Rewards */
    text_list fields;
    text_list types;
} scope;

static void write_doubt(schema_writer *writer, const char *indent, const char *doubt) {
    char *text = alloc_format("Unsure: %s", doubt);
    char *line = text;
    for (char *space = NULL, *at = text; *at; at++) {
        space = *at == ' ' ? at : space;
        if (space && space > line && at - line > COMMENT_WIDTH) {
            *space = '\n';
            line = space + 1;
        }
    }
    proto_comment(&writer->drafter.body, indent, text);
}

static void write_doubts(schema_writer *writer, const char *indent, const text_list *doubts) {
    for (size_t i = 0; i < doubts->count; i++)
        write_doubt(writer, indent, doubts->items[i]);
}

/* protoc wants names apart even without case and underscores. A column that has a valid name gets
 * it first. */
static text_list name_fields(const inferred_field *message) {
    text_list names = {alloc(message->n_children, sizeof(const char *)), message->n_children};
    text_list taken = {0};
    for (size_t i = 0; i < names.count; i++) {
        const inferred_field *field = message->children[i];
        if (is_identifier(field->name) && *field->loose && !list_has(&taken, field->loose)) {
            names.items[i] = field->name;
            list_add(&taken, field->loose);
        }
    }
    for (size_t i = 0; i < names.count; i++) {
        if (names.items[i])
            continue;
        const char *wanted = identifier_from(message->children[i]->name, "column", i + 1);
        const char *name = wanted;
        for (size_t number = 2; list_has(&taken, loose_name(name)); number++)
            name = alloc_format("%s_%zu", wanted, number);
        names.items[i] = name;
        list_add(&taken, loose_name(name));
    }
    return names;
}

static bool is_table_name(const schema_writer *writer, const char *name) {
    for (size_t i = 0; i < writer->all->count; i++)
        if (same_text(writer->all->tables[i].parts->table_name, name))
            return true;
    return false;
}

/* A nested type must not hide a table or an enum that a four-row header names. */
static const char *name_type(const schema_writer *writer, scope *in, const char *field) {
    const char *name = pascal_case(field);
    if (!is_identifier(name))
        name = alloc_format("Value%s", name);
    while (list_has(&in->fields, name) || list_has(&in->types, name) || ends_with(name, "Entry") ||
           same_text(name, "INIT") || is_table_name(writer, name) ||
           list_has(&writer->drafter.enums, name) ||
           is_table_name(writer, alloc_format("%s_%s", in->c_prefix, name)))
        name = alloc_format("%sValue", name);
    list_add(&in->types, name);
    return name;
}

/* Newer versions of protoc compare each name's default JSON name with the others' own. */
static bool needs_json_name(const inferred_field *field, const char *name) {
    const inferred_field *message = field->parent;
    for (size_t i = 0; i < message->n_children; i++)
        if (message->children[i] != field && same_text(message->children[i]->loose, field->loose))
            return true;
    return !same_text(name, field->name);
}

static const char *value_type(schema_writer *writer, const inferred_field *field,
                              text_list *options) {
    sheet_column column = {.type = {.base = field->type.base, .shape = DV_SHAPE_SINGLE}};
    if (field->is_declared) {
        column = *field->column;
    } else {
        bool is_text_already = writer->is_all_text && field->shape == DV_SHAPE_SINGLE;
        column.options.flags =
            (field->is_key ? DV_FIELD_KEY : 0U) |
            (field->type.base == SHEET_TYPE_TEXT && !is_text_already ? DV_FIELD_TEXT : 0U);
    }
    const char *type = draft_column_type(&writer->drafter, field->sheet, &column);
    draft_column_options(&writer->drafter, field->sheet, &column, options);
    if (field->ref)
        list_add(options, alloc_format("(devian.field).ref = %s",
                                       proto_string(field->ref->parts->table_name)));
    return type;
}

/* An export warns of a field that a sheet has no column for, unless the schema allows that. */
static const char *with_shape(const inferred_field *field, const char *type, text_list *options) {
    bool may_lack_column = field->n_filled < field->parent->n_messages && !field->is_key;
    bool is_single = field->shape == DV_SHAPE_SINGLE &&
                     (!field->is_declared || field->column->type.shape == DV_SHAPE_SINGLE);
    if (is_single)
        return may_lack_column ? alloc_format("optional %s", type) : type;
    bool is_map = field->shape == DV_SHAPE_MAP || field->column->type.shape == DV_SHAPE_MAP;
    if (may_lack_column && !(field->is_declared && field->column->options.default_text))
        list_add(options,
                 alloc_format("(devian.field).default = %s", proto_string(is_map ? "\"\"" : "[]")));
    if (field->shape == DV_SHAPE_SINGLE)
        return type;
    return alloc_format(field->shape == DV_SHAPE_LIST ? "repeated %s" : "map<string, %s>", type);
}

static void write_fields(schema_writer *writer, const inferred_field *message, scope in);

static const char *write_nested(schema_writer *writer, const inferred_field *field, scope *in,
                                const char *field_name, const report_place *origin) {
    const char *name = name_type(writer, in, field_name);
    proto_line(&writer->drafter.body, origin, "%smessage %s {", in->indent, name);
    write_fields(writer, field,
                 (scope){.indent = alloc_format("%s  ", in->indent),
                         .c_prefix = alloc_format("%s_%s", in->c_prefix, name)});
    proto_line(&writer->drafter.body, origin, "%s}", in->indent);
    return name;
}

static void write_fields(schema_writer *writer, const inferred_field *message, scope in) {
    text_list names = name_fields(message);
    in.fields = names;
    for (size_t i = 0; i < message->n_children; i++) {
        const inferred_field *field = message->children[i];
        const char *name = names.items[i];
        sheet_cell cell = header_cell(field->sheet, field->column, SHEET_NAMES_ROW);
        report_place origin = cell_place(field->sheet, &cell);
        text_list options = {0};
        if (needs_json_name(field, name))
            list_add(&options, alloc_format("json_name = %s", proto_string(field->name)));
        const char *type = field->n_children ? write_nested(writer, field, &in, name, &origin)
                                             : value_type(writer, field, &options);
        type = with_shape(field, type, &options);
        if (field->is_declared)
            proto_comment(&writer->drafter.body, in.indent, field->column->comment);
        write_doubts(writer, in.indent, &field->doubts);
        proto_line(&writer->drafter.body, &origin, "%s%s %s = %zu%s;", in.indent, type, name, i + 1,
                   proto_options(&options));
    }
}

static void write_table(schema_writer *writer, inferred_table *table) {
    memory_proto *body = &writer->drafter.body;
    const char *name = table->parts->table_name;
    const char *message = draft_message_name(&writer->drafter, table->parts);
    report_place origin = cell_place(table->parts, NULL);
    proto_line(body, NULL, "%s", "");
    if (!table->n_keys)
        proto_line(body, NULL, "// Not exported until a field has (devian.field).pk = true.");
    write_doubts(writer, "", &table->doubts);
    table->line = body->n_lines + 1;
    if (table->holds_texts) {
        proto_line(body, &origin, "option (devian.file).strings = %s;", proto_string(name));
        return;
    }
    proto_line(body, &origin, "message %s {", message);
    if (!same_text(name, message))
        proto_line(body, &origin, "  option (devian.table).name = %s;", proto_string(name));
    if (!same_text(name, table->sheet_name))
        proto_line(body, &origin, "  option (devian.table).sheet = %s;",
                   proto_string(table->sheet_name));
    if (!table->n_keys && body->n_lines == table->line)
        proto_line(body, &origin, "  option (devian.table) = {};");
    write_fields(writer, table->root, (scope){.indent = "  ", .c_prefix = message});
    proto_line(body, &origin, "}");
}

void write_inferred(memory_proto *draft, const draft_request *request, const inferred_tables *all) {
    schema_writer writer = {.drafter = draft_start(request), .all = all, .is_all_text = true};
    memory_proto *body = &writer.drafter.body;
    for (size_t i = 0; i < all->count; i++)
        for (size_t part = 0; part < all->tables[i].n_parts; part++)
            writer.is_all_text &= !all->tables[i].parts[part].header.has_types;
    if (writer.is_all_text) {
        proto_line(body, NULL, "// Strings are taken as typed, with their commas and quotes.");
        proto_line(body, NULL, "option (devian.file).text = true;");
    }
    for (size_t i = 0; i < all->count; i++)
        draft_enums(&writer.drafter, all->tables[i].parts);
    for (size_t i = 0; i < all->count; i++)
        write_table(&writer, &all->tables[i]);
    proto_line(draft, NULL, "// `devian init` started this file. From now on, edit it by hand.");
    draft_finish(&writer.drafter, draft);
    for (size_t i = 0; i < all->count; i++)
        all->tables[i].line += draft->n_lines - body->n_lines;
}
