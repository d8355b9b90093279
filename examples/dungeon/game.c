/* A small game on the tables of game.proto. With --play it takes commands, and can reload its data
 * while it runs. */
#include "Game.g.h"

#include <stdio.h>
#include <string.h>

/* What outlives a reload holds keys and values, never row pointers. */
typedef struct player {
    int gold;
    uint32_t luck;
} player;

static double roll(player *hero) {
    hero->luck = hero->luck * 1664525U + 1013904223U;
    return hero->luck / 4294967296.0;
}

static void list_shop(const Game_Tables *tables, const char *tag) {
    printf("For sale, tagged %s:\n", tag);
    TB_Item_Rows items = TB_Item_FindByTags(tables->Item, tag);
    for (size_t i = 0; i < items.count; i++) {
        const Game_Item *item = items.rows[i];
        printf("  %s, %d gold%s\n", item->name, item->price,
               item->rarity == Game_Rarity_EPIC ? " (epic)" : "");
    }
}

static void hunt(const Game_Tables *tables, player *hero, const char *monster_id) {
    const Game_Monster *monster = TB_Monster_Get(tables->Monster, monster_id);
    if (!monster) {
        printf("No %s lives here.\n", monster_id);
        return;
    }
    printf("You defeat the %s (%d health).\n", monster->name, monster->stats->health);
    for (size_t i = 0; i < monster->n_skills; i++)
        printf("  It used %s x %d.\n", monster->skills[i]->name, monster->skills[i]->hits);
    TB_Drop_Rows drops = TB_Drop_FindByMonster(tables->Drop, monster->id);
    for (size_t i = 0; i < drops.count; i++) {
        const Game_Drop *drop = drops.rows[i];
        if (roll(hero) >= drop->chance)
            continue;
        /* Never NULL: the load checked every reference. */
        const Game_Item *item = Game_Drop_FollowItem(drop, tables->Item);
        hero->gold += drop->count * item->price;
        printf("  It drops %d x %s. You now have %d gold.\n", drop->count, item->name, hero->gold);
    }
}

/* Replaces every table, or none. */
static bool load(Game_Tables *tables, const char *folder) {
    dv_error error;
    if (!Game_Bootstrap_LoadDirectory(tables, folder, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return false;
    }
    printf("Loaded %zu items, %zu monsters and %zu drops.\n", TB_Item_Count(tables->Item),
           TB_Monster_Count(tables->Monster), TB_Drop_Count(tables->Drop));
    return true;
}

static void tour(const Game_Tables *tables, player *hero) {
    list_shop(tables, "weapon");
    for (size_t i = 0; i < TB_Monster_Count(tables->Monster); i++)
        hunt(tables, hero, TB_Monster_At(tables->Monster, i)->id);
}

static void play(Game_Tables *tables, player *hero, const char *folder) {
    puts("Commands: hunt MONSTER, shop TAG, reload, quit");
    char line[128], word[128];
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        if (sscanf(line, "hunt %127s", word) == 1)
            hunt(tables, hero, word);
        else if (sscanf(line, "shop %127s", word) == 1)
            list_shop(tables, word);
        else if (strncmp(line, "quit", 4) == 0)
            break;
        else if (strncmp(line, "reload", 6) != 0)
            puts("Unknown command.");
        else if (!load(tables, folder))
            puts("Playing on with the old data.");
    }
}

int main(int argc, char **argv) {
    bool interactive = argc == 3 && strcmp(argv[2], "--play") == 0;
    if (argc != 2 && !interactive) {
        fputs("usage: dungeon DATA-FOLDER [--play]\n", stderr);
        return 2;
    }
    Game_Tables tables;
    dv_error error;
    if (!Game_Bootstrap_Init(&tables, NULL, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    bool loaded = load(&tables, argv[1]);
    const Game_Settings *settings = TB_Settings_Get(tables.Settings, "normal");
    player hero = {.gold = settings ? settings->start_gold : 0, .luck = 7};
    if (loaded && interactive)
        play(&tables, &hero, argv[1]);
    else if (loaded)
        tour(&tables, &hero);
    Game_Bootstrap_Shutdown(&tables);
    return loaded ? 0 : 1;
}
