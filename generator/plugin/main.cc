/* protoc-gen-devian: writes <Domain>.g.h and <Domain>.g.c for each domain among protoc's files. */
#include "plugin/print.h"
#include "schema/protobuf_versions.h"
#include "schema/read.h"
#include "support/os.h"

#include <google/protobuf/compiler/code_generator.h>
#include <google/protobuf/compiler/plugin.pb.h>

#include <cstdio>

namespace devian {
namespace {

using Request = pb::compiler::CodeGeneratorRequest;
using Response = pb::compiler::CodeGeneratorResponse;
using FileList = std::vector<const pb::FileDescriptor *>;

constexpr const char *usage =
    "protoc-gen-devian is a plugin for protoc, which runs it:\n"
    "\n"
    "  protoc -I . -I <prefix>/include --devian_out=[<options>:]<folder> game.proto\n"
    "\n"
    "It writes <Domain>.g.h and <Domain>.g.c into the folder. Options, separated by commas:\n"
    "\n"
    "  domain=<Name>   the domain of files that name none\n"
    "  for=<audience>  leave out what is `only` for another audience\n";

constexpr const char *no_table_warning =
    "protoc-gen-devian: warning: no table was found. Mark a message's key field with "
    "[(devian.field).pk = true], or put option (devian.table) = {}; in a message without a key.\n";

/* Each returns what is wrong, or "". */

std::string set_domain(const std::string &value, ReadSettings &settings) {
    if (!is_identifier(value))
        return "domain=" + value + " is not an identifier; give one such as domain=Game";
    if (settings.domain_must_match && settings.domain != value)
        return "domain= is given twice, as " + settings.domain + " and " + value;
    settings.domain = value;
    settings.domain_must_match = true;
    return "";
}

std::string set_audience(const std::string &value, ReadSettings &settings) {
    if (const char *problem = dv_check_audience(value.c_str()))
        return "for=" + value + ": " + problem;
    if (!settings.audience.empty() && settings.audience != value)
        return "for= is given twice, as " + settings.audience + " and " + value;
    settings.audience = value;
    return "";
}

bool parse_settings(const std::string &parameter, ReadSettings &settings, std::string &error) {
    std::vector<std::pair<std::string, std::string>> options;
    pb::compiler::ParseGeneratorParameter(parameter, &options);
    for (const auto &[name, value] : options) {
        if (name == "domain")
            error = set_domain(value, settings);
        else if (name == "for")
            error = set_audience(value, settings);
        else
            error =
                "unknown option \"" + name + "\"; the options are domain=<Name> and for=<audience>";
        if (!error.empty())
            return false;
    }
    return true;
}

void add_file(Response &response, const std::string &name, const std::string &text) {
    Response::File &file = *response.add_file();
    file.set_name(name);
    file.set_content(text);
}

/* Adds the code to the response, or else the errors. */
void generate(const FileList &files, const std::string &parameter, Response &response) {
    ReadSettings settings;
    settings.is_for_code = true;
    std::string error;
    if (!parse_settings(parameter, settings, error)) {
        response.set_error(error);
        return;
    }
    Model model;
    read_model(model, files, settings);
    if (!model.errors.empty()) {
        // protoc puts its own words first. Editors find a place at the start of a line.
        error = "the schema has errors:\n" + join_lines(model.errors);
        error.pop_back();
        response.set_error(error);
        return;
    }

    for (const std::string &warning : model.warnings)
        std::fprintf(stderr, "protoc-gen-devian: warning: %s\n", warning.c_str());
    bool found_table = false;
    for (const Domain &domain : model.domains) {
        if (!domain.listed)
            continue;
        add_file(response, domain.name + ".g.h", print_header(model, domain));
        add_file(response, domain.name + ".g.c", print_source(domain));
        found_table |= !domain.tables.empty() || !domain.strings.empty();
    }
    if (!found_table && settings.audience.empty())
        std::fputs(no_table_warning, stderr);
}

bool fail(const std::string &reason) {
    std::fprintf(stderr, "protoc-gen-devian: %s\n", reason.c_str());
    return false;
}

/* Answers protoc. Protobuf's own PluginMain would fail on an edition without saying what to do. */
bool answer_request() {
    constexpr int standard_input = 0;
    constexpr int standard_output = 1;
    Request request;
    if (!request.ParseFromFileDescriptor(standard_input))
        return fail("the input is not a request from protoc; see --help");
    pb::DescriptorPool pool;
    for (const pb::FileDescriptorProto &file : request.proto_file()) {
        if (!knows_editions && file.syntax() == "editions")
            return fail(file.name() + ": " + editions_refusal());
        if (!pool.BuildFile(file))
            return fail(file.name() + ": protobuf cannot read this file");
    }
    FileList files;
    for (const std::string &name : request.file_to_generate()) {
        files.push_back(pool.FindFileByName(name));
        if (!files.back())
            return fail(name + ": the request lacks this file");
    }
    Response response;
    declare_features(response);
    generate(files, request.parameter(), response);
    return response.SerializeToFileDescriptor(standard_output);
}

} // namespace
} // namespace devian

int main(int argc, char **argv) {
    argv = os_start(argv);
    if (argc > 1) {
        const std::string flag = argv[1];
        if (flag == "--version")
            return std::puts("protoc-gen-devian " DV_VERSION) < 0;
        const bool asked = flag == "--help" || flag == "-h";
        std::fputs(devian::usage, asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    return devian::answer_request() ? 0 : 1;
}
