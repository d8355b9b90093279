/* How Devian's Node builder trims text and splits a list: at every comma, with no quotes. */
#ifndef DV_SHEET_COMPAT_LIST_ITEMS_H
#define DV_SHEET_COMPAT_LIST_ITEMS_H

#include "sheet/grid/span.h"

/* Without what JavaScript counts as spaces, which is less than dv_span_trim drops. */
dv_span compat_trim(dv_span text);

/* A list's cell without a bracket or brace at either end. */
dv_span compat_list_body(dv_span cell);

/* Takes the next item that is not blank off the start of `body`. False if there is none. */
bool compat_next_item(dv_span *body, dv_span *item);

#endif
