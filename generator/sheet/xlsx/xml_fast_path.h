/* The fast path before expat: splits one element of plain XML into events, or declines it. */
#ifndef DV_SHEET_XML_FAST_PATH_H
#define DV_SHEET_XML_FAST_PATH_H

#include "sheet/xlsx/xml.h"

enum { XML_RECORD_DEPTH = 8, XML_RECORD_EVENTS = 4096, XML_RECORD_ATTRIBUTES = 4096 };

typedef enum xml_event_kind { XML_EVENT_START, XML_EVENT_TEXT, XML_EVENT_END } xml_event_kind;

typedef struct xml_event {
    xml_event_kind kind;
    char character[4]; /* that a reference stands for */
    xml_tag tag;       /* its name is the text of XML_EVENT_TEXT */
} xml_event;

typedef struct xml_record {
    size_t n_events;
    size_t n_attributes;
    xml_event events[XML_RECORD_EVENTS];
    xml_attribute attributes[XML_RECORD_ATTRIBUTES];
} xml_record;

/* Reads the element at the start of `text`, which a NUL must follow, and returns its size. Returns
 * 0, and leaves it to expat, if it is cut short, malformed, large, or holds anything but tags, text
 * and references. */
size_t xml_scan_record(dv_span text, xml_record *record);

#endif
