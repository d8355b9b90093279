/* From the model to the structs of facts.h, which point at the model's texts. */
#ifndef DV_SCHEMA_BUILD_FACTS_H
#define DV_SCHEMA_BUILD_FACTS_H

#include "schema/model.h"
#include "schema/set/set_memory.h"

namespace devian {

dv_enum_facts *build_facts(SetMemory &memory, const Enum &enumeration);
dv_field_facts *build_facts(SetMemory &memory, const Field &field);
dv_message_facts *build_facts(SetMemory &memory, const Message &message);

} // namespace devian

#endif
