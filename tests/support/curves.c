#include "tests/support/curves.h"

#include "geometry/curve/arc.h"
#include "geometry/curve/svg.h"
#include "tests/support/check.h"

Curve path_curve(Context *ctx, const char *path) {
    Curve curve;
    expect_ok(curve_from_svg(ctx, path, &curve));
    return curve;
}

Curve arc_curve(Context *ctx, Vec3 center, double radius, double start_degrees,
                double end_degrees) {
    Arc arc = {2, center, {radius, 0, 0}, {0, radius, 0}, start_degrees, end_degrees};
    Curve curve;
    expect_ok(curve_arc(ctx, &arc, &curve));
    return curve;
}

Curve mapped_curve(Context *ctx, const Curve *curve, const Affine *map) {
    Curve mapped = *curve;
    mapped.controls = NEW_COPY(ctx, Control, curve->controls, curve->basis.count);
    expect_ok(mapped.controls);
    controls_transform(mapped.controls, mapped.basis.count, map);
    return mapped;
}

Vec3 point_at_share(const Curve *curve, double share) {
    return curve_point(curve, interval_at(curve_domain(curve), share));
}

PointList random_walk(Context *ctx, Random *random, size_t count) {
    PointList walk = {3, count, NEW_ZEROED(ctx, Vec3, count)};
    expect_ok(walk.points);
    for (size_t i = 1; i < count; i++)
        walk.points[i] = vec3_add(walk.points[i - 1], random_point(random, 1));
    return walk;
}
