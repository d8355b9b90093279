/* Finds the facts of a message or a field. A dv_schema_set keeps them in the spare pointers of its
 * protobuf-c descriptors, which are NULL in generated code. */
#include "schema/facts.h"

#define NO_DECLARATION .declaration = {.full_name = "", .comment = "", .c_name = "", .path = ""}

const dv_message_facts *dv_facts_of_message(const dv_message *type) {
    static const dv_message_facts none = {NO_DECLARATION};
    return type->descriptor->reserved1 ? type->descriptor->reserved1 : &none;
}

const dv_field_facts *dv_facts_of_field(const dv_message *type, const dv_field *field) {
    static const dv_field_facts none = {NO_DECLARATION, .c_presence = "", .c_default = ""};
    const ProtobufCFieldDescriptor *wire =
        protobuf_c_message_descriptor_get_field(type->descriptor, field->number);
    return wire && wire->reserved2 ? wire->reserved2 : &none;
}
