/* The names of languages, which are also names of folders. */
#ifndef DV_TEXT_LANGUAGE_NAME_H
#define DV_TEXT_LANGUAGE_NAME_H

#include <devian/error.h>
#include <stdbool.h>

/* Refuses a name that is not one plain folder name on every system: DV_ERROR_ARGUMENT. */
bool dv_check_language_name(const char *name, dv_error *error);

/* Whether Windows takes the name as a device, as it does also before spaces and an ending. */
bool dv_is_device_name(const char *name);

#endif
