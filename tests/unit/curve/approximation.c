// Curves that stand for other curves, or for points, within a tolerance.
#include "geometry/curve/arc_length.h"
#include "geometry/curve/edit.h"
#include "geometry/curve/fit.h"
#include "geometry/curve/knots.h"
#include "geometry/curve/shared_cubics.h"
#include "geometry/curve/simplify.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

static double sampled_gap(const Curve *a, const Curve *b) {
    double gap = 0;
    for (int i = 0; i <= 499; i++)
        gap =
            greater(gap, vec3_distance(point_at_share(a, i / 499.0), point_at_share(b, i / 499.0)));
    return gap;
}

static Curve walk_curve(Context *ctx, Random *random, size_t degree, bool rational) {
    PointList points = random_walk(ctx, random, 12);
    double weights[12];
    for (size_t i = 0; i < COUNT_OF(weights); i++)
        weights[i] = random_between(random, 0.5, 2);
    Basis basis;
    Curve curve;
    expect_ok(basis_from_knots(ctx, &(KnotSpec){.degree = degree, .point_count = 12}, &basis));
    expect_ok(curve_from_points(ctx, &points, rational ? weights : NULL, &basis, &curve));
    return curve;
}

TEST(simplifying_undoes_knot_insertion_and_keeps_its_bound) {
    Random random = {1};
    for (size_t trial = 0; trial < 20; trial++) {
        Curve curve = walk_curve(ctx, &random, 1 + trial % 5, trial % 2), dense;
        double knots[60];
        for (size_t i = 0; i < COUNT_OF(knots); i++)
            knots[i] = i % 4 == 1 ? knots[i - 1] : random_between(&random, 0, 1);
        expect_ok(curve_insert_knots(ctx, &curve, knots, COUNT_OF(knots), &dense));

        double tolerance = trial < 10 ? 1e-8 : random_between(&random, 0.01, 1);
        SimplifiedCurve simple;
        expect_ok(curve_simplify(ctx, &dense, tolerance, &simple));
        expect_at_most((double)simple.curve.basis.count, 12);
        expect_at_most(sampled_gap(&dense, &simple.curve), simple.error_bound);
        expect_at_most(simple.error_bound, tolerance);
    }
}

TEST(simplifying_keeps_corners_and_gaps) {
    Curve curve = path_curve(ctx, "M0 0h1h1v1M5 5h1h1");
    SimplifiedCurve simple;
    expect_ok(curve_simplify(ctx, &curve, 0.01, &simple));
    assert_int_equal(simple.curve.basis.count, 5);
    expect_at_most(sampled_gap(&curve, &simple.curve), 1e-14);
}

static double polyline_distance(const PointList *points, Vec3 point) {
    double least = INFINITY;
    for (size_t i = 1; i < points->count; i++)
        least = lesser(least, segment_distance(points->points[i - 1], points->points[i], point));
    return least;
}

static void expect_fit_hugs(Context *ctx, const PointList *points, FitOptions options) {
    FittedCurve fitted;
    ArcLengthTable lengths;
    expect_ok(curve_fit(ctx, points, &options, &fitted));
    expect_ok(arc_length_build(ctx, &fitted.curve, &lengths));
    expect_at_most(fitted.max_error, options.tolerance);
    double longest = 0, total = 0;
    for (size_t i = 1; i < points->count; i++) {
        longest = greater(longest, vec3_distance(points->points[i - 1], points->points[i]));
        total += vec3_distance(points->points[i - 1], points->points[i]);
    }
    expect_at_most(arc_length_length(&lengths), 1.25 * total);
    for (int i = 0; i <= 200; i++)
        expect_at_most(polyline_distance(points, point_at_share(&fitted.curve, i / 200.0)),
                       options.tolerance + 0.21 * longest);
}

TEST(a_fit_to_a_tolerance_stays_by_its_points_between_them) {
    Vec3 fillet[17] = {{-100, -5, 0}, [16] = {5, 100, 0}};
    for (int i = 0; i < 15; i++)
        fillet[i + 1] = xyz(5 * sin(PI * i / 28), -5 * cos(PI * i / 28), 0);
    expect_fit_hugs(ctx, &(PointList){2, 17, fillet}, (FitOptions){3, BY_CHORD, .tolerance = 0.1});

    Random random = {2};
    for (size_t trial = 0; trial < 90; trial++) {
        Vec3 points[12] = {0};
        for (size_t i = 1; i < COUNT_OF(points); i++)
            points[i] = vec3_add_scaled(
                points[i - 1],
                xyz(random_between(&random, -0.5, 1), random_between(&random, -1, 1), 0),
                pow(10, random_between(&random, -1, 1)));
        expect_fit_hugs(ctx, &(PointList){2, COUNT_OF(points), points},
                        (FitOptions){2 + trial % 4, (Parameterization)(trial % 3),
                                     .tolerance = pow(10, random_between(&random, -6, 0))});
    }
}

TEST(shared_cubics_keep_the_tolerance_and_corners) {
    Random random = {3};
    Curve given[] = {walk_curve(ctx, &random, 4, true), walk_curve(ctx, &random, 1, false),
                     arc_curve(ctx, xyz(1, 2, 0), 3, 10, 300)};
    Curve shared[] = {given[0], given[1], given[2]};
    NumberArray stops = {(double[]){0, 0.3, 1}, 3};
    expect_ok(curves_to_shared_cubics(ctx, shared, 3, &stops, 1e-5, 20));
    assert_ptr_equal(shared[0].controls, given[0].controls);

    expect_ok(curves_to_shared_cubics(ctx, shared, 3, &stops, 1e-5, 1000));
    for (size_t i = 0; i < 3; i++) {
        assert_ptr_equal(shared[i].basis.knots, shared[0].basis.knots);
        expect_at_most(sampled_gap(&given[i], &shared[i]), i == 1 ? 1e-13 : 1e-5);
        expect_point(curve_point(&shared[i], 0.3), point_at_share(&given[i], 0.3), 1e-13);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(simplifying_undoes_knot_insertion_and_keeps_its_bound),
        CASE(simplifying_keeps_corners_and_gaps),
        CASE(a_fit_to_a_tolerance_stays_by_its_points_between_them),
        CASE(shared_cubics_keep_the_tolerance_and_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
