// Usage: seed FOLDER
// Writes the examples of every route there, as inputs for the dispatch target.
#include <limits.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/examples.h"

int main(int argc, char **argv) {
    Budget budget = {.limits = DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Examples examples = {0};
    require(argc == 2, "usage: seed FOLDER");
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
    fuzz_finish(&ctx);
    return 0;
}
