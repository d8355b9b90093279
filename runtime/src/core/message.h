/* Moved: include internal_api.h. */
#include "internal_api.h"
