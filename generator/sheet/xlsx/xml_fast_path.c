/* The fast path before expat. It takes only what expat would take, and gives the same events. The
 * NUL after the text belongs to no class, so every loop stops at it. */
#include "sheet/xlsx/xml_fast_path.h"

typedef struct scanner {
    xml_record *record;
    size_t depth;
    dv_span open[XML_RECORD_DEPTH];
} scanner;

/* Each scan_ function returns where it ended, or NULL to decline. */

static bool is_letter(char character) {
    return (unsigned char)((character | 0x20) - 'a') < 26;
}

static bool is_space(char character) {
    return character == ' ' || character == '\n' || character == '\t';
}

static inline const char *scan_name(const char *at, dv_span *local) {
    if (!is_letter(*at))
        return NULL;
    const char *start = at;
    for (at++; is_letter(*at) || (unsigned char)(*at - '0') <= ':' - '0'; at++)
        if (*at == ':')
            start = at + 1;
    *local = (dv_span){start, (size_t)(at - start)};
    return at;
}

static inline bool is_same(dv_span left, const char *right) {
    for (size_t i = 0; i < left.size; i++)
        if (left.text[i] != right[i])
            return false;
    return true;
}

static inline xml_event *add_event(xml_record *record, xml_event_kind kind) {
    xml_event *event = &record->events[record->n_events++];
    event->kind = kind;
    return event;
}

static inline const char *scan_attribute(xml_record *record, const char *at, xml_tag *tag) {
    if (record->n_attributes == XML_RECORD_ATTRIBUTES || tag->n_attributes == 16 ||
        (*at == 'x' && strncmp(at, "xmlns", 5) == 0))
        return NULL;
    xml_attribute *attribute = &record->attributes[record->n_attributes++];
    at = scan_name(at, &attribute->name);
    if (!at || at[0] != '=' || at[1] != '"')
        return NULL;
    for (const xml_attribute *other = tag->attributes; other < attribute; other++)
        if (other->name.size == attribute->name.size && is_same(other->name, attribute->name.text))
            return NULL;
    const char *value = at + 2;
    for (at = value; *at != '"'; at++)
        if ((unsigned char)(*at - ' ') > '~' - ' ' || *at == '&' || *at == '<')
            return NULL;
    attribute->value = (dv_span){value, (size_t)(at - value)};
    tag->n_attributes++;
    return at + 1;
}

static inline const char *scan_start_tag(scanner *state, const char *name) {
    xml_record *record = state->record;
    xml_tag *tag = &add_event(record, XML_EVENT_START)->tag;
    tag->n_attributes = 0;
    tag->attributes = record->attributes + record->n_attributes;
    const char *at = scan_name(name, &tag->name);
    if (!at || state->depth == XML_RECORD_DEPTH)
        return NULL;
    state->open[state->depth] = (dv_span){name, (size_t)(at - name)};
    while (*at == ' ') {
        at++;
        if (is_letter(*at) && (at = scan_attribute(record, at, tag)) == NULL)
            return NULL;
    }
    if (at[0] == '/' && at[1] == '>') {
        add_event(record, XML_EVENT_END);
        return at + 2;
    }
    state->depth++;
    return *at == '>' ? at + 1 : NULL;
}

static inline const char *scan_end_tag(scanner *state, const char *name) {
    if (!state->depth)
        return NULL;
    dv_span open = state->open[--state->depth];
    if (!is_same(open, name) || name[open.size] != '>')
        return NULL;
    add_event(state->record, XML_EVENT_END);
    return name + open.size + 1;
}

/* &#10; and &#xA; */
static const char *scan_code_point(const char *at, uint32_t *code) {
    int base = *at == 'x' ? 16 : 10;
    for (at += base == 16; *at != ';'; at++) {
        int digit = dv_hex_value(*at);
        if (digit < 0 || digit >= base || *code > 0x10FFFF)
            return NULL;
        *code = *code * (uint32_t)base + (uint32_t)digit;
    }
    bool is_allowed = *code < 0xD800
                          ? *code >= ' ' || dv_is_space((char)*code)
                          : *code >= 0xE000 && *code <= 0x10FFFF && (*code | 1) != 0xFFFF;
    return is_allowed ? at + 1 : NULL;
}

static const char *scan_entity(const char *at, uint32_t *code) {
    static const char *const names[] = {"amp;", "lt;", "gt;", "quot;", "apos;"};
    for (size_t i = 0; i < DV_COUNT(names); i++) {
        if (is_same(sheet_span(names[i]), at)) {
            *code = (uint32_t) "&<>\"'"[i];
            return at + strlen(names[i]);
        }
    }
    return NULL;
}

static const char *scan_reference(xml_record *record, const char *at) {
    uint32_t code = 0;
    at = at[1] == '#' ? scan_code_point(at + 2, &code) : scan_entity(at + 1, &code);
    if (!at)
        return NULL;
    xml_event *event = add_event(record, XML_EVENT_TEXT);
    char *end = dv_utf8_encode(event->character, code);
    event->tag.name = (dv_span){event->character, (size_t)(end - event->character)};
    return at;
}

static inline const char *scan_text(scanner *state, const char *start) {
    const char *at = start;
    unsigned bits = 0;
    for (; *at != '<' && *at != '&'; at++) {
        unsigned char byte = (unsigned char)*at;
        bits |= byte;
        /* XML forbids control characters, "]]>", U+FFFE and U+FFFF, and rewrites CR. */
        if ((byte < ' ' && !is_space(*at)) || (byte == '>' && at[-1] == ']') ||
            (byte == 0xEF && (unsigned char)at[1] == 0xBF))
            return NULL;
    }
    size_t size = (size_t)(at - start);
    if (bits >= 0x80 && dv_utf8_valid_prefix(start, size) != size)
        return NULL;
    add_event(state->record, XML_EVENT_TEXT)->tag.name = (dv_span){start, size};
    return at;
}

size_t xml_scan_record(dv_span text, xml_record *record) {
    scanner state = {.record = record};
    record->n_events = record->n_attributes = 0;
    const char *at = text.text;
    if (*at != '<')
        return 0;
    do {
        if (record->n_events + 2 > XML_RECORD_EVENTS)
            return 0;
        if (*at == '<')
            at = at[1] == '/' ? scan_end_tag(&state, at + 2) : scan_start_tag(&state, at + 1);
        else
            at = *at == '&' ? scan_reference(record, at) : scan_text(&state, at);
    } while (at && state.depth);
    return at ? (size_t)(at - text.text) : 0;
}
