/* An audience is who gets an export or generated code, such as client or server. */
#ifndef DV_SCHEMA_AUDIENCE_H
#define DV_SCHEMA_AUDIENCE_H

#include <devian/api.h>
#include <stdbool.h>

DV_BEGIN_DECLS

/* NULL if `text` can name an audience; else what is wrong with it. */
const char *dv_check_audience(const char *text);

/* `only` is NULL where the option is not given. A NULL audience gets everything. */
bool dv_audience_gets(const char *audience, const char *only);

/* Whether two names differ as if one were misspelt. client1 and client2 do not. */
bool dv_audience_is_typo(const char *audience, const char *only);

DV_END_DECLS

#endif
