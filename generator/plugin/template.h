/* Fills the snippets in templates/; its README.md has their syntax. */
#ifndef DV_PLUGIN_TEMPLATE_H
#define DV_PLUGIN_TEMPLATE_H

#include <map>
#include <string>

namespace devian {

/* A variable without a value is empty. Values are never read as template text. */
using Variables = std::map<std::string, std::string>;

std::string fill(const std::string &snippet, Variables vars = {});

/* Fills the snippet "<snippet>.<variant>" if there is one, else "<snippet>". */
std::string fill_variant(const std::string &snippet, const std::string &variant,
                         Variables vars = {});

bool has_snippet(const std::string &snippet);

} // namespace devian

#endif
