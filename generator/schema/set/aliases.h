/* The second set of schema tables, in which an enum's aliases are among its names. */
#ifndef DV_SCHEMA_ALIASES_H
#define DV_SCHEMA_ALIASES_H

#include "schema/facts.h"
#include "schema/set/set_memory.h"

namespace devian {

/* Sets with_aliases in the facts of all of a set's messages, unless no value has an alias. */
void add_alias_twins(SetMemory &memory, const std::vector<const dv_message *> &messages);

} // namespace devian

#endif
