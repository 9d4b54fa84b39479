#include "geometry/math/bernstein.h"
#include "geometry/math/box_tree.h"
#include "geometry/math/predicates.h"
#include "geometry/math/quadrature.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

TEST(orientation_is_exact_beside_a_line) {
    for (int i = 0; i < 32; i++) {
        for (int j = 0; j < 32; j++) {
            Vec2 point = {0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
            assert_int_equal(compare_numbers(orient2d((Vec2){12, 12}, (Vec2){24, 24}, point), 0),
                             compare_numbers(j, i));
        }
    }
}

TEST(roots_of_a_product_are_its_factors) {
    const double wanted[] = {0, 0.1, 0.1001, 0.5, 0.9, 1};
    double product[7] = {1}, roots[6];
    for (size_t degree = 0; degree < 6; degree++) {
        double next[7] = {0}, factor[] = {-wanted[degree], 1 - wanted[degree]};
        bernstein_add_product(product, degree, factor, 1, 1, next);
        for (size_t i = 0; i < 7; i++)
            product[i] = next[i];
    }
    assert_int_equal(bernstein_roots(product, 6, roots), 6);
    for (size_t i = 0; i < 6; i++)
        expect_near(roots[i], wanted[i], 1e-12);
}

static bool sine_and_kink(Context *ctx, const void *data, double x, double *values) {
    values[0] = sin(x);
    values[1] = fabs(x - *(const double *)data);
    return context_ok(ctx);
}

TEST(integrals_match_closed_forms) {
    double sums[2] = {0}, kink = 1;
    expect_ok(
        integrate(ctx, &(Integrand){sine_and_kink, &kink, 2, 1e-12}, (Interval){0, PI}, sums));
    expect_near(sums[0], 2, 1e-12);
    expect_near(sums[1], (1 + square(PI - 1)) / 2, 1e-10);
}

static bool box_distance_from_origin(Context *ctx, void *boxes, uint32_t item, double *best) {
    *best = lesser(*best, box_distance(((const Box *)boxes)[item], (Vec3){0}));
    return context_ok(ctx);
}

TEST(a_box_tree_finds_what_a_scan_does) {
    Random random = {1};
    Box boxes[500], query = {{-3, -3, -3}, {2, 2, 2}};
    size_t overlapping = 0;
    double nearest = INFINITY, found = INFINITY;
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        Vec3 corner = random_point(&random, 10);
        boxes[i] = box_between(corner, vec3_add(corner, random_point(&random, 0.5)));
        overlapping += box_overlaps(boxes[i], query);
        nearest = lesser(nearest, box_distance(boxes[i], (Vec3){0}));
    }
    BoxTree tree;
    expect_ok(box_tree_build(ctx, boxes, COUNT_OF(boxes), &tree));
    for (uint32_t cursor = 0, item; box_tree_next(&tree, query, &cursor, &item); overlapping--)
        assert_true(box_overlaps(boxes[item], query));
    assert_int_equal(overlapping, 0);
    expect_ok(box_tree_nearest(ctx, &tree, (Vec3){0}, box_distance_from_origin, boxes, &found));
    expect_near(found, nearest, 0);
}

TEST(an_inverse_undoes_its_map) {
    Affine turn = affine_rotation(vec3_unit(xyz(1, 2, 3)), 37),
           shift = affine_translation(xyz(4, 5, 6));
    Affine map = affine_then(&turn, &shift), inverse = affine_inverse(&map);
    expect_point(affine_point(&inverse, affine_point(&map, xyz(1, -2, 7))), xyz(1, -2, 7), 1e-14);
    Affine quarter = affine_rotation(xyz(0, 0, 1), -270);
    expect_point(affine_point(&quarter, xyz(1, 2, 3)), xyz(-2, 1, 3), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(orientation_is_exact_beside_a_line), CASE(roots_of_a_product_are_its_factors),
        CASE(integrals_match_closed_forms),       CASE(a_box_tree_finds_what_a_scan_does),
        CASE(an_inverse_undoes_its_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
