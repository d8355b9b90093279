/* Joins the occurrences of singular messages. In protobuf, to merge is to concatenate, so each
 * byte is copied once, and nothing else about the row changes. */
#include "base/error.h"
#include "base/varint.h"
#include "pb64/wire.h"

/* One occurrence of a message. */
typedef struct piece {
    const char *bytes;
    size_t size;
    struct piece *next;
} piece;

typedef struct chain {
    piece *first;
    piece *last;
} chain;

typedef struct merger {
    const dv_builder *builder;
    dv_buffer *out;
} merger;

static bool write_message(const merger *merge, const dv_message *type, const piece *pieces);

static bool write_bytes(const merger *merge, const char *bytes, size_t size) {
    return dv_buffer_append(merge->out, bytes, size) || dv_fail_memory(merge->builder->error);
}

/* The length is known only afterwards, so it is padded to the five bytes that it may need. */
static bool write_field(const merger *merge, const dv_field *field, const piece *pieces) {
    char head[2 * DV_VARINT32_ROOM] = {0};
    char *tag_end =
        dv_varint_write(head, field->number << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED);
    if (!write_bytes(merge, head, (size_t)(tag_end - head) + DV_VARINT32_ROOM))
        return false;
    size_t start = merge->out->size;
    if (!write_message(merge, field->message, pieces))
        return false;
    size_t size = merge->out->size - start;
    if (size > INT32_MAX)
        return dv_fail_row_size(merge->builder->error, INT32_MAX);
    char *length = merge->out->data + start - DV_VARINT32_ROOM;
    for (unsigned i = 0; i < DV_VARINT32_ROOM; i++, size >>= 7)
        length[i] = (char)((size & 0x7F) | (i + 1 < DV_VARINT32_ROOM ? 0x80 : 0));
    return true;
}

/* Sets an occurrence aside in *chains, which has one for each field once it is needed. */
static bool hold_back(const merger *merge, const dv_message *type, const dv_record *record,
                      chain **chains) {
    dv_arena *arena = merge->builder->arena;
    if (!*chains) {
        *chains = dv_arena_alloc_array(arena, type->n_fields, sizeof **chains);
        if (*chains)
            memset(*chains, 0, type->n_fields * sizeof **chains);
    }
    piece *added = *chains ? dv_arena_alloc(arena, sizeof *added) : NULL;
    if (!added)
        return dv_arena_fail(arena, merge->builder->error);
    *added = (piece){record->content, record->size, NULL};
    chain *held = &(*chains)[record->field - type->fields];
    *(held->last ? &held->last->next : &held->first) = added;
    held->last = added;
    return true;
}

static bool write_piece(const merger *merge, const dv_message *type, const piece *source,
                        chain **chains) {
    bool ok = true;
    for (const char *at = source->bytes, *end = at + source->size; ok && at < end;) {
        const char *start = at;
        dv_record record;
        if (!dv_wire_read_record(type, &at, end, &record, merge->builder->error))
            return false;
        if (!record.field || record.field->kind != DV_KIND_MESSAGE)
            ok = write_bytes(merge, start, (size_t)(at - start));
        else if (dv_field_is_repeated(record.field))
            ok = write_field(merge, record.field, &(piece){record.content, record.size, NULL});
        else
            ok = hold_back(merge, type, &record, chains);
    }
    return ok;
}

static bool write_message(const merger *merge, const dv_message *type, const piece *pieces) {
    chain *chains = NULL;
    for (; pieces; pieces = pieces->next) {
        if (!write_piece(merge, type, pieces, &chains))
            return false;
    }
    for (size_t i = 0; chains && i < type->n_fields; i++) {
        if (chains[i].first && !write_field(merge, &type->fields[i], chains[i].first))
            return false;
    }
    return true;
}

bool dv_wire_merge(const dv_builder *builder, const dv_message *type, const char *row, size_t size,
                   dv_buffer *out) {
    const merger merge = {builder, out};
    return write_message(&merge, type, &(piece){row, size, NULL});
}
