#include "geometry/curve/fit.h"
#include "geometry/curve/cubic.h"
#include "geometry/curve/joints.h"
#include "geometry/math/banded.h"
#include "tests/support/check.h"
#include "tests/support/curves.h"

// The reported error must be the true one.
static FittedCurve fit_checked(Context *ctx, const PointList *points, FitOptions options) {
    FittedCurve fitted;
    double error = 0;
    expect_ok(curve_fit(ctx, points, &options, &fitted));
    for (size_t i = 0; i < points->count; i++) {
        expect_at_most(i ? fitted.parameters[i - 1] : 0, fitted.parameters[i]);
        error = greater(error, vec3_distance(curve_point(&fitted.curve, fitted.parameters[i]),
                                             points->points[i]));
    }
    expect_near(fitted.max_error, error, 1e-11);
    expect_near(curve_domain(&fitted.curve).low, 0, 0);
    expect_near(curve_domain(&fitted.curve).high, 1, 0);
    return fitted;
}

static Vec3 derivative_at(const Curve *curve, double t, size_t order) {
    Vec3 values[MAX_ORDER];
    curve_derivatives(curve, basis_find_span(&curve->basis, t), t, order, values);
    return values[order];
}

TEST(a_banded_system_is_solved_in_the_least_squares_sense) {
    BandedSystem system;
    expect_ok(banded_create(ctx, 2, 2, 1, &system));
    banded_add(&system, 0, (double[]){1, 0}, (double[]){0});
    expect_failure(banded_solve(ctx, &system), STATUS_NOT_CONVERGED);

    // The best line through (0, 0), (1, 1) and (2, 5).
    expect_ok(banded_create(ctx, 2, 2, 1, &system));
    for (int x = 0; x < 3; x++)
        banded_add(&system, 0, (double[]){1, x}, (double[]){x == 2 ? 5 : x});
    expect_ok(banded_solve(ctx, &system));
    expect_near(system.values[0], -0.5, 1e-15);
    expect_near(system.values[1], 2.5, 1e-15);
}

TEST(interpolation_of_every_kind_meets_its_points_and_ends) {
    Random random = {1};
    static const Vec3 TANGENTS[] = {{1, 2, 3}, {-4, 0, 1}};
    for (size_t trial = 0; trial < 180; trial++) {
        PointList points = random_walk(ctx, &random, 2 + random_below(&random, 20));
        FitOptions options = {1 + random_below(&random, 5), (Parameterization)(trial / 3 % 3),
                              .closed = trial % 3 == 1};
        if (trial % 3 == 2 && options.degree > 1) options.end_tangents = TANGENTS;
        FittedCurve fitted = fit_checked(ctx, &points, options);
        expect_at_most(fitted.max_error, 1e-11);
        for (size_t end = 0; options.end_tangents && end < 2; end++)
            expect_point(derivative_at(&fitted.curve, (double)end, 1), TANGENTS[end], 1e-10);
        Joints joints;
        expect_ok(curve_joints(ctx, &fitted.curve, &joints));
        if (options.closed) expect_at_most((double)options.degree - 1, joints.seam.parametric);
    }
}

TEST(repeated_points_and_pairs_of_points_fit) {
    PointList lists[] = {{2, 2, (Vec3[]){{0}, {1, 1, 0}}},
                         {2, 3, (Vec3[]){{1, 1, 0}, {1, 1, 0}, {1, 1, 0}}},
                         {2, 6, (Vec3[]){{0}, {0}, {1, 1, 0}, {1, 1, 0}, {2, 0, 0}, {0}}}};
    for (size_t i = 0; i < 4 * COUNT_OF(lists); i++) {
        FitOptions options = {3, .closed = i % 2, .tolerance = i % 4 < 2 ? 0 : 1e-9};
        expect_at_most(fit_checked(ctx, &lists[i / 4], options).max_error, 1e-14);
    }
}

// The misses are at right angles to every function that is free to move.
TEST(a_fit_with_fewer_controls_is_the_least_squares_one) {
    Random random = {2};
    PointList points = random_walk(ctx, &random, 200);
    FittedCurve fitted = fit_checked(ctx, &points, (FitOptions){3, .control_count = 12});
    const Basis *basis = &fitted.curve.basis;
    assert_int_equal(basis->count, 12);
    Vec3 sums[12] = {0};
    for (size_t i = 0; i < points.count; i++) {
        double t = fitted.parameters[i], shares[4];
        size_t span = basis_find_span(basis, t);
        basis_evaluate(basis, span, t, 0, shares);
        Vec3 miss = vec3_sub(points.points[i], curve_point(&fitted.curve, t));
        for (size_t j = 0; j < 4; j++)
            sums[span - 3 + j] = vec3_add_scaled(sums[span - 3 + j], miss, shares[j]);
    }
    for (size_t i = 1; i < 11; i++)
        expect_point(sums[i], xyz(0, 0, 0), 1e-11);
    expect_point(curve_point(&fitted.curve, 1), points.points[199], 0);
}

TEST(a_tolerance_is_met_with_few_controls_however_the_points_are_spaced) {
    Random random = {3};
    PointList wave = random_walk(ctx, &random, 500), noise = random_walk(ctx, &random, 100);
    double x = 0;
    for (size_t i = 0; i < wave.count; i++) {
        x += random_between(&random, 0, 0.04);
        wave.points[i] = xyz(x, sin(x), 0);
    }
    FittedCurve fitted = fit_checked(ctx, &wave, (FitOptions){3, .tolerance = 2e-3});
    expect_at_most(fitted.max_error, 2e-3);
    expect_at_most((double)fitted.curve.basis.count, 28);
    for (int closed = 0; closed < 2; closed++)
        expect_at_most(
            fit_checked(ctx, &noise, (FitOptions){3, .closed = closed, .tolerance = 0.1}).max_error,
            0.1);
    expect_failure(curve_fit(ctx, &noise, &(FitOptions){3, .tolerance = 1e-30}, &fitted),
                   STATUS_NOT_CONVERGED);
}

TEST(columns_are_fitted_alike_and_constant_ones_exactly) {
    static const double T[] = {0, 0.1, 0.5, 0.6, 1};
    Vec4 values[2 * COUNT_OF(T)], coefficients[2 * COUNT_OF(T)];
    for (size_t i = 0; i < COUNT_OF(T); i++) {
        values[2 * i] = (Vec4){{0.1, 0.7, 1e6}, 0.3};
        values[2 * i + 1] = (Vec4){.w = T[i]};
    }
    SplineData data = {COUNT_OF(T), T, 2, values};
    Basis basis;
    expect_ok(spline_fit_basis(ctx, &data, 2, COUNT_OF(T), &basis));
    expect_ok(spline_fit(ctx, &data, &basis, coefficients));
    for (size_t i = 0; i < COUNT_OF(T); i++) {
        assert_memory_equal(&coefficients[2 * i], &values[0], sizeof(Vec4));
        expect_near(coefficients[2 * i + 1].w, (basis.knots[i + 1] + basis.knots[i + 2]) / 2,
                    1e-15);
    }
}

// A dense solve of this size would need 80 GB.
TEST(a_natural_spline_of_100000_points_is_solved_in_linear_memory) {
    Random random = {4};
    PointList points = random_walk(ctx, &random, 100000);
    ctx->budget->limits.bytes = 64 << 20;
    for (int closed = 0; closed < 2; closed++) {
        Curve curve;
        expect_ok(curve_natural(ctx, &points, (Natural){.closed = closed}, &curve));
        for (size_t i = 0; i < points.count; i += 97)
            expect_point(curve_point(&curve, (double)i), points.points[i], 1e-11);
        expect_point(derivative_at(&curve, curve_domain(&curve).high, 2),
                     closed ? derivative_at(&curve, 0, 2) : xyz(0, 0, 0), 1e-10);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_banded_system_is_solved_in_the_least_squares_sense),
        CASE(interpolation_of_every_kind_meets_its_points_and_ends),
        CASE(repeated_points_and_pairs_of_points_fit),
        CASE(a_fit_with_fewer_controls_is_the_least_squares_one),
        CASE(a_tolerance_is_met_with_few_controls_however_the_points_are_spaced),
        CASE(columns_are_fitted_alike_and_constant_ones_exactly),
        CASE(a_natural_spline_of_100000_points_is_solved_in_linear_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
