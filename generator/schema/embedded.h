/* Files that the build compiles into the program; see embed.cmake. */
#ifndef DV_SCHEMA_EMBEDDED_H
#define DV_SCHEMA_EMBEDDED_H

#include "schema/schema_set.h"

DV_BEGIN_DECLS

/* Each list ends with an entry whose name is NULL. */
extern const dv_schema_text dv_embedded_protos[];
extern const dv_schema_text dv_embedded_names[];      /* reserved names, then platform macros */
extern const dv_schema_text dv_embedded_templates[];  /* only in the plugin */
extern const dv_schema_text dv_embedded_code_pages[]; /* only in the sheet readers */

DV_END_DECLS

#endif
