/* Copies the values of our options from libprotobuf's messages into the model. */
#ifndef DV_SCHEMA_READ_OPTIONS_H
#define DV_SCHEMA_READ_OPTIONS_H

#include "schema/descriptors.h"

namespace devian {

/* The declaration must have its name and place, for errors. */
void read_options(Model &model, Field &field, const Message &owner, const Options &options);
void read_options(Model &model, EnumValue &value, const Options &options);
void read_options(Model &model, Table &table, const Options &options);
void read_options(Model &model, File &file, const Options &options);

} // namespace devian

#endif
