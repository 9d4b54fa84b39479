// Closest points and intersections.
#include "geometry/curve/closest.h"
#include "geometry/curve/flatten.h"
#include "geometry/curve/intersect.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

#define ARCH "M0 0C1 2 3 2 4 0"
#define CUSP "M0 0C4 4 0 4 4 0"

TEST(the_closest_point_is_the_global_minimum) {
    Random random = {1};
    for (int trial = 0; trial < 60; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        Vec3 queries[8];
        CurvePoint found[COUNT_OF(queries)];
        for (size_t i = 0; i < COUNT_OF(queries); i++)
            queries[i] = i ? random_point(&random, 6) : point_at_share(&curve, 0.37);
        expect_ok(curve_closest_points(ctx, &curve, queries, COUNT_OF(queries), found));
        expect_near(found[0].distance, 0, 1e-12);
        for (int step = 0; step <= 2000; step++) {
            Vec3 point = point_at_share(&curve, step / 2000.0);
            for (size_t i = 0; i < COUNT_OF(queries); i++)
                expect_at_most(found[i].distance, vec3_distance(point, queries[i]) + 1e-12);
        }
        for (size_t i = 0; i < COUNT_OF(queries); i++)
            expect_near(vec3_distance(curve_point(&curve, found[i].t), queries[i]),
                        found[i].distance, 1e-11);
    }
}

TEST(closest_points_at_a_centre_and_before_a_gap) {
    Curve circle = arc_curve(ctx, xyz(1, 1, 0), 2, 10, 370),
          gapped = path_curve(ctx, "M0 0h1M5 5h1");
    CurvePoint found;
    expect_ok(curve_closest_points(ctx, &circle, &(Vec3){1, 1, 0}, 1, &found));
    expect_near(found.distance, 2, 1e-14);
    expect_ok(curve_closest_points(ctx, &gapped, &(Vec3){2, 0, 0}, 1, &found));
    expect_point(curve_point(&gapped, found.t), xyz(1, 0, 0), 1e-15);
}

// The counts must hold when the pair is tiny, huge and tilted, or far off. Gives the plain answer.
static CurveContacts expect_contacts(Context *ctx, Curve a, const Curve *b, size_t crossings,
                                     size_t overlaps) {
    static const struct {
        double scale, offset, degrees;
    } PLACES[] = {{1e-6, 0, 37}, {1e6, 0, 50}, {1, 1e6, 11}, {1, 0, 0}};
    CurveContacts contacts = {0};
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        double scale = PLACES[i].scale, tolerance = 1e-9 * scale + 2e-14 * PLACES[i].offset;
        Affine turn = affine_rotation(vec3_unit(xyz(1, 2, 3)), PLACES[i].degrees);
        Affine grow = affine_scaling(xyz(scale, scale, scale)), map = affine_then(&turn, &grow);
        map.origin.x = PLACES[i].offset;
        Curve first = mapped_curve(ctx, &a, &map), second = mapped_curve(ctx, b ? b : &a, &map);
        expect_ok(curve_intersect(ctx, &first, b ? &second : NULL, tolerance, &contacts));
        expect(contacts.crossing_count == crossings && contacts.overlap_count == overlaps,
               "place %zu has %zu crossings and %zu overlaps, not %zu and %zu", i,
               contacts.crossing_count, contacts.overlap_count, crossings, overlaps);
        for (size_t j = 0; j < crossings; j++)
            expect_point(curve_point(&second, contacts.crossings[j].tb),
                         contacts.crossings[j].point, tolerance);
    }
    return contacts;
}

static CurveContacts expect_paths(Context *ctx, const char *a, const char *b, size_t crossings,
                                  size_t overlaps) {
    Curve second = path_curve(ctx, b ? b : a);
    return expect_contacts(ctx, path_curve(ctx, a), b ? &second : NULL, crossings, overlaps);
}

TEST(a_crossing_is_reported_once_at_knots_seams_and_ends) {
    expect_paths(ctx, "M0 0C1 12 2-9 3 3", "M0 0C12 1-9 2 3 3", 9, 0);
    expect_paths(ctx, "M0 0H1h0V1H0z", "M-1-1 1 1 2 2", 2, 0);
    expect_paths(ctx, "M1 0A1 1 0 0 1-1 0A1 1 0 0 1 1 0", "M-2 0H2", 2, 0);
    expect_paths(ctx, "M0 0C0 0 4 8 3 8", "M-1 4H9", 1, 0);
    expect_paths(ctx, "M0 0Q1 .1 2 0", "M3e-10 1e-10Q1 0 2 .05", 2, 0);
    expect_paths(ctx, "M2 1.5h0", ARCH, 1, 0);
    CurveCrossing ends = expect_paths(ctx, ARCH, "M4 0 5-2", 1, 0).crossings[0];
    expect_near(ends.ta, 1, 0);
    expect_near(ends.tb, 0, 0);
}

TEST(a_tangency_of_any_order_is_one_contact) {
    Curve unit = arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360);
    Vec3 touch = {cos(0.3), sin(0.3), 0};
    Curve outside = arc_curve(ctx, vec3_scale(touch, 3), 2, 0, 360);
    Curve around = arc_curve(ctx, vec3_scale(touch, -0.01), 1.01, 0, 360);
    Curve by_a_knot = arc_curve(ctx, xyz(3, 0, 0), 2, 180.001, 540.001);
    expect_point(expect_contacts(ctx, unit, &outside, 1, 0).crossings[0].point, touch, 1e-7);
    expect_point(expect_contacts(ctx, unit, &around, 1, 0).crossings[0].point, touch, 1e-6);
    expect_contacts(ctx, unit, &by_a_knot, 1, 0);
    expect_paths(ctx, "M-3-1C-1 1 1-1 3 1", "M-5 0H4", 1, 0);
    expect_paths(ctx, CUSP, "M0 3H5", 1, 0);
}

TEST(a_near_miss_is_no_contact) {
    Curve wider = arc_curve(ctx, xyz(0, 0, 0), 1.00001, 20, 380);
    expect_contacts(ctx, arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360), &wider, 0, 0);
    expect_paths(ctx, ARCH, "M0 1.5000001H4", 0, 0);
}

TEST(an_overlap_is_one_range_with_no_crossings) {
    expect_paths(ctx, ARCH, ARCH, 0, 1);
    expect_paths(ctx, CUSP, CUSP, 0, 1);
    expect_paths(ctx, "M0 0Q2 0 1 0 0 3 1 3", "M0 0Q2 0 1 0 0 3 1 3", 0,
                 2); // and each leg with the other
    expect_paths(ctx, "M0 0H1", "M.99999 0H2", 0, 1);
    expect_paths(ctx, "M0 0H3A1 1 0 0 1 4 1", "M1 0H9", 0, 1);
    expect_paths(ctx, "M0 0Q2 0 1 0", "M-1 0H3", 0, 2);
    CurveOverlap side = expect_paths(ctx, "M0 0H1V1H0z", "M1 0H2V1H1z", 0, 1).overlaps[0];
    expect_point(xyz(side.ta[0], side.ta[1], 0), xyz(1, 2, 0), 0);
    expect_point(xyz(side.tb[0], side.tb[1], 0), xyz(4, 3, 0), 0);
}

TEST(a_raised_part_overlaps_the_curve_it_was_cut_from) {
    Random random = {2};
    for (int trial = 0; trial < 20; trial++) {
        Curve curve = random_curve(ctx, &random, 3), part;
        Interval domain = curve_domain(&curve);
        Interval range = {interval_at(domain, 0.2), interval_at(domain, 0.7)};
        CurveContacts contacts;
        expect_ok(curve_restrict(ctx, &curve, range, curve.basis.degree + 1, &part));
        expect_ok(curve_intersect(ctx, &curve, &part, 1e-8, &contacts));
        assert_int_equal(contacts.crossing_count, 0);
        assert_int_equal(contacts.overlap_count, 1);
        expect_near(contacts.overlaps[0].ta[0], range.low, 1e-9);
        expect_near(contacts.overlaps[0].tb[1], range.high, 1e-9);
    }
}

TEST(a_wide_tolerance_matches_a_curve_with_its_polyline) {
    Curve circle = arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360), polygon;
    Flattening flat;
    CurveContacts contacts;
    expect_ok(curve_flatten(ctx, &circle, 1e-3, &flat));
    PointList points = {2, flat.runs[0].count, flat.runs[0].points};
    expect_ok(curve_polyline(ctx, &points, true, &polygon));
    expect_contacts(ctx, circle, &polygon, points.count - 1, 0);
    expect_ok(curve_intersect(ctx, &circle, &polygon, 1.1e-3, &contacts));
    assert_int_equal(contacts.crossing_count, 0);
    assert_int_equal(contacts.overlap_count, 1);
    expect_ok(curve_intersect(ctx, &polygon, NULL, 0.3, &contacts));
    assert_int_equal(contacts.crossing_count + contacts.overlap_count, 0);
}

TEST(joints_seams_and_cusps_are_not_self_crossings) {
    expect_paths(ctx, CUSP, NULL, 0, 0);
    expect_paths(ctx, "M0 0H1h0V1H0z", NULL, 0, 0);
    expect_paths(ctx, "M0 0C5 3-1 3 4 0", NULL, 1, 0);
    expect_paths(ctx, "M0 0 1 1V-1L-1 1V-1z", NULL, 1, 0);
    expect_paths(ctx, "M0 0h1v1h-1zM1 1h1v1h-1z", NULL, 1, 0);
    expect_paths(ctx, "M0 0Q2 0 1 0", NULL, 0, 1);
    expect_contacts(ctx, arc_curve(ctx, xyz(0, 0, 0), 1, 0, 360), NULL, 0, 0);
    expect_contacts(ctx, arc_curve(ctx, xyz(0, 0, 0), 1, 0, 400), NULL, 0, 1);
}

// A line's crossings are the sign changes of one polynomial on each piece.
TEST(crossings_with_a_line_match_polynomial_roots) {
    Random random = {3};
    Curve line = path_curve(ctx, "M-9 .5H9");
    for (int trial = 0; trial < 100; trial++) {
        Curve curve = random_curve(ctx, &random, 2);
        size_t count = 0;
        for (size_t s = basis_span_from(&curve.basis, 0); s < curve.basis.count;
             s = basis_span_from(&curve.basis, s + 1)) {
            Bezier piece;
            double height[MAX_ORDER], roots[MAX_ORDER];
            curve_piece(&curve, s, &piece);
            bezier_height(&piece, xyz(0, 0.5, 0), xyz(0, 1, 0), height);
            count += bernstein_roots(height, piece.degree, roots);
        }
        expect_contacts(ctx, curve, &line, count, 0);
    }
}

TEST(long_curves_meet_without_trying_every_pair) {
    PointList zigzag = {2, 50001, NEW(ctx, Vec3, 50001)};
    expect_ok(zigzag.points);
    for (size_t i = 0; i < zigzag.count; i++)
        zigzag.points[i] = xyz((double)i, i % 2 ? 1 : -1, 0);
    Curve a;
    CurveContacts contacts;
    Affine flip = affine_mirror(xyz(0, 1, 0));
    expect_ok(curve_polyline(ctx, &zigzag, false, &a));
    Curve b = mapped_curve(ctx, &a, &flip);
    expect_ok(curve_intersect(ctx, &a, &b, 1e-6, &contacts));
    assert_int_equal(contacts.crossing_count, zigzag.count - 1);
    expect_point(contacts.crossings[777].point, xyz(777.5, 0, 0), 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_closest_point_is_the_global_minimum),
        CASE(closest_points_at_a_centre_and_before_a_gap),
        CASE(a_crossing_is_reported_once_at_knots_seams_and_ends),
        CASE(a_tangency_of_any_order_is_one_contact),
        CASE(a_near_miss_is_no_contact),
        CASE(an_overlap_is_one_range_with_no_crossings),
        CASE(a_raised_part_overlaps_the_curve_it_was_cut_from),
        CASE(a_wide_tolerance_matches_a_curve_with_its_polyline),
        CASE(joints_seams_and_cusps_are_not_self_crossings),
        CASE(crossings_with_a_line_match_polynomial_roots),
        CASE(long_curves_meet_without_trying_every_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
