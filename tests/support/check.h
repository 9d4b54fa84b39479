// cmocka, with assertions on numbers and a kernel context for each test.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "geometry/base/context.h"
#include "geometry/math/vec.h"

// Defines a test whose body has a fresh `Context *ctx`. List it in main with CASE(name).
#define TEST(name)                                                                                 \
    static void name##_body(Context *ctx);                                                         \
    static void name(void **state) {                                                               \
        name##_body(*state);                                                                       \
    }                                                                                              \
    static void name##_body(Context *ctx __attribute__((unused)))

#define CASE(name) cmocka_unit_test_setup_teardown(name, context_set_up, context_tear_down)

int context_set_up(void **state);
int context_tear_down(void **state);

// Ends the test as failed. Unlike cmocka's own, it tells analysers that it does not return.
_Noreturn void fail_test(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

#define expect(condition, ...) ((condition) ? (void)0 : fail_test(__FILE__, __LINE__, __VA_ARGS__))

// A kernel call succeeds; if not, its cause is shown.
#define expect_ok(call) expect(call, "%s failed: %s", #call, ctx->failure->detail)

// A kernel call fails with this status, which is then cleared.
#define expect_failure(call, wanted)                                                               \
    (expect(!(call) && ctx->failure->status == (wanted), "%s did not fail with %s: %s", #call,     \
            #wanted, ctx->failure->detail),                                                        \
     failure_clear(ctx->failure))

#define expect_near(got, wanted, limit) check_near(got, wanted, limit, #got, __FILE__, __LINE__)
#define expect_at_most(got, limit) check_at_most(got, limit, #got, __FILE__, __LINE__)
#define expect_point(got, wanted, limit) check_point(got, wanted, limit, #got, __FILE__, __LINE__)

void check_near(double got, double wanted, double limit, const char *what, const char *file,
                int line);
void check_at_most(double got, double limit, const char *what, const char *file, int line);
void check_point(Vec3 got, Vec3 wanted, double limit, const char *what, const char *file, int line);

// A Vec3 literal that can be a macro's argument.
static inline Vec3 xyz(double x, double y, double z) {
    return (Vec3){x, y, z};
}
