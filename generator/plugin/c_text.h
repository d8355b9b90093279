/* Values and users' text as C source, in which text stays text. */
#ifndef DV_PLUGIN_C_TEXT_H
#define DV_PLUGIN_C_TEXT_H

#include "plugin/template.h"
#include "schema/model.h"

namespace devian {

/* The ends of the runtime's constants, as INT32 of DV_KIND_INT32. Snippets vary by these too. */
std::string kind_name(dv_kind kind);
std::string shape_name(dv_shape shape);

std::string integer_literal(dv_kind kind, int64_t value);
std::string real_literal(dv_kind kind, double value);
std::string string_literal(const std::string &text);

/* Initializes a char array, also one that is too long for a string literal. */
std::string array_initializer(const std::string &text);

/* The array that the string field points at while it is unset. */
std::string unset_string(const Field &field);

/* One line that is safe within a comment. */
std::string comment_text(const std::string &text);

/* Sets the variable `comment` to lines that go above a declaration or, for a member's short
 * comment, the variable `remark` to one that goes after it. */
void add_comment(Variables &vars, const Declaration &declaration, size_t depth);

/* Adds an item to a comma-separated list. */
void append_item(std::string &list, const std::string &item);

/* Breaks lines of over 100 columns after commas, aligned with the bracket that is open there. */
std::string wrap_lines(const std::string &code);

} // namespace devian

#endif
