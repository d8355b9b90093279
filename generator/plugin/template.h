/* Fills the pieces in templates/; its README.md has their syntax. */
#ifndef DV_PLUGIN_TEMPLATE_H
#define DV_PLUGIN_TEMPLATE_H

#include <map>
#include <string>

namespace devian {

/* A hole without a value is empty. Values are never read as template text. */
using Holes = std::map<std::string, std::string>;

std::string fill(const std::string &piece, Holes holes = {});

/* Fills the piece "<piece>.<variant>" if there is one, else "<piece>". */
std::string fill_variant(const std::string &piece, const std::string &variant, Holes holes = {});

bool has_piece(const std::string &piece);

} // namespace devian

#endif
