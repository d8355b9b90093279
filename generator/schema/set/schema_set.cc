/* Builds in memory the tables that the plugin prints, with the layout that a C compiler would give
 * the structs. */
#include "schema/schema_set.h"

#include "schema/built_in.h"
#include "schema/set/aliases.h"
#include "schema/set/build_facts.h"
#include "schema/set/struct_layout.h"

#include <cstring>
#include <devian/string_table.h>
#include <devian/types.h>
#include <map>

namespace devian {
namespace {

template <typename T> void store(char *slot, T value) {
    std::memcpy(slot, &value, sizeof value);
}

const char *unset_string(const Field &field) {
    return field.unset.text.empty() ? dv_unset_string : field.unset.text.c_str();
}

void store_default(char *slot, const Field &field) {
    const Default &unset = field.unset;
    switch (field.kind) {
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
        return store(slot, unset.integer);
    case DV_KIND_FLOAT:
        return store(slot, static_cast<float>(unset.real));
    case DV_KIND_DOUBLE:
        return store(slot, unset.real);
    case DV_KIND_ENUM:
        return store(slot, field.enumeration->values[static_cast<size_t>(unset.integer)].number);
    case DV_KIND_STRING:
        return store(slot, unset_string(field));
    case DV_KIND_BYTES:
        store(slot + offsetof(ProtobufCBinaryData, len), unset.text.size());
        return store(slot + offsetof(ProtobufCBinaryData, data),
                     unset.text.empty() ? nullptr : unset.text.data());
    case DV_KIND_MESSAGE:
        return;
    default:
        return store(slot, static_cast<uint32_t>(unset.integer));
    }
}

const char *text_or_null(const std::optional<std::string> &text) {
    return text ? text->c_str() : nullptr;
}

const dv_message *built_in_schema(const Message &message) {
#define DV_AS_SYMBOL(full_name, c_name, role) {full_name, &c_name##_schema},
    const std::pair<const char *, const dv_message *> schemas[] = {
        DV_BUILT_IN_MESSAGES(DV_AS_SYMBOL)};
    for (const auto &[full_name, schema] : schemas) {
        if (message.full_name == full_name)
            return schema;
    }
    return nullptr;
}

class SchemaSet : public dv_schema_set {
public:
    explicit SchemaSet(const Model &model) : dv_schema_set{}, model_(model) {
        for (const Enum &enumeration : model_.enums)
            build_enum(enumeration);
        std::vector<const dv_message *> built;
        for (const Message &message : model_.messages) {
            if (!message.file)
                continue;
            build_message(message);
            built.push_back(&messages_[&message].schema);
        }
        add_alias_twins(memory_, built);
        list_contents();
    }

private:
    struct EnumTables {
        dv_enum schema;
        ProtobufCEnumDescriptor descriptor;
        const dv_enum_facts *facts;
    };
    struct MessageTables {
        dv_message schema;
        ProtobufCMessageDescriptor descriptor;
    };

    template <typename Descriptor> static void name(Descriptor &descriptor, const Type &type) {
        descriptor.name = type.full_name.c_str();
        descriptor.short_name = type.name.c_str();
        descriptor.c_name = type.c_name.c_str();
        descriptor.package_name = type.file->package.c_str();
    }

    void build_enum(const Enum &enumeration) {
        const EnumOrder order = order_of(enumeration);
        auto &[schema, descriptor, facts] = enums_[&enumeration];
        facts = build_facts(memory_, enumeration);
        std::vector<dv_enum_value> values;
        for (const EnumValue *value : order.by_number) {
            const char *declared = value->name == value->json_name ? nullptr : value->name.c_str();
            values.push_back({value->json_name.c_str(), value->number, declared});
        }
        schema.name = enumeration.name.c_str();
        schema.n_values = values.size();
        schema.values = memory_.copy(values);
        schema.by_name = memory_.copy(order.by_json_name);

        std::vector<ProtobufCEnumValue> wire_values;
        for (const EnumValue *value : order.distinct)
            wire_values.push_back({value->name.c_str(), value->c_name.c_str(), value->number});
        descriptor.magic = PROTOBUF_C__ENUM_DESCRIPTOR_MAGIC;
        name(descriptor, enumeration);
        descriptor.n_values = static_cast<unsigned>(wire_values.size());
        descriptor.values = memory_.copy(wire_values);
        descriptor.n_value_names = static_cast<unsigned>(order.by_name.size());
        descriptor.values_by_name = memory_.copy(order.by_name);
        descriptor.n_value_ranges = order.n_ranges();
        descriptor.value_ranges = memory_.copy(order.ranges);
    }

    dv_field build_field(const Field &source) {
        dv_field field{};
        field.name = source.name.c_str();
        field.json_name = text_or_null(source.json_name);
        field.number = source.number;
        field.kind = source.kind;
        field.shape = source.shape;
        dv_options_to_field(&source.options, &field);
        if (const Message *message = source.message)
            field.message = message->file ? &messages_[message].schema : built_in_schema(*message);
        field.enumeration = source.enumeration ? &enums_[source.enumeration].schema : nullptr;
        field.oneof = source.oneof ? source.oneof->name.c_str() : nullptr;
        field.ref_domain = source.options.ref ? source.ref_domain.c_str() : nullptr;
        field.ref_table = source.options.ref ? source.ref_table.c_str() : nullptr;
        return field;
    }

    ProtobufCFieldDescriptor build_wire_field(const Field &source, const dv_field &field,
                                              const char *defaults) {
        ProtobufCFieldDescriptor wire{};
        wire.name = field.name;
        wire.id = field.number;
        wire.label = source.repeated() ? PROTOBUF_C_LABEL_REPEATED : PROTOBUF_C_LABEL_OPTIONAL;
        wire.type = source.wire_type;
        wire.quantifier_offset = field.presence_offset;
        wire.offset = field.offset;
        if (const Message *message = source.message)
            wire.descriptor =
                message->file ? &messages_[message].descriptor : field.message->descriptor;
        if (source.enumeration)
            wire.descriptor = &enums_[source.enumeration].descriptor;
        if (has_wire_default(source))
            wire.default_value =
                source.kind == DV_KIND_STRING ? unset_string(source) : defaults + field.offset;
        if (source.packed)
            wire.flags = PROTOBUF_C_FIELD_FLAG_PACKED;
        if (source.oneof)
            wire.flags = PROTOBUF_C_FIELD_FLAG_ONEOF;
        dv_field_facts *facts = build_facts(memory_, source);
        facts->enumeration = source.enumeration ? enums_[source.enumeration].facts : nullptr;
        wire.reserved2 = facts;
        return wire;
    }

    void build_message(const Message &message) {
        const MessageOrder order = order_of(message);
        auto &[schema, descriptor] = messages_[&message];
        const size_t count = message.fields.size();
        auto *fields = memory_.zeroed<dv_field>(count);
        for (size_t i = 0; i < count; i++)
            fields[i] = build_field(message.fields[i]);
        descriptor.sizeof_message = lay_out(message, fields);
        char *defaults = memory_.zeroed<char>(descriptor.sizeof_message);
        store(defaults + offsetof(ProtobufCMessage, descriptor), &descriptor);
        std::vector<ProtobufCFieldDescriptor> wire_fields;
        for (const uint32_t i : order.by_number) {
            if (message.fields[i].shape == DV_SHAPE_SINGLE)
                store_default(defaults + fields[i].offset, message.fields[i]);
            wire_fields.push_back(build_wire_field(message.fields[i], fields[i], defaults));
        }
        std::vector<dv_number_range> reserved;
        for (const auto &[first, last] : message.reserved_ranges)
            reserved.push_back({static_cast<uint32_t>(first), static_cast<uint32_t>(last)});

        descriptor.magic = PROTOBUF_C__MESSAGE_DESCRIPTOR_MAGIC;
        name(descriptor, message);
        descriptor.n_fields = static_cast<unsigned>(count);
        descriptor.fields = memory_.copy(wire_fields);
        descriptor.fields_sorted_by_name = memory_.copy(order.by_name);
        descriptor.n_field_ranges = order.n_ranges();
        descriptor.field_ranges = memory_.copy(order.ranges);
        descriptor.reserved1 = build_facts(memory_, message);

        schema.name = message.name.c_str();
        schema.role = message.role;
        schema.descriptor = &descriptor;
        schema.defaults = defaults;
        schema.n_fields = count;
        schema.fields = fields;
        schema.by_number = order.declared_by_number ? nullptr : memory_.copy(order.by_number);
        schema.n_reserved = reserved.size();
        schema.reserved = memory_.copy(reserved);
    }

    dv_schema_type &list_type(const Type &source, const dv_schema_file &file) {
        std::vector<const char *> names;
        names.reserve(source.reserved_names.size());
        for (const std::string &reserved : source.reserved_names)
            names.push_back(reserved.c_str());
        dv_schema_type &type = types_.emplace_back();
        type.full_name = source.full_name.c_str();
        type.file = &file;
        type.n_reserved_ranges = source.reserved_ranges.size();
        type.reserved_ranges = source.reserved_ranges.data();
        type.n_reserved_names = names.size();
        type.reserved_names = memory_.copy(names);
        return type;
    }

    void list_message(const Message &message, const dv_schema_file &file) {
        dv_schema_type &type = list_type(message, file);
        type.message = &messages_[&message].schema;
        if (message.table) {
            std::vector<dv_sorted_schema> sorted;
            for (const SortedLookUp &each : message.table->sorted)
                sorted.push_back({each.name.c_str(), each.fields.size(), each.fields.data()});
            type.table = memory_.copy<dv_table_schema>(
                {{message.table->name.c_str(), file.domain, file.time_zone, type.message,
                  sorted.size(), memory_.copy(sorted)}});
            tables_.push_back(type.table);
        }
    }

    void list_strings(const StringTable &table, const dv_schema_file &file) {
        strings_.push_back(
            {table.name.c_str(), file.domain, file.time_zone, &dv_text_schema, 0, nullptr});
        string_members_.push_back(table.c_member.c_str());
    }

    void list_contents() {
        auto *file = memory_.zeroed<dv_schema_file>(model_.files.size());
        files = file;
        for (const File &source : model_.files) {
            const Domain &domain = *source.domain;
            std::vector<const char *> macros;
            macros.reserve(domain.c_macro_names.size());
            for (const std::string &macro : domain.c_macro_names)
                macros.push_back(macro.c_str());
            *file = {source.name.c_str(),   source.path.c_str(),        source.package.c_str(),
                     domain.name.c_str(),   domain.time_zone.c_str(),   source.listed,
                     source.strings.size(), domain.fingerprint.c_str(), macros.size(),
                     memory_.copy(macros)};
            for (const StringTable &table : domain.strings) {
                if (table.place.path == source.strings_place.path)
                    list_strings(table, *file);
            }
            for (const Enum *enumeration : domain.enums) {
                if (enumeration->file == &source)
                    list_type(*enumeration, *file).enumeration = &enums_[enumeration].schema;
            }
            for (const Message *message : domain.messages) {
                if (message->file == &source && message->role != DV_ROLE_MAP_ENTRY)
                    list_message(*message, *file);
            }
            file++;
        }
        n_files = model_.files.size();
        n_types = types_.size();
        types = types_.data();
        n_tables = tables_.size();
        tables = tables_.data();
        n_strings = strings_.size();
        strings = strings_.data();
        string_members = string_members_.data();
    }

    const Model &model_; /* holds the texts that the tables point at */
    std::map<const Enum *, EnumTables> enums_;
    std::map<const Message *, MessageTables> messages_;
    std::vector<dv_schema_type> types_;
    std::vector<const dv_table_schema *> tables_;
    std::vector<dv_table_schema> strings_;
    std::vector<const char *> string_members_;
    SetMemory memory_;
};

/* What the C interface hands out: a model, and its tables or its errors. */
class LoadedSet : public dv_schema_set {
public:
    LoadedSet(ModelReader reader, const std::string &audience)
        : dv_schema_set{}, reader_(std::move(reader)) {
        reader_(model_, audience);
        lines_ = join_lines(model_.errors.empty() ? model_.warnings : model_.errors);
        if (!model_.errors.empty()) {
            errors = lines_.c_str();
            return;
        }
        tables_ = build_schema_set(model_);
        dv_schema_set::operator=(*tables_);
        warnings = lines_.empty() ? nullptr : lines_.c_str();
    }

    const ModelReader &reader() const {
        return reader_;
    }

private:
    ModelReader reader_;
    Model model_;
    std::string lines_;
    std::shared_ptr<const dv_schema_set> tables_;
};

} // namespace

std::shared_ptr<const dv_schema_set> build_schema_set(const Model &model) {
    return std::make_shared<SchemaSet>(model);
}

} // namespace devian

dv_schema_set *dv_schema_set_load(const dv_schema_request *request) {
    try {
        return new devian::LoadedSet(devian::parse_files(*request), "");
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

dv_schema_set *dv_schema_set_view(const dv_schema_set *set, const char *audience) {
    try {
        return new devian::LoadedSet(static_cast<const devian::LoadedSet *>(set)->reader(),
                                     audience);
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void dv_schema_set_free(dv_schema_set *set) {
    delete static_cast<devian::LoadedSet *>(set);
}
