/* Questions that libprotobuf's descriptors do not answer directly: our options, where things were
 * written, and what a file holds at any depth. */
#ifndef DV_SCHEMA_DESCRIPTORS_H
#define DV_SCHEMA_DESCRIPTORS_H

#include "schema/model.h"
#include "schema/protobuf_versions.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/dynamic_message.h>

#include <memory>
#include <optional>

namespace devian {

/* The value of one of our options, such as (devian.field). No code for options.proto is linked in,
 * so it arrives among the unknown fields, and is parsed by the descriptor that the user imported.
 */
class Options {
public:
    template <typename Descriptor>
    Options(const Descriptor &owner, const pb::DescriptorPool &pool, const std::string &name,
            pb::DynamicMessageFactory &factory) {
        const pb::UnknownFieldSet &unknown = owner.options().unknown_fields();
        const pb::FieldDescriptor *extension =
            unknown.empty() ? nullptr : pool.FindExtensionByName(name);
        if (!extension || !extension->message_type())
            return;
        for (int i = 0; i < unknown.field_count(); i++) {
            const pb::UnknownField &part = unknown.field(i);
            if (part.number() != extension->number() ||
                part.type() != pb::UnknownField::TYPE_LENGTH_DELIMITED)
                continue;
            if (!value_)
                value_.reset(factory.GetPrototype(extension->message_type())->New());
            malformed_ |= !value_->MergeFromString(part.length_delimited());
        }
    }

    bool given() const {
        return value_ != nullptr;
    }
    bool malformed() const {
        return malformed_;
    }
    bool flag(const std::string &name) const {
        return get(name, &pb::Reflection::GetBool).value_or(false);
    }
    bool has_flag(const std::string &name) const {
        return get(name, &pb::Reflection::GetBool).has_value();
    }
    int choice(const std::string &name) const {
        return get(name, &pb::Reflection::GetEnumValue).value_or(0);
    }
    std::optional<double> number(const std::string &name) const {
        return get(name, &pb::Reflection::GetDouble);
    }
    std::optional<std::string> text(const std::string &name) const {
        return get(name, &pb::Reflection::GetString);
    }
    std::vector<std::string> texts(const std::string &name) const {
        std::vector<std::string> items;
        const pb::FieldDescriptor *field = find(name);
        for (int i = 0; field && i < value_->GetReflection()->FieldSize(*value_, field); i++)
            items.push_back(value_->GetReflection()->GetRepeatedString(*value_, field, i));
        return items;
    }
    std::vector<Options> messages(const std::string &name) const {
        std::vector<Options> items;
        const pb::FieldDescriptor *field = find(name);
        for (int i = 0; field && i < value_->GetReflection()->FieldSize(*value_, field); i++)
            items.push_back(
                Options(value_->GetReflection()->GetRepeatedMessage(*value_, field, i)));
        return items;
    }

private:
    explicit Options(const pb::Message &value) : value_(value.New()) {
        value_->CopyFrom(value);
    }

    /* Null too if the user has an older options.proto. */
    const pb::FieldDescriptor *find(const std::string &name) const {
        return value_ ? value_->GetDescriptor()->FindFieldByName(name) : nullptr;
    }

    template <typename Value>
    using Getter = Value (pb::Reflection::*)(const pb::Message &,
                                             const pb::FieldDescriptor *) const;

    template <typename Value>
    std::optional<Value> get(const std::string &name, Getter<Value> getter) const {
        const pb::FieldDescriptor *field = find(name);
        if (!field || !value_->GetReflection()->HasField(*value_, field))
            return std::nullopt;
        return (value_->GetReflection()->*getter)(*value_, field);
    }

    std::unique_ptr<pb::Message> value_;
    bool malformed_ = false;
};

/* A file's declarations at any depth, parents first. */
struct Contents {
    std::vector<const pb::Descriptor *> messages;
    std::vector<const pb::EnumDescriptor *> enums;
    std::vector<const pb::FieldDescriptor *> extensions;

    explicit Contents(const pb::FileDescriptor &file) {
        add_scope(file);
        for (int i = 0; i < file.message_type_count(); i++)
            add_message(*file.message_type(i));
    }

private:
    template <typename Scope> void add_scope(const Scope &scope) {
        for (int i = 0; i < scope.enum_type_count(); i++)
            enums.push_back(scope.enum_type(i));
        for (int i = 0; i < scope.extension_count(); i++)
            extensions.push_back(scope.extension(i));
    }

    void add_message(const pb::Descriptor &message) {
        messages.push_back(&message);
        add_scope(message);
        for (int i = 0; i < message.nested_type_count(); i++)
            add_message(*message.nested_type(i));
    }
};

/* Protobuf's files and ours, which belong to no domain. */
inline bool is_built_in(const pb::FileDescriptor &file) {
    return file.package() == "google.protobuf" ||
           (file.package() == "devian" &&
            (file.FindMessageTypeByName("Variant") || file.FindExtensionByName("field")));
}

inline bool declares_an_option(const pb::FieldDescriptor *extension) {
    return is_built_in(*extension->containing_type()->file());
}

/* The file that defines the field's type; null for a scalar. */
inline const pb::FileDescriptor *file_of_type(const pb::FieldDescriptor &field) {
    if (field.message_type())
        return field.message_type()->file();
    return field.enum_type() ? field.enum_type()->file() : nullptr;
}

inline std::vector<int> source_path(const pb::Descriptor &message) {
    if (!message.containing_type())
        return {pb::FileDescriptorProto::kMessageTypeFieldNumber, message.index()};
    std::vector<int> path = source_path(*message.containing_type());
    path.push_back(pb::DescriptorProto::kNestedTypeFieldNumber);
    path.push_back(message.index());
    return path;
}

/* protoc gives every field a json_name; only the source info tells that the author wrote it.
 * Without source info, one that differs from protoc's own was written. */
inline bool wrote_json_name(const pb::FieldDescriptor &field) {
    pb::SourceLocation location;
    if (!field.GetSourceLocation(&location)) {
        std::string automatic = pascal_case(std::string(field.name()));
        if (field.name()[0] != '_')
            automatic[0] = field.name()[0];
        return field.json_name() != automatic;
    }
    std::vector<int> path = source_path(*field.containing_type());
    path.push_back(pb::DescriptorProto::kFieldFieldNumber);
    path.push_back(field.index());
    path.push_back(pb::FieldDescriptorProto::kJsonNameFieldNumber);
    return field.file()->GetSourceLocation(path, &location);
}

/* Where a file says one of (devian.file)'s parts, else where it says the most like it. */
inline pb::SourceLocation file_option_location(const pb::FileDescriptor &file,
                                               const std::string &part) {
    using Proto = pb::FileDescriptorProto;
    std::vector<std::vector<int>> paths;
    const pb::FieldDescriptor *option = file.pool()->FindExtensionByName("devian.file");
    if (option && option->message_type()) {
        if (const auto *field = option->message_type()->FindFieldByName(part))
            paths.push_back({Proto::kOptionsFieldNumber, option->number(), field->number()});
        paths.push_back({Proto::kOptionsFieldNumber, option->number()});
    }
    paths.push_back({Proto::kPackageFieldNumber});
    pb::SourceLocation location{};
    for (const std::vector<int> &path : paths) {
        if (file.GetSourceLocation(path, &location))
            break;
    }
    return location;
}

} // namespace devian

#endif
