// SVG path data. What the parser accepts must be a sound curve.
#include <string.h>

#include "geometry/curve/svg.h"
#include "tests/fuzz/fuzz.h"

#define MILLISECONDS 1000

static void check_curve(const Curve *curve) {
    const Basis *basis = &curve->basis;
    for (size_t i = 0; i < basis->count + basis->degree; i++)
        require(basis->knots[i] <= basis->knots[i + 1], "knot %zu is out of order", i);
    Interval domain = curve_domain(curve);
    require(domain.low == 0 && domain.high >= 1, "the domain does not count the segments");
    for (size_t i = 0; i <= 4 * (size_t)domain.high; i++) {
        Vec3 point = curve_point(curve, (double)i / 4);
        require(isfinite(point.x) && isfinite(point.y) && point.z == 0,
                "the point at %g is (%g, %g, %g)", (double)i / 4, point.x, point.y, point.z);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Budget budget = fuzz_budget(MILLISECONDS);
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    char *path = strndup((const char *)data, size);
    Curve curve;
    if (curve_from_svg(&ctx, path, &curve))
        check_curve(&curve);
    else
        require(!context_ok(&ctx), "a failure has no cause");
    free(path);
    fuzz_finish(&ctx);
    return 0;
}
