// The mesh of a solid and its volume come from methods that share nothing but the input.
#include "geometry/mesh/moments.h"
#include "geometry/solid/extract/extract.h"
#include "geometry/solid/query/volume.h"
#include "tests/support/check.h"
#include "tests/support/solids.h"

#define TRIALS 600
#define BOX_TRIALS 1500
#define TOLERANCE 2e-2

static void compare_methods(Context *ctx, const Solid *solid, uint64_t seed, size_t *misses) {
    Mesh mesh;
    Volume bounds, estimate;
    expect_ok(solid_mesh(ctx, solid, TOLERANCE, MESH_WELDED, &mesh));
    expect_ok(solid_volume(ctx, solid, &(VolumeOptions){0.05, true}, &bounds));
    expect_ok(solid_volume(ctx, solid, &(VolumeOptions){0.02, false, seed}, &estimate));
    MeshMoments moments = mesh_moments(&mesh);

    // A part thinner than the tolerance may have no triangles, and so no area to answer for it.
    double slack = TOLERANCE * (moments.area + 1);
    expect_near(moments.volume, bounds.volume, bounds.error + slack);
    assert_true((bounds.volume == 0) == (estimate.volume == 0));
    // Where round faces only touch, their facets may leave a speck.
    if (bounds.volume == 0) expect_at_most(moments.area, TOLERANCE);
    *misses += fabs(estimate.volume - bounds.volume) > estimate.error + bounds.error;
    if (bounds.volume > 10 * slack)
        expect_point(moments.centroid, estimate.centroid,
                     2 * (estimate.error + slack) / bounds.volume);
}

// Three trees in four have surfaces that coincide, and one of those is then turned as a whole.
TEST(meshes_estimates_and_bounds_agree_on_random_trees) {
    Specimens specimens = read_specimens(ctx);
    Random random = {1};
    size_t misses = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Context scratch = context_scratch(ctx);
        Solid solid = random_tree(&scratch, &random, &specimens, 1 + trial % 5 / 2,
                                  trial % 4 ? random_lattice_placement : random_placement);
        if (trial % 4 == 1) solid = mapped(solid, random_placement(&random));
        compare_methods(&scratch, &solid, (uint64_t)trial, &misses);
        context_release(&scratch);
    }
    expect_at_most((double)misses, 3);
}

TEST(mesh_and_volume_agree_to_rounding_on_trees_of_coplanar_boxes) {
    Random random = {2};
    for (int trial = 0; trial < BOX_TRIALS; trial++) {
        Context scratch = context_scratch(ctx);
        Voxels voxels;
        Mesh mesh;
        Volume exact;
        Solid solid = random_voxel_tree(&scratch, &random, 1 + trial % 3, &voxels);
        if (trial % 2) solid = mapped(solid, random_placement(&random));
        expect_ok(solid_mesh(&scratch, &solid, TOLERANCE, MESH_WELDED, &mesh));
        expect_ok(solid_volume(&scratch, &solid, &(VolumeOptions){1e-10, trial % 4 < 2}, &exact));
        MeshMoments moments = mesh_moments(&mesh);
        expect_near(moments.volume, exact.volume, 1e-9 * exact.volume);
        if (exact.volume > 0) expect_point(moments.centroid, exact.centroid, 1e-9);
        context_release(&scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(meshes_estimates_and_bounds_agree_on_random_trees),
        CASE(mesh_and_volume_agree_to_rounding_on_trees_of_coplanar_boxes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
