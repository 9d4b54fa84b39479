#include "geometry/mesh/convex_hull.h"

#include "geometry/math/predicates.h"
#include "geometry/mesh/minkowski.h"
#include "geometry/mesh/triangle.h"
#include "tests/support/audit.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static Mesh hull_of(Context *ctx, const Vec3 *points, size_t count) {
    Mesh hull;
    expect_ok(mesh_convex_hull(ctx, points, count, &hull));
    const char *fault = audit_mesh(ctx, &hull).fault;
    expect(!fault, "the hull is faulty: %s", fault);
    return hull;
}

static double support(const Mesh *mesh, Vec3 direction) {
    return points_range(mesh->positions, mesh->vertex_count, direction).high;
}

static Mesh random_hull(Context *ctx, Random *random, size_t count, Vec3 *points) {
    bool is_on_lattice = random_below(random, 2);
    for (size_t i = 0; i < count; i++) {
        Vec3 point = random_point(random, 3);
        points[i] = is_on_lattice ? xyz(round(point.x), round(point.y), round(point.z)) : point;
    }
    return hull_of(ctx, points, count);
}

TEST(orient3d_sees_one_bit_far_from_the_origin) {
    Vec3 a = {1e9, 1e9, 1e9}, b = {1e9 + 3, 1e9, 1e9 + 3}, c = {1e9, 1e9 + 5, 1e9 + 5};
    Vec3 d = {1e9 + 1, 1e9 + 1, 1e9 + 2};
    expect_near(orient3d(a, b, c, d), 0, 0);
    double above = nextafter(d.z, INFINITY);
    expect_near(orient3d(a, b, c, xyz(d.x, d.y, above)), 15 * (above - d.z), 0);
}

TEST(a_hull_holds_its_points_and_is_convex) {
    Random random = {17};
    for (int trial = 0; trial < 60; trial++) {
        Vec3 points[200];
        size_t count = 8 + random_below(&random, 192);
        Mesh hull = random_hull(ctx, &random, count, points);
        assert_int_equal(hull.triangle_count, 2 * hull.vertex_count - 4);
        for (size_t i = 0; i < hull.triangle_count; i++) {
            Vec3 normal = vec3_unit(triangle_cross(hull.positions, &hull.indices[3 * i]));
            expect_near(points_range(points, count, normal).high,
                        vec3_dot(normal, hull.positions[hull.indices[3 * i]]), 1e-11);
        }
    }
}

TEST(a_turned_lattice_with_repeats_has_eight_corners) {
    Random random = {3};
    for (int trial = 0; trial < 40; trial++) {
        Affine map = affine_rotation(vec3_unit(random_point(&random, 1)), 9.0 * trial);
        map.origin = random_point(&random, 100);
        Vec3 points[250];
        for (int i = 0; i < 250; i++) {
            int cell = (i * 7 + trial) % 125, column = cell / 5 % 5, layer = cell / 25;
            points[i] = affine_point(&map, xyz(cell % 5, column, layer));
        }
        Mesh hull = hull_of(ctx, points, 250);
        assert_int_equal(hull.triangle_count, 12);
        expect_near(audit_mesh(ctx, &hull).volume, 64, 1e-9);
    }
}

TEST(points_that_span_no_volume_have_an_empty_hull) {
    Vec3 points[] = {{1, 1, 1}, {1, 1, 1}, {2, 3, 4}, {3, 5, 7}, {0.1, 0, 0}, {1.1, 2, 3}};
    for (size_t count = 0; count <= COUNT_OF(points); count++)
        assert_int_equal(hull_of(ctx, points, count).triangle_count, 0);
}

TEST(the_support_of_a_sum_is_the_sum_of_the_supports) {
    Random random = {5};
    for (int trial = 0; trial < 40; trial++) {
        Vec3 points[30];
        Mesh a = random_hull(ctx, &random, 30, points), b = random_hull(ctx, &random, 12, points);
        Mesh sums[2];
        for (int k = 0; k < 2; k++)
            expect_ok(mesh_minkowski_sum(ctx, &a, k, &b, &sums[k]));
        expect_near(audit_mesh(ctx, &sums[0]).volume, audit_mesh(ctx, &sums[1]).volume, 1e-8);
        for (int i = 0; i < 50; i++) {
            Vec3 direction = random_point(&random, 1);
            expect_near(support(&sums[i % 2], direction),
                        support(&a, direction) + support(&b, direction), 1e-10);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(orient3d_sees_one_bit_far_from_the_origin),
        CASE(a_hull_holds_its_points_and_is_convex),
        CASE(a_turned_lattice_with_repeats_has_eight_corners),
        CASE(points_that_span_no_volume_have_an_empty_hull),
        CASE(the_support_of_a_sum_is_the_sum_of_the_supports),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
