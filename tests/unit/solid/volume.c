#include "geometry/solid/query/volume.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"
#include "tests/support/solids.h"

#define BALL "{'type': 'sphere', 'radius': 1}"
#define TORUS "{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}"
#define ROD(radius, more) "{'type': 'cylinder', 'height': 4, 'radius': " #radius more "}"
#define ACROSS ", 'transform': {'rotate': {'axis': [1, 0, 0], 'degrees': 90}}"
#define BALL_VOLUME (4 * PI / 3)

#define TRIALS 200

static Volume certified(Context *ctx, Solid solid, double relative_error) {
    Volume result;
    expect_ok(solid_volume(ctx, &solid, &(VolumeOptions){relative_error, true}, &result));
    expect_at_most(result.error, relative_error * result.volume);
    return result;
}

static Volume estimated(Context *ctx, Solid solid, double relative_error, uint64_t seed) {
    Volume result;
    expect_ok(solid_volume(ctx, &solid, &(VolumeOptions){relative_error, false, seed}, &result));
    expect_at_most(result.error, relative_error * result.volume);
    return result;
}

static Solid pair_of(Context *ctx, SolidKind operation, const char *a, const char *b) {
    return combined(ctx, operation, solid_of(ctx, a), solid_of(ctx, b));
}

static Affine askew(void) {
    return affine_rotation(vec3_unit(xyz(1, 2, 3)), 37);
}

TEST(every_kind_of_leaf_has_its_volume_at_any_scale_and_place) {
    Specimens specimens = read_specimens(ctx);
    Random random = {1};
    Affine maps[] = {affine_identity(), affine_scaling(xyz(1e-6, 1e-6, -1e-6)),
                     affine_scaling(xyz(1e6, 1e6, 1e6)), affine_translation(xyz(1e6, -1e6, 1e6))};
    for (size_t i = 0; i < SPECIMEN_COUNT * COUNT_OF(maps); i++) {
        Affine placement = i < SPECIMEN_COUNT ? affine_identity() : random_placement(&random);
        Affine map = affine_then(&placement, &maps[i / SPECIMEN_COUNT]);
        Solid solid = mapped(specimens.solids[i % SPECIMEN_COUNT], map);
        double volume = specimens.volumes[i % SPECIMEN_COUNT] * fabs(affine_determinant(&map));
        Volume bounds = certified(ctx, solid, 3e-3), estimate = estimated(ctx, solid, 1e-3, i);
        expect_near(bounds.volume, volume, bounds.error);
        expect_near(estimate.volume, volume, estimate.error);
    }
}

TEST(planes_balls_rods_and_shapes_on_one_axis_are_exact) {
    const struct {
        SolidKind operation;
        const char *a, *b;
        double volume;
        Vec3 centroid;
    } CASES[] = {
        {SOLID_INTERSECTION,
         BALL,
         "{'type': 'sphere', 'radius': 1, 'center': [1, 0, 0]}",
         5 * PI / 12,
         {0.5}},
        {SOLID_INTERSECTION,
         BALL,
         "{'type': 'box', 'size': 2, 'center': [1, 1, 1]}",
         PI / 6,
         {0.375, 0.375, 0.375}},
        {SOLID_INTERSECTION, ROD(1, ""), ROD(1, ACROSS), 16.0 / 3},
        {SOLID_INTERSECTION,
         ROD(1, ""),
         "{'type': 'mesh', 'positions': [0,-9,0, 0,9,0, 9,0,0, 9,0,9], 'indices': [0,1,2, 0,2,3, "
         "2,1,3, 1,0,3]}",
         2.0 / 3,
         {3 * PI / 16, 0, 3 * PI / 32}},
        {SOLID_DIFFERENCE, BALL, ROD(0.6, ""), PI * 1.6 * 1.6 * 1.6 / 6},
        {SOLID_DIFFERENCE,
         ROD(1, ""),
         "{'type': 'cone', 'radius': 1, 'height': 4}",
         8 * PI / 3,
         {0, 0, 0.5}},
        {SOLID_INTERSECTION,
         TORUS,
         "{'type': 'box', 'size': 10, 'center': [0, 0, 5]}",
         3 * PI * PI,
         {0, 0, 4 / (3 * PI)}},
    };
    Affine map = askew();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solid solid = pair_of(ctx, CASES[i].operation, CASES[i].a, CASES[i].b);
        for (int pass = 0; pass < 2; pass++) {
            Volume result = certified(ctx, pass ? mapped(solid, map) : solid, 1e-10);
            Vec3 centroid = CASES[i].centroid;
            expect_near(result.volume, CASES[i].volume, result.error);
            expect_point(result.centroid, pass ? affine_point(&map, centroid) : centroid, 1e-12);
        }
    }
}

TEST(coplanar_boxes_fill_their_voxels) {
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        Voxels voxels;
        Solid solid = random_voxel_tree(ctx, &random, 2 + trial % 3, &voxels);
        double count = 0;
        for (int x = 0; x < VOXELS; x++)
            for (int y = 0; y < VOXELS; y++)
                for (int z = 0; z < VOXELS; z++)
                    count += voxels.is_filled[x][y][z];
        Affine map = trial % 2 ? random_placement(&random) : affine_scaling(xyz(0.1, 0.1, 0.1));
        Volume result = certified(ctx, mapped(solid, map), 1e-9);
        expect_near(result.volume, count * fabs(affine_determinant(&map)), result.error);
    }
}

TEST(a_solid_is_the_sum_of_its_parts_inside_and_outside_another) {
    Specimens specimens = read_specimens(ctx);
    Random random = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        Affine (*place)(Random *) = trial % 3 ? random_lattice_placement : random_placement;
        size_t which = random_below(&random, SPECIMEN_COUNT);
        Affine map = trial % 2 ? random_placement(&random) : affine_identity();
        Solid a = mapped(specimens.solids[which], map);
        Solid b = mapped(random_tree(ctx, &random, &specimens, trial % 4, place), map);
        Volume common = certified(ctx, combined(ctx, SOLID_INTERSECTION, a, b), 0.03);
        Volume rest = certified(ctx, combined(ctx, SOLID_DIFFERENCE, a, b), 0.03);
        double whole = specimens.volumes[which] * fabs(affine_determinant(&map));
        expect_near(common.volume + rest.volume, whole, common.error + rest.error);
    }
}

TEST(solids_that_cancel_or_only_touch_are_empty) {
    const struct {
        SolidKind operation;
        const char *a, *b;
    } CASES[] = {
        {SOLID_INTERSECTION, "{'type': 'box', 'size': 0.2, 'center': [0.1, 0, 0]}",
         "{'type': 'box', 'size': 0.2, 'center': [0.29999999999999, 0, 0]}"},
        {SOLID_INTERSECTION, BALL, "{'type': 'sphere', 'radius': 1, 'center': [2, 0, 0]}"},
        {SOLID_INTERSECTION, ROD(1, ""), ROD(1, ", 'center': [2, 0, 0]" ACROSS)},
        {SOLID_INTERSECTION, ROD(1, ""), "{'type': 'box', 'size': 2, 'center': [2, 0, 0]}"},
        {SOLID_INTERSECTION, TORUS, "{'type': 'box', 'size': 10, 'center': [0, 0, 6]}"},
        {SOLID_INTERSECTION, TORUS, ROD(2, "")},
        {SOLID_DIFFERENCE, TORUS, ROD(4, "")},
        {SOLID_DIFFERENCE, BALL, ROD(1, "")},
        {SOLID_DIFFERENCE, BALL, "{'type': 'box', 'size': 2}"},
        {SOLID_DIFFERENCE, BALL, "{'type': 'sphere', 'radius': 0.9999999999999" ACROSS "}"},
        {SOLID_DIFFERENCE, TORUS,
         "{'type': 'revolve', 'profile': [{'type': 'arc', 'center': [3, 0], 'radius': 1}]}"},
        {SOLID_DIFFERENCE,
         "{'type': 'extrude', 'height': 2, 'profile': [{'type': 'arc', 'center': [0, 0], 'radius': "
         "1}]}",
         ROD(1, "")},
        {SOLID_DIFFERENCE, "{'type': 'cone', 'radius': 1, 'radius_top': 0.5, 'height': 2}",
         "{'type': 'cone', 'radius': 1.25, 'radius_top': 0.25, 'height': 4}"},
    };
    Specimens specimens = read_specimens(ctx);
    Affine map = askew(), back = affine_inverse(&map);
    for (size_t i = 0; i < COUNT_OF(CASES) + SPECIMEN_COUNT; i++) {
        Solid solid = i < SPECIMEN_COUNT
                          ? combined(ctx, SOLID_DIFFERENCE, specimens.solids[i],
                                     mapped(mapped(specimens.solids[i], map), back))
                          : pair_of(ctx, CASES[i - SPECIMEN_COUNT].operation,
                                    CASES[i - SPECIMEN_COUNT].a, CASES[i - SPECIMEN_COUNT].b);
        expect_near(certified(ctx, solid, 1e-3).volume, 0, 0);
        expect_near(certified(ctx, mapped(solid, map), 1e-3).volume, 0, 0);
        expect_near(estimated(ctx, mapped(solid, map), 1e-3, 0).volume, 0, 0);
    }
}

typedef struct Known {
    Solid solid;
    double volume;
} Known;

// Each has a part that an even spread of points over its box would miss.
static size_t list_awkward_solids(Context *ctx, Known *list) {
    Specimens specimens = read_specimens(ctx);
    Solid torus = solid_of(ctx, TORUS), arch = specimens.solids[11], spindle = specimens.solids[13];
    Solid speck = mapped(spindle, affine_scaling(xyz(1e-4, 1e-4, 1e-4)));
    Solid half = solid_of(ctx, "{'type': 'box', 'size': 9, 'center': [4.5, 0, 0]}");
    Solid funnel = pair_of(ctx, SOLID_DIFFERENCE,
                           "{'type': 'cone', 'radius': 2, 'radius_top': 1, 'height': 1}",
                           "{'type': 'cone', 'radius': 1.998, 'radius_top': 0.998, 'height': 1}");
    double depth = 1e-6;
    Known solids[] = {
        {combined(ctx, SOLID_INTERSECTION, torus, half), 3 * PI * PI},
        {combined(ctx, SOLID_INTERSECTION, funnel, half), PI * (3 - 0.002) * 0.001},
        {combined(ctx, SOLID_DIFFERENCE, combined(ctx, SOLID_UNION, torus, speck), torus),
         1e-12 * specimens.volumes[13]},
        {combined(ctx, SOLID_UNION, arch, mapped(arch, affine_translation(xyz(1e6, 7e5, 3e5)))),
         2 * specimens.volumes[11]},
        {mapped(pair_of(ctx, SOLID_INTERSECTION, BALL,
                        "{'type': 'box', 'size': 2, 'center': [0, 0, 1.999999]}"),
                askew()),
         PI * square(depth) * (1 - depth / 3)},
        {pair_of(ctx, SOLID_INTERSECTION, "{'type': 'sphere', 'radius': 2}",
                 ROD(1, ", 'center': [1, 0, 0]")),
         16 * PI / 3 - 64.0 / 9},
    };
    for (size_t i = 0; i < COUNT_OF(solids); i++)
        list[i] = solids[i];
    return COUNT_OF(solids);
}

TEST(thin_tiny_and_scattered_solids_are_within_their_bounds) {
    Known list[8];
    for (size_t i = list_awkward_solids(ctx, list); i > 0; i--) {
        Volume bounds = certified(ctx, list[i - 1].solid, 1e-3);
        expect_near(bounds.volume, list[i - 1].volume, bounds.error);
    }
}

// At 0.999, 2000 estimates have more than 8 misses once in 4000 times.
TEST(estimates_cover_the_truth_as_often_as_they_claim) {
    Known list[8];
    size_t count = list_awkward_solids(ctx, list), misses = 0, runs = 2000;
    for (size_t seed = 0; seed < runs; seed++) {
        const Known *known = &list[seed % count];
        Volume estimate = estimated(ctx, known->solid, seed % 5 ? 0.1 : 0.01, seed);
        misses += fabs(estimate.volume - known->volume) > estimate.error;
    }
    expect_at_most((double)misses, 8);
}

// The error is nearly four standard deviations or more, so this mean has one of 1/40 at most.
TEST(fine_estimates_are_unbiased) {
    Specimens specimens = read_specimens(ctx);
    double mean = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        Volume estimate = estimated(ctx, specimens.solids[11], 1e-4, seed);
        mean += (estimate.volume - specimens.volumes[11]) / estimate.error / 100;
    }
    expect_near(mean, 0, 0.1);
}

TEST(the_seed_alone_decides_an_estimate) {
    Solid solid = read_specimens(ctx).solids[13];
    double volume = estimated(ctx, solid, 1e-3, 7).volume;
    expect_near(estimated(ctx, solid, 1e-3, 7).volume, volume, 0);
    assert_true(estimated(ctx, solid, 1e-3, 8).volume != volume);
}

TEST(a_chain_of_500_operations_is_measured) {
    Solid cube = solid_of(ctx, "{'type': 'box', 'size': 1}"), chain = cube;
    Solid bubble = solid_of(ctx, "{'type': 'sphere', 'radius': 0.25}");
    for (int i = 1; i <= 250; i++) {
        Affine step = affine_translation(xyz(i, 0, 0));
        chain = combined(ctx, SOLID_UNION, chain, mapped(cube, step));
        chain = combined(ctx, SOLID_DIFFERENCE, chain, mapped(bubble, step));
    }
    Volume result = certified(ctx, chain, 1e-9);
    expect_near(result.volume, 251 - 250 * BALL_VOLUME / 64, result.error);
}

TEST(walls_too_thin_to_bound_are_not_taken_for_empty) {
    Solid spindle = read_specimens(ctx).solids[13];
    Solid core = mapped(spindle, affine_scaling(xyz(0.9999, 0.9999, 0.9999)));
    Solid wall = combined(ctx, SOLID_DIFFERENCE, spindle, core);
    Solid pair = combined(ctx, SOLID_UNION, wall, mapped(wall, affine_translation(xyz(1e5, 0, 0))));
    Volume result;
    expect_failure(solid_volume(ctx, &pair, &(VolumeOptions){1e-3, true}, &result),
                   STATUS_NOT_CONVERGED);
}

TEST(an_error_that_cannot_be_kept_is_refused) {
    Solid ball = solid_of(ctx, BALL), spindle = read_specimens(ctx).solids[13];
    Volume result;
    expect_failure(solid_volume(ctx, &ball, &(VolumeOptions){1e-17, true}, &result),
                   STATUS_NOT_CONVERGED);
    expect_failure(solid_volume(ctx, &spindle, &(VolumeOptions){1e-9, true}, &result),
                   STATUS_NOT_CONVERGED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_kind_of_leaf_has_its_volume_at_any_scale_and_place),
        CASE(planes_balls_rods_and_shapes_on_one_axis_are_exact),
        CASE(coplanar_boxes_fill_their_voxels),
        CASE(a_solid_is_the_sum_of_its_parts_inside_and_outside_another),
        CASE(solids_that_cancel_or_only_touch_are_empty),
        CASE(thin_tiny_and_scattered_solids_are_within_their_bounds),
        CASE(estimates_cover_the_truth_as_often_as_they_claim),
        CASE(fine_estimates_are_unbiased),
        CASE(the_seed_alone_decides_an_estimate),
        CASE(a_chain_of_500_operations_is_measured),
        CASE(walls_too_thin_to_bound_are_not_taken_for_empty),
        CASE(an_error_that_cannot_be_kept_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
