/* Worker threads price the dungeon's loot without pause, as a server answers requests, while the
 * main thread loads each folder that is named on standard input and swaps it in. */
#include "live_tables.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { WORKERS = 3 };

typedef struct server {
    live_tables live;
    pthread_mutex_t stop_lock;
    bool stopping;
} server;

/* One request. It reads four tables, all of one set. */
static double expected_loot(const Game_Tables *tables) {
    double gold = 0;
    for (size_t m = 0; m < TB_Monster_Count(tables->Monster); m++) {
        const Game_Monster *monster = TB_Monster_At(tables->Monster, m);
        TB_Drop_Rows drops = TB_Drop_FindByMonster(tables->Drop, monster->id);
        for (size_t i = 0; i < drops.count; i++) {
            const Game_Drop *drop = drops.rows[i];
            gold += drop->chance * drop->count * Game_Drop_FollowItem(drop, tables->Item)->price;
        }
    }
    const Game_Settings *settings = TB_Settings_Get(tables->Settings, "normal");
    return settings ? gold * settings->loot_rate : gold;
}

static bool is_stopping(server *self) {
    pthread_mutex_lock(&self->stop_lock);
    bool stopping = self->stopping;
    pthread_mutex_unlock(&self->stop_lock);
    return stopping;
}

static void *serve(void *shared) {
    server *self = shared;
    const struct timespec reply_time = {.tv_nsec = 1000000};
    double previous = -1;
    while (!is_stopping(self)) {
        table_set *set = live_tables_acquire(&self->live);
        nanosleep(&reply_time, NULL); /* a swap may well come in the middle of a request */
        double gold = expected_loot(&set->tables);
        live_tables_release(&self->live, set);
        if (gold != previous) {
            flockfile(stdout);
            printf("A run is worth %.2f gold.\n", gold);
            fflush(stdout);
            funlockfile(stdout);
        }
        previous = gold;
    }
    return NULL;
}

static bool reload(server *self, const char *folder) {
    dv_error error;
    bool ok = live_tables_reload(&self->live, folder, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    return ok;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: dungeon_server DATA-FOLDER, then a folder to load on each line\n", stderr);
        return 2;
    }
    server self = {{PTHREAD_MUTEX_INITIALIZER, NULL}, PTHREAD_MUTEX_INITIALIZER, false};
    if (!reload(&self, argv[1]))
        return 1;
    pthread_t workers[WORKERS];
    size_t started = 0;
    while (started < WORKERS && pthread_create(&workers[started], NULL, serve, &self) == 0)
        started++;

    char folder[4096];
    while (fgets(folder, sizeof folder, stdin)) {
        folder[strcspn(folder, "\r\n")] = '\0';
        reload(&self, folder);
    }

    pthread_mutex_lock(&self.stop_lock);
    self.stopping = true;
    pthread_mutex_unlock(&self.stop_lock);
    while (started > 0)
        pthread_join(workers[--started], NULL);
    live_tables_close(&self.live);
    return 0;
}
