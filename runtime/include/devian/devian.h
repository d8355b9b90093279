/* The runtime, as generated code uses it. Include devian/dff.h and devian/dialect.h yourself. */
#ifndef DEVIAN_DEVIAN_H
#define DEVIAN_DEVIAN_H

#include "domain.h"
#include "stream.h"
#include "string_table.h"
#include "table.h"
#include "types.h"

#endif
