/* What the parts that print a baked file share. The tables are printed twice: the first pass only
 * notes which strings and headers they use, since those must be declared above them. */
#ifndef DV_OUTPUT_BAKE_PRINTER_H
#define DV_OUTPUT_BAKE_PRINTER_H

#include "output/bake/baked_file.h"
#include "support/text.h"

typedef struct bake_printer {
    const baked_domain *domain;
    dv_buffer *out;
    bool is_first_pass;
    bool uses_math;
    bool uses_empty_list;
    struct baked_string *strings; /* every use; after the first pass, those that have a name */
    size_t n_strings;
} bake_printer;

#define PRINT(printer, ...) need_memory(dv_buffer_format((printer)->out, __VA_ARGS__))

/* strings.c. A string that is used twice, or is too long for a literal, is declared once with a
 * name. The name comes from its bytes, so it stays while other cells change. */
void print_string(bake_printer *printer, const char *bytes, size_t size);
void declare_strings(bake_printer *printer);

/* values.c */
void print_integer(bake_printer *printer, int64_t value);
void print_message(bake_printer *printer, const dv_message *type, const void *message);

/* view.c: a table's rows, its indexes, and its view, which is named dv_view_<c_name>. */
void print_table(bake_printer *printer, const baked_table *baked);

#endif
