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
Variables variables_of(const Message &message, const Field &field);

} // namespace devian

#endif
