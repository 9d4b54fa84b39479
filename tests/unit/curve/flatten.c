#include "geometry/curve/flatten.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

// Each stretch of the curve must lie within the bound of its own segment.
static Flattening flatten_checked(Context *ctx, const Curve *curve, double tolerance) {
    Flattening flat;
    expect_ok(curve_flatten(ctx, curve, tolerance, &flat));
    expect_at_most(flat.error_bound, tolerance);
    double noise = 8 * rounding_at(box_magnitude(curve_control_box(curve)));
    for (size_t r = 0; r < flat.run_count; r++) {
        CurveRun run = flat.runs[r];
        for (size_t i = 0; i < run.count; i++) {
            expect_point(run.points[i], curve_point(curve, run.t[i]), 1e3 * noise);
            for (int step = 1; i > 0 && step < 16; step++) {
                Vec3 point = curve_point(curve, lerp(run.t[i - 1], run.t[i], step / 16.0));
                expect_at_most(segment_distance(run.points[i - 1], run.points[i], point),
                               flat.error_bound + noise);
            }
        }
    }
    return flat;
}

TEST(random_curves_keep_the_bound_at_any_scale_and_place) {
    Random random = {1};
    for (int trial = 0; trial < 90; trial++) {
        double scale = trial % 3 == 0 ? 1e-6 : trial % 3 == 1 ? 1e6 : 1;
        Affine map = affine_scaling(xyz(scale, scale, scale));
        if (scale == 1) map.origin.x = 1e6;
        Curve curve = random_curve(ctx, &random, 1 + random_below(&random, 3));
        curve = mapped_curve(ctx, &curve, &map);
        flatten_checked(ctx, &curve, scale * pow(10, random_between(&random, -3, 0)));
    }
}

TEST(overshoots_inflections_loops_and_cusps_fool_nothing) {
    static const char *const TRAPS[] = {"M0 0C5 0-3 0 1 0", "M0 0C2 3 4-3 6 0", "M0 0C4 4-4 4 0 0",
                                        "M0 0C4 4 0 4 4 0", "M0 0Q9 0 0 0"};
    for (size_t i = 0; i < COUNT_OF(TRAPS); i++) {
        Curve curve = path_curve(ctx, TRAPS[i]);
        expect_at_most(3, (double)flatten_checked(ctx, &curve, 0.1).runs[0].count);
        flatten_checked(ctx, &curve, 1e-4);
    }
    Curve heavy = path_curve(ctx, "M0 0Q1 2 2 0");
    heavy.controls[1].weight = 200;
    flatten_checked(ctx, &heavy, 1e-4);
}

TEST(a_circle_takes_nearly_the_fewest_segments) {
    Curve circle = arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360);
    for (int step = 0; step < 200; step++) {
        double tolerance = 0.29 * pow(0.95, step);
        CurveRun run = flatten_checked(ctx, &circle, tolerance).runs[0];
        expect_at_most((double)run.count - 1, 1.25 * ceil(PI / acos(1 - tolerance)));
        assert_true(run.closed);
        expect_point(run.points[run.count - 1], run.points[0], 0);
    }
}

TEST(corners_and_the_ends_of_straight_pieces_are_kept) {
    Curve curve = path_curve(ctx, "M0 0H2H4A1 1 0 0 1 5 1Q4 1.1 3 1");
    CurveRun run = flatten_checked(ctx, &curve, 10).runs[0];
    assert_int_equal(run.count, 5);
    for (size_t i = 0; i < run.count; i++)
        expect_near(run.t[i], (double)i, 0);
}

TEST(gaps_are_not_drawn_over) {
    Curve curve = path_curve(ctx, "M0 0h1v1zM5 5h1M7 7l0 0");
    Flattening flat = flatten_checked(ctx, &curve, 0.01);
    assert_int_equal(flat.run_count, 3);
    assert_true(flat.runs[0].closed);
    assert_false(flat.runs[1].closed);
    expect_near(flat.error_bound, 0, 0);
}

TEST(a_curve_that_is_one_point_has_one_segment) {
    Curve point = path_curve(ctx, "M3 3c0 0 0 0 0 0");
    assert_int_equal(flatten_checked(ctx, &point, 1e-9).runs[0].count, 2);
}

TEST(tolerances_out_of_reach_are_refused) {
    Flattening flat;
    Curve circle = arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360);
    Curve far = arc_curve(ctx, xyz(1e9, 0, 0), 1, 0, 360);
    ctx->budget->limits.bytes = 1 << 20; // too little to find out by trying
    expect_failure(curve_flatten(ctx, &circle, 1e-14, &flat), STATUS_TOO_MANY_POINTS);
    expect_failure(curve_flatten(ctx, &far, 1e-8, &flat), STATUS_NOT_CONVERGED);
}

TEST(a_long_polyline_comes_back_whole) {
    Random random = {2};
    PointList points = random_walk(ctx, &random, 1000000);
    Curve curve;
    Flattening flat;
    expect_ok(curve_polyline(ctx, &points, false, &curve));
    expect_ok(curve_flatten(ctx, &curve, 1, &flat));
    assert_int_equal(flat.runs[0].count, points.count);
    assert_memory_equal(flat.runs[0].points, points.points, points.count * sizeof(Vec3));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(random_curves_keep_the_bound_at_any_scale_and_place),
        CASE(overshoots_inflections_loops_and_cusps_fool_nothing),
        CASE(a_circle_takes_nearly_the_fewest_segments),
        CASE(corners_and_the_ends_of_straight_pieces_are_kept),
        CASE(gaps_are_not_drawn_over),
        CASE(a_curve_that_is_one_point_has_one_segment),
        CASE(tolerances_out_of_reach_are_refused),
        CASE(a_long_polyline_comes_back_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
