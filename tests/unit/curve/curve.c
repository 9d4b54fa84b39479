#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static double random_within(Random *random, Interval range) {
    return random_between(random, range.low, range.high);
}

TEST(derivatives_match_differences) {
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        double t = random_within(&random, curve_domain(&curve)), step = 1e-6;
        size_t span = basis_find_span(&curve.basis, t);
        Vec3 at[4], before[4], after[4];
        curve_derivatives(&curve, span, t, 3, at);
        curve_derivatives(&curve, span, t - step, 3, before);
        curve_derivatives(&curve, span, t + step, 3, after);
        for (size_t k = 1; k <= 3; k++)
            expect_point(at[k], vec3_scale(vec3_sub(after[k - 1], before[k - 1]), 0.5 / step),
                         1e-6 * (1 + vec3_length(at[k]) + vec3_length(at[k - 1])));
    }
}

TEST(pieces_parts_and_raised_degrees_keep_the_shape) {
    Random random = {2};
    for (int trial = 0; trial < 200; trial++) {
        Curve curve = random_curve(ctx, &random, 3), part, reversed;
        Interval domain = curve_domain(&curve);
        Interval range = {interval_at(domain, trial % 2 * 0.2),
                          interval_at(domain, 1 - trial % 3 * 0.2)};
        expect_ok(curve_restrict(ctx, &curve, range, curve.basis.degree + trial % 5, &part));
        expect_ok(curve_reverse(ctx, &curve, &reversed));
        for (int i = 0; i <= 10; i++) {
            double t = interval_at(range, i / 10.0);
            Vec3 point = curve_point(&curve, t);
            Bezier piece;
            curve_piece(&curve, basis_find_span(&curve.basis, t), &piece);
            expect_point(bezier_point(&piece, interval_share(piece.range, t)), point, 1e-12);
            expect_point(curve_point(&part, t), point, 1e-12);
            expect_point(curve_point(&reversed, domain.low + domain.high - t), point, 1e-11);
        }
    }
}

TEST(an_arc_is_round_and_its_bounds_are_tight) {
    Curve arc;
    Box bounds;
    expect_ok(curve_arc(ctx, &(Arc){2, {1, 1, 0}, {2, 0, 0}, {0, 2, 0}, 30, 210}, &arc));
    for (int i = 0; i <= 50; i++)
        expect_near(vec3_distance(curve_point(&arc, i / 50.0), xyz(1, 1, 0)), 2, 1e-14);
    expect_ok(curve_bounds(ctx, &arc, &bounds));
    expect_point(bounds.min, xyz(-1, 0, 0), 1e-14);
    expect_point(bounds.max, xyz(1 + sqrt(3), 3, 0), 1e-14);
}

TEST(joined_curves_follow_their_parts) {
    Random random = {3};
    Curve parts[3], joined;
    for (size_t i = 0; i < 3; i++)
        parts[i] = random_curve(ctx, &random, 2);
    expect_ok(curve_join(ctx, parts, 3, &joined));
    for (int i = 0; i < 24; i++) {
        const Curve *part = &parts[i / 8];
        expect_point(curve_point(&joined, i / 8.0),
                     curve_point(part, interval_at(curve_domain(part), i % 8 / 8.0)), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(derivatives_match_differences),
        CASE(pieces_parts_and_raised_degrees_keep_the_shape),
        CASE(an_arc_is_round_and_its_bounds_are_tight),
        CASE(joined_curves_follow_their_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
