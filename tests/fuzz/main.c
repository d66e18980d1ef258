/*
 * VPANEL_FUZZ names the target, and without it the program lists them. It works in the present
 * folder, and first writes seeds to corpus/.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const fuzz_target *chosen;

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    static const fuzz_target *const lists[] = {parser_targets, firmware_targets, chip_targets};
    const char *name = getenv("VPANEL_FUZZ");
    (void)argc, (void)argv;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const fuzz_target *t = lists[i]; t->name != NULL; t++) {
            if (name == NULL)
                puts(t->name);
            else if (strcmp(name, t->name) == 0)
                chosen = t;
        }
    }
    if (chosen == NULL)
        exit(name == NULL ? EXIT_SUCCESS : EXIT_FAILURE);
    setenv("CMOCKA_TEST_ABORT", "1", 1); /* so that libFuzzer keeps what fails an assertion */
    mkdir("corpus", 0777);
    write_bytes("corpus/seed", chosen->seed, chosen->seed_size);
    if (chosen->prepare != NULL)
        chosen->prepare(chosen->name);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    chosen->run(bytes, size);
    return 0;
}
