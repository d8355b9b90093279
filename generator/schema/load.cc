/* Finds and parses .proto files without protoc. */
#include "schema/embedded.h"
#include "schema/protobuf_versions.h"
#include "schema/read.h"
#include "schema/well_known_types.h"
#include "support/inputs.h"

#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string_view>

namespace devian {
namespace {

/* With its last slash, or empty for the current folder. */
std::string folder_of(const std::string &path) {
    return path.substr(0, path.find_last_of('/') + 1);
}

std::string with_slash(const std::string &folder) {
    return folder.empty() || folder.back() == '/' ? folder : folder + "/";
}

/* Whether the first word after blanks and comments is "edition". */
bool declares_edition(std::string_view text) {
    const auto skip_past = [&](std::string_view end) {
        const size_t at = text.find(end, 2);
        text.remove_prefix(at == std::string_view::npos ? text.size() : at + end.size());
    };
    for (;;) {
        // The blanks, and the bytes of a byte order mark.
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\xEF\xBB\xBF"), text.size()));
        if (text.substr(0, 2) == "//")
            skip_past("\n");
        else if (text.substr(0, 2) == "/*")
            skip_past("*/");
        else
            return text.substr(0, 7) == "edition";
    }
}

/* The files of a request by name. A file on disk has one name, however it is listed or imported;
 * else protobuf would read it twice and find all of its types declared twice. */
class Sources : public pb::compiler::SourceTree {
public:
    explicit Sources(const dv_schema_request &request) {
        for (size_t i = 0; i < request.n_import_dirs; i++)
            import_dirs_.push_back(with_slash(request.import_dirs[i]));
        for (size_t i = 0; i < request.n_texts; i++)
            add_text(request.texts[i]);
        for (const dv_schema_text *text = dv_embedded_protos; text->name; text++)
            add_text(*text);
        for (size_t i = 0; i < request.n_paths; i++)
            listed_folders_.push_back(folder_of(request.paths[i]));
    }

    /* Returns the name of a listed file: its path from an import folder, else from its own. */
    std::string add_listed(const std::string &path) {
        input_note(path.c_str(), INPUT_SETTINGS);
        const std::string real = os_real_path(path.c_str());
        for (const dv_schema_text *text = dv_embedded_protos; text->name; text++) {
            if (ends_with(real.c_str(), (std::string("/") + text->name).c_str()))
                return text->name;
        }
        for (const std::string &dir : import_dirs_) {
            const std::string start = with_slash(os_real_path(dir.c_str()));
            if (real.compare(0, start.size(), start) == 0)
                return add_file(path, real.substr(start.size()));
        }
        return add_file(path, path.substr(folder_of(path).size()));
    }

    /* Returns the name of what `importer` imports as `name`. */
    std::string add_import(const std::string &name, const std::string &importer) {
        if (is_in_memory(name))
            return name;
        std::vector<std::string> folders = import_dirs_;
        if (const auto path = paths_.find(importer); path != paths_.end())
            folders.push_back(folder_of(path->second));
        folders.insert(folders.end(), listed_folders_.begin(), listed_folders_.end());
        for (const std::string &folder : folders) {
            const std::string path = name[0] == '/' ? name : folder + name;
            input_note(path.c_str(), INPUT_SETTINGS);
            if (os_stat(path.c_str()).kind == OS_FILE)
                return add_file(path, name);
        }
        return name;
    }

    const std::map<std::string, std::string> &paths() const {
        return paths_;
    }

    pb::io::ZeroCopyInputStream *Open(SourceName source) override {
        const std::string name(source.data(), source.size());
        failure_ = "not found; name its folder with -I";
        if (const auto path = paths_.find(name); path != paths_.end())
            read(name, path->second);
        const auto text = texts_.find(name);
        if (text == texts_.end())
            return nullptr;
        if (!knows_editions && declares_edition(text->second)) {
            failure_ = editions_refusal();
            return nullptr;
        }
        return new pb::io::ArrayInputStream(text->second.data(),
                                            static_cast<int>(text->second.size()));
    }

    std::string GetLastErrorMessage() override {
        return failure_;
    }

private:
    bool is_in_memory(const std::string &name) const {
        return (texts_.count(name) != 0 && paths_.count(name) == 0) ||
               well_known_types().FindFileByName(name);
    }

    void add_text(const dv_schema_text &text) {
        texts_.emplace(text.name, std::string(text.text, text.size));
    }

    std::string add_file(const std::string &path, const std::string &preferred) {
        const std::string real = os_real_path(path.c_str());
        const bool taken = is_in_memory(preferred) || paths_.count(preferred) != 0;
        const auto [entry, added] = names_.emplace(real, taken ? real : preferred);
        if (added)
            paths_[entry->second] = path;
        return entry->second;
    }

    void read(const std::string &name, const std::string &path) {
        constexpr size_t max_size = size_t{256} << 20;
        const std::unique_ptr<FILE, int (*)(FILE *)> file(os_open_to_read(path.c_str()),
                                                          std::fclose);
        std::string text;
        char block[BUFSIZ];
        size_t size = 0;
        while (file && text.size() <= max_size &&
               (size = std::fread(block, 1, sizeof block, file.get())) != 0)
            text.append(block, size);
        if (!file || std::ferror(file.get()))
            failure_ = std::string("cannot be read: ") + std::strerror(errno);
        else if (text.rfind("\xFF\xFE", 0) == 0 || text.rfind("\xFE\xFF", 0) == 0)
            failure_ = "is in UTF-16, which protoc cannot read; save it as UTF-8";
        else if (text.size() > max_size)
            failure_ = "is larger than 256 MiB";
        else
            texts_.emplace(name, std::move(text));
    }

    std::vector<std::string> import_dirs_;
    std::vector<std::string> listed_folders_;
    std::map<std::string, std::string> texts_; /* by name */
    std::map<std::string, std::string> paths_; /* by name */
    std::map<std::string, std::string> names_; /* by real path */
    std::string failure_;
};

/* Parses sources, and respells their imports with the one name that each file has. */
class Database : public pb::compiler::SourceTreeDescriptorDatabase {
public:
    Database(Sources &sources, pb::DescriptorDatabase &well_known)
        : SourceTreeDescriptorDatabase(&sources, &well_known), sources_(sources) {}

    bool FindFileByName(DatabaseName name, pb::FileDescriptorProto *file) override {
        if (!SourceTreeDescriptorDatabase::FindFileByName(name, file))
            return false;
        for (std::string &import : *file->mutable_dependency())
            import = sources_.add_import(import, std::string(name));
        return true;
    }

private:
    Sources &sources_;
};

class Errors : public ParseErrorCollector {
public:
    Errors(Model &model, const Sources &sources) : model_(model), sources_(sources) {}

    void add(const std::string &name, int line, int column, const std::string &message) override {
        const auto path = sources_.paths().find(name);
        model_.fail({path == sources_.paths().end() ? name : path->second, line + 1, column + 1},
                    message);
    }

private:
    Model &model_;
    const Sources &sources_;
};

/* Keeps the descriptors, so that each view is of the files as they were when first read. */
class ParsedFiles {
public:
    explicit ParsedFiles(const dv_schema_request &request) : sources_(request) {
        silence_protobuf();
        std::vector<std::string> names;
        for (size_t i = 0; i < request.n_paths; i++)
            names.push_back(sources_.add_listed(request.paths[i]));
        for (size_t i = 0; i < request.n_texts; i++)
            names.emplace_back(request.texts[i].name);
        database_.RecordErrorsTo(&errors_);
        for (const std::string &name : names) {
            files_.push_back(pool_.FindFileByName(name));
            if (!files_.back() && failures_.errors.empty())
                errors_.add(name, -1, 0, "cannot be read");
        }
        settings_.domain = request.domain ? request.domain : "";
        settings_.paths = sources_.paths();
    }

    void read(Model &model, const std::string &audience) {
        model.errors = failures_.errors;
        settings_.audience = audience;
        if (model.errors.empty())
            read_model(model, files_, settings_);
    }

private:
    Sources sources_;
    Model failures_;
    Errors errors_{failures_, sources_};
    pb::DescriptorPoolDatabase well_known_{well_known_types()};
    Database database_{sources_, well_known_};
    pb::DescriptorPool pool_{&database_, database_.GetValidationErrorCollector()};
    std::vector<const pb::FileDescriptor *> files_;
    ReadSettings settings_;
};

} // namespace

ModelReader parse_files(const dv_schema_request &request) {
    const auto files = std::make_shared<ParsedFiles>(request);
    return [files](Model &model, const std::string &audience) { files->read(model, audience); };
}

} // namespace devian
