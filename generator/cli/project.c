/* Reads devian.json. Its keys are the flags' long names, so a new flag needs nothing here. A
 * section is an object of such keys: the file itself, or an entry of its "exports". */
#include "cli/project.h"

#include "cli/flags.h"
#include "output/targets.h"
#include "support/inputs.h"
#include "support/path.h"

#include <jansson.h>
#include <string.h>

enum { MAX_PROJECT_BYTES = 1 << 20 };

#define BACKSLASH_ADVICE "in a path, write / or \\\\ in place of \\"

typedef struct section {
    json_t *keys;
    const char *prefix; /* of its keys in errors, as "exports[1]." */
} section;

const char *project_find(void) {
    const char *up = "";
    for (const char *folder = os_real_path(".");; folder = path_folder(folder)) {
        const char *path = alloc_format("%s" PROJECT_FILE_NAME, up);
        if (os_stat(path).kind == OS_FILE || os_is_link(path))
            return path;
        if (same_text(folder, path_folder(folder)))
            return NULL;
        up = alloc_format("../%s", up);
    }
}

/* Functions that return a string give what is wrong, or NULL. */

static const char *set_one(command_args *args, const flag_info *flag, const json_t *value) {
    bool is_number =
        flag->kind == FLAG_NUMBER || flag->kind == FLAG_COUNT || flag->kind == FLAG_BYTES;
    if (is_number && json_is_integer(value))
        return flag_set(args, flag, alloc_format("%lld", (long long)json_integer_value(value)));
    if (!json_is_string(value))
        return alloc_format("%s takes %s", flag->name,
                            is_number                 ? "a whole number"
                            : flag->kind == FLAG_LIST ? "text in quotes, or a list of such"
                                                      : "text in quotes");
    char *text = alloc_string(json_string_value(value));
    if (!*text || !flag_takes_path(flag))
        return flag_set(args, flag, text);
    if (strpbrk(text, "\b\f\n\r\t"))
        return alloc_format("%s holds a control character; " BACKSLASH_ADVICE, flag->name);
    /* The file is shared between systems, so a backslash parts folders on all of them. */
    for (char *slash = strchr(text, '\\'); slash; slash = strchr(slash, '\\'))
        *slash = '/';
    return flag_set(args, flag, path_beside(args->project.path, text));
}

static const char *set_value(command_args *args, const flag_info *flag, const json_t *value) {
    if (flag->kind == FLAG_SWITCH && !json_is_boolean(value))
        return alloc_format("%s takes true or false", flag->name);
    if (flag->kind == FLAG_SWITCH)
        return json_is_true(value) ? flag_set(args, flag, NULL) : NULL;
    if (flag->kind != FLAG_LIST || !json_is_array(value))
        return set_one(args, flag, value);
    const char *mistake = NULL;
    for (size_t i = 0; !mistake && i < json_array_size(value); i++)
        mistake = set_one(args, flag, json_array_get(value, i));
    return mistake;
}

static const char *explain_unknown_key(section in, const char *key) {
    dv_nearest nearest = {.text = key, .size = strlen(key)};
    if (!*in.prefix)
        dv_nearest_offer(&nearest, "exports");
    for (const flag_info *flag = all_flags; flag < all_flags + n_flags; flag++)
        if (flag_key(flag))
            dv_nearest_offer(&nearest, flag_key(flag));
    return alloc_format("unknown key \"%s%s\"%s", in.prefix, key, dv_nearest_phrase(&nearest).text);
}

static const flag_info *flag_of_key(const char *key) {
    for (const flag_info *flag = all_flags; flag < all_flags + n_flags; flag++)
        if (same_text(flag_key(flag), key))
            return flag;
    return NULL;
}

/* A key that is overridden, or is for another command, is still checked. */
static const char *apply_section(command_args *args, section in) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(in.keys, key, value) {
        if (!*in.prefix && same_text(key, "exports"))
            continue;
        const flag_info *flag = flag_of_key(key);
        if (!flag)
            return explain_unknown_key(in, key);
        const char *label = alloc_format("\"%s%s\"", in.prefix, key);
        if (*in.prefix && flag_is_for_whole_run(flag))
            return alloc_format("%s holds for all exports; move it out of \"exports\"", label);
        const char **origin = &args->origins[flag - all_flags];
        bool is_used = !*origin && flag_applies(flag, args->command);
        command_args unused = {.project.path = args->project.path};
        const char *mistake = set_value(is_used ? args : &unused, flag, value);
        if (mistake)
            return alloc_format("%s%s", label, mistake + strlen(flag->name));
        if (is_used) {
            *origin = label;
            args->has_own_read |= *in.prefix && !flag_is_about_output(flag);
        }
    }
    return NULL;
}

static command_args copy_args(const command_args *args) {
    command_args copy = *args;
    copy.origins =
        memcpy(alloc(n_flags, sizeof *copy.origins), args->origins, n_flags * sizeof *copy.origins);
    copy.exports = NULL;
    copy.n_exports = 0;
    return copy;
}

static bool is_for(const json_t *entry, const json_t *root, const char *audience) {
    const json_t *own = json_object_get(entry, "for");
    return same_text(json_string_value(own ? own : json_object_get(root, "for")), audience);
}

/* Among several exports, a flag picks rather than overrides, or one audience's data would go to
 * another's folder: --for takes those for it, and --out alone takes none. */
static bool is_chosen(const command_args *args, const json_t *root, const json_t *entry) {
    if (json_array_size(json_object_get(root, "exports")) == 1)
        return true;
    const char *audience = args->import.audience;
    return audience ? is_for(entry, root, audience) : args->export_to.out_dirs.count == 0;
}

/* On any system that the team may have. */
static bool is_same_folder(const char *left, const char *right) {
    left = target_of(left);
    right = target_of(right);
    return left && right && same_text_any_case(target_full_path(left), target_full_path(right));
}

/* --out alone exports for everyone, so it must not name the folder of one audience. */
static const char *check_named_folders(const command_args *args, json_t *root, section entry) {
    command_args own = {.command = args->command,
                        .project.path = args->project.path,
                        .origins = alloc(n_flags, sizeof *own.origins)};
    if (args->import.audience || apply_section(&own, entry) ||
        apply_section(&own, (section){root, ""}) || !own.import.audience ||
        is_for(NULL, root, own.import.audience))
        return NULL;
    const text_list *named = &args->export_to.out_dirs;
    const text_list *folders = &own.export_to.out_dirs;
    for (size_t i = 0; i < named->count; i++)
        for (size_t k = 0; k < folders->count; k++)
            if (is_same_folder(named->items[i], folders->items[k]))
                return alloc_format("%s is its folder for \"%s\", and --out alone would write "
                                    "other fields there too; use --for %s",
                                    named->items[i], own.import.audience, own.import.audience);
    return NULL;
}

/* `args` has only the command line so far. */
static const char *apply_exports(command_args *args, json_t *root) {
    const json_t *entries = json_object_get(root, "exports");
    if (entries && !json_is_array(entries))
        return "\"exports\" takes a list, such as [{\"out\": \"data\"}]";
    bool is_export = args->command->flag_groups & EXPORTS;
    bool checks_all = (args->command->flag_groups & CHECKS_EXPORTS) && args->inputs.count == 0 &&
                      !args->import.audience;
    bool has_out = args->export_to.out_dirs.count > 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        section entry = {json_array_get(entries, i), alloc_format("exports[%zu].", i)};
        if (!json_is_object(entry.keys))
            return alloc_format("\"exports[%zu]\" takes an object, such as {\"out\": \"data\"}", i);
        command_args one = copy_args(args);
        const char *mistake = apply_section(&one, entry);
        if (!mistake)
            mistake = apply_section(&one, (section){root, ""});
        if (!mistake && has_out && !is_chosen(args, root, entry.keys))
            mistake = check_named_folders(args, root, entry);
        if (mistake)
            return mistake;
        if (is_export && one.export_to.out_dirs.count + one.export_to.strings_dirs.count == 0)
            return alloc_format("\"exports[%zu]\" needs \"out\", the folder to export to", i);
        if (checks_all ||
            (is_export && is_chosen(args, root, entry.keys) && !(has_out && args->n_exports)))
            *PUSH(args->exports, args->n_exports) = one;
    }
    if (is_export && json_array_size(entries) > 0 && args->n_exports == 0 && !has_out)
        return alloc_format("none of its \"exports\" is for \"%s\"; add one, or give --out",
                            args->import.audience);
    return NULL;
}

static json_t *parse_file(const char *path, args_mistake *mistake) {
    dv_buffer text = {0};
    dv_error error;
    json_t *root = NULL;
    dv_buffer decoded = {0};
    append(&text, "");
    input_note(path, INPUT_SETTINGS);
    bool is_read = dv_os_read_file(path, MAX_PROJECT_BYTES, &text, &error);
    dv_span json = {text.data, text.size};
    if (is_read && dv_text_to_utf8(&json.text, &json.size, MAX_PROJECT_BYTES, &decoded, &error)) {
        json_error_t fault;
        root = json_loadb(json.text, json.size, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &fault);
        if (!root) {
            mistake->reason =
                alloc_format("this is not valid JSON: %s%s", fault.text,
                             strstr(fault.text, "invalid escape") ? "; " BACKSLASH_ADVICE : "");
            mistake->place.line = fault.line > 0 ? (size_t)fault.line : 0;
            mistake->place.column = fault.column > 0 ? (size_t)fault.column : 0;
        }
    } else {
        mistake->reason = error.code == DV_ERROR_LIMIT ? "the file is larger than 1 MiB"
                                                       : alloc_string(error.reason);
    }
    dv_buffer_free(&text);
    dv_buffer_free(&decoded);
    return root;
}

args_mistake project_apply(command_args *args) {
    args_mistake mistake = {.place.file = args->project.path};
    json_t *root = parse_file(args->project.path, &mistake);
    if (root && !json_is_object(root))
        mistake.reason = "expected an object, such as {\"proto\": [\"game.proto\"]}";
    if (!mistake.reason)
        mistake.reason = apply_exports(args, root);
    if (!mistake.reason)
        mistake.reason = apply_section(args, (section){root, ""});
    json_decref(root);
    return mistake;
}
