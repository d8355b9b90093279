/* Protobuf's own .proto files, such as google/protobuf/timestamp.proto. */
#ifndef DV_SCHEMA_WELL_KNOWN_TYPES_H
#define DV_SCHEMA_WELL_KNOWN_TYPES_H

#include <google/protobuf/descriptor.h>

namespace devian {

const google::protobuf::DescriptorPool &well_known_types();

} // namespace devian

#endif
