/* Disguising a row for jansson, and wording its syntax errors.
 *
 *   12.5         becomes  "\u0000#12.5"
 *   a bad string becomes  "\u0000!"      (a string that holds NUL is bad, so neither can clash)
 *   the key "id" becomes  "7:id", with a serial number; a bad key becomes "7!"
 */
#include "json/tree.h"

#include "base/error.h"
#include "message/scalar.h"
#include "text/ascii.h"
#include "json/lexical.h"
#include "json/writer.h"

#include <errno.h>

/* About what jansson takes from malloc for an object, an array, and any other value or key. A tree
 * as small as the last is never refused, however low the table's limit. */
enum { OBJECT_BYTES = 320, ARRAY_BYTES = 130, ITEM_BYTES = 100, SMALL_TREE_BYTES = 1 << 20 };

typedef struct rewriter {
    const char *at;
    const char *end;
    dv_buffer out;
    size_t keys;
    dv_error *bad_string;
} rewriter;

/* Finds the closing quote, or `end`, and the first escape that stands for no legal character. */
static const char *scan_string(const char *at, const char *end, const char **bad_escape) {
    while (at < end && *at != '"') {
        uint32_t code_point = ' ';
        size_t length = *at == '\\' ? dv_json_read_escape(at, end, &code_point) : 1;
        if ((code_point == 0 || code_point == DV_LONE_SURROGATE) && !*bad_escape)
            *bad_escape = at;
        at += length ? length : 1;
    }
    return at;
}

static bool check_string(const char *text, size_t size, const char *bad_escape, dv_error *error) {
    if (!dv_check_string(text, size, error))
        return false;
    if (!bad_escape)
        return true;
    if (bad_escape[2] == '0')
        return dv_fail_nul(error, text, size);
    return dv_fail(
        error, DV_ERROR_VALUE,
        "invalid Unicode: %.6s is half of a surrogate pair, and cannot be written as UTF-8",
        bad_escape);
}

static bool copy_through(rewriter *state, const char *stop) {
    const char *start = state->at;
    state->at = stop;
    return dv_buffer_append(&state->out, start, (size_t)(stop - start));
}

static bool rewrite_string(rewriter *state) {
    const char *text = state->at + 1;
    const char *bad_escape = NULL;
    const char *close = scan_string(text, state->end, &bad_escape);
    if (close == state->end)
        return copy_through(state, state->end);
    bool is_good = check_string(text, (size_t)(close - text), bad_escape,
                                state->bad_string->code == DV_OK ? state->bad_string : NULL);
    const char *after = dv_skip_spaces(close + 1, state->end);
    if (after < state->end && *after == ':') {
        char serial[DV_NUMBER_ROOM + 2] = "\"";
        char *mark = dv_format_uint64(serial + 1, state->keys++);
        *mark = is_good ? ':' : '!';
        state->at = is_good ? text : close;
        return dv_buffer_append(&state->out, serial, (size_t)(mark + 1 - serial)) &&
               copy_through(state, close + 1);
    }
    if (is_good)
        return copy_through(state, close + 1);
    state->at = close + 1;
    return dv_buffer_append_text(&state->out, "\"\\u0000!\"");
}

static bool rewrite_number(rewriter *state, size_t length) {
    return dv_buffer_append_text(&state->out, "\"\\u0000#") &&
           copy_through(state, state->at + length) && dv_buffer_append_text(&state->out, "\"");
}

static unsigned tree_bytes_of(char c) {
    return c == '{' ? OBJECT_BYTES : c == '[' ? ARRAY_BYTES : c == ',' || c == ':' ? ITEM_BYTES : 0;
}

/* Objects and arrays count apart, so that a row nests equally deep as JSON and as protobuf. The
 * tree lies outside the arena, and so is held to the table's limit here, before it is built. */
static bool check_limits(const char *at, const char *end, const dv_options *options,
                         size_t spare_depth, dv_error *error) {
    size_t max_depth = options->max_depth;
    size_t objects = 0;
    size_t arrays = 0;
    uint64_t tree_bytes = 0;
    for (; at < end; at++) {
        const char *bad_escape = NULL;
        if (*at == '"' && (at = scan_string(at + 1, end, &bad_escape)) == end)
            break;
        size_t *open = *at == '{' || *at == '}' ? &objects : &arrays;
        if ((*at == '{' || *at == '[') && ++*open > max_depth + spare_depth)
            return dv_fail_depth(error, max_depth);
        if ((*at == '}' || *at == ']') && *open)
            --*open;
        tree_bytes += tree_bytes_of(*at);
    }
    return tree_bytes <= options->max_table_bytes || tree_bytes <= SMALL_TREE_BYTES ||
           dv_fail_table_size(error, options->max_table_bytes);
}

/* Malformed text stays malformed: a broken number leaves a piece beside a string. */
static bool rewrite_row(rewriter *state) {
    bool ok = true;
    while (ok && state->at < state->end) {
        size_t number = dv_json_number_length(state->at, state->end);
        if (*state->at == '"')
            ok = rewrite_string(state);
        else
            ok = number ? rewrite_number(state, number) : copy_through(state, state->at + 1);
    }
    return ok;
}

/* jansson reports most failed allocations as nothing, or as a fault of the text. */
static json_t *load(const char *text, size_t size, size_t flags, json_error_t *fault,
                    bool *is_out_of_memory) {
    errno = 0;
    json_t *root = json_loadb(text, size, flags | JSON_DECODE_ANY | JSON_ALLOW_NUL, fault);
    *is_out_of_memory = !root && (errno == ENOMEM || !fault->text[0] ||
                                  json_error_code(fault) == json_error_out_of_memory);
    return root;
}

/* A key goes into a path as it was typed, without its quotes. */
static void add_key_to_path(const char *key, const char *end, dv_error *error) {
    const char *bad_escape = NULL;
    dv_phrase quoted = dv_quote(key, (size_t)(scan_string(key, end, &bad_escape) - key));
    quoted.text[strlen(quoted.text) - 1] = '\0';
    dv_error_in_field(error, quoted.text + 1);
}

/* Passes over the object or array at `at`. If it is still open at `end`, returns NULL and adds the
 * member being read to the error's path. check_limits has bounded the depth. */
static const char *trace_path(const char *at, const char *end, dv_error *error) {
    bool is_array = *at++ == '[';
    bool is_in_value = false;
    const char *key = NULL;
    size_t index = 0;
    while (at && at < end) {
        const char *bad_escape = NULL;
        if (*at == '}' || *at == ']')
            return at + 1;
        if (*at == '{' || *at == '[') {
            at = trace_path(at, end, error);
        } else if (*at == '"') {
            key = is_in_value ? key : at + 1;
            at = scan_string(at + 1, end, &bad_escape);
            at += at < end;
        } else {
            index += *at == ',';
            is_in_value = *at == ':' || (is_in_value && *at != ',');
            at++;
        }
    }
    if (is_array)
        dv_error_in_element(error, index);
    else if (is_in_value && key)
        add_key_to_path(key, end, error);
    return NULL;
}

static bool fail_syntax(const char *text, size_t size, json_error_t fault, dv_error *error) {
    /* Parsing the text as it was written gives the words and the position that its author knows. */
    json_error_t plain;
    bool is_out_of_memory;
    json_t *root = load(text, size, JSON_DECODE_INT_AS_REAL, &plain, &is_out_of_memory);
    if (is_out_of_memory)
        return dv_fail_memory(error);
    if (!root)
        fault = plain;
    json_decref(root);
    if (json_error_code(&fault) == json_error_premature_end_of_input)
        return dv_fail(error, DV_ERROR_SYNTAX,
                       "the JSON object does not end on its line: it is cut off, or continues on "
                       "the next line, but each row must be one object on one line");
    size_t position = (size_t)fault.position;
    size_t before_fault = position > 0 && position <= size ? position - 1 : 0;
    char *near = strstr(fault.text, " near '");
    dv_phrase found = {"the end"};
    if (near && strlen(near) > strlen(" near '"))
        found = dv_quote(near + strlen(" near '"), strlen(near) - strlen(" near ''"));
    if (near)
        *near = '\0';
    bool has_ended = json_error_code(&fault) == json_error_end_of_input_expected;
    if (has_ended && before_fault && text[before_fault - 1] == '\r')
        return dv_fail(error, DV_ERROR_SYNTAX,
                       "the lines end with only CR; save the file with LF or CRLF line ends");
    if (has_ended)
        return dv_fail(error, DV_ERROR_SYNTAX,
                       "invalid JSON at column %d: found %s after the row's object, but each row "
                       "must be one object on one line",
                       fault.column, found.text);
    dv_fail(error, DV_ERROR_SYNTAX, "invalid JSON at column %d: %s%s%s", fault.column, fault.text,
            near ? " near " : "", near ? found.text : "");
    const char *first = dv_skip_spaces(text, text + before_fault);
    if (first < text + before_fault && (*first == '{' || *first == '['))
        trace_path(first, text + before_fault, error);
    return false;
}

bool dv_json_parse(dv_json_tree *tree, const char *text, size_t size, const dv_options *options,
                   unsigned spare_depth, dv_error *error) {
    const char *end = text + size;
    const char *first = dv_skip_spaces(text, end);
    if (first < end && *first == '[')
        return dv_fail(error, DV_ERROR_SYNTAX,
                       "expected one JSON object on each line, found an array: NDJSON has no "
                       "brackets around its rows and no commas between them");
    if (first == end || *first != '{')
        return dv_fail(error, DV_ERROR_SYNTAX, "expected one JSON object on each line, found %s",
                       dv_quote(first, (size_t)(end - first)).text);
    return dv_json_parse_value(tree, text, size, options, spare_depth, error);
}

bool dv_json_parse_value(dv_json_tree *tree, const char *text, size_t size,
                         const dv_options *options, unsigned spare_depth, dv_error *error) {
    const char *end = text + size;
    const char *first = dv_skip_spaces(text, end);
    if (first == end)
        return dv_fail(error, DV_ERROR_SYNTAX, "expected a JSON value, found nothing");
    if (!check_limits(first, end, options, spare_depth, error))
        return false;

    dv_error_clear(&tree->bad_string);
    rewriter state = {first, end, dv_buffer_make(&options->allocator), 0, &tree->bad_string};
    bool ok = rewrite_row(&state) || dv_fail_memory(error);
    if (ok) {
        json_error_t fault;
        bool is_out_of_memory;
        tree->root = load(state.out.data, state.out.size, 0, &fault, &is_out_of_memory);
        ok = tree->root ||
             (is_out_of_memory ? dv_fail_memory(error) : fail_syntax(text, size, fault, error));
    }
    dv_buffer_free(&state.out);
    return ok;
}

dv_json_value dv_json_view(json_t *node) {
    const char *text = json_string_value(node);
    size_t size = json_string_length(node);
    switch (json_typeof(node)) {
    case JSON_OBJECT:
        return (dv_json_value){DV_JSON_OBJECT, "", 0, node};
    case JSON_ARRAY:
        return (dv_json_value){DV_JSON_ARRAY, "", 0, node};
    case JSON_TRUE:
        return (dv_json_value){DV_JSON_BOOL, "true", strlen("true"), node};
    case JSON_FALSE:
        return (dv_json_value){DV_JSON_BOOL, "false", strlen("false"), node};
    case JSON_STRING:
        if (size == 0 || text[0] != '\0')
            return (dv_json_value){DV_JSON_STRING, text, size, node};
        return (dv_json_value){text[1] == '#' ? DV_JSON_NUMBER : DV_JSON_BAD_STRING, text + 2,
                               size - 2, node};
    default:
        return (dv_json_value){DV_JSON_NULL, "null", strlen("null"), node};
    }
}

dv_json_value dv_json_key(void *iterator) {
    const char *mark = json_object_iter_key(iterator);
    while (dv_is_digit(*mark))
        mark++;
    return (dv_json_value){*mark == ':' ? DV_JSON_STRING : DV_JSON_BAD_STRING, mark + 1,
                           strlen(mark + 1), NULL};
}

static bool append_array(dv_buffer *out, json_t *array) {
    bool ok = dv_buffer_append_text(out, "[");
    for (size_t i = 0; ok && i < json_array_size(array); i++)
        ok = dv_buffer_append_text(out, i ? "," : "") &&
             dv_json_append_value(out, dv_json_view(json_array_get(array, i)));
    return ok && dv_buffer_append_text(out, "]");
}

static bool append_object(dv_buffer *out, json_t *object) {
    bool ok = dv_buffer_append_text(out, "{");
    void *first = json_object_iter(object);
    for (void *member = first; ok && member; member = json_object_iter_next(object, member))
        ok = dv_buffer_append_text(out, member == first ? "" : ",") &&
             dv_json_append_value(out, dv_json_key(member)) && dv_buffer_append_text(out, ":") &&
             dv_json_append_value(out, dv_json_view(json_object_iter_value(member)));
    return ok && dv_buffer_append_text(out, "}");
}

bool dv_json_append_value(dv_buffer *out, dv_json_value value) {
    switch (value.type) {
    case DV_JSON_STRING:
        return dv_json_append_string(out, value.text, value.size);
    case DV_JSON_ARRAY:
        return append_array(out, value.node);
    case DV_JSON_OBJECT:
        return append_object(out, value.node);
    default:
        return dv_buffer_append(out, value.text, value.size);
    }
}
