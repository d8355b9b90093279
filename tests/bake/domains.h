/* The tables of the two domains that the random test bakes, as arrays. */
#ifndef TESTS_BAKE_DOMAINS_H
#define TESTS_BAKE_DOMAINS_H

#include "Indexed.g.h"
#include "Sample.g.h"

enum {
    N_SAMPLE_TABLES = sizeof(Sample_Tables) / sizeof(dv_table *),
    N_TABLES = N_SAMPLE_TABLES + sizeof(Indexed_Tables) / sizeof(dv_table *)
};

typedef struct both_domains {
    Sample_Tables sample;
    Indexed_Tables indexed;
} both_domains;

static inline bool init_domains(both_domains *tables) {
    return Sample_Bootstrap_Init(&tables->sample, NULL, NULL) &&
           Indexed_Bootstrap_Init(&tables->indexed, NULL, NULL);
}

static inline void list_tables(const both_domains *tables, dv_table *list[N_TABLES]) {
    list_tables_of_Sample(&tables->sample, list);
    list_tables_of_Indexed(&tables->indexed, list + N_SAMPLE_TABLES);
}

static inline void free_domains(both_domains *tables) {
    Sample_Bootstrap_Shutdown(&tables->sample);
    Indexed_Bootstrap_Shutdown(&tables->indexed);
}

#endif
