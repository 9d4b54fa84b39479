// Seeded properties of the boolean, against voxel counts and the exact solid.
#include "geometry/base/pace.h"
#include "geometry/math/box_pairs.h"
#include "geometry/mesh/moments.h"
#include "geometry/solid/extract/extract.h"
#include "geometry/solid/query/volume.h"
#include "tests/support/audit.h"
#include "tests/support/check.h"
#include "tests/support/trees.h"

static Audit meshed(Context *ctx, Solid solid, double tolerance, Mesh *mesh) {
    expect_ok(solid_mesh(ctx, &solid, tolerance, MESH_WELDED, mesh));
    Audit audit = audit_mesh(ctx, mesh);
    expect(!audit.fault, "%s", audit.fault);
    return audit;
}

static Audit measured(Context *ctx, Solid solid, double tolerance) {
    Mesh mesh;
    return meshed(ctx, solid, tolerance, &mesh);
}

// A wall left over would add area, and a T-junction would show as a triangle with none.
static void check_lattices(Context *ctx, uint64_t seed, int count, double scale, Vec3 offset) {
    Random random = {seed};
    double noise = 1e-10 + 1e-12 * vec3_magnitude(offset);
    for (int trial = 0; trial < count; trial++) {
        Voxels voxels;
        double volume = 0, area = 0;
        Solid tree = disguise_boxes(ctx, &random,
                                    random_voxel_tree(ctx, &random, 1 + trial % 7 / 2, &voxels));
        measure_voxels(&voxels, &volume, &area);
        Affine turn = trial % 2 ? random_turn(&random) : affine_identity();
        Affine map = affine_scaling(xyz(scale, trial % 3 ? scale : -scale, scale));
        map = affine_then(&map, &turn);
        map.origin = offset;
        Audit audit = measured(ctx, mapped_by_leaf(ctx, tree, map), 1e-3 * scale);
        expect_near(audit.volume / pow(scale, 3), volume, noise);
        expect_near(audit.area / square(scale), area, noise);
        expect(audit.thinnest > 1e-3 * scale, "tree %d has a sliver", trial);
        context_release(ctx);
    }
}

TEST(coplanar_boxes_match_their_voxels) {
    check_lattices(ctx, 1, 1000, 1, xyz(0, 0, 0));
}

TEST(boxes_match_their_voxels_at_any_scale_and_far_away) {
    check_lattices(ctx, 2, 300, 0.1, xyz(0.3, 0.7, 0));
    check_lattices(ctx, 3, 200, 1e-6, xyz(0, 0, 0));
    check_lattices(ctx, 4, 200, 1e6, xyz(0, 0, 0));
    check_lattices(ctx, 5, 300, 1, xyz(1e6, -1e6, 3e5));
}

TEST(many_overlapping_boxes_match_their_voxels) {
    Random random = {13};
    for (int trial = 0; trial < 30; trial++) {
        Solid boxes[40];
        Voxels voxels, one;
        double volume = 0, area = 0;
        for (size_t i = 0; i < COUNT_OF(boxes); i++) {
            boxes[i] = random_voxel_tree(ctx, &random, 0, i ? &one : &voxels);
            for (int k = 0; i > 0 && k < VOXELS * VOXELS * VOXELS; k++) {
                int x = k / VOXELS / VOXELS, y = k / VOXELS % VOXELS, z = k % VOXELS;
                if (one.is_filled[x][y][z]) voxels.is_filled[x][y][z] = trial % 2;
            }
        }
        measure_voxels(&voxels, &volume, &area);
        Solid crowd =
            operation_of(ctx, trial % 2 ? SOLID_UNION : SOLID_DIFFERENCE, boxes, COUNT_OF(boxes));
        Audit audit = measured(ctx, mapped_by_leaf(ctx, crowd, random_turn(&random)), 1e-3);
        expect_near(audit.volume, volume, 1e-10);
        expect_near(audit.area, area, 1e-10);
        context_release(ctx);
    }
}

typedef enum Placing {
    PLACED_ON_GRID,
    PLACED_TO_SIX_DIGITS,
    PLACED_ANYHOW
} Placing;

static Solid placed_tree(Context *ctx, Random *random, Placing placing, int depth) {
    Specimens specimens = read_specimens(ctx);
    Solid tree =
        random_tree(ctx, random, &specimens, depth,
                    placing == PLACED_ANYHOW ? random_placement : random_lattice_placement);
    if (placing != PLACED_TO_SIX_DIGITS) return tree;
    return written_with_six_digits(mapped_by_leaf(ctx, tree, random_turn(random)));
}

static void check_trees(Context *ctx, Placing placing, int count) {
    Random random = {6 + placing};
    double tolerance = 0.04;
    for (int trial = 0; trial < count; trial++) {
        Solid solid = placed_tree(ctx, &random, placing, 1 + trial % 3);
        Mesh mesh;
        Audit audit = meshed(ctx, solid, tolerance, &mesh);
        // Six digits leave faces a millionth wide, whose triangles can be thinner again by as much.
        expect(audit.thinnest > (placing == PLACED_TO_SIX_DIGITS ? 0 : 1e-13),
               "tree %d has a triangle with no area", trial);
        if (trial % 4 == 0)
            expect(count_strays(ctx, &solid, &mesh, tolerance, 20) == 0, "tree %d strays", trial);
        for (int certified = 0; trial % 10 == 0 && certified < 2; certified++) {
            Volume exact;
            expect_ok(solid_volume(ctx, &solid, &(VolumeOptions){0.05, certified}, &exact));
            expect_near(audit.volume, exact.volume, exact.error + tolerance * audit.area);
        }
        context_release(ctx);
    }
}

TEST(round_trees_with_coincident_faces_agree_with_the_exact_solid) {
    check_trees(ctx, PLACED_ON_GRID, 200);
}

TEST(trees_written_with_six_digits_agree_with_the_exact_solid) {
    check_trees(ctx, PLACED_TO_SIX_DIGITS, 200);
}

TEST(trees_in_general_position_agree_with_the_exact_solid) {
    check_trees(ctx, PLACED_ANYHOW, 100);
}

TEST(volumes_obey_inclusion_and_exclusion) {
    Random random = {9};
    double tolerance = 0.02;
    for (int trial = 0; trial < 15; trial++) {
        Solid a = placed_tree(ctx, &random, (Placing)(trial % 3), 0);
        Solid b = placed_tree(ctx, &random, (Placing)(trial % 3), 0);
        Audit either = measured(ctx, combined(ctx, SOLID_UNION, a, b), tolerance);
        Audit both = measured(ctx, combined(ctx, SOLID_INTERSECTION, a, b), tolerance);
        Audit only_a = measured(ctx, combined(ctx, SOLID_DIFFERENCE, a, b), tolerance);
        Audit only_b = measured(ctx, combined(ctx, SOLID_DIFFERENCE, b, a), tolerance);
        expect_near(either.volume, both.volume + only_a.volume + only_b.volume,
                    tolerance / 2 * either.area);
        context_release(ctx);
    }
}

TEST(a_tree_less_itself_is_empty_and_with_itself_is_unchanged) {
    Random random = {10};
    for (int trial = 0; trial < 30; trial++) {
        Solid tree = placed_tree(ctx, &random, PLACED_ANYHOW, trial % 3 / 2);
        Affine turn = random_turn(&random);
        Solid a = mapped(tree, turn), b = mapped_by_leaf(ctx, tree, turn);
        expect_near(measured(ctx, combined(ctx, SOLID_DIFFERENCE, a, b), 0.05).area, 0, 0);
        Audit either = measured(ctx, combined(ctx, SOLID_UNION, a, b), 0.05);
        Audit both = measured(ctx, combined(ctx, SOLID_INTERSECTION, a, b), 0.05);
        expect_near(either.area, both.area, 1e-9);
        expect_near(either.volume, measured(ctx, a, 0.05).volume, 0.05 * either.area);
        context_release(ctx);
    }
}

TEST(round_faces_coincide_however_each_is_turned_about_itself) {
    Random random = {11};
    for (int trial = 0; trial < 20; trial++) {
        Affine spin = affine_rotation(xyz(0, 0, 1), random_between(&random, 0, 360));
        Affine flip = affine_mirror(xyz(1, 2, 0)), place = random_turn(&random);
        Solid low = rod_at(1, 2, xyz(0, 0, 0));
        Solid high = mapped(mapped(rod_at(1, 3, xyz(0, 0, 2.5 - trial % 2)), spin), flip);
        Audit stack =
            measured(ctx, mapped_by_leaf(ctx, combined(ctx, SOLID_UNION, low, high), place), 1e-3);
        expect_near(stack.area, 2 * PI * (6 - trial % 2), 0.02);
        expect_near((double)stack.euler, 2, 0);

        Solid ball = ball_at(1, xyz(0, 0, 0));
        Solid nothing = combined(ctx, SOLID_DIFFERENCE, ball, mapped(ball, random_turn(&random)));
        expect_near(measured(ctx, mapped_by_leaf(ctx, nothing, place), 0.05).area, 0, 0);
    }
}

// Facets within tolerance of each ball would leave the rim ten tolerances short.
TEST(a_thin_lens_reaches_its_rim) {
    double tolerance = 2e-4, rim = sqrt(1 - square(0.995));
    Solid lens = combined(ctx, SOLID_INTERSECTION, ball_at(1, xyz(0.3, 0.4, 0.995)),
                          ball_at(1, xyz(0.3, 0.4, -0.995)));
    Affine turn = affine_rotation(xyz(1, 0, 0), 20), back = affine_inverse(&turn);
    lens.children.items[0].transform = affine_then(&turn, &lens.children.items[0].transform);
    Mesh mesh;
    meshed(ctx, mapped(lens, turn), tolerance, &mesh);
    expect(mesh.group_count == 2, "the lens has %zu faces", mesh.group_count);
    bool *on_first = NEW_ZEROED(ctx, bool, mesh.vertex_count);
    expect_ok(on_first);
    for (size_t i = 0; i < 3 * mesh.triangle_count; i++) {
        Vec3 point = affine_point(&back, mesh.positions[mesh.indices[i]]);
        if (i < 3 * mesh.groups[1].first_triangle)
            on_first[mesh.indices[i]] = true;
        else if (on_first[mesh.indices[i]])
            expect_near(hypot(point.x - 0.3, point.y - 0.4), rim, tolerance);
    }
}

// The corners of the prism touch the cylinder, and so stand out beyond its facets.
TEST(faces_that_only_touch_leave_no_slivers) {
    Solid prism = rod_at(1, 1, xyz(0, 0, 0)),
          ring = {SOLID_TORUS, affine_identity(), .torus = {2, 1}};
    prism.cone.segments = 7;
    Solid rest = combined(ctx, SOLID_DIFFERENCE, prism, rod_at(1, 2, xyz(0, 0, 0)));
    expect_near(measured(ctx, rest, 0.01).area, 0, 0);
    Solid common = combined(ctx, SOLID_INTERSECTION, ring, ball_at(1, xyz(0, 0, 0)));
    expect_near(measured(ctx, common, 0.01).area, 0, 0);
}

static Solid spun_rod(double radius, double height, double degrees) {
    return mapped(rod_at(radius, height, xyz(0, 0, 0)), affine_rotation(xyz(0, 0, 1), degrees));
}

static Audit measured_without_strays(Context *ctx, Solid solid, double tolerance) {
    Mesh mesh;
    Audit audit = meshed(ctx, solid, tolerance, &mesh);
    expect_near((double)count_strays(ctx, &solid, &mesh, tolerance, 400), 0, 0);
    return audit;
}

// The wider rod touches the other from outside along a line, or all but does, and leaves a stub.
TEST(a_rod_within_a_wider_one_leaves_no_sliver) {
    for (int trial = 0; trial < 12; trial++) {
        double excess = trial % 2 ? 0.003 : 0.2, gap = trial % 4 < 2 ? 0 : 0.001;
        Vec2 offset = vec2_scale(vec2_from_degrees(31 * trial), excess - gap);
        Solid wider = rod_at(1 + excess, 4, xyz(offset.x, offset.y, 1));
        Solid stub = combined(ctx, SOLID_DIFFERENCE, spun_rod(1, 4, 7 * trial), wider);
        Mesh mesh;
        meshed(ctx, stub, 0.01, &mesh);
        expect_near(mesh_moments(&mesh).bounds.max.z, -1, 0.01);
    }
}

TEST(a_plug_wider_than_its_hole_leaves_no_slit) {
    Solid block =
        combined(ctx, SOLID_DIFFERENCE, box_at(xyz(4, 4, 4), xyz(0, 0, 0)), spun_rod(1, 5, 7));
    Solid plugged = combined(ctx, SOLID_UNION, block, rod_at(1.003, 2, xyz(0.002, 0, 0)));
    Audit audit = measured_without_strays(ctx, plugged, 0.01);
    expect_near(audit.area, 96 + 4 * PI, 0.05);
    expect_near((double)audit.euler, 2, 0);
}

TEST(a_ball_within_a_wider_one_leaves_no_slivers_on_its_axle) {
    Solid ball = mapped(ball_at(1, xyz(0, 0, 0)), affine_rotation(xyz(0.6, 0, 0.8), 40));
    Solid wheel = combined(ctx, SOLID_UNION, ball, box_at(xyz(3, 0.2, 0.2), xyz(0, 0, 0)));
    Solid ends = combined(ctx, SOLID_DIFFERENCE, wheel, ball_at(1.004, xyz(0.003, 0, 0)));
    double length = 1.5 - 1.004 + (0.01 + 0.01 / 3) / 2; // the mean, along a side of a stub
    expect_near(measured_without_strays(ctx, ends, 0.01).area, 4 * (0.4 * length + 0.04), 0.01);
}

// The two touch along a circle, and only the ends of a post stand out of the wider.
TEST(a_torus_within_a_wider_one_leaves_no_sliver_round_it) {
    Solid inner = {SOLID_TORUS, affine_identity(), .torus = {2, 0.5}};
    Solid wider = {SOLID_TORUS, affine_translation(xyz(0, 0, 0.1 * sin(0.1))),
                   .torus = {2 + 0.1 * cos(0.1), 0.6}};
    Solid ring = combined(ctx, SOLID_UNION, inner, box_at(xyz(1, 1, 2), xyz(2, 0, 0)));
    Mesh mesh;
    meshed(ctx, combined(ctx, SOLID_DIFFERENCE, ring, wider), 0.01, &mesh);
    expect_near(mesh_moments(&mesh).bounds.min.x, 1.5, 0.01);
    expect_near(mesh_moments(&mesh).bounds.max.y, 0.5, 0.01);
}

// The rods differ in the sixth digit, so they share their steps, and a crescent is left.
TEST(a_thin_crescent_does_not_run_past_its_horns) {
    Solid crescent = combined(ctx, SOLID_DIFFERENCE, rod_at(1, 4, xyz(0, 0, 0)),
                              rod_at(1, 4, xyz(1e-5, 3e-6, 1)));
    expect_near(measured_without_strays(ctx, crescent, 0.01).area, 10 * PI, 0.3);
}

// An edge of the box dips into the ball, and so makes a spike at each end, though no thin wedge.
TEST(spikes_reach_their_tips) {
    double tolerance = 1e-3, depth = 0.995;
    Solid bar = mapped(box_at(xyz(4, 1, 1), xyz(0, 0.5, 0.5)), affine_rotation(xyz(1, 0, 0), 45));
    Solid chip = combined(ctx, SOLID_INTERSECTION, ball_at(1, xyz(0.01, 0, -depth)), bar);
    Mesh mesh;
    meshed(ctx, chip, tolerance, &mesh);
    expect_near(mesh_moments(&mesh).bounds.max.x, 0.01 + sqrt(1 - square(depth)), tolerance);
}

TEST(a_sphere_keeps_its_tolerance_with_few_facets) {
    for (int power = 0; power < 14; power++) {
        double tolerance = ldexp(1, -power);
        Mesh mesh;
        meshed(ctx, ball_at(1, xyz(0, 0, 0)), tolerance, &mesh);
        expect_at_most((double)mesh.triangle_count, 32 + 11 / tolerance);
        for (size_t i = 0; i < 3 * mesh.triangle_count; i += 3) {
            Vec3 a = mesh.positions[mesh.indices[i]], b = mesh.positions[mesh.indices[i + 1]];
            Vec3 cross =
                vec3_cross(vec3_sub(b, a), vec3_sub(mesh.positions[mesh.indices[i + 2]], a));
            expect_at_most(1 - vec3_dot(a, vec3_unit(cross)), tolerance);
        }
    }
}

TEST(a_huge_sphere_is_fine_only_where_it_cuts) {
    Solid dished = combined(ctx, SOLID_DIFFERENCE, box_at(xyz(2, 2, 2), xyz(0, 0, 0)),
                            ball_at(1000, xyz(0, 0, 1000.5)));
    Mesh mesh;
    ctx->budget->limits.triangles = 20000;
    expect_near(meshed(ctx, dished, 1e-5, &mesh).volume, 6 + 4.0 / 3000, 4e-5);
    expect(count_strays(ctx, &dished, &mesh, 1e-5, 100) == 0, "the dish strays");
}

// Each step adds a slab or takes a notch out of the last one.
TEST(a_chain_of_nested_operations_works) {
    Solid chain = box_at(xyz(2, 2, 2), xyz(0, 0, 0));
    for (int i = 0; i < 500; i++) {
        chain = combined(ctx, SOLID_DIFFERENCE, chain, box_at(xyz(1, 1, 2), xyz(2 * i, 0.5, 0)));
        chain = combined(ctx, SOLID_UNION, chain, box_at(xyz(2, 2, 2), xyz(2 * i + 2, 0, 0)));
    }
    Audit audit = measured(ctx, chain, 0.01);
    expect_near(audit.volume, 8 * 501 - 2 * 500, 1e-8);
    expect_near(audit.area, 16 * 501 + 8 + 2 * 500, 1e-8);
}

// Slabs turned about one axis meet in a regular prism, and their union is a star.
TEST(many_leaves_that_all_overlap_take_little_memory) {
    enum {
        COUNT = 150
    };
    Solid slabs[COUNT];
    for (int i = 0; i < COUNT; i++)
        slabs[i] = mapped(box_at(xyz(2, 2, 1), xyz(0, 0, 0)),
                          affine_rotation(xyz(0, 0, 1), 90.0 * i / COUNT));
    double half = PI / (4 * COUNT), notch = 1 / cos(PI / 4 - half);
    ctx->budget->limits.bytes = 50000000;
    Solid star = operation_of(ctx, SOLID_UNION, slabs, COUNT);
    double volume = 4 * COUNT * sqrt(2) * notch * sin(half);
    expect_near(measured(ctx, star, 0.01).volume, volume, 1e-9);
    Solid mold = combined(ctx, SOLID_DIFFERENCE, box_at(xyz(4, 4, 1), xyz(0, 0, 0)), star);
    expect_near(measured(ctx, mold, 0.01).volume, 16 - volume, 1e-9);
    Audit prism = measured(ctx, operation_of(ctx, SOLID_INTERSECTION, slabs, COUNT), 0.01);
    expect_near(prism.area, 4 * 4 * COUNT * tan(half), 1e-9);
}

TEST(a_plate_has_as_many_handles_as_flush_holes) {
    enum {
        ROW = 15
    };
    Solid parts[1 + ROW * ROW] = {box_at(xyz(ROW, ROW, 0.3), xyz(7, 7, 0.15))};
    for (int x = 0; x < ROW; x++)
        for (int y = 0; y < ROW; y++)
            parts[1 + ROW * x + y] = rod_at(0.3, 0.1 + 0.2, xyz(x, y, 0.15));
    Audit audit = measured(ctx, operation_of(ctx, SOLID_DIFFERENCE, parts, COUNT_OF(parts)), 0.01);
    expect_near((double)audit.euler, 2 - 2 * ROW * ROW, 0);
    expect_near(audit.volume, ROW * ROW * 0.3 * (1 - PI * 0.09), 0.01 * ROW * ROW * 0.6);
}

TEST(touching_solids_keep_their_own_vertices) {
    Vec3 one = xyz(1, 1, 1);
    Solid cube = box_at(one, xyz(0, 0, 0)), beside = box_at(one, xyz(1, 1, 0));
    Mesh mesh;
    meshed(ctx, combined(ctx, SOLID_UNION, cube, beside), 0.01, &mesh);
    expect_near((double)mesh.vertex_count, 16, 0);
    meshed(ctx, combined(ctx, SOLID_UNION, cube, box_at(one, one)), 0.01, &mesh);
    expect_near((double)mesh.vertex_count, 16, 0);
    Solid pockets[] = {box_at(xyz(5, 5, 5), xyz(0, 0, 0)), cube, beside};
    meshed(ctx, operation_of(ctx, SOLID_DIFFERENCE, pockets, 3), 0.01, &mesh);
    expect_near((double)mesh.vertex_count, 24, 0);
}

TEST(a_gap_closes_only_if_it_is_within_rounding) {
    for (int power = 6; power <= 16; power++) {
        double gap = pow(10, -power);
        Solid pair = combined(ctx, SOLID_UNION, box_at(xyz(1, 1, 1), xyz(-0.5, 0, 0)),
                              box_at(xyz(1, 1, 1), xyz(0.5 + gap, 0, 0)));
        expect_near(measured(ctx, pair, 0.01).area, power >= 12 ? 10 : 12, 1e-9);
    }
}

// Whatever the allocation that is refused, nothing crashes or leaks.
TEST(running_out_of_memory_is_an_error) {
    Random random = {12};
    Solid solid = placed_tree(ctx, &random, PLACED_ON_GRID, 2);
    size_t held = ctx->budget->bytes, refusals = 0;
    for (size_t room = 256;; room += room / 4, refusals++) {
        Context scratch = context_scratch(ctx);
        SolidEdgeArray edges;
        ctx->budget->limits.bytes = held + room;
        bool ok = solid_edges(&scratch, &solid, 0.1, &edges);
        context_release(&scratch);
        expect_near((double)ctx->budget->bytes, (double)held, 0);
        if (ok) break;
        expect_failure(ok, STATUS_TOO_MANY_BYTES);
    }
    expect(refusals > 10, "only %zu attempts were refused", refusals);
}

// Each of these is one pass over all the facets of a leaf, which may be millions.
TEST(long_passes_notice_a_cancellation) {
    size_t count = (size_t)2 * STEPS_PER_CHECK;
    Box *boxes = NEW_ZEROED(ctx, Box, count);
    expect_ok(boxes);
    ctx->budget->cancelled = true;
    BoxTree tree;
    expect_failure(box_tree_from_order(ctx, boxes, count, &tree), STATUS_CANCELLED);
    expect(tree.node_count < 2 * count - 1, "the tree was finished");
    expect_failure(box_tree_build(ctx, boxes, count, &tree), STATUS_CANCELLED);
    expect_near((double)tree.node_count, 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(coplanar_boxes_match_their_voxels),
        CASE(boxes_match_their_voxels_at_any_scale_and_far_away),
        CASE(many_overlapping_boxes_match_their_voxels),
        CASE(round_trees_with_coincident_faces_agree_with_the_exact_solid),
        CASE(trees_written_with_six_digits_agree_with_the_exact_solid),
        CASE(trees_in_general_position_agree_with_the_exact_solid),
        CASE(volumes_obey_inclusion_and_exclusion),
        CASE(a_tree_less_itself_is_empty_and_with_itself_is_unchanged),
        CASE(round_faces_coincide_however_each_is_turned_about_itself),
        CASE(a_thin_lens_reaches_its_rim),
        CASE(faces_that_only_touch_leave_no_slivers),
        CASE(a_rod_within_a_wider_one_leaves_no_sliver),
        CASE(a_plug_wider_than_its_hole_leaves_no_slit),
        CASE(a_ball_within_a_wider_one_leaves_no_slivers_on_its_axle),
        CASE(a_torus_within_a_wider_one_leaves_no_sliver_round_it),
        CASE(a_thin_crescent_does_not_run_past_its_horns),
        CASE(spikes_reach_their_tips),
        CASE(a_sphere_keeps_its_tolerance_with_few_facets),
        CASE(a_huge_sphere_is_fine_only_where_it_cuts),
        CASE(a_chain_of_nested_operations_works),
        CASE(many_leaves_that_all_overlap_take_little_memory),
        CASE(a_plate_has_as_many_handles_as_flush_holes),
        CASE(touching_solids_keep_their_own_vertices),
        CASE(a_gap_closes_only_if_it_is_within_rounding),
        CASE(running_out_of_memory_is_an_error),
        CASE(long_passes_notice_a_cancellation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
