/* The C++ libraries that the benchmark runs beside, behind a C interface. Each stops the program if
 * its input does not parse. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A row as a hand-written loader holds it. */
typedef struct plain_item {
    int32_t id;
    int32_t rarity;
    int32_t level;
    int32_t damage;
    int32_t currency;
    int32_t amount;
    float crit;
    bool tradable;
    double weight;
    int64_t uid;
    const char *code;
    const char *name;
    const char *desc;
    const int32_t *effects;
    size_t n_effects;
} plain_item;

/* Folds every value of a row into `digest`; contenders that agree end with the same one. */
uint64_t digest_item(uint64_t digest, const plain_item *item);

/* A way for a new process to get the rows from a file. Nothing is closed: the process ends. */
typedef struct file_reader {
    void (*write)(const char *path, const plain_item *items, size_t count); /* NULL: we write it */
    void *(*open)(const char *path);
    /* Finds the row of each id, and adds up their damage. */
    uint64_t (*sum_damage)(void *table, const int32_t *ids, size_t count);
    uint64_t (*digest)(void *table);
} file_reader;

extern const file_reader protobuf_reader; /* of a bare row stream, without base64 */
extern const file_reader flatbuffers_reader;
extern const file_reader sqlite_reader;

/* How simdjson goes from row to row. Text needs 64 readable bytes after it. */
typedef enum simdjson_framing { BY_LINE, BY_DOCUMENT_STREAM, BY_LENGTH_PREFIX } simdjson_framing;

typedef struct simdjson_table simdjson_table;
simdjson_table *simdjson_load(const char *text, size_t size, simdjson_framing framing);
uint64_t simdjson_digest(const simdjson_table *table);
void simdjson_free(simdjson_table *table);

typedef struct protobuf_table protobuf_table;
protobuf_table *protobuf_load_json(const char *text, size_t size);
uint64_t protobuf_digest(const protobuf_table *table);
void protobuf_free(protobuf_table *table);

/* std::unordered_map from an id, and from a code, to the address of the row's damage. A sum goes
 * over the questions asked, which are kept in the map's own key type. */
typedef struct std_maps std_maps;
std_maps *std_maps_new(void);
void std_maps_add(std_maps *maps, int32_t id, const int32_t *damage_by_id, const char *code,
                  const int32_t *damage_by_code);
void std_maps_ask(std_maps *maps, int32_t id, const char *code);
uint64_t std_maps_sum_by_id(const std_maps *maps);
uint64_t std_maps_sum_by_code(const std_maps *maps);
void std_maps_free(std_maps *maps);

#ifdef __cplusplus
}
#endif

#endif
