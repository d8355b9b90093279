/* DFF text to a value tree, in one pass that the field's type steers: = and ; are punctuation only
 * where a message is expected, so b64:Chs= and a;b need no quotes. */
#include "dff/tree.h"

#include "base/error.h"

#include <devian/types.h>

/* A member of an object. Members are also linked as a search tree over the bits of their keys'
 * hashes, which finds a repeated key, and the object that pos.x and pos.y share. */
typedef struct member {
    dv_dff_value value;
    uint64_t hash;
    struct member *branches[2];
    struct object *dotted; /* NULL unless its members are given by dotted keys */
} member;

typedef struct object {
    dv_dff_value *value;
    const dv_message *type; /* NULL without a field */
    unsigned depth;         /* itself included */
    member *root;
    dv_dff_value *last;
} object;

static bool parse_value(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                        dv_dff_value *value);

static bool fail_at(const dv_dff_scanner *scanner, const char *at) {
    return dv_dff_error_at(scanner->builder->error, scanner->cell, at);
}

static bool fail_syntax(const dv_dff_scanner *scanner, const char *at, const char *reason) {
    dv_fail(scanner->builder->error, DV_ERROR_SYNTAX, "%s", reason);
    return fail_at(scanner, at);
}

static void *new_zeroed(const dv_dff_scanner *scanner, size_t size) {
    void *memory = dv_arena_alloc(scanner->builder->arena, size);
    if (memory)
        return memset(memory, 0, size);
    dv_arena_fail(scanner->builder->arena, scanner->builder->error);
    return NULL;
}

static bool check_depth(const dv_dff_scanner *scanner, unsigned depth) {
    unsigned max_depth = scanner->builder->options->max_depth;
    if (depth <= max_depth)
        return true;
    dv_fail_depth(scanner->builder->error, max_depth);
    return fail_at(scanner, scanner->at);
}

static void append(dv_dff_value *parent, dv_dff_value **last, dv_dff_value *child) {
    if (*last)
        (*last)->next = child;
    else
        parent->first = child;
    *last = child;
    parent->count++;
}

static void begin_source(const dv_dff_scanner *scanner, dv_dff_value *value) {
    value->source = scanner->at;
    value->offset = (size_t)(scanner->at - scanner->cell);
}

static void end_source(const dv_dff_scanner *scanner, dv_dff_value *value) {
    value->source_size = (size_t)(scanner->at - value->source);
}

static bool is_opener(char character) {
    return character == '[' || character == '{';
}

/* Scalars. */

#define AS_TEXT "put the whole value in quotes, or give the column the type text"

static dv_kind plain_kind(const dv_field *field) {
    if (!field)
        return DV_KIND_STRING;
    return dv_field_role(field) == DV_ROLE_WRAPPER ? field->message->fields[0].kind : field->kind;
}

static bool fail_comma(const dv_dff_scanner *scanner, const dv_field *field, dv_dff_stops stops) {
    const char *reason = "expected one value, but a comma makes this a list";
    dv_kind kind = plain_kind(field);
    if (stops.semicolon)
        reason = "expected one value, but a comma makes this a list: separate keys with ; and put "
                 "text that contains a comma in quotes";
    else if (kind == DV_KIND_STRING)
        reason =
            "expected one string, but a comma makes this a list: type \\, for the comma, " AS_TEXT;
    else if (dv_field_role(field) == DV_ROLE_VARIANT)
        reason = "expected one variant, but a comma makes this a list: type \\, for the comma, or "
                 "put the whole value in quotes, as in \"s:a, b\"";
    else if (kind == DV_KIND_FLOAT || kind == DV_KIND_DOUBLE)
        reason = "expected one number, but a comma makes this a list: use a decimal point, and no "
                 "thousands separators";
    else if (kind <= DV_KIND_UINT64)
        reason = "expected one whole number, but a comma makes this a list: remove the thousands "
                 "separators";
    return fail_syntax(scanner, scanner->at, reason);
}

static bool scan_text(dv_dff_scanner *scanner, dv_dff_stops stops, dv_span *text) {
    if (!dv_dff_is_quote(dv_dff_peek(scanner))) {
        *text = dv_dff_scan_plain(scanner, stops);
        return true;
    }
    if (!dv_dff_scan_quoted(scanner, text))
        return fail_syntax(scanner, scanner->at,
                           "this quote is never closed: type \\ before it, " AS_TEXT);
    stops.comma = true;
    return dv_dff_at_stop(scanner, stops) ||
           fail_syntax(
               scanner, scanner->at,
               "there is text after the closing quote: type \\ before each quote, " AS_TEXT);
}

static bool parse_scalar(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                         dv_dff_value *value) {
    if (is_opener(dv_dff_peek(scanner)))
        return fail_syntax(scanner, scanner->at,
                           plain_kind(target.field) == DV_KIND_STRING
                               ? "expected one string, but a bracket makes this a list: " AS_TEXT
                               : "expected one value, but a bracket makes this a list");
    if (target.field && dv_field_role(target.field) == DV_ROLE_VARIANT &&
        !check_depth(scanner, target.depth + 1))
        return false;
    dv_span text = {"", 0};
    if (!scan_text(scanner, stops, &text) || !dv_dff_unescape(scanner->builder, &text))
        return false;
    value->kind = DV_DFF_SCALAR;
    value->text = text.text;
    value->size = text.size;
    return dv_dff_at_stop(scanner, stops) || fail_comma(scanner, target.field, stops);
}

/* Lists. */

static bool parse_items(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                        dv_dff_value *list) {
    list->kind = DV_DFF_LIST;
    target.is_element = true;
    stops.comma = true;
    for (dv_dff_value *last = NULL;; scanner->at++) {
        if (!dv_dff_skip_unset(scanner, stops)) {
            dv_dff_value *item = new_zeroed(scanner, sizeof *item);
            if (!item)
                return false;
            if (!parse_value(scanner, target, stops, item))
                return dv_error_in_element(scanner->builder->error, list->count);
            append(list, &last, item);
        }
        if (dv_dff_peek(scanner) != ',')
            return true;
    }
}

static bool parse_list(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                       dv_dff_value *list) {
    char opener = dv_dff_peek(scanner);
    const char *start = scanner->at;
    if (target.field && dv_dff_has_members(target.field) && opener != '[')
        return fail_syntax(
            scanner, start,
            "a list of messages needs square brackets, as in [id=1; n=2, id=2; n=5]");
    if (!is_opener(opener)) {
        if (stops.comma)
            return fail_syntax(scanner, start,
                               "a list inside a list of messages needs brackets, as in tags=[a,b]");
        target.no_objects = true;
        return parse_items(scanner, target, stops, list);
    }
    if (!target.field && !check_depth(scanner, ++target.depth))
        return false;
    scanner->at++;
    dv_dff_stops inside = {.closer = opener == '[' ? ']' : '}'};
    if (!parse_items(scanner, target, inside, list))
        return false;
    if (dv_dff_peek(scanner) != inside.closer)
        return fail_syntax(scanner, start, "this bracket is never closed");
    scanner->at++;
    return dv_dff_at_stop(scanner, stops) ||
           fail_syntax(scanner, scanner->at,
                       "there is text after the list's closing bracket: if an item starts with a "
                       "bracket, put the item in quotes");
}

/* Objects. */

static bool is_map(const object *parent) {
    return parent->type && parent->type->role == DV_ROLE_MAP_ENTRY;
}

static uint64_t hash_key(const char *key) {
    uint64_t hash = 0;
    for (; *key; key++) {
        hash = (hash + (unsigned char)*key) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29;
    }
    return hash;
}

/* The link that holds the member of `key`, or where it belongs. */
static member **find_link(object *parent, const char *key, uint64_t hash) {
    member **link = &parent->root;
    for (uint64_t bits = hash; *link; bits >>= 1) {
        if ((*link)->hash == hash && strcmp((*link)->value.key, key) == 0)
            break;
        link = &(*link)->branches[bits & 1];
    }
    return link;
}

/* Whether the text starts as "a b".gold= does. If so, moves to the =. */
static bool skip_quoted_dotted_key(dv_dff_scanner *scanner, dv_dff_stops stops) {
    dv_dff_scanner ahead = *scanner;
    dv_span inside = {"", 0};
    if (!dv_dff_is_quote(dv_dff_peek(&ahead)) || !dv_dff_scan_quoted(&ahead, &inside) ||
        dv_dff_peek(&ahead) != '.')
        return false;
    dv_dff_scan_plain(&ahead, stops);
    if (dv_dff_peek(&ahead) != '=')
        return false;
    *scanner = ahead;
    return true;
}

/* Reads a key, and stops at the = or . after it. */
static bool scan_key(dv_dff_scanner *scanner, const object *parent, dv_dff_stops stops,
                     dv_span *key) {
    stops.equals = true;
    stops.dot = parent->type && (!is_map(parent) || dv_dff_has_members(&parent->type->fields[1]));
    bool is_quoted = dv_dff_is_quote(dv_dff_peek(scanner));
    const char *start = scanner->at;
    if (!parent->type && skip_quoted_dotted_key(scanner, stops)) /* without a field it is one key */
        *key = dv_span_trim((dv_span){start, (size_t)(scanner->at - start)});
    else if (!scan_text(scanner, stops, key))
        return false;
    char next = dv_dff_peek(scanner);
    if ((next == '=' || next == '.') && (key->size || is_quoted))
        return dv_dff_unescape(scanner->builder, key);
    if (key->size)
        dv_fail(
            scanner->builder->error, DV_ERROR_SYNTAX, "expected key=value, found %s%s",
            dv_quote(key->text, key->size).text,
            stops.comma
                ? "; a comma starts the next message, so put text that contains a comma in quotes"
                : "");
    else
        dv_fail(scanner->builder->error, DV_ERROR_SYNTAX, "expected key=value, found no key");
    return fail_at(scanner, start);
}

/* Gives the member its field, and the canonical name of its key. An unknown field that the options
 * allow gets neither. */
static bool resolve_key(const dv_builder *builder, const object *parent, dv_span key,
                        dv_dff_value *value) {
    if (parent->type && !is_map(parent)) {
        value->field = dv_message_find_field(parent->type, key.text, key.size);
        value->key = value->field ? value->field->name : NULL;
        return value->field || builder->options->allow_unknown_fields ||
               dv_fail_unknown_field(builder->error, parent->type, key.text, key.size);
    }
    if (memchr(key.text, '\0', key.size))
        return dv_fail(builder->error, DV_ERROR_VALUE, "a key cannot contain a NUL character");
    value->field = parent->type ? &parent->type->fields[1] : NULL;
    value->key = dv_arena_copy_text(builder->arena, key.text, key.size);
    return value->key || dv_arena_fail(builder->arena, builder->error);
}

/* The parent's member of that key: a new one, or the one that an earlier dotted key made. */
static member *add_member(const dv_dff_scanner *scanner, object *parent, const dv_dff_value *named,
                          bool is_dotted) {
    uint64_t hash = hash_key(named->key);
    member *unlinked = NULL;
    member **link = parent->type ? find_link(parent, named->key, hash) : &unlinked;
    if (*link && is_dotted && (*link)->dotted)
        return *link;
    if (*link) {
        if (is_map(parent))
            dv_fail(scanner->builder->error, DV_ERROR_FIELD, "the key %s is given twice",
                    dv_quote(named->key, strlen(named->key)).text);
        else
            dv_fail_repeated_field(scanner->builder->error, named->field);
        fail_at(scanner, named->source);
        return NULL;
    }
    *link = new_zeroed(scanner, sizeof **link);
    if (*link) {
        (*link)->value = *named;
        (*link)->hash = hash;
        append(parent->value, &parent->last, &(*link)->value);
    }
    return *link;
}

static bool open_dotted(const dv_dff_scanner *scanner, const object *parent, member *child) {
    const dv_field *field = child->value.field;
    if (!dv_dff_has_members(field) || field->shape == DV_SHAPE_LIST)
        return fail_syntax(scanner, scanner->at - 1,
                           "a dot can only follow a message or a map, and this field is not one");
    if (!check_depth(scanner, parent->depth + 1))
        return false;
    child->value.kind = DV_DFF_OBJECT;
    child->dotted = new_zeroed(scanner, sizeof *child->dotted);
    if (child->dotted)
        *child->dotted = (object){&child->value, field->message, parent->depth + 1, NULL, NULL};
    return child->dotted != NULL;
}

static bool skip_unknown(dv_dff_scanner *scanner, const object *parent, dv_dff_stops stops) {
    dv_dff_stops key_stops = stops;
    key_stops.equals = true;
    dv_dff_scan_plain(scanner, key_stops);
    if (dv_dff_peek(scanner) != '=')
        return fail_syntax(scanner, scanner->at, "expected key=value, found no =");
    scanner->at++;
    dv_dff_value ignored = {0};
    return parse_value(scanner, (dv_dff_target){.depth = parent->depth}, stops, &ignored);
}

static bool parse_member(dv_dff_scanner *scanner, object *parent, dv_dff_stops stops) {
    dv_dff_value named = {0};
    dv_span key = {"", 0};
    begin_source(scanner, &named);
    if (!scan_key(scanner, parent, stops, &key))
        return false;
    if (!resolve_key(scanner->builder, parent, key, &named))
        return fail_at(scanner, named.source);
    if (!named.key)
        return skip_unknown(scanner, parent, stops);
    bool is_dotted = *scanner->at++ == '.';
    member *child = add_member(scanner, parent, &named, is_dotted);
    if (!child)
        return false;
    dv_dff_target target = {.field = named.field, .depth = parent->depth};
    bool ok = is_dotted ? (child->dotted || open_dotted(scanner, parent, child)) &&
                              parse_member(scanner, child->dotted, stops)
                        : parse_value(scanner, target, stops, &child->value);
    end_source(scanner, &child->value);
    return ok || dv_dff_error_in_member(scanner->builder->error, parent->type, &child->value);
}

static bool parse_members(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                          dv_dff_value *value) {
    if (is_opener(dv_dff_peek(scanner)))
        return fail_syntax(scanner, scanner->at,
                           stops.semicolon ? "a message or map is typed without brackets: type "
                                             "pos.x=1; pos.y=2, or pos=\"x=1; y=2\""
                                           : "a message or map is typed without brackets, and not "
                                             "as JSON: type it like id=1; name=Axe");
    if (stops.semicolon)
        return fail_syntax(
            scanner, scanner->at,
            "a message inside a message is typed as pos.x=1; pos.y=2, or as pos=\"x=1; y=2\"");
    object parent = {value, target.field ? target.field->message : NULL, target.depth, NULL, NULL};
    if (target.field && !check_depth(scanner, ++parent.depth))
        return false;
    value->kind = DV_DFF_OBJECT;
    dv_dff_stops member_stops = stops;
    member_stops.semicolon = true;
    while (!dv_dff_at_stop(scanner, stops)) {
        if (*scanner->at == ';')
            scanner->at++;
        else if (!parse_member(scanner, &parent, member_stops))
            return false;
    }
    return true;
}

/* Quotes only mark where a message ends: its escapes are resolved once, by its scalars. */
static bool parse_object(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                         dv_dff_value *value) {
    dv_dff_scanner after = *scanner;
    dv_span inside = {"", 0};
    if (!dv_dff_is_quote(dv_dff_peek(&after)) || !dv_dff_scan_quoted(&after, &inside) ||
        !dv_dff_at_stop(&after, stops))
        return parse_members(scanner, target, stops, value);
    scanner->at = after.at;
    after.at = inside.text;
    after.end = inside.text + inside.size;
    return parse_members(&after, target, (dv_dff_stops){0}, value);
}

/* Any value. */

static dv_dff_kind guess_kind(dv_dff_scanner ahead, dv_dff_target target, dv_dff_stops stops) {
    if (is_opener(dv_dff_peek(&ahead)))
        return DV_DFF_LIST;
    dv_span head = {"", 0};
    stops.equals = !target.no_objects && !stops.semicolon;
    if (stops.equals && skip_quoted_dotted_key(&ahead, stops))
        return DV_DFF_OBJECT;
    bool is_quoted = dv_dff_is_quote(*ahead.at) && dv_dff_scan_quoted(&ahead, &head);
    /* The = after base64 is its padding, unless a closing quote comes between them. */
    bool is_base64 = !is_quoted && dv_span_starts(dv_dff_scan_plain(&ahead, stops), "b64:");
    if (stops.equals && dv_dff_peek(&ahead) == '=' && !is_base64)
        return DV_DFF_OBJECT;
    stops.equals = false;
    dv_dff_scan_plain(&ahead, stops);
    return dv_dff_at_stop(&ahead, stops) ? DV_DFF_SCALAR : DV_DFF_LIST;
}

static dv_dff_kind due_kind(dv_dff_target target) {
    if (target.field->shape == DV_SHAPE_LIST && !target.is_element)
        return DV_DFF_LIST;
    return dv_dff_has_members(target.field) ? DV_DFF_OBJECT : DV_DFF_SCALAR;
}

/* On success the scanner is at a stop. */
static bool parse_value(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_stops stops,
                        dv_dff_value *value) {
    dv_dff_peek(scanner);
    begin_source(scanner, value);
    value->field = target.field;
    bool ok = true;
    if (!dv_dff_skip_unset(scanner, stops)) {
        dv_dff_kind kind = target.field ? due_kind(target) : guess_kind(*scanner, target, stops);
        if (kind == DV_DFF_LIST)
            ok = parse_list(scanner, target, stops, value);
        else if (kind == DV_DFF_OBJECT)
            ok = parse_object(scanner, target, stops, value);
        else
            ok = parse_scalar(scanner, target, stops, value);
    }
    end_source(scanner, value);
    return ok;
}

bool dv_dff_parse_all(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_value *value) {
    size_t max_row_bytes = scanner->builder->options->max_row_bytes;
    if ((size_t)(scanner->end - scanner->at) > max_row_bytes)
        return dv_fail_row_size(scanner->builder->error, max_row_bytes);
    return parse_value(scanner, target, (dv_dff_stops){0}, value);
}

bool dv_dff_error_in_member(dv_error *error, const dv_message *type, const dv_dff_value *child) {
    if (type && type->role != DV_ROLE_MAP_ENTRY)
        return dv_error_in_field(error, child->key);
    return dv_error_in_entry(error, dv_string_value_schema.fields, dv_string_key(child->key));
}
