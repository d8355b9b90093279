/* A part's XML as events. expat is the parser of record. Whenever it has just closed a row or a
 * string, the plain elements that follow go through the fast path instead: they are balanced, so
 * expat does not miss them. */
#include "sheet/xlsx/xml.h"

#include "sheet/xlsx/xml_fast_path.h"

#include <expat.h>
#include <stdlib.h>

enum { MAX_DEPTH = 64, MAX_ATTRIBUTES = 128, MAX_MARKUP_BYTES = 1 << 20 };

struct xml_reader {
    sheet_part *part;
    xml_handler handler;
    void *context;
    dv_error *error;
    XML_Parser parser;
    unsigned depth;

    /* Of <mc:AlternateContent>, the handler sees only what its first branch with content holds. A
     * bit stands for the open element of that depth. */
    uint64_t alternates;
    uint64_t has_content;   /* those of them that have given an element */
    unsigned hidden_depth;  /* how many alternates and branches are open */
    unsigned skipped_depth; /* of an open later branch, or 0 */

    bool has_failed;
    bool is_utf8;

    /* In the bytes that expat was given. */
    XML_Index n_fed;
    XML_Index last_event_end;
    XML_Index last_element_end;

    dv_buffer pending; /* the start of a record that the next block completes */
    xml_record record;
};

dv_span xml_find(const xml_tag *tag, const char *name) {
    for (size_t i = 0; i < tag->n_attributes; i++)
        if (xml_is(tag->attributes[i].name, name))
            return tag->attributes[i].value;
    return sheet_span("");
}

static uint64_t depth_bit(unsigned depth) {
    return depth > 0 && depth <= MAX_DEPTH ? UINT64_C(1) << (depth - 1) : 0;
}

static inline bool emit_start(xml_reader *reader, const xml_tag *tag) {
    unsigned depth = ++reader->depth;
    if (depth > MAX_DEPTH)
        return dv_fail(reader->error, DV_ERROR_LIMIT,
                       "the workbook's XML is nested deeper than the depth limit of %d", MAX_DEPTH);
    if (reader->skipped_depth)
        return true;
    if (reader->alternates & depth_bit(depth - 1)) {
        if (reader->has_content & depth_bit(depth - 1))
            reader->skipped_depth = depth;
        else
            reader->hidden_depth++;
        return true;
    }
    if (depth > 1 && xml_is(tag->name, "AlternateContent")) {
        reader->alternates |= depth_bit(depth);
        reader->has_content &= ~depth_bit(depth);
        reader->hidden_depth++;
        return true;
    }
    reader->has_content = reader->alternates;
    const xml_handler *handler = &reader->handler;
    return !handler->start || handler->start(reader->context, tag, depth - reader->hidden_depth);
}

static inline bool emit_end(xml_reader *reader) {
    unsigned depth = reader->depth--;
    if (reader->skipped_depth) {
        reader->skipped_depth = depth == reader->skipped_depth ? 0 : reader->skipped_depth;
        return true;
    }
    if (reader->alternates && reader->alternates & (depth_bit(depth) | depth_bit(depth - 1))) {
        reader->alternates &= ~depth_bit(depth);
        reader->hidden_depth--;
        return true;
    }
    const xml_handler *handler = &reader->handler;
    return !handler->end || handler->end(reader->context, depth - reader->hidden_depth);
}

static inline bool emit(xml_reader *reader, xml_event_kind kind, const xml_tag *tag) {
    const xml_handler *handler = &reader->handler;
    if (kind == XML_EVENT_TEXT)
        return !handler->text || reader->skipped_depth || handler->text(reader->context, tag->name);
    return kind == XML_EVENT_START ? emit_start(reader, tag) : emit_end(reader);
}

static void stop(xml_reader *reader) {
    reader->has_failed = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

static void emit_from_expat(xml_reader *reader, xml_event_kind kind, const xml_tag *tag) {
    reader->last_event_end =
        XML_GetCurrentByteIndex(reader->parser) + XML_GetCurrentByteCount(reader->parser);
    if (kind == XML_EVENT_END)
        reader->last_element_end = reader->last_event_end;
    if (!reader->has_failed && !emit(reader, kind, tag))
        stop(reader);
}

static dv_span local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return sheet_span(colon ? colon + 1 : name);
}

static void on_start(void *context, const char *name, const char **pairs) {
    xml_reader *reader = context;
    xml_attribute attributes[MAX_ATTRIBUTES];
    xml_tag tag = {local_name(name), 0, attributes};
    for (; *pairs && tag.n_attributes < MAX_ATTRIBUTES; pairs += 2)
        if (strncmp(*pairs, "xmlns", 5) != 0)
            attributes[tag.n_attributes++] =
                (xml_attribute){local_name(*pairs), sheet_span(pairs[1])};
    if (*pairs) {
        sheet_fail_damaged(reader->error, "an XML tag has too many attributes");
        stop(reader);
    }
    emit_from_expat(reader, XML_EVENT_START, &tag);
}

static void on_text(void *context, const char *text, int size) {
    xml_reader *reader = context;
    dv_span piece = {text, (size_t)size};
    if (reader->handler.keeps_crlf && reader->is_utf8 && xml_is(piece, "\n") &&
        XML_GetCurrentByteCount(reader->parser) == 2)
        piece = sheet_span("\r\n");
    emit_from_expat(reader, XML_EVENT_TEXT, &(xml_tag){.name = piece});
}

static void on_end(void *context, const char *name) {
    emit_from_expat(context, XML_EVENT_END, &(xml_tag){.name = local_name(name)});
}

static void on_declaration(void *context, const char *version, const char *encoding, int alone) {
    (void)version;
    (void)alone;
    xml_reader *reader = context;
    reader->is_utf8 &= !encoding || dv_span_is(sheet_span(encoding), "utf-8");
}

static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset) {
    (void)name;
    (void)system_id;
    (void)public_id;
    (void)has_subset;
    xml_reader *reader = context;
    dv_fail(reader->error, DV_ERROR_FORMAT,
            "the workbook's XML has a DOCTYPE, which can declare entities; no spreadsheet program "
            "writes one");
    stop(reader);
}

static bool feed_expat(xml_reader *reader, dv_span bytes, bool is_last) {
    if (!reader->n_fed && memchr(bytes.text, '\0', bytes.size < 4 ? bytes.size : 4))
        reader->is_utf8 = false;
    reader->n_fed += (XML_Index)bytes.size;
    if (XML_Parse(reader->parser, bytes.text, (int)bytes.size, is_last) != XML_STATUS_OK) {
        if (reader->has_failed)
            return false;
        enum XML_Error code = XML_GetErrorCode(reader->parser);
        return code == XML_ERROR_NO_MEMORY
                   ? dv_fail_memory(reader->error)
                   : dv_fail(reader->error, DV_ERROR_FORMAT,
                             "the workbook is damaged (bad XML: %s): open it in a spreadsheet "
                             "program and save it again",
                             XML_ErrorString(code));
    }
    /* expat holds an unfinished tag whole, and may read it again with each block. */
    if (reader->n_fed - reader->last_event_end > MAX_MARKUP_BYTES)
        return dv_fail(reader->error, DV_ERROR_LIMIT,
                       "a tag in the workbook's XML is over the limit of %d bytes",
                       MAX_MARKUP_BYTES);
    return true;
}

/* Whether expat is within the root, and has nothing begun but elements. */
static bool can_take_fast_path(const xml_reader *reader) {
    return reader->is_utf8 && reader->depth && reader->last_element_end == reader->n_fed;
}

static bool run_fast_path(xml_reader *reader, dv_span *rest) {
    xml_record *record = &reader->record;
    for (size_t size = 0; (size = xml_scan_record(*rest, record)) != 0;) {
        for (size_t i = 0; i < record->n_events; i++)
            if (!emit(reader, record->events[i].kind, &record->events[i].tag))
                return false;
        *rest = dv_span_after(*rest, size);
    }
    return true;
}

/* Leaves in `rest` what is better read along with the next block. */
static bool read_records(xml_reader *reader, dv_span *rest) {
    dv_span mark = sheet_span(reader->handler.record_end);
    for (;;) {
        if (can_take_fast_path(reader) && !run_fast_path(reader, rest))
            return false;
        const char *found = sheet_span_find(*rest, mark);
        if (!found)
            break;
        size_t size = (size_t)(found - rest->text) + mark.size;
        /* A mark within a comment or a tag must not make expat start over each time. */
        if (reader->n_fed - reader->last_event_end > 1024)
            size = rest->size;
        if (!feed_expat(reader, (dv_span){rest->text, size}, false))
            return false;
        *rest = dv_span_after(*rest, size);
    }
    if (rest->size < SHEET_BLOCK_SIZE)
        return true;
    dv_span all = *rest;
    *rest = dv_span_after(all, all.size);
    return feed_expat(reader, all, false);
}

bool xml_step(xml_reader *reader, bool *is_done) {
    dv_span block = {"", 0};
    if (!sheet_part_read(reader->part, &block, reader->error))
        return false;
    *is_done = !block.size;
    if (!reader->handler.record_end)
        return feed_expat(reader, block, *is_done);
    dv_buffer *pending = &reader->pending;
    if (!dv_buffer_reserve(pending, block.size) ||
        !dv_buffer_append(pending, block.text, block.size))
        return dv_fail_memory(reader->error);
    dv_span rest = {pending->data, pending->size};
    if (*is_done)
        return feed_expat(reader, rest, true);
    if (!read_records(reader, &rest))
        return false;
    memmove(pending->data, rest.text, rest.size);
    pending->size = rest.size;
    return true;
}

xml_reader *xml_open(sheet_part *part, const xml_handler *handler, void *context, dv_error *error) {
    if (!part)
        return NULL;
    xml_reader *reader = calloc(1, sizeof *reader);
    XML_Parser parser = reader ? XML_ParserCreate(NULL) : NULL;
    if (!parser) {
        free(reader);
        sheet_part_close(part);
        dv_fail_memory(error);
        return NULL;
    }
    reader->part = part;
    reader->handler = *handler;
    reader->context = context;
    reader->error = error;
    reader->parser = parser;
    reader->is_utf8 = true;
    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetXmlDeclHandler(parser, on_declaration);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    return reader;
}

void xml_close(xml_reader *reader) {
    if (!reader)
        return;
    XML_ParserFree(reader->parser);
    sheet_part_close(reader->part);
    dv_buffer_free(&reader->pending);
    free(reader);
}

bool xml_read(sheet_part *part, const xml_handler *handler, void *context, dv_error *error) {
    xml_reader *reader = xml_open(part, handler, context, error);
    bool ok = reader != NULL;
    for (bool is_done = false; ok && !is_done;)
        ok = xml_step(reader, &is_done);
    xml_close(reader);
    return ok;
}
