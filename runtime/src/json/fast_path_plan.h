/* What the fast path learns while it reads: which names stand for which field or enum value,
 * and which key tends to come next. The schema's own look-ups teach it each name once. */
#ifndef DV_JSON_FAST_PATH_PLAN_H
#define DV_JSON_FAST_PATH_PLAN_H

#include "base/simd.h"
#include "json/fast_path.h"
#include "json/form.h"

/* A message of more fields is left to the reader of record. */
#define DV_FAST_PATH_MAX_FIELDS 1024U

/* One name of a key or of an enum value, as the text has it. */
typedef struct dv_fast_path_name {
    uint64_t head[2]; /* the first 16 bytes, padded with zeros */
    size_t size;
    const char *text; /* NULL in an empty slot */
    union {
        struct dv_fast_path_key *key;
        int32_t number;
    } means;
} dv_fast_path_name;

typedef struct dv_fast_path_names {
    dv_fast_path_name *slots;
    size_t mask;
    size_t count;
} dv_fast_path_names;

/* How to read one value. */
typedef struct dv_fast_path_value {
    dv_form form;
    const dv_field *field;
    struct dv_fast_path_plan *plan; /* of a message or an enum, once one has been met */
} dv_fast_path_value;

/* One name of a field's key. */
typedef struct dv_fast_path_key {
    char text[2 * DV_VECTOR_BYTES]; /* "name": */
    char mask[2 * DV_VECTOR_BYTES];
    size_t size;
    struct dv_fast_path_key *next; /* the key that came after it last time */
    uint32_t offset;
    uint32_t presence_offset; /* the slot itself, where there is no presence to store */
    uint32_t presence;
    uint32_t seen_word; /* the members of a oneof share a bit */
    uint64_t seen_bit;
    dv_fast_path_value value;
    dv_fast_path_value element; /* of a list, or a map's value */
} dv_fast_path_key;

/* For a message or an enum. */
typedef struct dv_fast_path_plan {
    dv_fast_path_names names;
    dv_fast_path_key *first;
    const void *defaults;
    size_t message_size;
    size_t seen_words;
    const void *type;
    struct dv_fast_path_plan *next;
    dv_fast_path_key no_key;     /* matches no text */
    dv_fast_path_key *guesses[]; /* of a message: the last key met for each dv_fast_path_guess */
} dv_fast_path_plan;

#define DV_FAST_PATH_GUESSES 256U

/* A hash of the first four bytes of the key whose quote is at `at`. It is ready long before the
 * key's end is found, which counts when keys come in no order and the CPU must wait for each. */
static DV_ALWAYS_INLINE size_t dv_fast_path_guess(const char *at) {
    return (uint32_t)((uint32_t)dv_load_word(at + 1) * UINT32_C(0x9E3779B1)) >> 24;
}

/* The plan of a message, or else of an enum. NULL to decline. */
dv_fast_path_plan *dv_fast_path_plan_for(dv_fast_path *fast_path, const dv_message *message,
                                         const dv_enum *names);

/* Teaches the plan that `written` is `name` once its escapes are read. NULL to decline. */
const dv_fast_path_name *dv_fast_path_learn(dv_fast_path *fast_path, dv_fast_path_plan *plan,
                                            dv_fast_path_name written, const char *name);

/* Passes over the value of an unknown key, in which `depth` objects and arrays may open. Returns
 * the position after it; or NULL to decline, as for all that the reader of record refuses. */
const char *dv_fast_path_skip(const dv_fast_path *fast_path, const char *at, unsigned depth);

/* Reads 16 bytes at least. */
static DV_ALWAYS_INLINE dv_fast_path_name dv_fast_path_name_of(const char *text, size_t size) {
    static const unsigned char window[2 * DV_VECTOR_BYTES] = {
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
    const unsigned char *mask = window + (size < DV_VECTOR_BYTES ? DV_VECTOR_BYTES - size : 0);
    return (dv_fast_path_name){
        {dv_load_word(text) & dv_load_word(mask), dv_load_word(text + 8) & dv_load_word(mask + 8)},
        size,
        text,
        {NULL}};
}

/* The slot that holds `wanted`, or the empty one where it belongs. */
static DV_ALWAYS_INLINE dv_fast_path_name *dv_fast_path_names_slot(const dv_fast_path_names *known,
                                                                   dv_fast_path_name wanted) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = (wanted.head[0] + wanted.head[1] * odd) * odd;
    for (size_t at = DV_VECTOR_BYTES; at < wanted.size; at += 8) {
        size_t start = at + 8 < wanted.size ? at : wanted.size - 8;
        hash = (hash ^ (hash >> 32) ^ dv_load_word(wanted.text + start)) * odd;
    }
    for (size_t at = (size_t)((hash >> 32) * (known->mask + 1) >> 32);;
         at = (at + 1) & known->mask) {
        dv_fast_path_name *slot = &known->slots[at];
        uint64_t differences = (slot->head[0] ^ wanted.head[0]) | (slot->head[1] ^ wanted.head[1]) |
                               (slot->size ^ wanted.size);
        if (DV_LIKELY(differences == 0) &&
            (wanted.size <= DV_VECTOR_BYTES || memcmp(slot->text, wanted.text, slot->size) == 0))
            return slot;
        if (!slot->text)
            return slot;
    }
}

#endif
