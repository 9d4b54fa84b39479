// Global searches on random surfaces, against dense samples.
#include "geometry/curve/closest.h"
#include "geometry/surface/bounds.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/grid.h"
#include "geometry/surface/intersect/intersect.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

#define SAMPLES ((size_t)60)

static SurfaceSamples dense_samples(Context *ctx, const Surface *surface) {
    SurfaceSamples samples;
    expect_ok(
        surface_grid(ctx, surface, (GridSize){SAMPLES, SAMPLES}, (SampleOptions){0}, &samples));
    return samples;
}

// Every other one folds over and passes through itself.
static Surface wild_surface(Context *ctx, Random *random, int trial) {
    Surface surface = random_surface(ctx, random);
    for (size_t i = 0; trial % 2 && i < surface_control_count(&surface); i++)
        surface.controls[i].point = random_point(random, 3);
    return surface;
}

TEST(bounds_hold_every_sample_and_are_reached) {
    static const Vec3 AXES[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    Random random = {1};
    for (int trial = 0; trial < 30; trial++) {
        Surface surface = wild_surface(ctx, &random, trial);
        SurfaceSamples samples = dense_samples(ctx, &surface);
        Box bounds;
        SurfaceTree tree;
        expect_ok(surface_bounds(ctx, &surface, &bounds) &&
                  surface_tree_build(ctx, &surface, &tree));
        for (size_t i = 0; i < samples.count; i++)
            expect_at_most(box_distance(bounds, samples.points[i]), 1e-13);

        // From far away, the nearest point is all but the highest.
        for (size_t side = 0; side < 6; side++) {
            Vec3 outward = vec3_scale(AXES[side / 2], side % 2 ? 1 : -1);
            SurfaceFoot foot;
            expect_ok(surface_closest(ctx, &tree, vec3_scale(outward, 1e6), INFINITY, &foot));
            expect_near(vec3_dot(foot.point, outward),
                        vec3_dot(side % 2 ? bounds.max : bounds.min, outward), 1e-4);
        }
    }
}

TEST(no_sample_is_nearer_than_the_closest_point) {
    Random random = {2};
    for (int trial = 0; trial < 30; trial++) {
        Surface surface = wild_surface(ctx, &random, trial);
        SurfaceSamples samples = dense_samples(ctx, &surface);
        SurfaceTree tree;
        SurfaceFoot foot, limited;
        expect_ok(surface_tree_build(ctx, &surface, &tree));
        for (int query = 0; query < 20; query++) {
            Vec3 point = random_point(&random, 5);
            expect_ok(surface_closest(ctx, &tree, point, INFINITY, &foot) &&
                      surface_closest(ctx, &tree, point, 2, &limited));
            expect_near(vec3_distance(surface_point(&surface, foot.uv), point), foot.distance,
                        1e-13);
            for (size_t i = 0; i < samples.count; i++)
                expect_at_most(foot.distance, vec3_distance(samples.points[i], point) + 1e-13);
            assert_true(foot.distance > 2 ? isinf(limited.distance)
                                          : fabs(limited.distance - foot.distance) < 1e-12);

            expect_ok(surface_closest(ctx, &tree,
                                      samples.points[random_below(&random, SAMPLES * SAMPLES)],
                                      INFINITY, &foot));
            expect_at_most(foot.distance, 1e-12);
        }
    }
}

// The paraboloid z = (x^2 + y^2) / 8 over a square that holds every random surface, after a map.
static Surface paraboloid(Context *ctx, const Affine *map) {
    static const double KNOTS[] = {0, 0, 0, 1, 1, 1}, STEPS[] = {-16, 0, 16},
                        SQUARES[] = {256, -256, 256};
    Basis basis = {2, 3, KNOTS};
    Surface surface;
    expect_ok(surface_allocate(ctx, &basis, &basis, &surface));
    for (size_t k = 0; k < 9; k++)
        surface.controls[k] =
            (Control){affine_point(map, (Vec3){STEPS[k / 3], STEPS[k % 3],
                                               (SQUARES[k / 3] + SQUARES[k % 3]) / 8}),
                      1};
    return surface;
}

static bool is_above(const Affine *inverse, Vec3 point) {
    point = affine_point(inverse, point);
    return 8 * point.z > square(point.x) + square(point.y);
}

static Vec3 bisect(const Surface *surface, const Affine *inverse, Vec2 above, Vec2 below) {
    for (int i = 0; i < 50; i++) {
        Vec2 middle = vec2_lerp(above, below, 0.5);
        *(is_above(inverse, surface_point(surface, middle)) ? &above : &below) = middle;
    }
    return surface_point(surface, above);
}

static double distance_to_branches(Context *ctx, const Intersection *found, Vec3 point) {
    double least = INFINITY;
    for (size_t i = 0; i < found->branches.count; i++) {
        CurvePoint nearest;
        expect_ok(curve_closest_points(ctx, &found->branches.items[i].curve, &point, 1, &nearest));
        least = lesser(least, nearest.distance);
    }
    return least;
}

static void expect_ends_on_sides(const Surface *surface, const Branch *branch) {
    for (int end = 0; !branch->closed && end < 2; end++) {
        Vec3 uv = curve_point(&branch->images[0], interval_at(curve_domain(&branch->curve), end));
        double u = interval_share(basis_domain(&surface->u), uv.x),
               v = interval_share(basis_domain(&surface->v), uv.y);
        expect_near(greater(fabs(u - 0.5), fabs(v - 0.5)), 0.5, 1e-12);
    }
}

TEST(every_change_of_side_lies_on_a_branch_that_is_whole) {
    Random random = {3};
    size_t crossings = 0;
    for (int trial = 0; trial < 16; trial++) {
        Surface surface = wild_surface(ctx, &random, trial);
        SurfaceSamples samples = dense_samples(ctx, &surface);
        Affine map =
            affine_rotation(vec3_unit(random_point(&random, 1)), random_between(&random, 0, 40));
        map.origin = samples.points[random_below(&random, SAMPLES * SAMPLES)];
        Affine inverse = affine_inverse(&map);
        Surface other = paraboloid(ctx, &map);
        Intersection found;
        expect_ok(surfaces_intersect(ctx, &surface, &other, (IntersectOptions){1e-5}, &found));
        assert_false(found.overlap || found.touches.count > 0);
        for (size_t i = 0; i < found.branches.count; i++)
            expect_ends_on_sides(&surface, &found.branches.items[i]);

        for (size_t i = SAMPLES; i < samples.count; i += 3) {
            bool above = is_above(&inverse, samples.points[i]);
            if (above == is_above(&inverse, samples.points[i - SAMPLES])) continue;
            Vec3 point = bisect(&surface, &inverse, samples.uvs[above ? i : i - SAMPLES],
                                samples.uvs[above ? i - SAMPLES : i]);
            expect_at_most(distance_to_branches(ctx, &found, point), 1e-5);
            crossings++;
        }
    }
    assert_true(crossings > 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(bounds_hold_every_sample_and_are_reached),
        CASE(no_sample_is_nearer_than_the_closest_point),
        CASE(every_change_of_side_lies_on_a_branch_that_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
