/* The current set of tables, which one thread replaces while others read. A set never changes once
 * it is published, and its last user frees it. */
#ifndef LIVE_TABLES_H
#define LIVE_TABLES_H

#include "Game.g.h"

#include <pthread.h>

typedef struct table_set {
    Game_Tables tables;
    size_t users; /* under the lock; being the current set counts as one */
} table_set;

/* Starts as {PTHREAD_MUTEX_INITIALIZER, NULL}. */
typedef struct live_tables {
    pthread_mutex_t lock;
    table_set *current;
} live_tables;

/* Loads a new set and makes it current. On failure the current set stays. */
bool live_tables_reload(live_tables *live, const char *folder, dv_error *error);

/* The current set, whose rows hold until it is released. A reload must have succeeded before. */
table_set *live_tables_acquire(live_tables *live);
void live_tables_release(live_tables *live, table_set *set);

/* Drops the current set. Nothing may acquire afterwards. */
void live_tables_close(live_tables *live);

#endif
