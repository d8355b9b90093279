/* The runtime's internal interface: the one private header that generator/ includes. It is not
 * installed, and may change in any release. */
#ifndef DV_INTERNAL_API_H
#define DV_INTERNAL_API_H

#include <devian/devian.h>

DV_BEGIN_DECLS
#include "text/clock.h"
#include "text/unicode.h"
DV_END_DECLS

#ifndef __cplusplus
#include "base/error.h"
#include "base/os.h"
#include "dff/dff.h"
#include "dff/tree.h"
#include "dialect/dialects.h"
#include "io/load.h"
#include "io/save.h"
#include "message/rules.h"
#include "message/scalar.h"
#include "pb64/pb64.h"
#include "table/store.h"
#include "json/writer.h"
#endif

#endif
