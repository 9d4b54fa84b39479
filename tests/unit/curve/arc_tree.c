#include "geometry/curve/arc_tree.h"
#include "geometry/curve/intersect.h"
#include "geometry/curve/knots.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

static Curve spiral(Context *ctx, size_t count) {
    PointList points = {2, count, NEW(ctx, Vec3, count)};
    for (size_t i = 0; i < count; i++)
        points.points[i] =
            vec3_scale(xyz(cos(0.3 * (double)i), sin(0.3 * (double)i), 0), 1 + 0.02 * (double)i);
    Basis basis;
    Curve curve;
    expect_ok(basis_from_knots(ctx, &(KnotSpec){.degree = 3, .point_count = count}, &basis));
    expect_ok(curve_from_points(ctx, &points, NULL, &basis, &curve));
    return curve;
}

static Curve hatching(Context *ctx, size_t count) {
    PointList points = {2, count, NEW(ctx, Vec3, count)};
    for (size_t i = 0; i < count; i++)
        points.points[i] = xyz((double)i / (double)count + (double)(i % 2), (double)(i % 2), 0);
    Curve curve;
    expect_ok(curve_polyline(ctx, &points, false, &curve));
    return curve;
}

static double mean_neighbours(Context *ctx, Curve curve) {
    Affine turn = affine_rotation(vec3_unit(xyz(1, 2, 3)), 40);
    curve = mapped_curve(ctx, &curve, &turn);
    SimpleArcs arcs;
    ArcBounds bounds;
    ArcTree tree;
    IndexArray near = {0};
    expect_ok(curve_arcs(ctx, &curve, &arcs) &&
              arc_bounds_create(ctx, &arcs, xyz(0, 0, 0), &bounds) &&
              arc_tree_build(ctx, &bounds, &tree));
    size_t total = 0;
    for (size_t i = 0; i < arcs.count; i++) {
        expect_ok(arc_tree_near(ctx, &tree, &bounds, i, 1e-9, &near));
        total += near.count;
    }
    return (double)total / (double)arcs.count;
}

// Their boxes alone have hundreds and thousands.
TEST(arcs_side_by_side_have_few_neighbours) {
    expect_at_most(mean_neighbours(ctx, spiral(ctx, 5000)), 8);
    expect_at_most(mean_neighbours(ctx, hatching(ctx, 5000)), 20);
}

TEST(no_crossing_is_lost_among_arcs_side_by_side) {
    Curve lines = hatching(ctx, 500), across = path_curve(ctx, "M0 .5Q1 .6 2 .5");
    Curve turns = spiral(ctx, 2002), ray = path_curve(ctx, "M0 0V-100");
    CurveContacts contacts;
    expect_ok(curve_intersect(ctx, &across, &lines, 1e-9, &contacts));
    assert_int_equal(contacts.crossing_count, 499);
    expect_ok(curve_intersect(ctx, &ray, &turns, 1e-9, &contacts));
    assert_int_equal(contacts.crossing_count, 95); // of 95.5 turns
    expect_ok(curve_intersect(ctx, &turns, &turns, 1e-9, &contacts));
    assert_int_equal(contacts.overlap_count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(arcs_side_by_side_have_few_neighbours),
        CASE(no_crossing_is_lost_among_arcs_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
