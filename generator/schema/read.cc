/* Decides which files belong to which domain, and copies their declarations into the model. */
#include "schema/read.h"

#include "schema/built_in.h"
#include "schema/read_options.h"
#include "schema/view.h"

#include <algorithm>
#include <set>

namespace devian {
namespace {

using FileList = std::vector<const pb::FileDescriptor *>;
using FieldType = pb::FieldDescriptor;

struct BuiltIn {
    const char *full_name;
    const char *c_name;
    dv_role role;
};

#define DV_AS_TEXT(full_name, c_name, role) {full_name, #c_name, role},
constexpr BuiltIn built_ins[] = {DV_BUILT_IN_MESSAGES(DV_AS_TEXT)};

struct TypeMapping {
    FieldType::Type type;
    ProtobufCType wire_type;
    dv_kind kind;
};

constexpr TypeMapping type_mappings[] = {
    {FieldType::TYPE_INT32, PROTOBUF_C_TYPE_INT32, DV_KIND_INT32},
    {FieldType::TYPE_SINT32, PROTOBUF_C_TYPE_SINT32, DV_KIND_INT32},
    {FieldType::TYPE_SFIXED32, PROTOBUF_C_TYPE_SFIXED32, DV_KIND_INT32},
    {FieldType::TYPE_INT64, PROTOBUF_C_TYPE_INT64, DV_KIND_INT64},
    {FieldType::TYPE_SINT64, PROTOBUF_C_TYPE_SINT64, DV_KIND_INT64},
    {FieldType::TYPE_SFIXED64, PROTOBUF_C_TYPE_SFIXED64, DV_KIND_INT64},
    {FieldType::TYPE_UINT32, PROTOBUF_C_TYPE_UINT32, DV_KIND_UINT32},
    {FieldType::TYPE_FIXED32, PROTOBUF_C_TYPE_FIXED32, DV_KIND_UINT32},
    {FieldType::TYPE_UINT64, PROTOBUF_C_TYPE_UINT64, DV_KIND_UINT64},
    {FieldType::TYPE_FIXED64, PROTOBUF_C_TYPE_FIXED64, DV_KIND_UINT64},
    {FieldType::TYPE_FLOAT, PROTOBUF_C_TYPE_FLOAT, DV_KIND_FLOAT},
    {FieldType::TYPE_DOUBLE, PROTOBUF_C_TYPE_DOUBLE, DV_KIND_DOUBLE},
    {FieldType::TYPE_BOOL, PROTOBUF_C_TYPE_BOOL, DV_KIND_BOOL},
    {FieldType::TYPE_ENUM, PROTOBUF_C_TYPE_ENUM, DV_KIND_ENUM},
    {FieldType::TYPE_STRING, PROTOBUF_C_TYPE_STRING, DV_KIND_STRING},
    {FieldType::TYPE_BYTES, PROTOBUF_C_TYPE_BYTES, DV_KIND_BYTES},
    {FieldType::TYPE_MESSAGE, PROTOBUF_C_TYPE_MESSAGE, DV_KIND_MESSAGE},
};

/* `roots` and all that they import, each after its imports, but for the built-in files. */
FileList with_imports(const FileList &roots) {
    struct Walk {
        FileList order;
        std::set<const pb::FileDescriptor *> seen;
        void visit(const pb::FileDescriptor *file) {
            if (is_built_in(*file) || !seen.insert(file).second)
                return;
            for (int i = 0; i < file->dependency_count(); i++)
                visit(file->dependency(i));
            order.push_back(file);
        }
    } walk;
    for (const pb::FileDescriptor *root : roots)
        walk.visit(root);
    return walk.order;
}

std::string stem_of(const std::string &path) {
    const std::string name = path.substr(path.find_last_of('/') + 1);
    const std::string stem = name.substr(0, name.find_last_of('.'));
    return is_identifier(stem) ? stem : pascal_case(stem);
}

Default default_of(const pb::FieldDescriptor &field) {
    Default unset;
    unset.declared = field.has_default_value() && !field.real_containing_oneof();
    if (!unset.declared)
        return unset;
    switch (field.cpp_type()) {
    case FieldType::CPPTYPE_INT32:
        unset.integer = field.default_value_int32();
        break;
    case FieldType::CPPTYPE_UINT32:
        unset.integer = field.default_value_uint32();
        break;
    case FieldType::CPPTYPE_INT64:
        unset.integer = field.default_value_int64();
        break;
    case FieldType::CPPTYPE_UINT64:
        unset.integer = static_cast<int64_t>(field.default_value_uint64());
        break;
    case FieldType::CPPTYPE_BOOL:
        unset.integer = field.default_value_bool() ? 1 : 0;
        break;
    case FieldType::CPPTYPE_ENUM:
        unset.integer = field.default_value_enum()->index();
        break;
    case FieldType::CPPTYPE_FLOAT:
        unset.real = static_cast<double>(field.default_value_float());
        break;
    case FieldType::CPPTYPE_DOUBLE:
        unset.real = field.default_value_double();
        break;
    default:
        unset.text = field.default_value_string();
    }
    return unset;
}

/* Whether it has the word "optional", or in an edition is a scalar that can be unset. */
bool is_optional(const pb::FieldDescriptor &field) {
    if (!field.has_presence() || field.real_containing_oneof() ||
        field.containing_type()->options().map_entry())
        return false;
    return !field.message_type() || field.containing_oneof() || is_proto2(*field.file());
}

uint32_t label_flags(const pb::FieldDescriptor &field) {
    if (field.is_required())
        return DV_FIELD_REQUIRED;
    if (is_optional(field))
        return DV_FIELD_OPTIONAL;
    // An edition's map is as proto3's, whatever presence its key and value inherit.
    if (field.containing_type()->options().map_entry() && !field.message_type())
        return is_proto2(*field.file()) ? 0 : uint32_t{DV_FIELD_IMPLICIT};
    return field.is_repeated() || field.has_presence() ? 0 : uint32_t{DV_FIELD_IMPLICIT};
}

class Reader {
public:
    Reader(Model &model, const FileList &listed, const ReadSettings &settings)
        : model_(model), listed_(listed.begin(), listed.end()), settings_(settings) {}

    void read() {
        // Sorted, so that the order and the choice of listed files do not change the output.
        FileList files = with_imports({listed_.begin(), listed_.end()});
        std::sort(files.begin(), files.end(),
                  [](const auto *left, const auto *right) { return left->name() < right->name(); });
        files = needed_among(with_imports(files));
        for (const pb::FileDescriptor *file : files)
            read_file(*file);
        for (const pb::FileDescriptor *file : files)
            read_imports(*file);
    }

private:
    template <typename Descriptor>
    Options options_of(const Descriptor &owner, const std::string &name) {
        return {owner, *(*listed_.begin())->pool(), name, factory_};
    }

    /* The same, with an error if they cannot be read. */
    template <typename Descriptor>
    Options options_of(const Descriptor &owner, const std::string &name, const Place &place) {
        Options options = options_of(owner, name);
        if (options.malformed())
            model_.fail(place, "the text in (" + name + ") is not UTF-8");
        return options;
    }

    Place place_of(const pb::FileDescriptor &file, const pb::SourceLocation &location) const {
        const std::string name(file.name().data(), file.name().size());
        const auto path = settings_.paths.find(name);
        return {path == settings_.paths.end() ? name : path->second, location.start_line + 1,
                location.start_column + 1};
    }

    template <typename Descriptor>
    void declare(Declaration &declaration, const Descriptor &source, const Place &fallback) {
        declaration.name = source.name();
        declaration.full_name = source.full_name();
        declaration.place = fallback;
        pb::SourceLocation location;
        if (source.GetSourceLocation(&location)) {
            declaration.place = place_of(*source.file(), location);
            declaration.comment = location.leading_comments + location.trailing_comments;
        }
    }

    std::string domain_of(const pb::FileDescriptor &file) {
        if (const auto name = options_of(file, "devian.file").text("domain"))
            return *name;
        if (const auto &package = file.package(); !package.empty())
            return pascal_case(std::string(package.substr(package.find_last_of('.') + 1)));
        return settings_.domain.empty() ? stem_of(std::string(file.name())) : settings_.domain;
    }

    bool is_table(const pb::Descriptor &message) {
        for (int i = 0; i < message.field_count(); i++) {
            if (options_of(*message.field(i), "devian.field").flag("pk"))
                return true;
        }
        return options_of(message, "devian.table").given();
    }

    /* Leaves out imports that serve only options or services: what is wrong in them is harmless. */
    FileList needed_among(FileList files) {
        std::set<std::string> listed_domains;
        for (const pb::FileDescriptor *file : listed_)
            listed_domains.insert(domain_of(*file));
        std::set<const pb::FileDescriptor *> needed = listed_;
        for (auto file = files.rbegin(); file != files.rend(); ++file) {
            const Contents contents(**file);
            const auto &extensions = contents.extensions;
            if (listed_domains.count(domain_of(**file)) != 0 &&
                std::none_of(extensions.begin(), extensions.end(), declares_an_option))
                needed.insert(*file);
            if (!options_of(**file, "devian.file").texts("strings").empty() ||
                std::any_of(contents.messages.begin(), contents.messages.end(),
                            [&](const auto *message) { return is_table(*message); }))
                needed.insert(*file);
            if (needed.count(*file) == 0)
                continue;
            for (const pb::Descriptor *message : contents.messages) {
                for (int i = 0; i < message->field_count(); i++)
                    needed.insert(file_of_type(*message->field(i)));
            }
        }
        const auto unneeded = [&](const auto *file) { return needed.count(file) == 0; };
        files.erase(std::remove_if(files.begin(), files.end(), unneeded), files.end());
        return files;
    }

    Domain &domain_named(const std::string &name, const Place &place) {
        for (Domain &domain : model_.domains) {
            if (domain.name == name)
                return domain;
        }
        Domain &domain = model_.domains.emplace_back();
        domain.name = name;
        domain.place = place;
        return domain;
    }

    File &add_file(const pb::FileDescriptor &source) {
        const Place place = place_of(source, file_option_location(source, "domain"));
        File &file = model_.files.emplace_back();
        files_[&source] = &file;
        file.name = source.name();
        file.path = place.path;
        file.package = source.package();
        file.listed = listed_.count(&source) != 0;
        file.time_zone_place = place_of(source, file_option_location(source, "timezone"));
        file.strings_place = place_of(source, file_option_location(source, "strings"));
        read_options(model_, file, options_of(source, "devian.file", place));
        file.domain = &domain_named(domain_of(source), place);
        file.domain->listed |= file.listed;

        const std::string &name = file.domain->name;
        const std::string &asked = settings_.domain;
        if (file.listed && settings_.domain_must_match && name != asked) {
            model_.fail(place, "this file's domain is " + name + ", but domain=" + asked +
                                   " was given; give domain=" + name + " (DOMAIN " + name +
                                   " in CMake), or write option (devian.file).domain = \"" + asked +
                                   "\"; in the file");
        }
        return file;
    }

    void read_file(const pb::FileDescriptor &source) {
        const File &file = add_file(source);
        const Contents contents(source);
        const Place start = {file.path, 1, 1};
        for (const pb::EnumDescriptor *enumeration : contents.enums)
            read_enum(*enumeration, file, start);
        for (const pb::Descriptor *message : contents.messages) {
            Message &added = model_.messages.emplace_back();
            messages_[message] = &added;
            file.domain->messages.push_back(&added);
            const pb::Descriptor *parent = message->containing_type();
            declare_type(added, *message, file, parent ? messages_[parent]->place : start);
        }
        for (const pb::Descriptor *message : contents.messages) {
            read_message(*messages_[message], *message);
            if (is_table(*message))
                read_table(*messages_[message], *message);
        }
        for (const pb::FieldDescriptor *extension : contents.extensions) {
            if (declares_an_option(extension))
                continue;
            Declaration field;
            declare(field, *extension, start);
            model_.fail(field, "extension fields are not supported; declare it in " +
                                   std::string(extension->containing_type()->name()));
        }
    }

    void read_imports(const pb::FileDescriptor &source) {
        Domain &domain = *files_[&source]->domain;
        for (const pb::FileDescriptor *import : with_imports({&source})) {
            const auto file = files_.find(import);
            const Domain *other = file == files_.end() ? &domain : file->second->domain;
            if (other != &domain &&
                std::count(domain.imports.begin(), domain.imports.end(), other) == 0)
                domain.imports.push_back(other);
        }
    }

    template <typename Descriptor>
    void declare_type(Type &type, const Descriptor &source, const File &file, const Place &near) {
        declare(type, source, near);
        type.file = &file;
        // A message's range ends before its end, and an enum's at it.
        constexpr int past = std::is_same_v<Descriptor, pb::Descriptor> ? 1 : 0;
        for (int i = 0; i < source.reserved_range_count(); i++) {
            const auto &range = *source.reserved_range(i);
            type.reserved_ranges.push_back({range.start, range.end - past});
        }
        std::sort(type.reserved_ranges.begin(), type.reserved_ranges.end(),
                  [](const auto &left, const auto &right) { return left.first < right.first; });
        for (int i = 0; i < source.reserved_name_count(); i++)
            type.reserved_names.emplace_back(source.reserved_name(i));
    }

    void read_enum(const pb::EnumDescriptor &source, const File &file, const Place &near) {
        Enum &enumeration = model_.enums.emplace_back();
        enums_[&source] = &enumeration;
        file.domain->enums.push_back(&enumeration);
        declare_type(enumeration, source, file, near);
        for (int i = 0; i < source.value_count(); i++) {
            EnumValue &value = enumeration.values.emplace_back();
            declare(value, *source.value(i), enumeration.place);
            value.full_name = enumeration.full_name + "." + value.name;
            value.number = source.value(i)->number();
            read_options(model_, value, options_of(*source.value(i), "devian.value", value.place));
        }
    }

    void read_message(Message &message, const pb::Descriptor &source) {
        if (source.options().map_entry())
            message.role = DV_ROLE_MAP_ENTRY;
        for (int i = 0; i < source.real_oneof_decl_count(); i++)
            declare(message.oneofs.emplace_back(), *source.oneof_decl(i), message.place);
        for (int i = 0; i < source.field_count(); i++)
            message.fields.push_back(read_field(*source.field(i), message));
    }

    void read_table(Message &row, const pb::Descriptor &source) {
        Table &table = model_.tables.emplace_back();
        declare(table, source, row.place);
        read_options(model_, table, options_of(source, "devian.table", row.place));
        table.row = &row;
        for (const Field &field : row.fields) {
            if (field.has(DV_FIELD_KEY))
                table.key.push_back(&field);
        }
        row.table = &table;
        row.file->domain->tables.push_back(&table);
    }

    Field read_field(const pb::FieldDescriptor &source, const Message &owner) {
        Field field;
        declare(field, source, owner.place);
        if (wrote_json_name(source))
            field.json_name = source.json_name();
        field.number = static_cast<uint32_t>(source.number());
        field.options.flags = label_flags(source);
        field.packed = source.is_packed();
        field.unset = default_of(source);
        if (source.is_repeated())
            field.shape = source.is_map() ? DV_SHAPE_MAP : DV_SHAPE_LIST;
        if (const pb::OneofDescriptor *oneof = source.real_containing_oneof()) {
            field.shape = DV_SHAPE_ONEOF;
            field.oneof = &owner.oneofs[static_cast<size_t>(oneof->index())];
        }
        // A map's entry has no line of its own, so its field answers for it.
        if (owner.role != DV_ROLE_MAP_ENTRY)
            refuse_unsupported(field, source.is_map() ? *source.message_type()->field(1) : source);
        read_type(field, source);
        read_options(model_, field, owner, options_of(source, "devian.field", field.place));
        return field;
    }

    void refuse_unsupported(const Field &field, const pb::FieldDescriptor &value) {
        const pb::FileDescriptor *file = file_of_type(value);
        const pb::Descriptor *message = value.message_type();
        if (value.type() == FieldType::TYPE_GROUP) {
            model_.fail(field, "groups are not supported; use a message");
        } else if (file && is_built_in(*file) && !(message && find_message(*message))) {
            model_.fail(field, std::string(message ? message->full_name()
                                                   : value.enum_type()->full_name()) +
                                   " is not supported; use a type of your own, or devian.Variant");
        }
    }

    void read_type(Field &field, const pb::FieldDescriptor &source) {
        field.type_name = source.type_name();
        for (const TypeMapping &mapping : type_mappings) {
            if (mapping.type == source.type()) {
                field.wire_type = mapping.wire_type;
                field.kind = mapping.kind;
            }
        }
        if (source.message_type())
            field.message = find_message(*source.message_type());
        if (source.enum_type())
            field.enumeration = enums_[source.enum_type()];
    }

    /* Null if it is not supported. A built-in message enters the model when it is first used. */
    const Message *find_message(const pb::Descriptor &source) {
        Message *&message = messages_[&source];
        for (const BuiltIn &built_in : built_ins) {
            if (!message && source.full_name() == built_in.full_name) {
                message = &model_.messages.emplace_back();
                declare(*message, source, {});
                message->c_name = built_in.c_name;
                message->role = built_in.role;
                read_message(*message, source);
            }
        }
        return message;
    }

    Model &model_;
    const std::set<const pb::FileDescriptor *> listed_;
    const ReadSettings &settings_;
    pb::DynamicMessageFactory factory_;
    std::map<const pb::FileDescriptor *, const File *> files_;
    std::map<const pb::Descriptor *, Message *> messages_;
    std::map<const pb::EnumDescriptor *, const Enum *> enums_;
};

/* Each stage trusts the one before. */
void check_and_name(Model &model, const ReadSettings &settings) {
    if (model.errors.empty())
        add_string_tables(model);
    if (model.errors.empty())
        check_options(model, !settings.is_for_code);
    if (model.errors.empty())
        check_sorted(model);
    if (model.errors.empty())
        assign_c_names(model);
    if (model.errors.empty())
        assign_fingerprints(model);
}

void read_whole(Model &model, const FileList &listed, const ReadSettings &settings) {
    Reader(model, listed, settings).read();
    check_and_name(model, settings);
    if (model.errors.empty())
        check_cell_options(model);
}

} // namespace

void read_model(Model &model, const FileList &listed, const ReadSettings &settings) {
    silence_protobuf();
    if (settings.audience.empty())
        return read_whole(model, listed, settings);
    // Everything is checked before anything is left out.
    Model whole;
    read_whole(whole, listed, settings);
    model.errors = whole.errors;
    if (!model.errors.empty())
        return;
    Reader(model, listed, settings).read();
    cut_to_view(model, settings.audience, settings.is_for_code);
    check_and_name(model, settings);
}

} // namespace devian
