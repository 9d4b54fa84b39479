// Lengths, areas, hulls and frames.
#include "geometry/curve/arc_length.h"
#include "geometry/curve/area.h"
#include "geometry/curve/cubic.h"
#include "geometry/curve/frames.h"
#include "geometry/curve/polynomial.h"
#include "geometry/math/predicates.h"
#include "geometry/planar/hull.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

static double length_of(Context *ctx, Curve curve) {
    ArcLengthTable lengths;
    expect_ok(arc_length_build(ctx, &curve, &lengths));
    return arc_length_length(&lengths);
}

static double area_of(Context *ctx, Curve curve) {
    SimpleArcs arcs;
    double area = 0;
    expect_ok(curve_arcs(ctx, &curve, &arcs) && curve_area(ctx, &arcs, &area));
    return area;
}

static Curve power_curve(Context *ctx, PointList coefficients, double low, double high) {
    Curve curve;
    expect_ok(curve_polynomial(ctx, &coefficients, (Interval){low, high}, &curve));
    return curve;
}

TEST(lengths_match_closed_forms) {
    expect_near(length_of(ctx, path_curve(ctx, "M0 0Q.5 0 1 1")), sqrt(5) / 2 + asinh(2) / 4,
                1e-13);
    expect_near(length_of(ctx, path_curve(ctx, "M0 0Q2 0 1 0")), 5.0 / 3, 1e-13);
    expect_near(length_of(ctx, path_curve(ctx, "M0 0Q.5 1e-12 1 0")), 1, 1e-15);
    expect_near(length_of(ctx, path_curve(ctx, "M3 3c0 0 0 0 0 0")), 0, 0);
    expect_near(length_of(ctx, arc_curve(ctx, xyz(1e6, 1e6, 0), 2, 5, 365)), 4 * PI, 1e-9);
    expect_near(length_of(ctx, path_curve(ctx, "M0 0Q1e-200 1e-200 2e-200 0M0 0h1")), 1, 1e-15);
    Curve heavy = path_curve(ctx, "M0 0Q3 4 6 0");
    heavy.controls[1].weight = 1e15;
    expect_near(length_of(ctx, heavy), 10, 1e-12);
}

// One that lies beyond a rule's outermost node is invisible to plain adaptive quadrature.
TEST(a_cusp_near_an_end_is_not_stepped_over) {
    PointList semicubic = {2, 4, (Vec3[]){{0}, {0}, {1, 0, 0}, {0, 1, 0}}};
    for (int power = 0; power < 16; power++) {
        double before = pow(0.5, power) / 3;
        expect_near(length_of(ctx, power_curve(ctx, semicubic, -before, 1)),
                    (pow(13, 1.5) + pow(4 + 9 * before * before, 1.5) - 16) / 27, 1e-12);
    }
}

TEST(distances_along_a_curve_invert_its_length) {
    Random random = {1};
    for (int trial = 0; trial < 60; trial++) {
        Curve curve = trial ? random_curve(ctx, &random, 1 + (size_t)trial % 3)
                            : path_curve(ctx, "M0 0C0 0 4 4 4 4M9 9c4 4 0 4 4 0"),
              part;
        ArcLengthTable lengths;
        expect_ok(arc_length_build(ctx, &curve, &lengths));
        for (int i = 1; i <= 8; i++) {
            double distance = arc_length_length(&lengths) * i / 8, t = distance;
            expect_ok(arc_length_parameters(ctx, &lengths, &t, 1));
            expect_ok(curve_restrict(ctx, &curve, (Interval){curve_domain(&curve).low, t},
                                     curve.basis.degree, &part));
            expect_near(length_of(ctx, part), distance, 1e-11 * arc_length_length(&lengths));
        }
    }
}

TEST(areas_are_signed_in_the_plane_and_need_a_closed_planar_curve) {
    expect_near(area_of(ctx, arc_curve(ctx, xyz(1e6, 0, 0), 2, 360, 0)), -4 * PI, 1e-9);
    expect_near(area_of(ctx, path_curve(ctx, "M0 0H4V4H0zM1 1V2H2V1z")), 15, 1e-14);
    expect_near(area_of(ctx, path_curve(ctx, "M0 0H2Q1 2 0 0")), 4.0 / 3, 1e-14);
    assert_true(isnan(area_of(ctx, path_curve(ctx, "M0 0H4V4"))));

    Affine tilt = affine_rotation(vec3_unit(xyz(1, 2, 3)), 140);
    Curve square = path_curve(ctx, "M0 0H2V2H0z");
    square = mapped_curve(ctx, &square, &tilt);
    square.dimension = 3;
    expect_near(area_of(ctx, square), 4, 1e-14);
    square.controls[2].point.z += 1e-3;
    assert_true(isnan(area_of(ctx, square)));
}

TEST(a_hull_is_strictly_convex_and_holds_every_point) {
    Random random = {2};
    for (int trial = 0; trial < 500; trial++) {
        Vec2 points[40];
        size_t count = 1 + random_below(&random, COUNT_OF(points));
        size_t rows = 1 + random_below(&random, 5);
        for (size_t i = 0; i < count; i++) {
            points[i].x = 0.1 * (double)random_below(&random, 6);
            points[i].y = 0.1 * (double)random_below(&random, rows) + trial % 2 * 3 * points[i].x;
        }
        Vec2Array hull;
        expect_ok(convex_hull(ctx, points, count, &hull));
        for (size_t i = 0; i < hull.count; i++) {
            Vec2 a = hull.items[i], b = hull.items[(i + 1) % hull.count];
            assert_true(hull.count < 3 || orient2d(a, b, hull.items[(i + 2) % hull.count]) > 0);
            for (size_t j = 0; j < count; j++)
                expect_at_most(-orient2d(a, b, points[j]), 0);
        }
    }
}

static Frame frame_at(Context *ctx, Curve curve, FrameKind kind, double t) {
    Frame frame;
    expect_ok(curve_frames(ctx, &curve, kind, &t, 1, &frame));
    expect_near(vec3_length(frame.tangent), 1, 1e-14);
    expect_near(vec3_length(frame.normal), 1, 1e-14);
    expect_near(vec3_dot(frame.tangent, frame.normal), 0, 1e-14);
    expect_point(frame.binormal, vec3_cross(frame.tangent, frame.normal), 1e-14);
    return frame;
}

static Curve twisted_cubic(Context *ctx) {
    return power_curve(ctx, (PointList){3, 4, (Vec3[]){{0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, 0,
                       1);
}

TEST(frenet_frames_match_closed_forms) {
    Frame frame = frame_at(ctx, twisted_cubic(ctx), FRAMES_FRENET, 1);
    expect_point(frame.binormal, vec3_unit(xyz(3, -3, 1)), 1e-14);
    expect_near(frame.curvature, sqrt(76) / pow(14, 1.5), 1e-14);
    expect_near(frame.torsion, 3.0 / 19, 1e-14);
    frame = frame_at(ctx, arc_curve(ctx, xyz(0, 0, 0), 4, 0, -90), FRAMES_FRENET, 0);
    expect_point(frame.normal, xyz(1, 0, 0), 1e-15);
    expect_near(frame.curvature, -0.25, 1e-15);
}

TEST(frames_survive_straight_stretches_inflections_and_stops) {
    static const char *const PATHS[] = {"M0 0 1 1", "M0 0C2 3 4-3 6 0", "M0 0C4 4 0 4 4 0",
                                        "M1 1h0", "M0 0h0v1v0"};
    Affine tilt = affine_rotation(vec3_unit(xyz(1, 2, 3)), 40);
    for (size_t i = 0; i < 2 * COUNT_OF(PATHS); i++) {
        Curve curve = path_curve(ctx, PATHS[i / 2]);
        curve = mapped_curve(ctx, &curve, &tilt);
        curve.dimension = 3;
        for (int step = 0; step <= 8; step++)
            frame_at(ctx, curve, (FrameKind)(i % 2), interval_at(curve_domain(&curve), step / 8.0));
    }
    Curve handles = path_curve(ctx, "M0 0C0 0 3 4 3 4h0S9 9 9 9M0 0C0 0 3 4 5 0");
    expect_point(frame_at(ctx, handles, FRAMES_FRENET, 0).tangent, xyz(0.6, 0.8, 0), 1e-15);
    expect_point(frame_at(ctx, handles, FRAMES_FRENET, 1.5).tangent, xyz(0.6, 0.8, 0), 1e-15);
    expect_near(frame_at(ctx, handles, FRAMES_FRENET, 0).curvature, 0, 0);
    assert_true(isinf(frame_at(ctx, handles, FRAMES_FRENET, 3).curvature));
    Curve stopping = path_curve(ctx, "M5 0C3 4 0 0 0 0");
    expect_point(frame_at(ctx, stopping, FRAMES_FRENET, 1).tangent, xyz(-0.6, -0.8, 0), 1e-15);
    // The parabola y = x^2, run from a standstill.
    PointList slow = {2, 5, (Vec3[]){{0}, {0}, {1, 0, 0}, {0}, {0, 1, 0}}};
    expect_near(frame_at(ctx, power_curve(ctx, slow, 0, 1), FRAMES_FRENET, 0).curvature, 2, 1e-13);
}

TEST(a_minimal_frame_falls_behind_the_frenet_frame_by_the_total_torsion) {
    Curve cubic = twisted_cubic(ctx);
    double turn = 0;
    for (int i = 0; i < 100000; i++) {
        double s = square((i + 0.5) / 100000);
        turn += 3 * sqrt(1 + 4 * s + 9 * s * s) / (1 + 9 * s + 9 * s * s) / 100000;
        if (i % 20000 != 19999) continue;
        Frame frenet = frame_at(ctx, cubic, FRAMES_FRENET, (i + 1) / 100000.0);
        expect_point(
            frame_at(ctx, cubic, FRAMES_MINIMAL, (i + 1) / 100000.0).normal,
            vec3_add_scaled(vec3_scale(frenet.normal, cos(turn)), frenet.binormal, -sin(turn)),
            1e-8);
    }
}

TEST(a_minimal_frame_meets_itself_round_a_closed_curve) {
    Random random = {3};
    for (int trial = 0; trial < 10; trial++) {
        PointList points = random_walk(ctx, &random, 7);
        Curve ring;
        expect_ok(curve_natural(ctx, &points, (Natural){.closed = true}, &ring));
        expect_point(frame_at(ctx, ring, FRAMES_MINIMAL, 7).normal,
                     frame_at(ctx, ring, FRAMES_MINIMAL, 0).normal, 1e-12);
        expect_point(frame_at(ctx, ring, FRAMES_MINIMAL, 3 - 1e-10).normal,
                     frame_at(ctx, ring, FRAMES_MINIMAL, 3).normal, 1e-7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(lengths_match_closed_forms),
        CASE(a_cusp_near_an_end_is_not_stepped_over),
        CASE(distances_along_a_curve_invert_its_length),
        CASE(areas_are_signed_in_the_plane_and_need_a_closed_planar_curve),
        CASE(a_hull_is_strictly_convex_and_holds_every_point),
        CASE(frenet_frames_match_closed_forms),
        CASE(frames_survive_straight_stretches_inflections_and_stops),
        CASE(a_minimal_frame_falls_behind_the_frenet_frame_by_the_total_torsion),
        CASE(a_minimal_frame_meets_itself_round_a_closed_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
