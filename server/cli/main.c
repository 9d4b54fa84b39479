#include <stdlib.h>

#include "api/api.h"
#include "server/cli/commands.h"
#include "server/process/heap.h"

#define EXIT_USAGE 2

static bool run(Context *ctx, const Options *options) {
    switch (options->command) {
    case COMMAND_SERVE:
        return serve(ctx, options);
    case COMMAND_CALL:
        return call(ctx, options);
    case COMMAND_CONVERT:
        return convert(ctx, options);
    case COMMAND_HEALTH:
        return check_health(ctx, options);
    case COMMAND_HELP:
        options_print_help(stdout);
        break;
    case COMMAND_VERSION:
        puts("splined " SPLINED_VERSION);
        break;
    }
    return true;
}

int main(int argc, char **argv) {
    heap_prepare();
    api_prepare();
    Budget budget = {.limits = {.bytes = SIZE_MAX / 2, .depth = DEFAULT_LIMITS.depth}};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);

    Options options;
    int status = EXIT_SUCCESS;
    if (!options_read(&ctx, argv + (argc > 0), &options)) {
        fprintf(stderr, "splined: %s\nSee splined --help.\n", failure.detail);
        status = EXIT_USAGE;
    } else if (!run(&ctx, &options)) {
        if (!context_ok(&ctx)) fprintf(stderr, "splined: %s\n", failure.detail);
        status = EXIT_FAILURE;
    }
    context_release(&ctx);
    return status;
}
