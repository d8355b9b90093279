/* The strings and bytes of a baked file, each stored once. */
#include "output/bake/printer.h"

#include "support/c_literal.h"
#include "support/stable_hash.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct baked_string {
    const char *bytes;
    size_t size;
    uint32_t hash;
    uint32_t twin; /* how many named strings before it have the same hash */
} baked_string;

static int compare_strings(const void *left_item, const void *right_item) {
    const baked_string *left = left_item;
    const baked_string *right = right_item;
    if (left->hash != right->hash)
        return left->hash < right->hash ? -1 : 1;
    if (left->size != right->size)
        return left->size < right->size ? -1 : 1;
    return memcmp(left->bytes, right->bytes, left->size);
}

static void print_name(bake_printer *printer, const baked_string *string) {
    PRINT(printer, "dv_%s_%08" PRIx32, printer->domain->name, string->hash);
    if (string->twin > 0)
        PRINT(printer, "_%" PRIu32, string->twin);
}

void print_string(bake_printer *printer, const char *bytes, size_t size) {
    uint64_t hash = stable_hash(bytes, size);
    baked_string string = {size ? bytes : "", size, (uint32_t)(hash ^ hash >> 32), 0};
    if (printer->is_first_pass) {
        *PUSH(printer->strings, printer->n_strings) = string;
        return;
    }
    const baked_string *named =
        bsearch(&string, printer->strings, printer->n_strings, sizeof string, compare_strings);
    if (named)
        print_name(printer, named);
    else
        append_c_literal(printer->out, bytes, size);
}

static void keep_named_strings(bake_printer *printer) {
    baked_string *all = printer->strings;
    sort(all, printer->n_strings, sizeof *all, compare_strings);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < printer->n_strings; first = end) {
        while (end < printer->n_strings && compare_strings(&all[first], &all[end]) == 0)
            end++;
        if (end - first == 1 && all[first].size <= LONGEST_C_LITERAL)
            continue;
        all[kept] = all[first];
        if (kept > 0 && all[kept - 1].hash == all[kept].hash)
            all[kept].twin = all[kept - 1].twin + 1;
        kept++;
    }
    printer->n_strings = kept;
}

void declare_strings(bake_printer *printer) {
    keep_named_strings(printer);
    if (printer->n_strings > 0)
        append(printer->out, "\n/* Strings that are long, or used more than once. */\n\n");
    for (size_t i = 0; i < printer->n_strings; i++) {
        append(printer->out, "static const char ");
        print_name(printer, &printer->strings[i]);
        append(printer->out, "[] = ");
        append_c_array(printer->out, printer->strings[i].bytes, printer->strings[i].size);
        append(printer->out, ";\n");
    }
}
