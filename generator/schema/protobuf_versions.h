/* All that differs between the releases of libprotobuf, from 3.21 on. Elsewhere, only remember
 * that a descriptor's name may be a string_view: make a std::string of it. */
#ifndef DV_SCHEMA_PROTOBUF_VERSIONS_H
#define DV_SCHEMA_PROTOBUF_VERSIONS_H

#include <google/protobuf/compiler/importer.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/stubs/common.h>

#include <string>

/* 21 for 3.21.12, and 36 for 7.36.0. */
#define DV_PROTOBUF_RELEASE (GOOGLE_PROTOBUF_VERSION / 1000 % 1000)

#if DV_PROTOBUF_RELEASE >= 22
#include <absl/log/globals.h>
#endif

namespace devian {

namespace pb = google::protobuf;

/* The parameter of SourceTree::Open, and that of DescriptorDatabase::FindFileByName. */
#if DV_PROTOBUF_RELEASE >= 22
using SourceName = absl::string_view;
#else
using SourceName = const std::string &;
#endif
#if DV_PROTOBUF_RELEASE >= 34
using DatabaseName = absl::string_view;
#else
using DatabaseName = const std::string &;
#endif

/* Stops the library's own log, since we report each problem with its place. */
inline void silence_protobuf() {
#if DV_PROTOBUF_RELEASE >= 22
    absl::SetMinLogLevel(absl::LogSeverityAtLeast::kFatal);
#else
    static const pb::LogSilencer quiet;
#endif
}

class ParseErrorCollector : public pb::compiler::MultiFileErrorCollector {
public:
    /* Lines and columns start at 0. */
    virtual void add(const std::string &file, int line, int column, const std::string &message) = 0;

private:
#if DV_PROTOBUF_RELEASE >= 22
    void RecordError(absl::string_view file, int line, int column,
                     absl::string_view message) override {
        add(std::string(file), line, column, std::string(message));
    }
#else
    void AddError(const std::string &file, int line, int column,
                  const std::string &message) override {
        add(file, line, column, message);
    }
#endif
};

inline bool is_proto2(const pb::FileDescriptor &file) {
#if DV_PROTOBUF_RELEASE >= 23
    pb::FileDescriptorProto heading;
    file.CopyHeadingTo(&heading);
    return heading.syntax().empty() || heading.syntax() == "proto2";
#else
    return file.syntax() == pb::FileDescriptor::SYNTAX_PROTO2;
#endif
}

constexpr bool knows_editions = DV_PROTOBUF_RELEASE >= 27;

inline std::string editions_refusal() {
    return "editions need protobuf 27 or later, and this Devian was built with protobuf " +
           std::to_string(DV_PROTOBUF_RELEASE) +
           "; write syntax = \"proto3\"; in place of the edition line";
}

/* Tells protoc what the plugin can read. A template, so that only the plugin needs libprotoc. */
template <typename Response> void declare_features(Response &response) {
#if DV_PROTOBUF_RELEASE >= 27
    response.set_supported_features(Response::FEATURE_PROTO3_OPTIONAL |
                                    Response::FEATURE_SUPPORTS_EDITIONS);
    response.set_minimum_edition(pb::EDITION_PROTO2);
    response.set_maximum_edition(DV_PROTOBUF_RELEASE >= 32 ? pb::EDITION_2024 : pb::EDITION_2023);
#else
    response.set_supported_features(Response::FEATURE_PROTO3_OPTIONAL);
#endif
}

} // namespace devian

#endif
