// Points and rays against solids.
#include "geometry/solid/query/locate.h"
#include "geometry/solid/query/raycast.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"
#include "tests/support/solids.h"

#define TRIALS 200

// Further than this from the boundary, plainly_contains is right.
#define CLEARANCE 2e-3

static Side locate(Context *ctx, const Solid *solid, Vec3 point, double reach) {
    Side side;
    expect_ok(solid_locate(ctx, solid, &point, 1, reach, &side));
    return side;
}

static HitArray cast(Context *ctx, const Solid *solid, Line ray) {
    HitArray hits;
    expect_ok(solid_raycast(ctx, solid, &ray, 1, &hits));
    return hits;
}

static bool is_inside_at(const HitArray *hits, double t) {
    for (size_t i = 0; i < hits->count; i++)
        if (hits->items[i].t > t) return !hits->items[i].is_entering;
    return false;
}

static void check_hits(Context *ctx, const Solid *solid, Line ray, const HitArray *hits) {
    for (size_t i = 0; i < hits->count; i++) {
        const Hit *hit = &hits->items[i];
        assert_true(hit->is_entering == ((hits->count - i) % 2 == 0));
        assert_true(hit->t >= (i ? hit[-1].t : 0));
        expect_point(hit->point, line_at(ray, hit->t), 1e-12);
        expect_near(vec3_length(hit->normal), 1, 1e-14);
        // Where surfaces are tangent, the wedge between them is thinner than rounding for a way.
        assert_true(vec3_dot(hit->normal, ray.direction) * (hit->is_entering ? 1 : -1) < 1e-12);
        assert_int_equal(locate(ctx, solid, hit->point, 1e-5), SIDE_BOUNDARY);
    }
}

static void check_stretches(Context *ctx, Random *random, const Solid *solid, Line ray,
                            const HitArray *hits) {
    for (int i = 0; i < 12; i++) {
        double t = random_between(random, 0, 1);
        Side side = locate(ctx, solid, line_at(ray, t), CLEARANCE);
        if (side == SIDE_BOUNDARY) continue;
        Vec3 off_any_wall = vec3_add(line_at(ray, t), random_point(random, CLEARANCE / 100));
        assert_int_equal(side, side_if_inside(plainly_contains(solid, off_any_wall)));
        assert_int_equal(side, side_if_inside(is_inside_at(hits, t)));
    }
}

TEST(random_rays_agree_with_the_plain_tree) {
    Specimens specimens = read_specimens(ctx);
    Random random = {1};
    for (int trial = 0; trial < 2 * TRIALS; trial++) {
        Solid solid = random_tree(ctx, &random, &specimens, trial % 4,
                                  trial % 3 ? random_placement : random_lattice_placement);
        Vec3 origin = random_point(&random, 2.5);
        Line ray = {origin, vec3_scale(vec3_sub(random_point(&random, 0.7), origin), 2)};
        HitArray hits = cast(ctx, &solid, ray);
        check_hits(ctx, &solid, ray, &hits);
        check_stretches(ctx, &random, &solid, ray, &hits);
        for (const Hit *hit = hits.items; hit && hit < hits.items + hits.count; hit++) {
            // A step along the normal is a step of that length from the boundary.
            Vec3 above = vec3_add_scaled(hit->point, hit->normal, 1e-8);
            Vec3 below = vec3_add_scaled(hit->point, hit->normal, -1e-8);
            assert_int_equal(locate(ctx, &solid, above, 0.999e-8), SIDE_OUTSIDE);
            assert_int_equal(locate(ctx, &solid, below, 0.999e-8), SIDE_INSIDE);
            assert_int_equal(locate(ctx, &solid, below, 1.001e-8), SIDE_BOUNDARY);
        }
    }
}

static Vec3 random_halves(Random *random, size_t count) {
    double halves[3];
    for (int axis = 0; axis < 3; axis++)
        halves[axis] = ((double)random_below(random, 2 * count + 1) - (double)count) / 2;
    return xyz(halves[0], halves[1], halves[2]);
}

// These run along faces, axes and tangents, and through edges, poles and the joints of profiles.
TEST(rays_along_the_lattice_agree_with_the_plain_tree) {
    Specimens specimens = read_specimens(ctx);
    Random random = {2};
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        Affine map = trial % 2 ? random_placement(&random) : affine_identity();
        Solid solid =
            mapped(random_tree(ctx, &random, &specimens, trial % 3, random_lattice_placement), map);
        Vec3 way = vec3_scale(random_halves(&random, 1), 12);
        if (vec3_magnitude(way) == 0) continue;
        Vec3 origin = vec3_add_scaled(random_halves(&random, 2), way, -0.5);
        Line ray = {affine_point(&map, origin), affine_vector(&map, way)};
        HitArray hits = cast(ctx, &solid, ray);
        check_hits(ctx, &solid, ray, &hits);
        check_stretches(ctx, &random, &solid, ray, &hits);
    }
}

static Side side_of_voxels(const Voxels *voxels, Vec3 point) {
    int filled = 0;
    for (int i = 0; i < 8; i++)
        filled += voxels_contain(voxels, vec3_add(point, xyz(i & 1 ? 0.1 : -0.1, i & 2 ? 0.1 : -0.1,
                                                             i & 4 ? 0.1 : -0.1)));
    return filled == 8 ? SIDE_INSIDE : filled == 0 ? SIDE_OUTSIDE : SIDE_BOUNDARY;
}

TEST(inner_walls_edges_and_corners_of_boxes_are_not_boundary) {
    Random random = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        Voxels voxels;
        Affine map = trial % 2 ? random_placement(&random) : affine_identity();
        if (trial % 4 == 1) map.origin = xyz(1e6, -1e6, 1e6);
        Solid solid = mapped(random_voxel_tree(ctx, &random, 3, &voxels), map);
        Vec3 points[40], placed[COUNT_OF(points)];
        Side sides[COUNT_OF(points)];
        for (size_t i = 0; i < COUNT_OF(points); i++) {
            points[i] = vec3_add(random_halves(&random, VOXELS), xyz(3, 3, 3));
            placed[i] = affine_point(&map, points[i]);
        }
        expect_ok(solid_locate(ctx, &solid, placed, COUNT_OF(points), 1e-8, sides));
        for (size_t i = 0; i < COUNT_OF(points); i++)
            assert_int_equal(sides[i], side_of_voxels(&voxels, points[i]));
    }
}

TEST(a_ray_that_only_grazes_has_no_hit) {
    const struct {
        const char *solid;
        Line ray;
        size_t count;
    } CASES[] = {
        {"{'type': 'sphere', 'radius': 1}", {{-3, 0.6, 0.8}, {1, 0, 0}}},
        {"{'type': 'box', 'size': 2}", {{-3, 0.3, 1}, {1, 0, 0}}},
        {"{'type': 'box', 'size': 2}", {{-1, 3, 0}, {1, -1, 0}}},
        {"{'type': 'cone', 'radius': 1, 'height': 2}", {{-3, 0, 1}, {1, 0, 0}}},
        {"{'type': 'cone', 'radius': 1, 'height': 2}", {{2, 0, -3}, {-1, 0, 2}}},
        {"{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}", {{-9, 0, 1}, {1, 0, 0}}},
        {"{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}", {{-9, 2, 0}, {1, 0, 0}}, 2},
        {"{'type': 'difference', 'children': [{'type': 'box', 'size': 4}, {'type': 'sphere', "
         "'radius': 1}]}",
         {{-3, 1, 0}, {1, 0, 0}},
         2},
    };
    Random random = {4};
    for (size_t i = 0; i < 20 * COUNT_OF(CASES); i++) {
        size_t row = i % COUNT_OF(CASES);
        Affine map = i == row ? affine_identity() : random_placement(&random);
        Solid solid = mapped(solid_of(ctx, CASES[row].solid), map);
        Line ray = {affine_point(&map, CASES[row].ray.origin),
                    affine_vector(&map, CASES[row].ray.direction)};
        assert_int_equal(cast(ctx, &solid, ray).count, CASES[row].count);
    }
}

TEST(a_hit_on_a_seam_has_the_normal_of_the_face_and_not_of_the_wall) {
    Solid cube = solid_of(ctx, "{'type': 'box', 'size': 1}");
    Solid pair = combined(ctx, SOLID_UNION, cube, mapped(cube, affine_translation(xyz(1, 0, 0))));
    for (int sign = -1; sign <= 1; sign += 2) {
        HitArray hits = cast(ctx, &pair, (Line){{0.5 + 9 * sign, 0, 1.5}, {-9 * sign, 0, -1}});
        assert_int_equal(hits.count, 2);
        expect_point(hits.items[0].normal, xyz(0, 0, 1), 0);
    }
}

TEST(nearly_level_rays_meet_a_torus_where_they_should) {
    Solid torus = solid_of(ctx, "{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}");
    for (int digits = 1; digits < 40; digits++) {
        Line ray = {{-5, 0.5, digits % 2 ? 0.3 : 0}, {1, 0, pow(10, -1 - digits / 2.0)}};
        HitArray hits = cast(ctx, &torus, ray);
        assert_int_equal(hits.count, 4);
        for (size_t i = 0; i < hits.count; i++) {
            Vec3 point = hits.items[i].point;
            expect_near(hypot(hypot(point.x, point.y) - 3, point.z), 1, 1e-12);
        }
    }
}

TEST(a_wide_tolerance_is_a_true_distance) {
    Solid cube = solid_of(ctx, "{'type': 'box', 'size': 2}");
    assert_int_equal(locate(ctx, &cube, xyz(1.3, 1.4, 0), 0.499), SIDE_OUTSIDE);
    assert_int_equal(locate(ctx, &cube, xyz(1.3, 1.4, 0), 0.501), SIDE_BOUNDARY);
    Solid skin = combined(ctx, SOLID_DIFFERENCE, solid_of(ctx, "{'type': 'sphere', 'radius': 1}"),
                          solid_of(ctx, "{'type': 'sphere', 'radius': 0.999999}"));
    assert_int_equal(locate(ctx, &skin, xyz(0.3, 0.4, 0), 0.499), SIDE_OUTSIDE);
    assert_int_equal(locate(ctx, &skin, xyz(0.3, 0.4, 0), 0.501), SIDE_BOUNDARY);
    assert_int_equal(locate(ctx, &skin, xyz(0.3, 0.4, 0), 5), SIDE_BOUNDARY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(random_rays_agree_with_the_plain_tree),
        CASE(rays_along_the_lattice_agree_with_the_plain_tree),
        CASE(inner_walls_edges_and_corners_of_boxes_are_not_boundary),
        CASE(a_ray_that_only_grazes_has_no_hit),
        CASE(a_hit_on_a_seam_has_the_normal_of_the_face_and_not_of_the_wall),
        CASE(nearly_level_rays_meet_a_torus_where_they_should),
        CASE(a_wide_tolerance_is_a_true_distance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
