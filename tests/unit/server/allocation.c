// Every route, with the system refusing memory at random. The Makefile links this program so that
// the arena's calls to realloc come here.
#include <stdlib.h>
#include <string.h>

#include "geometry/base/random.h"
#include "tests/support/check.h"
#include "tests/support/examples.h"

#define ROUNDS 24

static size_t allocations, doomed = SIZE_MAX;

void *__real_realloc(void *memory, size_t size);
void *__wrap_realloc(void *memory, size_t size);

void *__wrap_realloc(void *memory, size_t size) {
    return allocations++ == doomed ? NULL : __real_realloc(memory, size);
}

typedef struct Outcome {
    unsigned status;
    char *body;
    size_t size;
} Outcome;

static Outcome answer(const Example *example, size_t allocation_to_fail) {
    Budget budget = {.limits = DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    allocations = 0;
    doomed = allocation_to_fail;
    Reply reply = api_answer(&ctx, &(Call){example->route, example->body, DEFAULT_BODY_LIMITS});
    doomed = SIZE_MAX;

    size_t size = output_size(&reply.body);
    Outcome outcome = {reply.status, calloc(size + 1, 1), size};
    output_join(&reply.body, outcome.body);
    context_release(&ctx);
    expect(budget.bytes == 0, "%s left memory in a scratch context", example->route->path);
    return outcome;
}

// The problem can be that of one request in a batch, and any problem can go without a body.
static bool is_acceptable(Outcome got, Outcome wanted) {
    return got.status == 503 || (got.status != 200 && got.size == 0) ||
           strstr(got.body, "\"code\":\"overloaded\"") ||
           (got.status == wanted.status && got.size == wanted.size &&
            memcmp(got.body, wanted.body, got.size) == 0);
}

TEST(a_refused_allocation_gives_503_and_never_a_wrong_answer) {
    api_prepare();
    Examples examples = {0};
    expect_ok(examples_read(ctx, &examples));
    Random random = {1};
    for (const Example *each = examples.items; each < examples.items + examples.count; each++) {
        Outcome wanted = answer(each, SIZE_MAX);
        size_t count = allocations, refusals = 0;
        for (size_t round = 0; round < ROUNDS; round++) {
            // One in each stretch of the work.
            size_t index = (round * count + random_below(&random, count)) / ROUNDS;
            Outcome got = answer(each, index);
            expect(is_acceptable(got, wanted), "failing allocation %zu of %s %.*s gave %.300s",
                   index, each->route->path, (int)each->body.size, each->body.bytes, got.body);
            refusals += got.size != wanted.size;
            free(got.body);
        }
        expect(refusals > 0, "no allocation of %s failed", each->route->path);
        free(wanted.body);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_refused_allocation_gives_503_and_never_a_wrong_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
