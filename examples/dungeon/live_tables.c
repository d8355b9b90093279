/* Swaps sets of tables under readers. The lock is never held while loading, reading or freeing. */
#include "live_tables.h"

#include <stdlib.h>

static void free_set(table_set *set) {
    Game_Bootstrap_Shutdown(&set->tables);
    free(set);
}

static void publish(live_tables *live, table_set *set) {
    pthread_mutex_lock(&live->lock);
    table_set *old = live->current;
    live->current = set;
    pthread_mutex_unlock(&live->lock);
    if (old)
        live_tables_release(live, old);
}

bool live_tables_reload(live_tables *live, const char *folder, dv_error *error) {
    table_set *set = calloc(1, sizeof *set);
    if (!set) {
        *error = (dv_error){.code = DV_ERROR_MEMORY, .message = "out of memory"};
        return false;
    }
    if (!Game_Bootstrap_Init(&set->tables, NULL, error) ||
        !Game_Bootstrap_LoadDirectory(&set->tables, folder, error)) {
        free_set(set);
        return false;
    }
    set->users = 1;
    publish(live, set);
    return true;
}

table_set *live_tables_acquire(live_tables *live) {
    pthread_mutex_lock(&live->lock);
    table_set *set = live->current;
    set->users++;
    pthread_mutex_unlock(&live->lock);
    return set;
}

void live_tables_release(live_tables *live, table_set *set) {
    pthread_mutex_lock(&live->lock);
    bool last = --set->users == 0;
    pthread_mutex_unlock(&live->lock);
    if (last)
        free_set(set);
}

void live_tables_close(live_tables *live) {
    publish(live, NULL);
}
