#include "tests/support/shapes.h"

#include "tests/support/check.h"

Vec3 random_point(Random *random, double reach) {
    double x = random_between(random, -reach, reach), y = random_between(random, -reach, reach);
    return (Vec3){x, y, random_between(random, -reach, reach)};
}

Basis random_basis(Context *ctx, Random *random, size_t degree, size_t count) {
    double *knots = NEW(ctx, double, count + degree + 1);
    expect_ok(knots);
    bool clamped = random_below(random, 2);
    knots[0] = random_between(random, -3, 3);
    for (size_t i = 1, repeats = 1; i <= count + degree; i++) {
        bool outer = i <= degree || i > count, inner = i > degree + 1 && i < count;
        bool repeated = outer ? clamped : inner && repeats < degree && random_below(random, 4) == 0;
        knots[i] = knots[i - 1] + (repeated ? 0 : random_between(random, 0.1, 1));
        repeats = repeated ? repeats + 1 : 1;
    }
    return (Basis){degree, count, knots};
}

Curve random_curve(Context *ctx, Random *random, size_t dimension) {
    size_t degree = 1 + random_below(random, 7), count = degree + 1 + random_below(random, 8);
    Curve curve = {dimension, random_basis(ctx, random, degree, count), NEW(ctx, Control, count)};
    expect_ok(curve.controls);
    for (size_t i = 0; i < count; i++) {
        Vec3 point = random_point(random, 5);
        point = (Vec3){point.x, dimension > 1 ? point.y : 0, dimension > 2 ? point.z : 0};
        curve.controls[i] = (Control){point, random_between(random, 0.3, 3)};
    }
    return curve;
}

static Basis random_direction(Context *ctx, Random *random) {
    size_t degree = 1 + random_below(random, 4);
    return random_basis(ctx, random, degree, degree + 1 + random_below(random, 4));
}

Surface random_surface(Context *ctx, Random *random) {
    Surface surface = {.u = random_direction(ctx, random)};
    surface.v = random_direction(ctx, random);
    surface.controls = NEW(ctx, Control, surface_control_count(&surface));
    expect_ok(surface.controls);
    for (size_t i = 0; i < surface.u.count; i++) {
        for (size_t j = 0; j < surface.v.count; j++) {
            Vec3 point = {(double)i, (double)j, random_between(random, -1, 1)};
            surface.controls[i * surface.v.count + j] =
                (Control){point, random_between(random, 0.5, 2)};
        }
    }
    return surface;
}
