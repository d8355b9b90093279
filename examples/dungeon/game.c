/* A small game on the tables of game.proto. With --play it takes commands, and can reload its data
 * and change its language while it runs. Built with -DBAKED, it has its rows inside it instead. */
#include "Game.g.h"

#include <stdio.h>
#include <string.h>

/* What outlives a reload holds keys and values, never row pointers. */
typedef struct player {
    int gold;
    uint32_t luck;
} player;

static player new_player(const Game_Tables *tables) {
    const Game_Settings *settings = TB_Settings_Get(tables->Settings, "normal");
    return (player){.gold = settings ? settings->start_gold : 0, .luck = 7};
}

static double roll(player *hero) {
    hero->luck = hero->luck * 1664525U + 1013904223U;
    return hero->luck / 4294967296.0;
}

/* Prints a line in the player's language, with `name` for {0} and the numbers for {1} and {2}. */
static void say(const Game_Tables *tables, const char *id, const char *name, int first,
                int second) {
    for (const char *at = ST_UIText_Get(tables->UIText, id); *at;) {
        if (strncmp(at, "{0}", 3) == 0) {
            fputs(name, stdout);
            at += 3;
        } else if (strncmp(at, "{1}", 3) == 0 || strncmp(at, "{2}", 3) == 0) {
            printf("%d", at[1] == '1' ? first : second);
            at += 3;
        } else {
            putchar(*at++);
        }
    }
    putchar('\n');
}

static void list_shop(const Game_Tables *tables, const char *tag) {
    say(tables, "for_sale", tag, 0, 0);
    TB_Item_Rows items = TB_Item_FindByTags(tables->Item, tag);
    for (size_t i = 0; i < items.count; i++) {
        const Game_Item *item = items.rows[i];
        fputs("  ", stdout);
        say(tables, item->rarity == Game_Rarity_EPIC ? "epic_offer" : "offer", item->name,
            item->price, 0);
    }
}

static void hunt(const Game_Tables *tables, player *hero, const char *monster_id) {
    const Game_Monster *monster = TB_Monster_Get(tables->Monster, monster_id);
    if (!monster) {
        say(tables, "no_monster", monster_id, 0, 0);
        return;
    }
    say(tables, "victory", monster->name, monster->stats->health, 0);
    for (size_t i = 0; i < monster->n_skills; i++) {
        fputs("  ", stdout);
        say(tables, "skill", monster->skills[i]->name, monster->skills[i]->hits, 0);
    }
    TB_Drop_Rows drops = TB_Drop_FindByMonster(tables->Drop, monster->id);
    for (size_t i = 0; i < drops.count; i++) {
        const Game_Drop *drop = drops.rows[i];
        if (roll(hero) >= drop->chance)
            continue;
        /* Never NULL: the load checked every reference. */
        const Game_Item *item = Game_Drop_FollowItem(drop, tables->Item);
        hero->gold += drop->count * item->price;
        fputs("  ", stdout);
        say(tables, "drop", item->name, drop->count, hero->gold);
    }
}

static void tour(const Game_Tables *tables, player *hero) {
    list_shop(tables, "weapon");
    for (size_t i = 0; i < TB_Monster_Count(tables->Monster); i++)
        hunt(tables, hero, TB_Monster_At(tables->Monster, i)->id);
}

#ifdef BAKED

int main(void) {
    const Game_Tables *tables = Game_Bootstrap_Baked();
    player hero = new_player(tables);
    tour(tables, &hero);
    return 0;
}

#else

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

/* If this fails, the game keeps the language that it had. */
static bool load_language(Game_Tables *tables, const char *folder, const char *language) {
    dv_error error;
    bool loaded = Game_Bootstrap_LoadLanguage(tables, folder, language, "English", &error);
    if (!loaded)
        fprintf(stderr, "%s\n", error.message);
    return loaded;
}

static void play(Game_Tables *tables, player *hero, const char *folder) {
    puts("Commands: hunt MONSTER, shop TAG, language English|Korean, reload, quit");
    char line[128], word[128];
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        if (sscanf(line, "hunt %127s", word) == 1)
            hunt(tables, hero, word);
        else if (sscanf(line, "shop %127s", word) == 1)
            list_shop(tables, word);
        else if (sscanf(line, "language %127s", word) == 1)
            load_language(tables, folder, word);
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
    if (argc != 2 && argc != 3) {
        fputs("usage: dungeon DATA-FOLDER [--play | LANGUAGE]\n", stderr);
        return 2;
    }
    Game_Tables tables;
    dv_error error;
    if (!Game_Bootstrap_Init(&tables, NULL, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const char *language = argc == 3 && !interactive ? argv[2] : "English";
    bool loaded = load(&tables, argv[1]) && load_language(&tables, argv[1], language);
    player hero = new_player(&tables);
    if (loaded && interactive)
        play(&tables, &hero, argv[1]);
    else if (loaded)
        tour(&tables, &hero);
    Game_Bootstrap_Shutdown(&tables);
    return loaded ? 0 : 1;
}

#endif
