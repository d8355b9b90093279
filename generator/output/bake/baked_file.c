/* The frame of a baked file: its checks of the schema and the runtime, and its one function. */
#include "output/bake/printer.h"

static const char *fingerprint_of(const baked_domain *domain) {
    const dv_schema_file *file = domain->set->files;
    while (!same_text(file->domain, domain->name))
        file++;
    return file->fingerprint;
}

static void print_checks(bake_printer *printer) {
    const char *name = printer->domain->name;
    PRINT(printer,
          "/* The %s domain's rows. " BAKED_MARK "; do not edit. */\n"
          "#include \"%s.g.h\"\n%s\n",
          name, name, printer->uses_math ? "\n#include <math.h>\n" : "");
    PRINT(printer,
          "#if !defined(DV_VIEW_VERSION) || DV_VIEW_VERSION != %d\n"
          "#error \"this file was baked for an incompatible devian runtime: bake it again\"\n",
          DV_VIEW_VERSION);
    PRINT(printer,
          "#elif !defined(DV_FINGERPRINT_%s) || DV_FINGERPRINT_%s != 0x%s\n"
          "#error \"this file was baked for another schema than %s.g.h has: bake it again\"\n"
          "#else\n",
          name, name, fingerprint_of(printer->domain), name);
}

/* Nothing is included after this, so the macros need not be put back. */
static void print_undefs(bake_printer *printer) {
    const dv_schema_set *set = printer->domain->set;
    text_list names = {0};
    for (const dv_schema_file *file = set->files; file < DV_END(set->files, set->n_files); file++) {
        for (size_t i = 0; i < file->n_c_macro_names; i++) {
            if (!list_has(&names, file->c_macro_names[i]))
                list_add(&names, file->c_macro_names[i]);
        }
    }
    list_sort(&names);
    if (names.count > 0)
        append(printer->out, "\n/* Members have these names. */\n");
    for (size_t i = 0; i < names.count; i++)
        PRINT(printer, "#undef %s\n", names.items[i]);
}

static void print_helpers(bake_printer *printer) {
    append(printer->out,
           "\n/* A row's pointers are not const, though nothing may be written through them. */\n"
           "#ifdef __GNUC__\n#define DV_PTR (void *)(uintptr_t)\n"
           "#else\n#define DV_PTR (void *)\n#endif\n");
    if (printer->uses_empty_list)
        PRINT(printer, "\nstatic const uint64_t dv_empty_list_%s[1] = {0};\n",
              printer->domain->name);
}

static void print_tables(bake_printer *printer) {
    for (size_t i = 0; i < printer->domain->n_tables; i++)
        print_table(printer, &printer->domain->tables[i]);
}

static void print_function(bake_printer *printer) {
    const baked_domain *domain = printer->domain;
    const char *name = domain->name;
    const char *fingerprint = fingerprint_of(domain);
    PRINT(printer,
          "\nconst %s_Tables *%s_baked_tables_%s(void) {\n"
          "    static const struct {\n"
          "        %s_Tables tables;\n"
          "        const char *schema; /* links only with the same schema's %s.g.c */\n"
          "    } baked = {{\n",
          name, name, fingerprint, name, name);
    for (size_t i = 0; i < domain->n_tables; i++)
        PRINT(printer, "        .%s = DV_PTR &dv_view_%s,\n", domain->tables[i].c_member,
              domain->tables[i].c_name);
    PRINT(printer, "    }, %s_schema_%s};\n    return &baked.tables;\n}\n\n#endif\n", name,
          fingerprint);
}

void print_baked_file(const baked_domain *domain, dv_buffer *out) {
    size_t start = out->size;
    bake_printer printer = {.domain = domain, .out = out, .is_first_pass = true};
    print_tables(&printer);
    out->size = start;
    printer.is_first_pass = false;

    print_checks(&printer);
    print_undefs(&printer);
    print_helpers(&printer);
    declare_strings(&printer);
    print_tables(&printer);
    print_function(&printer);
}
