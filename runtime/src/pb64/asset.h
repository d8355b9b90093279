/* Finding the base64 in a Unity text asset. */
#ifndef DV_PB64_ASSET_H
#define DV_PB64_ASSET_H

#include "pb64/pb64.h"

/* Part of a file's text that holds base64, and perhaps spaces and line ends. */
typedef struct dv_payload {
    size_t offset;
    size_t size;
    bool has_escapes; /* of a YAML string in double quotes */
} dv_payload;

/* Finds the value of m_Script in UTF-8 text, and checks what surrounds it. */
bool dv_asset_find_script(const char *text, size_t size, dv_payload *script, dv_error *error);

/* Replaces the escapes of a copied payload, without moving what follows them. */
void dv_asset_unescape(char *payload, size_t size);

/* Puts the line that `place` is on in front of an error. Returns false. */
bool dv_error_at_place(dv_error *error, const char *text, const char *place);

#endif
