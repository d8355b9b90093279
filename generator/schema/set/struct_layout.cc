/* Computes offsets and sizes as a C compiler does for the structs that the plugin prints. */
#include "schema/set/struct_layout.h"

#include <algorithm>

namespace devian {
namespace {

struct Extent {
    size_t size;
    size_t alignment;
};

/* Within a struct, a 64-bit value may be aligned less strictly than alone. */
template <typename T> constexpr Extent extent_of() {
    struct Probe {
        char first;
        T second;
    };
    return {sizeof(T), offsetof(Probe, second)};
}

Extent extent_of(const Field &field) {
    switch (field.repeated() ? DV_KIND_MESSAGE : field.kind) {
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
        return extent_of<int64_t>();
    case DV_KIND_DOUBLE:
        return extent_of<double>();
    case DV_KIND_STRING:
    case DV_KIND_MESSAGE:
        return extent_of<void *>();
    case DV_KIND_BYTES:
        return extent_of<ProtobufCBinaryData>();
    default:
        return extent_of<int32_t>();
    }
}

size_t round_up(size_t size, size_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

/* Adds a member to a struct, and returns its offset. */
uint32_t append(Extent &whole, Extent member) {
    const size_t offset = round_up(whole.size, member.alignment);
    whole = {offset + member.size, std::max(whole.alignment, member.alignment)};
    return static_cast<uint32_t>(offset);
}

void lay_out_oneof(Extent &whole, const Message &message, const Oneof &oneof, dv_field *fields) {
    Extent members = {0, 1};
    for (const Field &field : message.fields) {
        const Extent member = field.oneof == &oneof ? extent_of(field) : members;
        members = {std::max(members.size, member.size),
                   std::max(members.alignment, member.alignment)};
    }
    members.size = round_up(members.size, members.alignment);
    const uint32_t presence_offset = append(whole, extent_of<uint32_t>());
    const uint32_t offset = append(whole, members);
    for (size_t i = 0; i < message.fields.size(); i++) {
        if (message.fields[i].oneof == &oneof) {
            fields[i].presence_offset = presence_offset;
            fields[i].offset = offset;
        }
    }
}

} // namespace

size_t lay_out(const Message &message, dv_field *fields) {
    Extent whole = extent_of<ProtobufCMessage>();
    for (size_t i = 0; i < message.fields.size(); i++) {
        const Field &field = message.fields[i];
        if (field.oneof)
            continue;
        if (!field.c_presence.empty()) {
            fields[i].presence_offset = append(
                whole, field.repeated() ? extent_of<size_t>() : extent_of<protobuf_c_boolean>());
        }
        fields[i].offset = append(whole, extent_of(field));
    }
    for (const Oneof &oneof : message.oneofs)
        lay_out_oneof(whole, message, oneof, fields);
    return round_up(whole.size, whole.alignment);
}

} // namespace devian
