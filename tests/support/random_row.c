/* Random rows of any schema, rich in the values that formats get wrong. No expression draws two
 * numbers, since compilers would order them differently. */
#include "message/message.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

/* Below this, only what is required is set. */
#define DEEPEST 5
#define SERIAL_BITS 20

typedef union block {
    union block *next;
    max_align_t alignment;
} block;

static void *take(row_maker *maker, size_t size) {
    block *added = calloc(1, sizeof *added + size);
    if (!added)
        abort();
    added->next = maker->blocks;
    maker->blocks = added;
    return added + 1;
}

void row_maker_release(row_maker *maker) {
    for (block *next = maker->blocks; next; next = maker->blocks) {
        maker->blocks = next->next;
        free(next);
    }
}

static size_t below(row_maker *maker, size_t bound) {
    return random_below(&maker->random, bound);
}

/* Of any length, or next to a power of two, with either sign. */
static uint64_t random_integer(row_maker *maker) {
    static const unsigned edges[] = {0, 7, 31, 32, 53, 63};
    uint64_t value = random_next(&maker->random);
    if (below(maker, 4) == 0)
        value = (UINT64_C(1) << edges[below(maker, DV_COUNT(edges))]) + value % 3 - 1;
    else
        value >>= below(maker, 64);
    return below(maker, 4) == 0 ? 0 - value : value;
}

/* A few decimals, as in game data, or any bits; but finite, and never -0, which JSON saves as 0. */
static void random_real(row_maker *maker, dv_kind kind, void *slot) {
    uint64_t bits = random_next(&maker->random);
    if (below(maker, 3) != 0) {
        char text[32];
        long digits = bits % 8 == 0 ? 0 : (long)(bits % 200001) - 50000;
        snprintf(text, sizeof text, "%lde-%d", digits, (int)below(maker, 6));
        if (kind == DV_KIND_FLOAT)
            *(float *)slot = strtof(text, NULL);
        else
            *(double *)slot = strtod(text, NULL);
    } else if (kind == DV_KIND_FLOAT) {
        uint32_t narrow = (uint32_t)(bits % 0x7F7FFFFFU + 1) | (uint32_t)(bits >> 63 << 31);
        memcpy(slot, &narrow, sizeof narrow);
    } else {
        bits = (bits % UINT64_C(0x7FEFFFFFFFFFFFFF) + 1) | bits << 63;
        memcpy(slot, &bits, sizeof bits);
    }
}

/* With room for a serial number after it. */
static char *random_string(row_maker *maker) {
    /* clang-format off */
    static const char *const pieces[] = {
        "a", "Z", "7", " ", "sword", "of the fallen king", "null", "@", "@E ", "{", "]", ",", ":",
        "\"", "\\", "/", "\\u0041", "\n", "\r", "\t", "\b", "\f", "\x01", "\x1F", "\x7F",
        "\xC2\x80", "\xC3\xA9", "\xEA\xB2\x80", "\xE2\x80\xA8", "\xEF\xBB\xBF", "\xEF\xBF\xBF",
        "\xF0\x9F\x97\xA1", "\xF4\x8F\xBF\xBF"};
    /* clang-format on */
    size_t count = below(maker, below(maker, 8) == 0 ? 40 : 5);
    char *text = take(maker, count * sizeof "of the fallen king" + 24);
    for (size_t size = 0; count > 0; count--) {
        const char *piece = pieces[below(maker, DV_COUNT(pieces))];
        memcpy(text + size, piece, strlen(piece) + 1);
        size += strlen(piece);
    }
    return text;
}

static ProtobufCBinaryData random_bytes(row_maker *maker) {
    size_t size = below(maker, below(maker, 8) == 0 ? 200 : 6);
    ProtobufCBinaryData bytes = {size, take(maker, size)};
    for (size_t i = 0; i < size; i++)
        bytes.data[i] = (uint8_t)below(maker, 256);
    return bytes;
}

static void store_integer(dv_kind kind, uint64_t value, void *slot) {
    if (dv_slot_size(kind) == sizeof value)
        *(uint64_t *)slot = value;
    else
        *(uint32_t *)slot = (uint32_t)value;
}

static void random_time(row_maker *maker, const dv_message *type, void *message) {
    static const size_t units[] = {1000000000, 1000000, 1000, 1};
    bool is_duration = type->role == DV_ROLE_DURATION;
    uint64_t span = is_duration ? UINT64_C(315576000001) : UINT64_C(315537897600);
    uint64_t seconds = random_next(&maker->random) % span;
    if (below(maker, 4) == 0)
        seconds = below(maker, 2) ? span - 1 : 0;
    size_t unit = units[below(maker, DV_COUNT(units))];
    uint64_t nanos = below(maker, 1000000000) / unit * unit;
    if (!is_duration) {
        seconds -= UINT64_C(62135596800);
    } else if (below(maker, 2)) {
        seconds = 0 - seconds;
        nanos = 0 - nanos;
    }
    store_integer(DV_KIND_INT64, seconds, dv_field_set(&type->fields[0], message));
    store_integer(DV_KIND_INT32, nanos, dv_field_set(&type->fields[1], message));
}

static void *random_message(row_maker *maker, const dv_message *type, unsigned depth);

static void random_value(row_maker *maker, const dv_field *field, void *slot, unsigned depth) {
    const dv_enum *values = field->enumeration;
    switch (field->kind) {
    case DV_KIND_FLOAT:
    case DV_KIND_DOUBLE:
        random_real(maker, field->kind, slot);
        break;
    case DV_KIND_BOOL:
        store_integer(field->kind, below(maker, 2), slot);
        break;
    case DV_KIND_ENUM:
        *(int32_t *)slot = values->values[below(maker, values->n_values)].number;
        break;
    case DV_KIND_STRING:
        dv_slot_set_pointer(slot, random_string(maker));
        break;
    case DV_KIND_BYTES:
        *(ProtobufCBinaryData *)slot = random_bytes(maker);
        break;
    case DV_KIND_MESSAGE:
        dv_slot_set_pointer(slot, random_message(maker, field->message, depth + 1));
        break;
    default:
        store_integer(field->kind, random_integer(maker), slot);
    }
}

static int compare_entries(const dv_field *key, const void *left_entry, const void *right_entry) {
    dv_key left = dv_slot_key(key->kind, dv_field_slot(key, left_entry));
    dv_key right = dv_slot_key(key->kind, dv_field_slot(key, right_entry));
    if (left.string && right.string)
        return strcmp(left.string, right.string);
    if (left.integer == right.integer)
        return 0;
    bool is_less = key->kind == DV_KIND_UINT64 ? (uint64_t)left.integer < (uint64_t)right.integer
                                               : left.integer < right.integer;
    return is_less ? -1 : 1;
}

/* Sorts by key and drops repeats. Returns how many are left. */
static size_t sort_entries(const dv_field *key, void **entries, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        void *entry = entries[i];
        size_t at = 0;
        while (at < kept && compare_entries(key, entries[at], entry) < 0)
            at++;
        if (at < kept && compare_entries(key, entries[at], entry) == 0)
            continue;
        memmove(entries + at + 1, entries + at, (kept++ - at) * sizeof *entries);
        entries[at] = entry;
    }
    return kept;
}

static void random_list(row_maker *maker, const dv_field *field, void *message, unsigned depth) {
    size_t count = below(maker, field->kind != DV_KIND_MESSAGE && below(maker, 16) == 0 ? 40 : 4);
    if (count == 0 && (maker->no_empty_lists || (field->flags & DV_FIELD_REQUIRED)))
        count = 1;
    void *slots = take(maker, count * dv_slot_size(field->kind));
    dv_list_set(field, message, slots, count);
    for (size_t i = 0; i < count; i++)
        random_value(maker, field, dv_list_slot(field, message, i), depth);
    if (field->shape == DV_SHAPE_MAP)
        dv_list_set(field, message, slots, sort_entries(&field->message->fields[0], slots, count));
}

static void *random_message(row_maker *maker, const dv_message *type, unsigned depth) {
    size_t size = type->descriptor->sizeof_message;
    void *message = memcpy(take(maker, size), type->defaults, size);
    if (type->role == DV_ROLE_TIMESTAMP || type->role == DV_ROLE_DURATION) {
        random_time(maker, type, message);
        return message;
    }
    bool sets_all = type->role == DV_ROLE_MAP_ENTRY || type->role == DV_ROLE_WRAPPER;
    size_t eighths = depth > DEEPEST ? 0 : below(maker, 10 - depth);
    for (size_t i = 0; i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        bool is_due = sets_all || (field->flags & (DV_FIELD_KEY | DV_FIELD_REQUIRED));
        /* A later member of a oneof takes the place of an earlier one, so each gets less chance. */
        if (!is_due && below(maker, field->shape == DV_SHAPE_ONEOF ? 24 : 8) >= eighths)
            continue;
        if (dv_field_is_repeated(field))
            random_list(maker, field, message, depth);
        else
            random_value(maker, field, dv_field_set(field, message), depth);
    }
    return message;
}

static void mark_key(const dv_field *field, void *slot, size_t serial) {
    if (field->kind == DV_KIND_STRING) {
        char *text = dv_slot_pointer(slot);
        snprintf(text + strlen(text), 24, "#%lu", (unsigned long)serial);
    } else if (field->kind == DV_KIND_ENUM) {
        *(int32_t *)slot = field->enumeration->values[serial % field->enumeration->n_values].number;
    } else if (field->kind == DV_KIND_BOOL) {
        store_integer(field->kind, serial % 2, slot);
    } else {
        uint64_t drawn = (uint64_t)dv_slot_key(field->kind, slot).integer;
        store_integer(field->kind, drawn >> SERIAL_BITS << SERIAL_BITS | serial, slot);
    }
}

void *random_row(row_maker *maker, const dv_message *type, size_t serial) {
    void *row = random_message(maker, type, 1);
    for (size_t i = 0; i < type->n_fields; i++) {
        if (type->fields[i].flags & DV_FIELD_KEY)
            mark_key(&type->fields[i], dv_field_set(&type->fields[i], row), serial);
    }
    return row;
}
