/* Runs the fuzz targets without libFuzzer.
 *
 *     fuzz_replay TARGET [FILE]...     on the target's seeds, and then on the files
 *     fuzz_replay --seeds TARGET DIR   writes the seeds
 *     fuzz_replay --list
 */
#include "fuzz.h"

#include "base/os.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fuzz_target *target;
static const char *seed_folder;
static unsigned n_seeds;

static void replay(const dv_buffer *bytes) {
    char *copy = fuzz_exact_copy(bytes->data, bytes->size);
    fuzz_run(target, copy, bytes->size);
    free(copy);
}

static void write_seed(const dv_buffer *bytes) {
    dv_buffer path = {0};
    REQUIRE(dv_buffer_format(&path, "%s/seed-%u", seed_folder, n_seeds), "out of memory");
    FILE *file = fopen(path.data, "wb");
    REQUIRE(file && fwrite(bytes->data, 1, bytes->size, file) == bytes->size, path.data);
    REQUIRE(fclose(file) == 0, path.data);
    dv_buffer_free(&path);
}

static void take_seed(fuzz_input input) {
    dv_buffer bytes = {0};
    fuzz_append(&bytes, (uint8_t[]){input.choice, input.flags}, 2);
    fuzz_append(&bytes, input.text, input.size);
    n_seeds++;
    (seed_folder ? write_seed : replay)(&bytes);
    dv_buffer_free(&bytes);
}

static void replay_file(const char *path) {
    dv_buffer bytes = {0};
    dv_error error;
    fprintf(stderr, "%s\n", path);
    REQUIRE(dv_os_read_file(path, DV_DEFAULT_MAX_ROW_BYTES, &bytes, &error), error.message);
    replay(&bytes);
    dv_buffer_free(&bytes);
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--list") == 0) {
        for (size_t i = 0; fuzz_targets[i]; i++)
            puts(fuzz_targets[i]->name);
        return 0;
    }
    if (argc == 4 && strcmp(argv[1], "--seeds") == 0)
        seed_folder = argv[3];
    target = argc > 1 ? fuzz_find_target(argv[seed_folder ? 2 : 1]) : NULL;
    if (!target) {
        fputs("usage: fuzz_replay TARGET [FILE]... | --seeds TARGET DIR | --list\n", stderr);
        return 2;
    }
    target->make_seeds(take_seed);
    REQUIRE(n_seeds, "no seeds");
    for (int i = 2; i < argc && !seed_folder; i++)
        replay_file(argv[i]);
    return 0;
}
