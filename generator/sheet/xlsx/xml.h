/* A part's XML as events. Names come without their prefixes, and namespaces are not told apart,
 * which makes strict and transitional workbooks alike. */
#ifndef DV_SHEET_XML_H
#define DV_SHEET_XML_H

#include "sheet/xlsx/zip_part.h"

typedef struct xml_attribute {
    dv_span name;
    dv_span value;
} xml_attribute;

typedef struct xml_tag {
    dv_span name;
    size_t n_attributes;
    const xml_attribute *attributes;
} xml_tag;

/* Each function may be NULL, and returns false after filling the reader's error. The root's depth
 * is 1. Text may come in any number of pieces. */
typedef struct xml_handler {
    bool (*start)(void *context, const xml_tag *tag, unsigned depth);
    bool (*text)(void *context, dv_span text);
    bool (*end)(void *context, unsigned depth);

    /* How the closing tag of the element that the part repeats ends, as "row>"; NULL for none. Its
     * later siblings go through the fast path. */
    const char *record_end;

    /* XML reads CR LF, which Excel for Windows writes for a line break, as LF. Devian's builder
     * does not. */
    bool keeps_crlf;
} xml_handler;

typedef struct xml_reader xml_reader;

/* Takes over `part`, even on failure, and fails if that is NULL. `error` takes all later faults.
 * The handler is copied. */
xml_reader *xml_open(sheet_part *part, const xml_handler *handler, void *context, dv_error *error);

/* Gives the events of one more block. */
bool xml_step(xml_reader *reader, bool *is_done);

/* Takes NULL. */
void xml_close(xml_reader *reader);

/* All three, for a whole part. */
bool xml_read(sheet_part *part, const xml_handler *handler, void *context, dv_error *error);

static inline bool xml_is(dv_span name, const char *word) {
    return name.size == strlen(word) && memcmp(name.text, word, strlen(word)) == 0;
}

/* The attribute's value, or "". */
dv_span xml_find(const xml_tag *tag, const char *name);

/* Plain digits. */
static inline bool xml_parse_index(dv_span text, uint32_t *index) {
    uint64_t value = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!dv_is_digit(text.text[i]) || value > UINT32_MAX)
            return false;
        value = value * 10 + (uint64_t)(text.text[i] - '0');
    }
    *index = (uint32_t)value;
    return text.size && value <= UINT32_MAX;
}

#endif
