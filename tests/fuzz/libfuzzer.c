/* libFuzzer's entry points: devian_fuzz --target=NAME [libFuzzer's options] [CORPUS]... */
#include "fuzz.h"

#include <string.h>

static const fuzz_target *target;

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    static const char option[] = "--target=";
    for (int i = 1; i < *argc; i++) {
        if (strncmp((*argv)[i], option, strlen(option)) == 0)
            target = fuzz_find_target((*argv)[i] + strlen(option));
    }
    REQUIRE(target, "give --target=NAME; `fuzz_replay --list` has the names");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_run(target, bytes, size);
    return 0;
}
