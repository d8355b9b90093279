/* Hyve's objects: a domain, a table or a row, with its meta, value and scope. */
#include "io/hyve_objects.h"

#include "dialect/dialects.h"
#include "table/definition.h"
#include "table/search.h"

typedef enum level { DOMAIN_LEVEL, TABLE_LEVEL, ROW_LEVEL } level;

typedef struct object {
    level level;
    const dv_table *table;   /* of a domain, its first */
    size_t index;            /* of a row */
    dv_table *const *tables; /* of a domain */
    size_t n_tables;
} object;

typedef struct printer {
    dv_json_writer *writer;
    dv_buffer *out;
    size_t most;    /* past this length, text is only counted */
    size_t dropped; /* the length of that text */
    dv_error *error;
} printer;

static size_t child_count(object parent) {
    return parent.level == DOMAIN_LEVEL  ? parent.n_tables
           : parent.level == TABLE_LEVEL ? dv_table_count(parent.table)
                                         : 0;
}

static object child_of(object parent, size_t index) {
    if (parent.level == DOMAIN_LEVEL)
        return (object){.level = TABLE_LEVEL, .table = parent.tables[index]};
    return (object){.level = ROW_LEVEL, .table = parent.table, .index = index};
}

static bool put(printer *state, const char *text) {
    return dv_buffer_append_text(state->out, text) || dv_fail_memory(state->error);
}

/* Its key's parts between commas, or else its position. */
static bool append_row_name(dv_buffer *name, object row, dv_error *error) {
    const dv_table_view *view = dv_view_of(row.table);
    if (view->n_keys == 0)
        return dv_buffer_format(name, "%zu", row.index) || dv_fail_memory(error);
    const dv_field *key = dv_first_key_field(view);
    for (size_t i = 0; i < view->n_keys; i++) {
        key = i ? dv_next_key_field(key) : key;
        const void *slot = dv_field_slot(key, dv_table_at(row.table, row.index));
        if (i && !dv_buffer_append_text(name, ","))
            return dv_fail_memory(error);
        if (!dv_hyve_append_name(name, key, slot, error))
            return dv_error_in_field(error, key->name);
    }
    return true;
}

static bool put_row_name(printer *state, object row) {
    dv_buffer *name = &state->writer->scratch;
    name->size = 0;
    if (!dv_buffer_append_text(name, "@"))
        return dv_fail_memory(state->error);
    if (!append_row_name(name, row, state->error))
        return false;
    size_t skipped = name->data[1] != '@';
    return dv_json_append_string(state->out, name->data + skipped, name->size - skipped) ||
           dv_fail_memory(state->error);
}

/* The names of domains, tables and messages are identifiers, and need no escapes. */
static bool put_meta(printer *state, object self) {
    const dv_table_schema *schema = dv_table_get_schema(self.table);
    bool ok;
    if (self.level == DOMAIN_LEVEL)
        ok = dv_buffer_format(state->out, "{\"name\":\"%s\",\"type\":\"domain\",\"parent\":\"::\"",
                              schema->domain);
    else if (self.level == TABLE_LEVEL)
        ok = dv_buffer_format(state->out, "{\"name\":\"%s\",\"type\":\"table\",\"parent\":\"::%s\"",
                              schema->name, schema->domain);
    else if (put(state, "{\"name\":") && put_row_name(state, self))
        ok = dv_buffer_format(state->out, ",\"type\":\"%s\",\"parent\":\"::%s::%s\"",
                              schema->row->name, schema->domain, schema->name);
    else
        return false;
    return (ok &&
            dv_buffer_format(state->out,
                             ",\"childCount\":%zu,\"state\":\"V|DCL|DEF\",\"attributes\":\"S\"}",
                             child_count(self))) ||
           dv_fail_memory(state->error);
}

static bool put_fields(printer *state, object row) {
    return dv_json_write_row(state->writer, dv_table_at(row.table, row.index), state->out,
                             state->error);
}

/* Keeps memory within the caller's cap, and the whole within the table's limit. */
static bool enforce_limits(printer *state) {
    size_t limit = state->writer->options->max_table_bytes;
    size_t length = state->dropped + state->out->size;
    if (length > state->most) {
        state->dropped = length;
        state->out->size = 0;
    }
    return length <= limit || dv_fail_table_size(state->error, limit);
}

static bool put_children(printer *state, object parent, bool (*put_child)(printer *, object)) {
    bool ok = put(state, "[");
    for (size_t i = 0; ok && i < child_count(parent); i++) {
        ok = (i == 0 || put(state, ",")) && put_child(state, child_of(parent, i));
        if (!ok && parent.level == TABLE_LEVEL)
            return dv_error_at(state->error, "row", i + 1);
        ok = ok && enforce_limits(state);
    }
    return ok && put(state, "]");
}

static bool put_object(printer *state, object self, unsigned parts) {
    if (self.level == DOMAIN_LEVEL)
        parts &= ~(unsigned)DV_HYVE_VALUE;
    bool ok = put(state, "{");
    if (parts & DV_HYVE_META)
        ok = ok && put(state, "\"meta\":") && put_meta(state, self);
    if (parts & DV_HYVE_VALUE)
        ok = ok && put(state, parts & DV_HYVE_META ? ",\"value\":" : "\"value\":") &&
             (self.level == ROW_LEVEL ? put_fields(state, self)
                                      : put_children(state, self, put_fields));
    if (parts & DV_HYVE_SCOPE)
        ok = ok && put(state, parts == DV_HYVE_SCOPE ? "\"scope\":" : ",\"scope\":") &&
             put_children(state, self, put_meta);
    return ok && put(state, "}");
}

static bool write_line(dv_json_writer *writer, const dv_table *table, size_t index, dv_buffer *out,
                       dv_error *error) {
    const dv_options *options = &table->options;
    printer state = {writer, out, SIZE_MAX, 0, error};
    size_t start = out->size;
    return put_object(&state, (object){.level = ROW_LEVEL, .table = table, .index = index},
                      options->hyve_parts ? options->hyve_parts : DV_HYVE_VALUE) &&
           (out->size - start <= options->max_row_bytes ||
            dv_fail_row_size(error, options->max_row_bytes));
}

dv_line_writer *dv_line_writer_for(const dv_mapping *mapping) {
    return mapping == &dv_hyve_mapping ? write_line : NULL;
}

static bool fill_output(printer *state, dv_hyve_output *out) {
    size_t length = state->dropped + state->out->size;
    if (out->max_length && length > out->max_length)
        dv_fail(state->error, DV_ERROR_LIMIT,
                "the object needs a length of %zu, but max_length is %zu", length, out->max_length);
    else if (out->buffer && length >= out->capacity)
        dv_fail(state->error, DV_ERROR_LIMIT,
                "the object needs a length of %zu and a NUL, but the buffer has %zu bytes", length,
                out->capacity);
    else if (out->buffer)
        memcpy(out->buffer, state->out->data, length + 1);
    else if (!dv_buffer_move(state->out, &out->allocated))
        return dv_fail_memory(state->error);
    out->length = length;
    return length <= state->most;
}

static size_t longest_text(const dv_hyve_output *out) {
    size_t most = out->max_length ? out->max_length : SIZE_MAX;
    size_t room = out->capacity ? out->capacity - 1 : 0;
    return out->buffer && room < most ? room : most;
}

static bool write_object(object self, unsigned parts, dv_hyve_output *out, dv_error *error) {
    const dv_options resolved = dv_table_options(self.table);
    const dv_options *options = &resolved;
    dv_buffer text = dv_buffer_make(&options->allocator);
    printer state = {dv_json_writer_new(dv_table_get_schema(self.table)->row, &dv_hyve_mapping,
                                        NULL, 0, options),
                     &text, longest_text(out), 0, error};
    bool ok = state.writer ? put_object(&state, self, parts) && fill_output(&state, out)
                           : dv_fail_memory(error);
    dv_json_writer_free(state.writer);
    dv_buffer_free(&text);
    return ok;
}

static bool check_call(const dv_table *table, unsigned parts, dv_hyve_output *out,
                       dv_error *error) {
    dv_error_clear(error);
    if (out)
        out->length = 0;
    if (table && out)
        return dv_hyve_check_parts(parts, error);
    dv_fail(error, DV_ERROR_ARGUMENT, "%s", table ? "the output is NULL" : "a table is missing");
    return false;
}

bool dv_hyve_write_domain(dv_table *const *tables, size_t count, unsigned parts,
                          dv_hyve_output *out, dv_error *error) {
    if (!tables || count == 0)
        return check_call(NULL, parts, out, error);
    for (size_t i = 0; i < count; i++) {
        if (!check_call(tables[i], parts, out, error))
            return false;
        if (strcmp(dv_table_get_schema(tables[i])->domain,
                   dv_table_get_schema(tables[0])->domain) != 0)
            return dv_fail(error, DV_ERROR_ARGUMENT, "the tables belong to two domains, %s and %s",
                           dv_table_get_schema(tables[0])->domain,
                           dv_table_get_schema(tables[i])->domain);
    }
    return write_object((object){DOMAIN_LEVEL, tables[0], 0, tables, count}, parts, out, error);
}

bool dv_hyve_write_table(const dv_table *table, unsigned parts, dv_hyve_output *out,
                         dv_error *error) {
    return check_call(table, parts, out, error) &&
           write_object((object){.level = TABLE_LEVEL, .table = table}, parts, out, error);
}

/* Past the last row if `row` is not the table's. */
static size_t position_of(const dv_table *table, const void *row) {
    if (!row ||
        ((const ProtobufCMessage *)row)->descriptor != dv_table_get_schema(table)->row->descriptor)
        return SIZE_MAX;
    size_t at = dv_view_of(table)->n_keys ? dv_number_like(dv_view_of(table), row) - 1 : 0;
    while (at < dv_table_count(table) && dv_table_at(table, at) != row)
        at++;
    return at;
}

bool dv_hyve_write_row(const dv_table *table, const void *row, unsigned parts, dv_hyve_output *out,
                       dv_error *error) {
    if (!check_call(table, parts, out, error))
        return false;
    size_t index = position_of(table, row);
    if (index >= dv_table_count(table))
        return dv_fail(error, DV_ERROR_ARGUMENT, "the row does not belong to the table");
    return write_object((object){.level = ROW_LEVEL, .table = table, .index = index}, parts, out,
                        error);
}
