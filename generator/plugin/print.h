/* The two files of a domain. */
#ifndef DV_PLUGIN_PRINT_H
#define DV_PLUGIN_PRINT_H

#include "c_text.h"

namespace devian {

std::string print_header(const Model &model, const Domain &domain);
std::string print_source(const Domain &domain);

/* The holes that every piece about a domain, a table or a field may use. */
Holes holes_of(const Domain &domain);
Holes holes_of(const Table &table);
Holes holes_of(const Message &message, const Field &field);

} // namespace devian

#endif
