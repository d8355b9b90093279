/* Cuts the embedded templates into pieces, and prints a piece with protobuf's Printer. */
#include "template.h"

#include "embedded.h"

#include <google/protobuf/io/printer.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>

#include <algorithm>
#include <string_view>
#include <vector>

namespace devian {
namespace {

struct Part {
    std::string text;
    std::vector<std::string> holes;
    bool optional = false;
};

using Piece = std::vector<Part>;

void add_part(Piece &piece, std::string_view text, bool optional) {
    Part part = {std::string(text), {}, optional};
    for (size_t open = text.find('$'); open != std::string_view::npos;) {
        const size_t close = text.find('$', open + 1);
        part.holes.emplace_back(text.substr(open + 1, close - open - 1));
        open = text.find('$', close + 1);
    }
    piece.push_back(part);
}

void add_line(Piece &piece, std::string_view line, const std::string &line_end) {
    constexpr size_t npos = std::string_view::npos;
    if (!line.empty() && line[0] == '$' && line.find('$', 1) == line.size() - 1)
        return add_part(piece, line, false);
    if (line.substr(0, 2) == "[[" && line.find("]]") == line.size() - 2)
        return add_part(piece, std::string(line.substr(2, line.size() - 4)) + line_end, true);
    for (size_t open = line.find("[["); open != npos; open = line.find("[[")) {
        const size_t close = line.find("]]", open);
        add_part(piece, line.substr(0, open), false);
        add_part(piece, line.substr(open + 2, close - open - 2), true);
        line.remove_prefix(close + 2);
    }
    add_part(piece, std::string(line) + line_end, false);
}

void add_file(std::map<std::string, Piece> &pieces, std::string_view rest) {
    Piece *piece = nullptr;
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
            piece = &pieces[std::string(line.substr(0, equals).substr(3))];
            if (equals != std::string_view::npos)
                add_line(*piece, line.substr(equals + 3), "");
        } else if (piece && line.substr(0, 3) != "@@#") {
            add_part(*piece, blank_lines, false);
            add_line(*piece, line, "\n");
        }
        blank_lines.clear();
    }
}

const std::map<std::string, Piece> &all_pieces() {
    static const auto all = [] {
        std::map<std::string, Piece> pieces;
        for (const dv_schema_text *file = dv_embedded_templates; file->name; file++)
            add_file(pieces, {file->text, file->size});
        return pieces;
    }();
    return all;
}

} // namespace

std::string fill(const std::string &piece, Holes holes) {
    std::string text;
    for (const Part &part : all_pieces().at(piece)) {
        bool complete = true;
        for (const std::string &hole : part.holes)
            complete &= !holes[hole].empty();
        if (complete || !part.optional)
            text += part.text;
    }
    std::string filled;
    {
        google::protobuf::io::StringOutputStream stream(&filled);
        google::protobuf::io::Printer(&stream, '$').Print(holes, text.c_str());
    }
    return filled;
}

std::string fill_variant(const std::string &piece, const std::string &variant, Holes holes) {
    const std::string special = piece + "." + variant;
    return fill(has_piece(special) ? special : piece, std::move(holes));
}

bool has_piece(const std::string &piece) {
    return all_pieces().count(piece) != 0;
}

} // namespace devian
