/* The layout that a C compiler gives a generated struct. */
#ifndef DV_SCHEMA_STRUCT_LAYOUT_H
#define DV_SCHEMA_STRUCT_LAYOUT_H

#include "schema/model.h"

namespace devian {

/* Sets the offsets of `fields`, one for each of the message's, and returns the struct's size. */
size_t lay_out(const Message &message, dv_field *fields);

} // namespace devian

#endif
