/* The dialects, as the reader and the writer of JSON take them. */
#ifndef DV_DIALECT_MAPPINGS_H
#define DV_DIALECT_MAPPINGS_H

#include "json/reader.h"

extern const dv_mapping dv_baboon_mapping;
extern const dv_mapping dv_baboon_wrapped_mapping;
extern const dv_mapping dv_baboon_hex_mapping;
extern const dv_mapping dv_baboon_wrapped_hex_mapping;
extern const dv_mapping dv_hyve_mapping;
extern const dv_mapping dv_protojson_mapping;

/* The mapping that `options` choose, which is NULL for Devian's own. Fails on an unknown choice. */
bool dv_chosen_mapping(const dv_options *options, const dv_mapping **mapping, dv_error *error);

/* For a dialect that ignores unknown keys, one that refuses them; else NULL. Accepts NULL. */
const dv_mapping *dv_strict_mapping(const dv_mapping *mapping);

#endif
