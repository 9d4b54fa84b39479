// Usage: seed FOLDER STEP_FILE
// Writes the examples of every route there, as inputs for the dispatch target, and one for STEP's.
#include <limits.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/examples.h"
#include "tests/support/step.h"

int main(int argc, char **argv) {
    Budget budget = {.limits = DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Examples examples = {0};
    require(argc == 3, "usage: seed FOLDER STEP_FILE");
    require(examples_read(&ctx, &examples), "%s", failure.detail);
    for (size_t i = 0; i < examples.count; i++) {
        const Example *example = &examples.items[i];
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/example-%zu", argv[1], i);
        FILE *file = fopen(path, "w");
        require(file, "cannot write %s", path);
        fprintf(file, "%s\n%.*s", example->route->path, (int)example->body.size,
                example->body.bytes);
        fclose(file);
    }
    FILE *step = fopen(argv[2], "w");
    require(step, "cannot write %s", argv[2]);
    fputs(cone_assembly(&(StepText){0}), step);
    fclose(step);
    fuzz_finish(&ctx);
    return 0;
}
