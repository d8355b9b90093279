/* The validated schema model. The plugin prints it as C, and schema_set.cc builds it in memory. */
#ifndef DV_SCHEMA_MODEL_H
#define DV_SCHEMA_MODEL_H

#include "schema/schema_set.h"

#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace devian {

struct Domain;
struct Message;
struct Table;

/* Lines and columns start at 1; 0 is the file as a whole. */
struct Place {
    std::string path;
    int line = 0;
    int column = 0;
};

struct File {
    std::string name; /* its import path */
    std::string path; /* as errors show it */
    std::string package;
    Domain *domain = nullptr;
    bool listed = false;
    std::optional<std::string> time_zone;
    Place time_zone_place;
    bool is_left_out = false; /* a view has nothing of it */
    bool text = false;
    std::vector<const char *> strings; /* names of string tables */
    Place strings_place;
};

struct Declaration {
    std::string name;
    std::string full_name;
    std::string comment;
    Place place;
    std::string c_name; /* of the type, constant or member */
};

/* A message or an enum. */
struct Type : Declaration {
    const File *file = nullptr; /* null for the messages that the runtime defines */
    std::vector<dv_schema_range> reserved_ranges;
    std::vector<std::string> reserved_names;
};

struct EnumValue : Declaration {
    std::string json_name;
    int32_t number = 0;
    std::vector<const char *> aliases;
};

struct Enum : Type {
    std::vector<EnumValue> values; /* in declaration order */
    std::string c_name_function;
};

struct Oneof : Declaration {
    std::string c_type;
    std::string c_not_set;
};

/* What an unset field holds. Only the member for the field's kind counts. */
struct Default {
    bool declared = false;
    int64_t integer = 0; /* a uint64 is cast; an enum's is an index into its values */
    double real = 0;
    std::string text;
};

struct Field : Declaration {
    std::optional<std::string> json_name;
    uint32_t number = 0;
    std::string type_name; /* "sint32", "enum", "message", ... */
    ProtobufCType wire_type = PROTOBUF_C_TYPE_INT32;
    dv_kind kind = DV_KIND_INT32;
    dv_shape shape = DV_SHAPE_SINGLE;
    bool packed = false;
    const Message *message = nullptr;
    const Enum *enumeration = nullptr;
    const Oneof *oneof = nullptr;
    Default unset;

    dv_field_options options{}; /* its flags also tell the label: required, optional or none */
    std::string ref_domain;
    std::string ref_table;
    const Table *ref_target = nullptr; /* null unless its domain is this one or is imported */

    /* Each is empty where the field has no such thing. */
    std::string c_presence; /* has_x, n_x or x_case */
    std::string c_case;
    std::string c_default;
    std::string c_parameter;
    std::string c_map_find;
    std::string c_follow;
    std::string c_get_by;
    std::string c_find_by;

    bool has(uint32_t flag) const {
        return (options.flags & flag) != 0;
    }
    bool repeated() const {
        return shape == DV_SHAPE_LIST || shape == DV_SHAPE_MAP;
    }
};

struct Message : Type {
    dv_role role = DV_ROLE_PLAIN;
    std::vector<Field> fields; /* in declaration order */
    std::vector<Oneof> oneofs;
    const Table *table = nullptr;
};

struct SortedLookUp {
    std::string name;
    std::vector<const char *> by; /* names of fields, as written */
    std::vector<uint32_t> fields; /* their places in the row's fields, once checked */
    std::string c_name;           /* of the function, and the start of the three others' */
    std::vector<std::string> c_parameters;
};

struct Table : Declaration {
    const Message *row = nullptr;
    std::vector<const Field *> key;
    const char *sheet = nullptr;
    bool vertical = false;
    const char *only = nullptr;
    std::vector<SortedLookUp> sorted;
    std::vector<const char *> checks;
    std::string c_member; /* in <Domain>_Tables */
};

/* Its rows are the runtime's dv_text. */
struct StringTable : Declaration {
    std::string c_member; /* in <Domain>_Tables, after those of the tables */
};

struct Domain {
    std::string name;
    Place place;
    std::string time_zone = "+09:00";
    bool listed = false;
    std::vector<const Domain *> imports; /* directly or not */
    std::vector<Enum *> enums;
    std::vector<Message *> messages; /* map entries too */
    std::vector<Table *> tables;
    std::vector<StringTable> strings;
    std::set<std::string> c_macro_names; /* members that some platform defines as macros */
    std::string c_baked;                 /* the function that gives its baked tables */
    std::string fingerprint;             /* 16 hexadecimal digits */
};

/* The text of an option, with what an error about it must say. */
struct OptionText {
    Declaration owner;
    std::string option;
    std::string text;
    bool is_printed; /* as a C string */
};

/* Owns all of the above, which point at one another. It may be used only if `errors` is empty. */
struct Model {
    std::deque<Domain> domains;
    std::deque<File> files;
    std::list<Enum> enums;
    std::list<Message> messages;
    std::list<Table> tables;
    std::deque<OptionText> option_texts;
    std::vector<std::string> errors; /* "file:line:column: reason" */
    std::vector<std::string> warnings;

    Model() = default;
    Model(const Model &) = delete;
    Model &operator=(const Model &) = delete;

    void fail(const Place &place, const std::string &reason);
    void fail(const Declaration &declaration, const std::string &reason);
    void warn(const Declaration &declaration, const std::string &reason);

    /* Returns a copy that lasts as long as the model. check_options refuses bad UTF-8 and NUL. */
    const char *add_option_text(const Declaration &owner, const std::string &option,
                                const std::string &text, bool is_printed = false);
};

std::string to_string(const Place &place);
std::string join_lines(const std::vector<std::string> &lines);
bool is_identifier(const std::string &text);
std::string pascal_case(const std::string &text);
std::string upper_case(std::string text);
std::string lower_case(std::string text);

/* The field that describes each value that the rules see: a map's value, a wrapper's, or itself. */
const Field &value_field(const Field &field);

/* Whether protobuf-c must be told what the unset field holds: it is not all zeros. */
bool has_wire_default(const Field &field);

/* The index arrays that protobuf-c and the runtime search. */
struct NumberOrder {
    std::vector<ProtobufCIntRange> ranges; /* if there are any, a closing entry follows them */

    unsigned n_ranges() const {
        return ranges.empty() ? 0 : static_cast<unsigned>(ranges.size() - 1);
    }
};

struct MessageOrder : NumberOrder {
    std::vector<uint32_t> by_number; /* indexes into fields */
    std::vector<unsigned> by_name;   /* indexes into by_number */
    bool declared_by_number = true;
};

struct EnumOrder : NumberOrder {
    std::vector<const EnumValue *> by_number; /* aliases in declaration order */
    std::vector<uint32_t> by_json_name;       /* indexes into by_number */
    std::vector<const EnumValue *> distinct;  /* by_number without aliases */
    std::vector<ProtobufCEnumValueIndex> by_name;
};

MessageOrder order_of(const Message &message);
EnumOrder order_of(const Enum &enumeration);

/* The stages after reading. Each adds to model.errors. */
void add_string_tables(Model &model);
void check_options(Model &model, bool allow_missing_tables);
void check_sorted(Model &model);
void assign_c_names(Model &model);
void assign_fingerprints(Model &model);
void check_cell_options(Model &model);

/* Fills an empty model from files that are already parsed. The audience "" gets everything. */
using ModelReader = std::function<void(Model &model, const std::string &audience)>;

/* Parses the files that `request` asks for. If they have errors, so has each model. */
ModelReader parse_files(const dv_schema_request &request);

/* The runtime's tables for a model without errors, which must outlive them. */
std::shared_ptr<const dv_schema_set> build_schema_set(const Model &model);

} // namespace devian

#endif
