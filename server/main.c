#include <stdio.h>
#include <string.h>

#include "api/problem.h"

int main(int argc, char **argv) {
    static char body[1 << 25];
    if (argc != 3 || strcmp(argv[1], "call") != 0) {
        fputs("usage: splined call /v1/ROUTE < FILE\n", stderr);
        return 2;
    }
    api_prepare();
    Budget budget = {.limits = DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Call call = {api_find_route(argv[2]),
                 {body, fread(body, 1, sizeof body, stdin)},
                 .received = clock_milliseconds()};
    Reply reply = call.route ? api_answer(&ctx, &call) : not_found_reply(&ctx, argv[2]);
    for (const Chunk *chunk = reply.body.first; chunk; chunk = chunk->next)
        fwrite(chunk->bytes, 1, chunk->size, stdout);
    context_release(&ctx);
    return reply.status != 200;
}
