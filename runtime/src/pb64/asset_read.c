/* Finds m_Script in a Unity text asset: the little of YAML that Unity and YAML libraries write. */
#include "base/error.h"
#include "pb64/asset.h"
#include "text/ascii.h"

typedef struct line {
    const char *start;
    const char *content; /* after the indentation */
    const char *stop;    /* before trailing spaces and the line end */
    const char *next;
} line;

typedef struct asset {
    const char *text;
    const char *end;
    char line_end; /* \n, or \r in a file that has only those */
    size_t indent; /* of m_Script */
    dv_error *error;
} asset;

static line read_line(const asset *file, const char *start) {
    const char *end = file->end;
    const char *newline = memchr(start, file->line_end, (size_t)(end - start));
    line result = {start, NULL, newline ? newline : end, newline ? newline + 1 : end};
    result.content = dv_skip_spaces(start, result.stop);
    while (result.stop > result.content && dv_is_space(result.stop[-1]))
        result.stop--;
    return result;
}

static size_t indent_of(const line *current) {
    return (size_t)(current->content - current->start);
}

static bool is_blank(const line *current) {
    return current->content == current->stop;
}

static bool starts_with(const char *at, const char *end, const char *prefix) {
    return (size_t)(end - at) >= strlen(prefix) && memcmp(at, prefix, strlen(prefix)) == 0;
}

static bool line_starts_with(const line *current, const char *prefix) {
    return starts_with(current->content, current->stop, prefix);
}

static bool is_blank_or_comment(const char *at, const char *stop) {
    at = dv_skip_spaces(at, stop);
    return at == stop || *at == '#';
}

bool dv_looks_like_asset(const char *text, size_t size) {
    static const char openings[][12] = {"%YAML", "%TAG", "---", "TextAsset:"};
    if (size == 0)
        return false;
    const char *start = dv_skip_spaces(text, text + size);
    for (size_t i = 0; i < DV_COUNT(openings); i++) {
        if (starts_with(start, text + size, openings[i]))
            return true;
    }
    return false;
}

bool dv_error_at_place(dv_error *error, const char *text, const char *place) {
    size_t number = 1;
    for (; text < place; text++)
        number += *text == '\n';
    return dv_error_at(error, "line", number);
}

static bool fail_at(const asset *file, const char *place, const char *reason) {
    dv_fail(file->error, DV_ERROR_FORMAT, "%s", reason);
    return dv_error_at_place(file->error, file->text, place);
}

static bool fail_trailing(const asset *file, const char *at, const char *stop) {
    dv_fail(file->error, DV_ERROR_FORMAT, "unexpected text after m_Script: %s",
            dv_quote(at, (size_t)(stop - at)).text);
    return dv_error_at_place(file->error, file->text, at);
}

static bool find_key(const asset *file, line *found) {
    bool is_text_asset = false;
    for (const char *at = file->text; at < file->end; at = found->next) {
        *found = read_line(file, at);
        if (line_starts_with(found, "<<<<<<<"))
            return fail_at(file, at, "the asset has an unresolved merge conflict");
        if (is_text_asset && line_starts_with(found, "m_Script:"))
            return true;
        is_text_asset |= line_starts_with(found, "TextAsset:");
    }
    return dv_fail(file->error, DV_ERROR_FORMAT,
                   is_text_asset ? "the asset has no m_Script"
                                 : "not a Unity TextAsset: expected \"TextAsset:\" and m_Script");
}

/* The end of the lines from `at` that belong to the key before them. */
static const char *skip_indented(const asset *file, const char *at) {
    while (at < file->end) {
        line current = read_line(file, at);
        if (!is_blank(&current) && indent_of(&current) <= file->indent)
            break;
        at = current.next;
    }
    return at;
}

/* Some versions of Unity write other keys after m_Script. Nothing else may follow it. */
static bool check_rest(const asset *file, const char *at) {
    while (at < file->end) {
        line current = read_line(file, at);
        size_t size = (size_t)(current.stop - current.content);
        bool is_other_key =
            indent_of(&current) == file->indent && line_starts_with(&current, "m_") &&
            !line_starts_with(&current, "m_Script:") && memchr(current.content, ':', size);
        bool is_document_end = size == 3 && line_starts_with(&current, "...");
        if (!is_other_key && !is_document_end &&
            !is_blank_or_comment(current.content, current.stop))
            return fail_trailing(file, current.content, current.stop);
        at = is_other_key ? skip_indented(file, current.next) : current.next;
    }
    return true;
}

static dv_payload payload_between(const asset *file, const char *start, const char *stop) {
    return (dv_payload){(size_t)(start - file->text), (size_t)(stop - start), false};
}

static bool read_quoted(const asset *file, const char *quote, dv_payload *script) {
    const char *start = quote + 1;
    const char *stop = memchr(start, *quote, (size_t)(file->end - start));
    if (!stop)
        return fail_at(file, quote, "m_Script is cut off: its closing quote is missing");
    *script = payload_between(file, start, stop);
    script->has_escapes = *quote == '"' && memchr(start, '\\', script->size);
    line rest = read_line(file, stop + 1);
    if (!is_blank_or_comment(rest.content, rest.stop))
        return fail_trailing(file, rest.content, rest.stop);
    return check_rest(file, rest.next);
}

/* A | or > block. How it folds and chomps changes only spaces. */
static bool read_block(const asset *file, const char *marker, dv_payload *script) {
    line header = read_line(file, marker);
    const char *at = marker + 1;
    while (at < header.stop && (*at == '+' || *at == '-' || (*at >= '1' && *at <= '9')))
        at++;
    if (!is_blank_or_comment(at, header.stop))
        return fail_at(file, marker, "the text of a block in m_Script must start on the next line");
    const char *stop = skip_indented(file, header.next);
    if (dv_skip_spaces(header.next, stop) == stop)
        return fail_at(file, marker, "m_Script is cut off: its block is empty");
    *script = payload_between(file, header.next, stop);
    return check_rest(file, stop);
}

bool dv_asset_find_script(const char *text, size_t size, dv_payload *script, dv_error *error) {
    asset file = {text, text + size, memchr(text, '\n', size) ? '\n' : '\r', 0, error};
    line key = {text, text, text, text};
    if (dv_skip_spaces(text, file.end) == file.end)
        return dv_fail(error, DV_ERROR_FORMAT, "the asset is empty; expected a Unity TextAsset");
    if (!find_key(&file, &key))
        return false;
    file.indent = indent_of(&key);
    const char *stop = skip_indented(&file, key.next);
    const char *value = dv_skip_spaces(key.content + strlen("m_Script:"), stop);
    if (value == stop) {
        /* An empty table has a whole line, and nothing indented below it. */
        if (stop[-1] != file.line_end)
            return fail_at(&file, key.start, "m_Script is cut off: the file ends before its value");
    } else if (*value == '"' || *value == '\'') {
        return read_quoted(&file, value, script);
    } else if (*value == '|' || *value == '>') {
        return read_block(&file, value, script);
    }
    *script = payload_between(&file, value, stop);
    return check_rest(&file, stop);
}

void dv_asset_unescape(char *payload, size_t size) {
    for (size_t i = 0; i + 1 < size; i++) {
        if (payload[i] != '\\')
            continue;
        char escaped = payload[i + 1];
        if (escaped == 'n' || escaped == 'r' || escaped == 't')
            payload[i + 1] = ' ';
        if (escaped == '/' || dv_is_space(payload[i + 1]))
            payload[i] = ' ';
    }
}
