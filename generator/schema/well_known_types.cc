/* Keeps protobuf's own .proto files in the program. */
#include "schema/well_known_types.h"

#include <google/protobuf/any.pb.h>
#include <google/protobuf/api.pb.h>
#include <google/protobuf/duration.pb.h>
#include <google/protobuf/empty.pb.h>
#include <google/protobuf/field_mask.pb.h>
#include <google/protobuf/struct.pb.h>
#include <google/protobuf/timestamp.pb.h>
#include <google/protobuf/wrappers.pb.h>

namespace devian {

const google::protobuf::DescriptorPool &well_known_types() {
    namespace pb = google::protobuf;
    // A static libprotobuf links only the files that something refers to. Api imports the rest.
    const pb::Descriptor *(*volatile used[])() = {
        pb::Any::descriptor,       pb::Api::descriptor,       pb::Duration::descriptor,
        pb::Empty::descriptor,     pb::FieldMask::descriptor, pb::Struct::descriptor,
        pb::Timestamp::descriptor, pb::Int32Value::descriptor};
    (void)used;
    return *pb::DescriptorPool::generated_pool();
}

} // namespace devian
