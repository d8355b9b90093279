/* Cuts the embedded templates into snippets, and fills a snippet's variables. */
#include "plugin/template.h"

#include "schema/embedded.h"

#include <algorithm>
#include <string_view>
#include <vector>

namespace devian {
namespace {

struct Part {
    std::string text;
    std::vector<std::string> vars;
    bool optional = false;
};

using Snippet = std::vector<Part>;

void add_part(Snippet &snippet, std::string_view text, bool optional) {
    Part part = {std::string(text), {}, optional};
    for (size_t open = text.find('$'); open != std::string_view::npos;) {
        const size_t close = text.find('$', open + 1);
        part.vars.emplace_back(text.substr(open + 1, close - open - 1));
        open = text.find('$', close + 1);
    }
    snippet.push_back(part);
}

void add_line(Snippet &snippet, std::string_view line, const std::string &line_end) {
    constexpr size_t npos = std::string_view::npos;
    if (!line.empty() && line[0] == '$' && line.find('$', 1) == line.size() - 1)
        return add_part(snippet, line, false);
    if (line.substr(0, 2) == "[[" && line.find("]]") == line.size() - 2)
        return add_part(snippet, std::string(line.substr(2, line.size() - 4)) + line_end, true);
    for (size_t open = line.find("[["); open != npos; open = line.find("[[")) {
        const size_t close = line.find("]]", open);
        add_part(snippet, line.substr(0, open), false);
        add_part(snippet, line.substr(open + 2, close - open - 2), true);
        line.remove_prefix(close + 2);
    }
    add_part(snippet, std::string(line) + line_end, false);
}

void add_file(std::map<std::string, Snippet> &snippets, std::string_view rest) {
    Snippet *snippet = nullptr;
    std::string blank_lines;
    while (!rest.empty()) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        if (line.empty()) {
            blank_lines += '\n';
            continue;
        }
        if (line.substr(0, 3) == "@@ ") {
            const size_t equals = line.find(" = ");
            snippet = &snippets[std::string(line.substr(0, equals).substr(3))];
            if (equals != std::string_view::npos)
                add_line(*snippet, line.substr(equals + 3), "");
        } else if (snippet && line.substr(0, 3) != "@@#") {
            add_part(*snippet, blank_lines, false);
            add_line(*snippet, line, "\n");
        }
        blank_lines.clear();
    }
}

const std::map<std::string, Snippet> &all_snippets() {
    static const auto all = [] {
        std::map<std::string, Snippet> snippets;
        for (const dv_schema_text *file = dv_embedded_templates; file->name; file++)
            add_file(snippets, {file->text, file->size});
        return snippets;
    }();
    return all;
}

/* Replaces each $name$ by its value, and $$ by a dollar sign. Not with protobuf's Printer, whose
 * releases differ in how they treat spaces. */
std::string substitute(std::string_view text, const Variables &vars) {
    std::string filled;
    for (size_t open = text.find('$'); open != std::string_view::npos; open = text.find('$')) {
        const size_t close = text.find('$', open + 1);
        const std::string name(text.substr(open + 1, close - open - 1));
        filled += text.substr(0, open);
        filled += name.empty() ? "$" : vars.at(name);
        text.remove_prefix(close + 1);
    }
    return filled += text;
}

} // namespace

std::string fill(const std::string &snippet, Variables vars) {
    std::string text;
    for (const Part &part : all_snippets().at(snippet)) {
        bool complete = true;
        for (const std::string &variable : part.vars)
            complete &= !vars[variable].empty();
        if (complete || !part.optional)
            text += part.text;
    }
    return substitute(text, vars);
}

std::string fill_variant(const std::string &snippet, const std::string &variant, Variables vars) {
    const std::string special = snippet + "." + variant;
    return fill(has_snippet(special) ? special : snippet, std::move(vars));
}

bool has_snippet(const std::string &snippet) {
    return all_snippets().count(snippet) != 0;
}

} // namespace devian
