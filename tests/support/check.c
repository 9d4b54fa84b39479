#include "tests/support/check.h"

#include <stdlib.h>

static Budget budget;
static Failure failure;
static Context context;

int context_set_up(void **state) {
    budget = (Budget){.limits = DEFAULT_LIMITS};
    context = context_create(&budget, &failure);
    *state = &context;
    return 0;
}

// Bytes still charged were left in a scratch context.
int context_tear_down(void **state) {
    context_release(*state);
    failure_clear(&failure);
    return budget.bytes == 0 ? 0 : -1;
}

void fail_test(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_near(double got, double wanted, double limit, const char *what, const char *file,
                int line) {
    if (!(fabs(got - wanted) <= limit))
        fail_test(file, line, "%s is %.17g, not %.17g to within %g", what, got, wanted, limit);
}

void check_at_most(double got, double limit, const char *what, const char *file, int line) {
    if (!(got <= limit)) fail_test(file, line, "%s is %.17g, above %.17g", what, got, limit);
}

void check_point(Vec3 got, Vec3 wanted, double limit, const char *what, const char *file,
                 int line) {
    if (!(vec3_distance(got, wanted) <= limit))
        fail_test(file, line, "%s is (%.17g, %.17g, %.17g), not (%.17g, %.17g, %.17g) to within %g",
                  what, got.x, got.y, got.z, wanted.x, wanted.y, wanted.z, limit);
}
