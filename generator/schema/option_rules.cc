/* Which field options fit which types. */
#include "option_rules.h"

#include <cstring>
#include <string>

namespace {

bool is_integer(dv_kind kind) {
    return kind == DV_KIND_INT32 || kind == DV_KIND_UINT32 || kind == DV_KIND_INT64 ||
           kind == DV_KIND_UINT64;
}

} // namespace

bool dv_kind_can_be_key(dv_kind kind) {
    return is_integer(kind) || kind == DV_KIND_STRING || kind == DV_KIND_ENUM ||
           kind == DV_KIND_BOOL;
}

bool dv_kind_can_refer(dv_kind value, dv_kind key) {
    return value == key || (is_integer(value) && is_integer(key));
}

void dv_check_option_use(const dv_option_use *use,
                         void (*refuse)(void *context, const char *reason), void *context) {
    const auto has = [use](uint32_t flag) { return (use->flags & flag) != 0; };
    const dv_kind kind = use->value_kind;
    const bool is_key = dv_kind_can_be_key(kind);
    const bool is_number = is_integer(kind) || kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE;
    const bool is_string = kind == DV_KIND_STRING;
    const char *a_key = "an integer, string, enum or bool";
    const struct {
        const char *option;
        bool given;
        bool fits;
        const char *needs;
    } rules[] = {
        {"pk", has(DV_FIELD_KEY), dv_kind_can_be_key(use->kind) && !use->is_repeated, a_key},
        {"unique", has(DV_FIELD_UNIQUE), is_key, a_key},
        {"index", has(DV_FIELD_INDEX), is_key, a_key},
        {"ref", use->has_ref, is_key, a_key},
        {"min", has(DV_FIELD_MIN), is_number, "a number"},
        {"max", has(DV_FIELD_MAX), is_number, "a number"},
        {"text", has(DV_FIELD_TEXT), is_string, "a string"},
        {"path", use->path != nullptr, is_string, "a string"},
        {"format", use->has_format, is_string, "a string"},
        {"flags", has(DV_FIELD_FLAGS), use->kind == DV_KIND_ENUM && use->is_repeated,
         "a repeated enum"},
    };
    if (use->path && !std::strstr(use->path, "{}"))
        refuse(context, "path needs {} where the value goes, as in \"icons/{}.png\"");
    for (const auto &rule : rules) {
        if (!rule.given || rule.fits)
            continue;
        const std::string reason =
            std::string(rule.option) + " needs " + rule.needs + ", not " + use->type_name;
        refuse(context, reason.c_str());
    }
}
