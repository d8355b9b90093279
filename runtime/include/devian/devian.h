/* The runtime, as generated code uses it. devian/dff.h and devian/dialect.h are included apart. */
#ifndef DEVIAN_DEVIAN_H
#define DEVIAN_DEVIAN_H

#include "domain.h"
#include "stream.h"
#include "table.h"
#include "types.h"

#endif
