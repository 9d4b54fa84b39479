// Lines, conics and analytic surfaces, recognised in NURBS and checked against how they were made.
#include "geometry/curve/conic.h"
#include "geometry/curve/construct.h"
#include "geometry/surface/extrude_revolve.h"
#include "geometry/surface/recognize.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"
#include "tests/support/trees.h"

static Curve arc_of(Context *ctx, Vec3 center, double a, double b, double from, double to) {
    Curve curve;
    expect_ok(curve_arc(ctx, &(Arc){3, center, {a, 0, 0}, {0, 0, b}, from, to}, &curve));
    return curve;
}

static Curve line_of(Context *ctx, Vec3 from, Vec3 to) {
    Curve curve;
    expect_ok(curve_polyline(ctx, &(PointList){3, 2, (Vec3[]){from, to}}, false, &curve));
    return curve;
}

TEST(a_circle_is_recognised_and_an_ellipse_is_not) {
    Circle circle;
    Curve round = arc_of(ctx, xyz(1, 2, 3), 5, 5, 10, 250);
    Curve oval = arc_of(ctx, xyz(1, 2, 3), 5, 5 + 1e-8, 10, 250);
    expect(curve_as_circle(&round, 1e-11, &circle), "the circle was missed");
    expect_point(circle.center, xyz(1, 2, 3), 1e-13);
    expect_point(circle.axis, xyz(0, -1, 0), 1e-14);
    expect_near(circle.radius, 5, 1e-13);
    expect(!curve_as_circle(&oval, 1e-11, &circle), "the ellipse passed for a circle");
}

static void expect_kind(Context *ctx, Random *random, Curve meridian, SurfaceKind kind) {
    Surface surface;
    expect_ok(surface_revolve(ctx, &meridian, &(Revolution){{0}, {0, 0, 1}, 200}, &surface));
    Affine map = random_turn(random);
    map.origin = random_point(random, 10);
    controls_transform(surface.controls, surface_control_count(&surface), &map);
    expect_ok(surface_recognize(ctx, &surface));
    SurfaceKind found = surface.analytic ? surface.analytic->kind : SURFACE_FREEFORM;
    expect(found == kind, "kind %d was taken for %d", kind, found);
    for (int i = 0; surface.analytic && i < 20; i++) {
        Vec2 uv = {random_between(random, 0.1, 0.9), random_between(random, 0, 1)};
        Vec3 point = surface_point(&surface, uv);
        Vec3 normal = analytic_project(surface.analytic, point).normal;
        Projection foot = analytic_project(surface.analytic, vec3_add_scaled(point, normal, 0.1));
        expect_point(foot.point, point, 1e-11);
        expect_near(foot.height, 0.1, 1e-11);
    }
}

TEST(surfaces_of_revolution_are_recognised_and_projected_on) {
    Random random = {1};
    for (int trial = 0; trial < 10; trial++) {
        expect_kind(ctx, &random, line_of(ctx, xyz(1, 0, 2), xyz(3, 0, 2)), SURFACE_PLANE);
        expect_kind(ctx, &random, line_of(ctx, xyz(1, 0, 0), xyz(1, 0, 2)), SURFACE_CYLINDER);
        expect_kind(ctx, &random, line_of(ctx, xyz(1, 0, 0), xyz(3, 0, 2)), SURFACE_CONE);
        expect_kind(ctx, &random, arc_of(ctx, xyz(0, 0, 1), 2, 2, -90, 90), SURFACE_SPHERE);
        expect_kind(ctx, &random, arc_of(ctx, xyz(3, 0, 1), 1, 1, 0, 300), SURFACE_TORUS);
        expect_kind(ctx, &random, arc_of(ctx, xyz(3, 0, 1), 1, 2, 0, 300), SURFACE_FREEFORM);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_circle_is_recognised_and_an_ellipse_is_not),
        CASE(surfaces_of_revolution_are_recognised_and_projected_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
