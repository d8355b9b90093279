/* Passing over a JSON value without keeping it. Each function takes the position of a value and
 * returns the position after it, or NULL to decline. */
#include "json/fast_path_plan.h"
#include "json/fast_path_scalars.h"

static DV_ALWAYS_INLINE const char *skip_string(const dv_fast_path *fast_path, const char *at) {
    for (at = dv_fast_path_plain_run(at + 1); DV_UNLIKELY(*at != '"');
         at = dv_fast_path_plain_run(at)) {
        uint32_t code_point;
        if (!(at = dv_fast_path_escape(fast_path, at, &code_point)))
            return NULL;
    }
    return at + 1;
}

static DV_ALWAYS_INLINE const char *skip_number(const dv_fast_path *fast_path, const char *at) {
    uint64_t value;
    unsigned count = dv_fast_path_digits(at, &value);
    bool is_short_integer = count - 1 < 7 && (unsigned)(*at == '0') * count <= 1;
    if (DV_LIKELY(is_short_integer && at[count] != '.' && (at[count] | ' ') != 'e'))
        return at + count;
    size_t size = dv_json_number_length(at, fast_path->end);
    return size ? at + size : NULL;
}

static const char *skip_items(const dv_fast_path *fast_path, const char *at, unsigned depth);

static DV_ALWAYS_INLINE const char *skip_value(const dv_fast_path *fast_path, const char *at,
                                               unsigned depth) {
    protobuf_c_boolean truth;
    if (*at == '"')
        return skip_string(fast_path, at);
    if (*at <= '9')
        return skip_number(fast_path, at);
    if (*at == '{' || *at == '[')
        return depth ? skip_items(fast_path, at, depth - 1) : NULL;
    if (*at == 'n')
        return memcmp(at, "null", strlen("null")) == 0 ? at + strlen("null") : NULL;
    return dv_fast_path_bool(at, &truth);
}

/* An object or an array. */
static const char *skip_items(const dv_fast_path *fast_path, const char *at, unsigned depth) {
    const char close = *at == '{' ? '}' : ']';
    at = dv_fast_path_spaces(at + 1);
    if (*at == close)
        return at + 1;
    for (;; at = dv_fast_path_spaces(at + 1)) {
        if (close == '}') {
            if (*at != '"' || !(at = skip_string(fast_path, at)) ||
                *(at = dv_fast_path_spaces(at)) != ':')
                return NULL;
            at = dv_fast_path_spaces(at + 1);
        }
        if (!(at = skip_value(fast_path, at, depth)))
            return NULL;
        if (*(at = dv_fast_path_spaces(at)) != ',')
            return *at == close ? at + 1 : NULL;
    }
}

const char *dv_fast_path_skip(const dv_fast_path *fast_path, const char *at, unsigned depth) {
    return skip_value(fast_path, at, depth);
}
