/* Literals, comments and line breaks. */
#include "plugin/c_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <devian/memory.h>
#include <string_view>

#include "internal_api.h"
#include "support/c_literal.h"

namespace devian {
namespace {

constexpr size_t npos = std::string::npos;
constexpr size_t max_columns = 100;

std::string as_c(void (*append)(dv_buffer *, const char *, size_t), const std::string &text) {
    dv_buffer buffer{};
    append(&buffer, text.data(), text.size());
    std::string code(buffer.data, buffer.size);
    dv_buffer_free(&buffer);
    return code;
}

/* The controls that reorder text on screen, which compilers warn of. */
bool is_bidi_control(std::string_view character) {
    return (character >= "\xE2\x80\xAA" && character <= "\xE2\x80\xAE\xFF") ||
           (character >= "\xE2\x81\xA6" && character <= "\xE2\x81\xA9");
}

bool ends_with(std::string_view text, std::string_view end) {
    return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
    }
    return lines;
}

/* Without blank lines around them, the space after // and the second star of a doc comment. */
std::vector<std::string> comment_lines(std::string_view comment) {
    if (comment.substr(0, 2) == "* " || comment.substr(0, 2) == "*\n")
        comment.remove_prefix(1);
    std::vector<std::string> lines;
    for (const std::string_view line : lines_of(comment)) {
        std::string text = comment_text(std::string(line.substr(line.substr(0, 1) == " " ? 1 : 0)));
        text.erase(text.find_last_not_of(' ') + 1);
        if (!text.empty() || !lines.empty())
            lines.push_back(text);
    }
    while (!lines.empty() && lines.back().empty())
        lines.pop_back();
    return lines;
}

/* Where the literal that opens at `start` closes. */
size_t end_of_literal(const std::string &line, size_t start) {
    size_t at = start + 1;
    while (at < line.size() && line[at] != line[start])
        at += line[at] == '\\' ? size_t{2} : size_t{1};
    return at;
}

struct Break {
    size_t size = npos;        /* of the text before it */
    std::vector<size_t> opens; /* the column after each bracket that is open there */
};

/* The last comma that fits among the least nested; none if the code fits, or has no comma. */
Break find_break(const std::string &line, std::vector<size_t> opens) {
    Break best;
    size_t at = 0;
    for (; at < line.size() && line.compare(at, 3, " /*") != 0; at++) {
        const char c = line[at];
        if (at >= max_columns && best.size != npos)
            return best;
        if (c == '"' || c == '\'')
            at = end_of_literal(line, at);
        else if (c == '(' || c == '{')
            opens.push_back(at + 1);
        else if ((c == ')' || c == '}') && !opens.empty())
            opens.pop_back();
        else if (line.compare(at, 2, ", ") == 0 && line.compare(at, 4, ", /*") != 0 &&
                 (best.size == npos || opens.size() <= best.opens.size()))
            best = {at + 1, opens};
    }
    // A line without a comma can still break after its =, and go on one level deeper.
    if (const size_t equals = line.find(" = ");
        best.size == npos && equals != npos && equals < line.find_first_of("\"'"))
        best = {equals + 2, {line.find_first_not_of(' ') + 4}};
    return at > max_columns ? best : Break{};
}

void append_wrapped(std::string &out, std::string_view rest) {
    const size_t indent = rest.find_first_not_of(' ');
    std::vector<size_t> opens;
    std::string margin;
    for (;;) {
        // A window, so that a list of any length costs linear time. No literal is longer.
        constexpr size_t window = 8192;
        const Break cut = find_break(margin + std::string(rest.substr(0, window)), opens);
        const size_t size = cut.size == npos ? rest.size() : cut.size - margin.size();
        out.append(margin).append(rest.substr(0, size)) += '\n';
        if (cut.size == npos)
            return;
        rest.remove_prefix(size + 1);
        opens = cut.opens;
        constexpr size_t deepest = 64;
        const size_t column = opens.empty() ? indent : opens.back();
        margin.assign(column > deepest ? indent + 8 : column, ' ');
    }
}

} // namespace

std::string kind_name(dv_kind kind) {
    constexpr const char *names[] = {"INT32", "UINT32", "INT64",  "UINT64", "FLOAT",  "DOUBLE",
                                     "BOOL",  "ENUM",   "STRING", "BYTES",  "MESSAGE"};
    return names[kind];
}

std::string shape_name(dv_shape shape) {
    constexpr const char *names[] = {"SINGLE", "ONEOF", "LIST", "MAP"};
    return names[shape];
}

std::string integer_literal(dv_kind kind, int64_t value) {
    // C has no negative literals, and the least value's magnitude does not fit its type.
    if ((kind == DV_KIND_INT32 && value == INT32_MIN) ||
        (kind == DV_KIND_INT64 && value == INT64_MIN))
        return fill_variant("least", kind_name(kind));
    const std::string digits = kind == DV_KIND_UINT64 ? std::to_string(static_cast<uint64_t>(value))
                                                      : std::to_string(value);
    return fill_variant("integer", kind_name(kind), {{"digits", digits}});
}

std::string real_literal(dv_kind kind, double value) {
    if (std::isnan(value))
        return fill("nan");
    if (std::isinf(value))
        return fill("infinity", {{"sign", value < 0 ? "-" : ""}});
    char room[32];
    char *end = kind == DV_KIND_FLOAT
                    ? std::to_chars(room, std::end(room), static_cast<float>(value)).ptr
                    : std::to_chars(room, std::end(room), value).ptr;
    std::string digits(room, end);
    if (digits.find_first_of(".e") == npos)
        digits += ".0";
    return fill_variant("real", kind_name(kind), {{"digits", digits}});
}

std::string string_literal(const std::string &text) {
    return as_c(append_c_literal, text);
}

std::string array_initializer(const std::string &text) {
    return as_c(append_c_array, text);
}

std::string unset_string(const Field &field) {
    return field.c_default.empty() ? fill("unset_string") : field.c_default;
}

std::string comment_text(const std::string &text) {
    std::string safe;
    for (size_t at = 0; at < text.size();) {
        const size_t size = dv_utf8_length(&text[at], text.size() - at);
        std::string character = size == 0 ? "?" : text.substr(at, size);
        at += character.size();
        if (character < " " || character == "\x7F" || is_bidi_control(character))
            character = " ";
        // These would close the comment, open another, or make the trigraph for a backslash.
        if ((character == "/" && (ends_with(safe, "*") || ends_with(safe, "??"))) ||
            (character == "*" && ends_with(safe, "/")))
            safe += ' ';
        safe += character;
    }
    return safe;
}

void add_comment(Variables &vars, const Declaration &declaration, size_t depth) {
    constexpr size_t longest_remark = 56;
    const std::vector<std::string> lines = comment_lines(declaration.comment);
    const std::string indent(4 * depth, ' ');
    if (lines.size() == 1) {
        const std::string comment = fill("comment", {{"text", lines[0]}});
        if (depth > 0 && lines[0].size() <= longest_remark)
            vars["remark"] = comment;
        else
            vars["comment"] = indent + comment + "\n";
    } else if (!lines.empty()) {
        std::string rest;
        for (size_t i = 1; i < lines.size(); i++)
            rest += fill("comment_line", {{"indent", indent}, {"text", lines[i]}});
        vars["comment"] =
            fill("comment_block", {{"indent", indent}, {"first", lines[0]}, {"rest", rest}});
    }
}

void append_item(std::string &list, const std::string &item) {
    list += list.empty() ? item : ", " + item;
}

std::string wrap_lines(const std::string &code) {
    std::string out;
    for (const std::string_view line : lines_of(code)) {
        const std::string_view text =
            line.substr(std::min(line.find_first_not_of(' '), line.size()));
        const bool is_comment = text.substr(0, 2) == "/*" || text.substr(0, 2) == "* ";
        if (line.size() <= max_columns || is_comment || text[0] == '#' || line.back() == '\\')
            out.append(line) += '\n';
        else
            append_wrapped(out, line);
    }
    return out;
}

} // namespace devian
