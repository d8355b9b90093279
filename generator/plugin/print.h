/* The two files of a domain. */
#ifndef DV_PLUGIN_PRINT_H
#define DV_PLUGIN_PRINT_H

#include "plugin/c_text.h"

namespace devian {

std::string print_header(const Model &model, const Domain &domain);
std::string print_source(const Domain &domain);

/* The variables that every snippet about a domain, a table or a field may use. */
Variables variables_of(const Domain &domain);
Variables variables_of(const Table &table);
Variables variables_of(const Domain &domain, const StringTable &table);
Variables variables_of(const Message &message, const Field &field);

/* A key of `field`'s type: as a parameter, and as the snippet "key" or "get" takes it. */
std::string key_parameter(const Field &field, const std::string &name);
std::string use_key(const std::string &snippet, const Field &field, const std::string &value);

/* A table's sorted look-ups: their functions, and their members of its dv_table_schema. */
std::string print_sorted_functions(const Table &table);
std::string print_sorted_schema(const Table &table);

} // namespace devian

#endif
