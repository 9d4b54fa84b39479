#include "geometry/base/array.h"
#include "geometry/base/parallel.h"
#include "tests/support/check.h"

TEST(arrays_keep_their_items_as_they_grow) {
    IndexArray even = {0}, odd = {0};
    for (uint32_t i = 0; i < 100000; i++)
        expect_ok(ARRAY_PUSH(ctx, i % 2 ? &odd : &even, i));
    for (uint32_t i = 0; i < 100000; i++)
        assert_int_equal((i % 2 ? odd : even).items[i / 2], i);
}

TEST(the_budget_counts_what_is_held) {
    ctx->budget->limits.bytes = 1 << 20;
    for (int round = 0; round < 3; round++) {
        Context scratch = context_scratch(ctx);
        expect_ok(NEW(&scratch, char, 700000));
        expect_failure(NEW(ctx, char, 700000), STATUS_TOO_MANY_BYTES);
        context_release(&scratch);
    }
    expect_failure(NEW(ctx, Vec3, SIZE_MAX / 8), STATUS_TOO_MANY_BYTES);
}

static bool poll_often(Context *ctx) {
    for (int i = 0; i < 100; i++)
        if (!context_poll(ctx)) return false;
    return true;
}

TEST(polling_notices_deadlines_and_cancellation) {
    expect_ok(poll_often(ctx));
    ctx->budget->deadline = clock_milliseconds();
    expect_failure(poll_often(ctx), STATUS_DEADLINE);
    ctx->budget->cancelled = true;
    expect_failure(poll_often(ctx), STATUS_CANCELLED);
}

static bool fail_from(Context *ctx, void *job, size_t index) {
    if (index < *(size_t *)job) return NEW(ctx, char, 100);
    failure_record(ctx->failure, STATUS_INVALID, "too far");
    return FAIL_WITHIN(ctx, "/%zu", index);
}

TEST(a_parallel_loop_reports_its_first_failure) {
    size_t first = 7;
    expect_ok(parallel_for(ctx, 7, fail_from, &first));
    assert_false(parallel_for(ctx, 20, fail_from, &first) || FAIL_WITHIN(ctx, "/faces"));
    assert_string_equal(ctx->failure->place, "/faces/7");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(arrays_keep_their_items_as_they_grow),
        CASE(the_budget_counts_what_is_held),
        CASE(polling_notices_deadlines_and_cancellation),
        CASE(a_parallel_loop_reports_its_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
