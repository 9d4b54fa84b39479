// The classical properties of B-splines, on seeded random curves.
#include "geometry/curve/blending.h"
#include "geometry/curve/edit.h"
#include "geometry/curve/joints.h"
#include "geometry/curve/polynomial.h"
#include "geometry/curve/sample.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

#define TRIALS 100
#define STEPS 64

TEST(affine_invariance) {
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        const Vec3 *columns = random_walk(ctx, &random, 5).points;
        Affine map = {columns[1], columns[2], columns[3], columns[4]};
        Curve mapped = mapped_curve(ctx, &curve, &map);
        for (int i = 0; i <= STEPS; i++)
            expect_point(point_at_share(&mapped, (double)i / STEPS),
                         affine_point(&map, point_at_share(&curve, (double)i / STEPS)), 1e-12);
    }
}

TEST(partition_of_unity_up_to_the_last_knot) {
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        Blending blending = {BLENDING_BSPLINE, random_curve(ctx, &random, 1).basis};
        size_t count = blending.basis.count;
        double *values = NEW(ctx, double, 2 * count);
        expect_ok(values);
        for (int i = 0; i <= STEPS; i++) {
            double t = interval_at(blending_domain(&blending), (double)i / STEPS);
            expect_ok(blending_sample(ctx, &blending, &t, 1, 1, values));
            Vec2 sums = {0};
            for (size_t j = 0; j < count; j++) {
                expect_at_most(-values[j], 0);
                sums = vec2_add(sums, (Vec2){values[j], values[count + j]});
            }
            expect_near(sums.x, 1, 1e-14);
            expect_near(sums.y, 0, 1e-12);
        }
    }
}

TEST(a_span_lies_in_the_convex_hull_of_its_controls) {
    Random random = {3};
    for (int trial = 0; trial < 20 * TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        Vec3 direction = random_point(&random, 1);
        double t = interval_at(curve_domain(&curve), random_between(&random, 0, 1));
        size_t span = basis_find_span(&curve.basis, t);
        double support = -INFINITY;
        for (size_t i = span - curve.basis.degree; i <= span; i++)
            support = greater(support, vec3_dot(curve.controls[i].point, direction));
        expect_at_most(vec3_dot(curve_point(&curve, t), direction), support + 1e-13);
    }
}

TEST(variation_diminishing) {
    Random random = {4};
    for (int trial = 0; trial < TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        Vec3 normal = random_point(&random, 1);
        int polygon = 0, crossings = 0;
        for (size_t i = 1; i < curve.basis.count; i++)
            polygon += (vec3_dot(curve.controls[i - 1].point, normal) < 0) !=
                       (vec3_dot(curve.controls[i].point, normal) < 0);
        for (int i = 0; i < 500; i++)
            crossings += (vec3_dot(point_at_share(&curve, i / 500.0), normal) < 0) !=
                         (vec3_dot(point_at_share(&curve, (i + 1) / 500.0), normal) < 0);
        expect_at_most(crossings, polygon);
    }
}

TEST(linear_precision_at_the_greville_points) {
    Random random = {5};
    for (int trial = 0; trial < TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 1);
        const Basis *basis = &curve.basis;
        for (size_t i = 0; i < basis->count; i++) {
            curve.controls[i] = (Control){.weight = 1};
            for (size_t j = 1; j <= basis->degree; j++)
                curve.controls[i].point.x += basis->knots[i + j] / (double)basis->degree;
        }
        for (int i = 0; i <= STEPS; i++)
            expect_near(point_at_share(&curve, (double)i / STEPS).x,
                        interval_at(curve_domain(&curve), (double)i / STEPS), 1e-13);
    }
}

TEST(symmetry_under_reversal) {
    Random random = {6};
    for (int trial = 0; trial < TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 3), reversed;
        expect_ok(curve_reverse(ctx, &curve, &reversed));
        for (int i = 0; i <= STEPS; i++)
            expect_point(point_at_share(&reversed, 1 - (double)i / STEPS),
                         point_at_share(&curve, (double)i / STEPS), 1e-11);
    }
}

TEST(a_control_moves_only_its_own_spans) {
    Random random = {7};
    for (int trial = 0; trial < TRIALS; trial++) {
        Affine identity = affine_identity();
        Curve curve = random_curve(ctx, &random, 3), moved = mapped_curve(ctx, &curve, &identity);
        size_t index = random_below(&random, curve.basis.count), degree = curve.basis.degree;
        moved.controls[index].point.x += 1e6;
        for (size_t s = basis_span_from(&curve.basis, 0); s < curve.basis.count;
             s = basis_span_from(&curve.basis, s + 1)) {
            double t = interval_at(basis_span_range(&curve.basis, s), 0.5);
            assert_int_equal(vec3_equal(curve_point(&curve, t), curve_point(&moved, t)),
                             s < index || s > index + degree);
        }
    }
}

TEST(each_repeat_of_a_knot_costs_one_derivative) {
    Random random = {8};
    for (size_t degree = 1; degree <= 7; degree++) {
        for (size_t repeats = 1; repeats <= degree + 1; repeats++) {
            PointList points = random_walk(ctx, &random, degree + 1);
            double knots[] = {0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4};
            Curve whole, curve;
            Joints joints;
            expect_ok(curve_bezier(ctx, &points, NULL, &whole));
            expect_ok(curve_insert_knots(ctx, &whole, knots, repeats, &curve));
            expect_ok(curve_joints(ctx, &curve, &joints));
            assert_int_equal(joints.items[0].parametric, degree);

            for (size_t i = 0; i < curve.basis.count; i++)
                curve.controls[i].point = random_point(&random, 5);
            expect_ok(curve_joints(ctx, &curve, &joints));
            int order = (int)degree - (int)repeats;
            assert_int_equal(joints.count, 1);
            assert_int_equal(joints.items[0].parametric, order);
            assert_int_equal(joints.items[0].geometric, order < 2 ? order : 2);
        }
    }
}

static double runge(double x) {
    return 1 / (1 + 25 * x * x);
}

static double runge_error(Context *ctx, size_t count, bool chebyshev) {
    double nodes[MAX_ORDER], error = 0;
    Vec3 values[MAX_ORDER];
    chebyshev_nodes(count, nodes);
    for (size_t i = 0; i < count; i++) {
        if (!chebyshev) nodes[i] = lerp(-1, 1, (double)i / (double)(count - 1));
        values[i] = (Vec3){runge(nodes[i])};
    }
    Curve curve;
    expect_ok(curve_lagrange(ctx, &(PointList){1, count, values}, nodes, &curve));
    for (int i = -1000; i <= 1000; i++)
        error = greater(error, fabs(curve_point(&curve, i / 1000.0).x - runge(i / 1000.0)));
    return error;
}

TEST(runge_diverges_on_even_nodes_and_converges_on_chebyshev_nodes) {
    expect_near(runge_error(ctx, 11, false), 1.9156, 1e-3);
    expect_near(runge_error(ctx, 21, false), 59.82, 0.02);
    // The poles at i / 5 set the rate.
    for (size_t count = 5; count <= MAX_ORDER; count += 12)
        expect_at_most(runge_error(ctx, count, true),
                       1.5 * pow((1 + sqrt(26)) / 5, 1 - (double)count));
}

TEST(sampling_agrees_with_de_boor_in_any_order) {
    Random random = {9};
    for (int trial = 0; trial < TRIALS; trial++) {
        Curve curve = random_curve(ctx, &random, 3);
        double t[STEPS];
        Vec3 values[3 * STEPS], alone, wanted[3];
        for (size_t i = 0; i < STEPS; i++)
            t[i] = interval_at(curve_domain(&curve),
                               trial % 2 ? random_between(&random, 0, 1) : (double)i / (STEPS - 1));
        expect_ok(curve_sample(ctx, &curve, t, STEPS, 2, values));
        for (size_t i = 0; i < STEPS; i++) {
            curve_derivatives(&curve, basis_find_span(&curve.basis, t[i]), t[i], 2, wanted);
            for (size_t order = 0; order <= 2; order++)
                expect_point(values[order * STEPS + i], wanted[order],
                             1e-11 * (1 + vec3_length(wanted[order])));
            expect_ok(curve_sample(ctx, &curve, &t[i], 1, 0, &alone));
            expect_point(values[i], alone, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(affine_invariance),
        CASE(partition_of_unity_up_to_the_last_knot),
        CASE(a_span_lies_in_the_convex_hull_of_its_controls),
        CASE(variation_diminishing),
        CASE(linear_precision_at_the_greville_points),
        CASE(symmetry_under_reversal),
        CASE(a_control_moves_only_its_own_spans),
        CASE(each_repeat_of_a_knot_costs_one_derivative),
        CASE(runge_diverges_on_even_nodes_and_converges_on_chebyshev_nodes),
        CASE(sampling_agrees_with_de_boor_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
