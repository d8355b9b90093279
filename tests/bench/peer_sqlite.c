/* SQLite: opening reads almost nothing, and each look-up is a prepared statement. */
#include "bench.h"

#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

enum {
    ID,
    CODE,
    NAME,
    RARITY,
    LEVEL,
    DAMAGE,
    CRIT,
    WEIGHT,
    TRADABLE,
    UID,
    EFFECTS,
    CURRENCY,
    AMOUNT,
    DESCRIPTION
};

static sqlite3_stmt *prepare(sqlite3 *database, const char *sql) {
    sqlite3_stmt *statement;
    require(sqlite3_prepare_v2(database, sql, -1, &statement, NULL) == SQLITE_OK, sql);
    return statement;
}

static void execute(sqlite3 *database, const char *sql) {
    require(sqlite3_exec(database, sql, NULL, NULL, NULL) == SQLITE_OK, sql);
}

/* Parameters count from 1. */
static void bind_item(sqlite3_stmt *insert, const plain_item *item) {
    sqlite3_bind_int(insert, 1 + ID, item->id);
    sqlite3_bind_text(insert, 1 + CODE, item->code, -1, NULL);
    sqlite3_bind_text(insert, 1 + NAME, item->name, -1, NULL);
    sqlite3_bind_int(insert, 1 + RARITY, item->rarity);
    sqlite3_bind_int(insert, 1 + LEVEL, item->level);
    sqlite3_bind_int(insert, 1 + DAMAGE, item->damage);
    sqlite3_bind_double(insert, 1 + CRIT, item->crit);
    sqlite3_bind_double(insert, 1 + WEIGHT, item->weight);
    sqlite3_bind_int(insert, 1 + TRADABLE, item->tradable);
    sqlite3_bind_int64(insert, 1 + UID, item->uid);
    sqlite3_bind_blob(insert, 1 + EFFECTS, item->effects,
                      (int)(item->n_effects * sizeof *item->effects), NULL);
    sqlite3_bind_int(insert, 1 + CURRENCY, item->currency);
    sqlite3_bind_int(insert, 1 + AMOUNT, item->amount);
    sqlite3_bind_text(insert, 1 + DESCRIPTION, item->desc, -1, NULL);
}

static void write_file(const char *path, const plain_item *items, size_t count) {
    sqlite3 *database;
    (void)remove(path);
    require(sqlite3_open(path, &database) == SQLITE_OK, path);
    execute(database,
            "BEGIN; CREATE TABLE item(id INTEGER PRIMARY KEY, code, name, rarity, level, "
            "damage, crit, weight, tradable, uid, effects, currency, amount, description)");
    sqlite3_stmt *insert =
        prepare(database, "INSERT INTO item VALUES(?,?,?,?,?,?,?,?,?,?,?,?,?,?)");
    for (size_t i = 0; i < count; i++) {
        bind_item(insert, &items[i]);
        require(sqlite3_step(insert) == SQLITE_DONE && sqlite3_reset(insert) == SQLITE_OK, path);
    }
    sqlite3_finalize(insert);
    execute(database, "COMMIT");
    sqlite3_close(database);
}

/* One transaction spares each look-up a lock, and the mapping a copy of its page. */
static void *open_file(const char *path) {
    sqlite3 *database;
    const int flags = SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX;
    require(sqlite3_open_v2(path, &database, flags, NULL) == SQLITE_OK, path);
    execute(database, "PRAGMA mmap_size = 1000000000; BEGIN");
    return prepare(database, "SELECT damage FROM item WHERE id = ?");
}

static uint64_t sum_damage(void *select, const int32_t *ids, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sqlite3_bind_int(select, 1, ids[i]);
        require(sqlite3_step(select) == SQLITE_ROW, "SQLite finds the row");
        sum += (uint64_t)sqlite3_column_int(select, 0);
        sqlite3_reset(select);
    }
    return sum;
}

static uint64_t digest_rows(void *select) {
    sqlite3_stmt *row = prepare(sqlite3_db_handle(select), "SELECT * FROM item");
    uint64_t digest = 0;
    while (sqlite3_step(row) == SQLITE_ROW) {
        int32_t effects[8];
        size_t size = (size_t)sqlite3_column_bytes(row, EFFECTS);
        require(size <= sizeof effects, "room for the effects");
        if (size)
            memcpy(effects, sqlite3_column_blob(row, EFFECTS), size);
        plain_item item = {.id = sqlite3_column_int(row, ID),
                           .rarity = sqlite3_column_int(row, RARITY),
                           .level = sqlite3_column_int(row, LEVEL),
                           .damage = sqlite3_column_int(row, DAMAGE),
                           .currency = sqlite3_column_int(row, CURRENCY),
                           .amount = sqlite3_column_int(row, AMOUNT),
                           .crit = (float)sqlite3_column_double(row, CRIT),
                           .tradable = sqlite3_column_int(row, TRADABLE),
                           .weight = sqlite3_column_double(row, WEIGHT),
                           .uid = sqlite3_column_int64(row, UID),
                           .code = (const char *)sqlite3_column_text(row, CODE),
                           .name = (const char *)sqlite3_column_text(row, NAME),
                           .desc = (const char *)sqlite3_column_text(row, DESCRIPTION),
                           .effects = effects,
                           .n_effects = size / sizeof *effects};
        digest = digest_item(digest, &item);
    }
    sqlite3_finalize(row);
    return digest;
}

const file_reader sqlite_reader = {write_file, open_file, sum_damage, digest_rows};
