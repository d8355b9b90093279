/* Finds and parses .proto files without protoc. */
#include "schema/embedded.h"
#include "schema/read.h"

#include <google/protobuf/compiler/importer.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

namespace devian {
namespace {

namespace fs = std::filesystem;
namespace pb = google::protobuf;

/* The files of a request by name. A file on disk has one name, however it is listed or imported;
 * else protobuf would read it twice and find all of its types declared twice. */
class Sources : public pb::compiler::SourceTree {
public:
    explicit Sources(const dv_schema_request &request)
        : import_dirs_(request.import_dirs, request.import_dirs + request.n_import_dirs) {
        for (size_t i = 0; i < request.n_texts; i++)
            add_text(request.texts[i]);
        for (const dv_schema_text *text = dv_embedded_protos; text->name; text++)
            add_text(*text);
        for (size_t i = 0; i < request.n_paths; i++)
            listed_folders_.push_back(fs::path(request.paths[i]).parent_path());
    }

    /* Returns the name of a listed file: its path from an import folder, else from its own. */
    std::string add_listed(const fs::path &path) {
        const fs::path real = real_path(path);
        fs::path name = path.filename();
        for (const fs::path &dir : import_dirs_) {
            const fs::path inside = real.lexically_relative(real_path(dir));
            if (!inside.empty() && *inside.begin() != "..") {
                name = inside;
                break;
            }
        }
        const std::string ours = (real.parent_path().filename() / real.filename()).generic_string();
        for (const dv_schema_text *text = dv_embedded_protos; text->name; text++) {
            if (ours == text->name)
                return text->name;
        }
        return add_file(path, name.generic_string());
    }

    /* Returns the name of what `importer` imports as `name`. */
    std::string add_import(const std::string &name, const std::string &importer) {
        if (is_in_memory(name))
            return name;
        std::vector<fs::path> folders = import_dirs_;
        if (const auto path = paths_.find(importer); path != paths_.end())
            folders.push_back(fs::path(path->second).parent_path());
        folders.insert(folders.end(), listed_folders_.begin(), listed_folders_.end());
        for (const fs::path &folder : folders) {
            std::error_code ignored;
            if (fs::is_regular_file(folder / name, ignored))
                return add_file(folder / name, name);
        }
        return name;
    }

    const std::map<std::string, std::string> &paths() const {
        return paths_;
    }

    pb::io::ZeroCopyInputStream *Open(const std::string &name) override {
        failure_ = "not found; name its folder with -I";
        if (const auto path = paths_.find(name); path != paths_.end())
            read(name, path->second);
        const auto text = texts_.find(name);
        if (text == texts_.end())
            return nullptr;
        return new pb::io::ArrayInputStream(text->second.data(),
                                            static_cast<int>(text->second.size()));
    }

    std::string GetLastErrorMessage() override {
        return failure_;
    }

private:
    static fs::path real_path(const fs::path &path) {
        std::error_code failed;
        fs::path real = fs::weakly_canonical(fs::absolute(path / "", failed).parent_path(), failed);
        return failed ? path : real;
    }

    bool is_in_memory(const std::string &name) const {
        return (texts_.count(name) != 0 && paths_.count(name) == 0) ||
               pb::DescriptorPool::generated_pool()->FindFileByName(name);
    }

    void add_text(const dv_schema_text &text) {
        texts_.emplace(text.name, std::string(text.text, text.size));
    }

    std::string add_file(const fs::path &path, const std::string &preferred) {
        const std::string real = real_path(path).generic_string();
        const bool taken = is_in_memory(preferred) || paths_.count(preferred) != 0;
        const auto [entry, added] = names_.emplace(real, taken ? real : preferred);
        if (added)
            paths_[entry->second] = path.string();
        return entry->second;
    }

    void read(const std::string &name, const std::string &path) {
        constexpr size_t max_size = size_t{256} << 20;
        const std::unique_ptr<FILE, int (*)(FILE *)> file(std::fopen(path.c_str(), "rb"),
                                                          std::fclose);
        std::string text;
        char block[BUFSIZ];
        size_t size = 0;
        while (file && text.size() <= max_size &&
               (size = std::fread(block, 1, sizeof block, file.get())) != 0)
            text.append(block, size);
        if (!file || std::ferror(file.get()))
            failure_ = std::string("cannot be read: ") + std::strerror(errno);
        else if (text.size() > max_size)
            failure_ = "is larger than 256 MiB";
        else
            texts_.emplace(name, std::move(text));
    }

    std::vector<fs::path> import_dirs_;
    std::vector<fs::path> listed_folders_;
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

    bool FindFileByName(const std::string &name, pb::FileDescriptorProto *file) override {
        if (!SourceTreeDescriptorDatabase::FindFileByName(name, file))
            return false;
        for (std::string &import : *file->mutable_dependency())
            import = sources_.add_import(import, name);
        return true;
    }

private:
    Sources &sources_;
};

class Errors : public pb::compiler::MultiFileErrorCollector {
public:
    Errors(Model &model, const Sources &sources) : model_(model), sources_(sources) {}

    void AddError(const std::string &name, int line, int column,
                  const std::string &message) override {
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
        const pb::LogSilencer quiet;
        std::vector<std::string> names;
        for (size_t i = 0; i < request.n_paths; i++)
            names.push_back(sources_.add_listed(request.paths[i]));
        for (size_t i = 0; i < request.n_texts; i++)
            names.emplace_back(request.texts[i].name);
        database_.RecordErrorsTo(&errors_);
        for (const std::string &name : names) {
            files_.push_back(pool_.FindFileByName(name));
            if (!files_.back() && failures_.errors.empty())
                errors_.AddError(name, -1, 0, "cannot be read");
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
    pb::DescriptorPoolDatabase well_known_{*pb::DescriptorPool::generated_pool()};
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
