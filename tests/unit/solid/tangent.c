// Designs drawn on a grid, whose round faces touch: their tolerance, their sizes and their edges.
#include "geometry/solid/extract/extract.h"
#include "tests/support/audit.h"
#include "tests/support/check.h"
#include "tests/support/trees.h"

#define ALL_OF(ctx, kind, ...)                                                                     \
    operation_of(ctx, kind, (Solid[]){__VA_ARGS__}, COUNT_OF(((Solid[]){__VA_ARGS__})))

static const Vec3 ORIGIN = {0};

static double whole_between(Random *random, int low, int high) {
    return floor(random_between(random, low, high + 1));
}

static Solid turned(Solid solid, int axis, double degrees) {
    return mapped(solid, affine_rotation(vec3_axis(axis), degrees));
}

static Solid moved(Solid solid, Vec3 offset) {
    return mapped(solid, affine_translation(offset));
}

static Solid torus_of(double major, double minor) {
    return (Solid){SOLID_TORUS, affine_identity(), .torus = {major, minor}};
}

static Solid rod_along(int axis, double radius, double length, Vec3 center) {
    return moved(turned(rod_at(radius, length, ORIGIN), axis == 2 ? 2 : !axis, 90), center);
}

static Solid capsule(Context *ctx, double r, double a) {
    return ALL_OF(ctx, SOLID_UNION, rod_at(r, 2 * a, ORIGIN), ball_at(r, xyz(0, 0, a)),
                  ball_at(r, xyz(0, 0, -a)));
}

// Each ball is turned into place within a union of its own, as OpenSCAD nests its matrices.
static Solid bearing(Context *ctx, double r, double a) {
    Solid parts[9] = {ALL_OF(ctx, SOLID_DIFFERENCE, rod_at(3 * r + a + 1, 4 * r, ORIGIN),
                             rod_at(2 * r + a, 4 * r, ORIGIN), torus_of(2 * r + a, r))};
    for (int i = 0; i < 8; i++)
        parts[1 + i] =
            turned(ALL_OF(ctx, SOLID_UNION, ball_at(r, xyz(2 * r + a, 0, 0))), 2, 45 * i);
    return operation_of(ctx, SOLID_UNION, parts, COUNT_OF(parts));
}

static Solid elbow(Context *ctx, double r, double a) {
    double bend = r + a;
    Solid quarter =
        combined(ctx, SOLID_INTERSECTION, torus_of(bend, r), box_at(xyz(8, 8, 8), xyz(4, 4, 0)));
    return ALL_OF(ctx, SOLID_UNION, quarter, rod_along(1, r, 2, xyz(bend, -1, 0)),
                  rod_along(0, r, 2, xyz(-1, bend, 0)));
}

static Solid wye(Context *ctx, double r, double a) {
    Solid arm = ALL_OF(ctx, SOLID_UNION, rod_at(r, 2 * (r + a), xyz(0, 0, r + a)));
    return ALL_OF(ctx, SOLID_UNION, ball_at(r, ORIGIN), turned(arm, 1, 30), turned(arm, 1, -30),
                  turned(arm, 1, 180));
}

static Solid fillet(Context *ctx, double r, double a) {
    Solid cove = combined(ctx, SOLID_DIFFERENCE, rod_at(a + r, r, xyz(0, 0, r / 2)),
                          moved(torus_of(a + r, r), xyz(0, 0, r)));
    return ALL_OF(ctx, SOLID_UNION, box_at(xyz(12, 12, 2), xyz(0, 0, -1)),
                  rod_at(a, 6, xyz(0, 0, 3)), cove);
}

static Solid ball_in_tube(Context *ctx, double r, double a) {
    Solid tube = combined(ctx, SOLID_DIFFERENCE, rod_at(r + 1, 2 * (r + a), ORIGIN),
                          rod_at(r, 2 * (r + a), ORIGIN));
    return combined(ctx, SOLID_UNION, tube, ball_at(r, ORIGIN));
}

static Solid drilled_ring(Context *ctx, double r, double a) {
    return combined(ctx, SOLID_DIFFERENCE, torus_of(r + a, r), rod_at(r, 4 * r, xyz(r + a, 0, 0)));
}

static Solid o_ring(Context *ctx, double r, double a) {
    return combined(ctx, SOLID_UNION, rod_at(a, 4, ORIGIN), torus_of(a + r, r));
}

static Solid rounded_box(Context *ctx, double r, double a) {
    Solid parts[23];
    size_t count = 0;
    for (int axis = 0; axis < 3; axis++) {
        parts[count++] =
            box_at(vec3_add_scaled(xyz(2 * a, 2 * a, 2 * a), vec3_axis(axis), 2 * r), ORIGIN);
        for (int i = 0; i < 4; i++)
            parts[count++] =
                rod_along(axis, r, 2 * a,
                          vec3_add_scaled(vec3_scale(vec3_axis((axis + 1) % 3), i & 1 ? a : -a),
                                          vec3_axis((axis + 2) % 3), i & 2 ? a : -a));
    }
    for (int i = 0; i < 8; i++)
        parts[count++] = ball_at(r, xyz(i & 1 ? a : -a, i & 2 ? a : -a, i & 4 ? a : -a));
    return operation_of(ctx, SOLID_UNION, parts, count);
}

typedef Solid Idiom(Context *ctx, double r, double a);

static Idiom *const IDIOMS[] = {capsule,      bearing,      elbow,  wye,        fillet,
                                ball_in_tube, drilled_ring, o_ring, rounded_box};

static Solid random_part(Context *ctx, Random *random) {
    double r = whole_between(random, 1, 2), a = whole_between(random, 1, 3);
    size_t kind = (size_t)whole_between(random, 0, 5 * COUNT_OF(IDIOMS) - 1);
    if (kind < COUNT_OF(IDIOMS)) return IDIOMS[kind](ctx, r, a);
    Solid primitives[] = {ball_at(a, ORIGIN), rod_at(a, 4 * r, ORIGIN), torus_of(r + a, r),
                          box_at(xyz(2 * r, 2 * a, 4), ORIGIN)};
    return primitives[kind % COUNT_OF(primitives)];
}

// Parts lie on the grid, or `lap` beside it, and are turned by multiples of `degrees`.
static Solid random_design(Context *ctx, Random *random, int count, double degrees, double lap) {
    static const SolidKind OPERATIONS[] = {SOLID_UNION, SOLID_UNION, SOLID_DIFFERENCE,
                                           SOLID_DIFFERENCE, SOLID_INTERSECTION};
    Solid part = ALL_OF(ctx, SOLID_UNION, random_part(ctx, random));
    int axis = (int)whole_between(random, 0, 2);
    part = turned(part, axis, degrees * whole_between(random, 0, 3));
    for (int k = 0; k < 2; k++) {
        Vec3 direction = vec3_axis((int)whole_between(random, 0, 2));
        part = moved(part, vec3_scale(direction, whole_between(random, -1, 1) * (k ? lap : 1)));
    }
    if (count == 1) return part;
    SolidKind operation = OPERATIONS[(int)whole_between(random, 0, 4)];
    return combined(ctx, operation, random_design(ctx, random, count - 1, degrees, lap), part);
}

static Mesh mesh_of(Context *ctx, Solid solid, double tolerance) {
    Mesh mesh;
    expect_ok(solid_mesh(ctx, &solid, tolerance, MESH_WELDED, &mesh));
    Audit audit = audit_mesh(ctx, &mesh);
    expect(!audit.fault, "%s", audit.fault);
    return mesh;
}

static double triangles_apart(Context *ctx, const Solid *solid, double tolerance) {
    Mesh mesh;
    if (solid_is_leaf(solid)) {
        expect_ok(solid_mesh(ctx, solid, tolerance, MESH_WELDED, &mesh));
        // A ball that is touched keeps its vertices on its surface, which takes half as many again.
        return (solid->kind == SOLID_SPHERE ? 1.5 : 1) * (double)mesh.triangle_count;
    }
    double count = 0;
    for (size_t i = 0; i < solid->children.count; i++)
        count += triangles_apart(ctx, &solid->children.items[i], tolerance);
    return count;
}

static void check_design(Context *ctx, Solid solid, double tolerance, double most_growth) {
    Mesh mesh = mesh_of(ctx, solid, tolerance);

    expect_near((double)count_strays(ctx, &solid, &mesh, tolerance, 12), 0, 0);
    expect_at_most((double)mesh.triangle_count,
                   most_growth * triangles_apart(ctx, &solid, tolerance));
    context_release(ctx);
}

static void check_designs(Context *ctx, uint64_t seed, double degrees, double lap) {
    Random random = {seed};
    for (int trial = 0; trial < 30; trial++)
        check_design(
            ctx, written_with_six_digits(random_design(ctx, &random, 2 + trial % 3, degrees, lap)),
            0.02, 4);
}

static size_t edge_count(Context *ctx, Solid solid, double tolerance, size_t *closed) {
    SolidEdgeArray edges;
    expect_ok(solid_edges(ctx, &solid, tolerance, &edges));
    *closed = 0;
    for (size_t i = 0; i < edges.count; i++)
        *closed += edges.items[i].closed;
    return edges.count;
}

static void expect_edges(Context *ctx, Solid solid, double tolerance, double count, double closed) {
    size_t closed_count;
    expect_near((double)edge_count(ctx, solid, tolerance, &closed_count), count, 0);
    expect_near((double)closed_count, closed, 0);
}

TEST(designs_on_a_grid_keep_their_tolerance_with_few_triangles) {
    check_designs(ctx, 1, 90, 0);
}

TEST(designs_turned_with_six_digits_keep_their_tolerance_with_few_triangles) {
    check_designs(ctx, 2, 15, 0);
}

TEST(designs_with_small_overlaps_keep_their_tolerance_with_few_triangles) {
    check_designs(ctx, 3, 90, 0.03);
}

TEST(each_idiom_takes_under_twice_the_triangles_of_its_leaves) {
    for (size_t i = 0; i < COUNT_OF(IDIOMS); i++)
        check_design(ctx, written_with_six_digits(turned(IDIOMS[i](ctx, 1, 2), 0, 30)), 0.004, 2);
}

// Facets that wove through each other would make handles, and add vertices off the surfaces.
TEST(a_ball_in_a_tube_shares_its_vertices_with_the_tube) {
    Solid solid = ball_in_tube(ctx, 1, 1);
    solid.children.items[1] = turned(turned(solid.children.items[1], 0, 17), 2, 41);
    Mesh mesh = mesh_of(ctx, solid, 0.003);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        Vec3 point = mesh.positions[i];
        if (fabs(point.z) < 2) expect_near(vec3_length(point), 1, 1e-12);
    }
}

TEST(a_rounded_box_has_only_vertices_of_its_exact_faces) {
    Mesh mesh = mesh_of(ctx, rounded_box(ctx, 1, 2), 0.01);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        expect_near(box_distance(box_around(ORIGIN, 2), mesh.positions[i]), 1, 1e-12);
}

TEST(tangent_joins_are_no_edges) {
    expect_edges(ctx, rounded_box(ctx, 1, 2), 0.01, 0, 0);
    expect_edges(ctx, elbow(ctx, 1, 2), 0.01, 2, 2);
    expect_edges(ctx, written_with_six_digits(turned(capsule(ctx, 1, 2), 1, 30)), 0.01, 0, 0);
}

TEST(turns_written_with_six_digits_make_no_edges) {
    size_t closed, count = edge_count(ctx, bearing(ctx, 1, 3), 0.02, &closed);
    expect_edges(ctx, written_with_six_digits(bearing(ctx, 1, 3)), 0.02, (double)count,
                 (double)closed);
    Solid ball = solid_of(
        ctx, "{'type': 'sphere', 'radius': 1, 'center': [6, 0, 0], 'transform': {'matrix': "
             "[[0.707107, -0.707107, 0, 0], [0.707107, 0.707107, 0, 0], [0, 0, 1, 0]]}}");
    Solid race =
        ALL_OF(ctx, SOLID_DIFFERENCE, rod_at(8, 4, ORIGIN), rod_at(6, 4, ORIGIN), torus_of(6, 1));
    expect_edges(ctx, combined(ctx, SOLID_UNION, race, ball), 0.02, 6, 6);
    check_design(ctx, combined(ctx, SOLID_UNION, race, ball), 0.002, 1);
}

// The ring that cuts the groove passes the rod by less than the deflection of either.
TEST(a_shallow_rim_is_one_edge) {
    Solid groove = solid_of(
        ctx,
        "{'type': 'difference', 'children': [{'type': 'extrude', 'height': 40, 'profile': {'type': "
        "'svg',"
        " 'd': 'M10 0C10 5.523 5.523 10 0 10C-5.523 10 -10 5.523 -10 0C-10 -5.523 -5.523 -10 0 -10"
        "C5.523 -10 10 -5.523 10 0Z'}}, {'type': 'revolve', 'profile': {'type': 'polyline',"
        " 'points': [[8, 18], [8, 21], [10.01, 21], [10.01, 18]], 'closed': true}}]}");
    expect_edges(ctx, groove, 0.05, 6, 6);
    Solid lid = turned(box_at(xyz(9, 9, 2), xyz(0, 0, 1.999)), 0, 20);
    expect_edges(ctx, combined(ctx, SOLID_DIFFERENCE, ball_at(1, ORIGIN), lid), 0.01, 1, 1);
    expect_edges(ctx, combined(ctx, SOLID_DIFFERENCE, turned(torus_of(3, 1), 0, 20), lid), 0.01, 2,
                 2);
}

// Only the cells of the torus beside the chip are divided.
TEST(a_shallow_cut_refines_only_what_is_near_it) {
    Solid ring = torus_of(3, 1), ball = ball_at(1, xyz(3.1, 1.3, 1.92));
    double apart = triangles_apart(ctx, &ring, 0.002) + triangles_apart(ctx, &ball, 0.002);
    expect_at_most(
        (double)mesh_of(ctx, combined(ctx, SOLID_UNION, ring, ball), 0.002).triangle_count,
        1.5 * apart);
}

// Each arc is a degree of a circle that would have thousands of steps.
TEST(flat_arcs_take_only_the_steps_that_they_cover) {
    Solid lens = solid_of(ctx, "{'type': 'extrude', 'height': 1, 'profile': {'type': 'svg',"
                               " 'd': 'M0 0A60 60 0 0 1 1 0A60 60 0 0 1 0 0Z'}}");
    ctx->budget->limits.triangles = 1000;
    Mesh mesh = mesh_of(ctx, lens, 1e-5);
    double angle = 2 * asin(0.5 / 60);
    expect_near(audit_mesh(ctx, &mesh).volume, 3600 * (angle - sin(angle)), 2e-5);
}

// Even triangles with their corners on the unit sphere would number 4.84 / tolerance.
TEST(a_ball_that_nothing_touches_errs_to_both_sides) {
    Solid ball = ball_at(1, ORIGIN);
    Mesh mesh = mesh_of(ctx, ball, 0.001);
    expect_at_most((double)mesh.triangle_count, 5100);
    expect_near((double)count_strays(ctx, &ball, &mesh, 0.001, mesh.triangle_count), 0, 0);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        expect_near(vec3_length(mesh.positions[i]), 1.00025, 0.00025);
}

TEST(balls_just_over_a_tolerance_apart_stay_apart) {
    Solid pair = combined(ctx, SOLID_UNION, ball_at(1, ORIGIN), ball_at(1, xyz(0, 0, 2.0101)));
    Mesh mesh = mesh_of(ctx, pair, 0.01);
    expect_near((double)audit_mesh(ctx, &mesh).euler, 4, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(designs_on_a_grid_keep_their_tolerance_with_few_triangles),
        CASE(designs_turned_with_six_digits_keep_their_tolerance_with_few_triangles),
        CASE(designs_with_small_overlaps_keep_their_tolerance_with_few_triangles),
        CASE(each_idiom_takes_under_twice_the_triangles_of_its_leaves),
        CASE(a_ball_in_a_tube_shares_its_vertices_with_the_tube),
        CASE(a_rounded_box_has_only_vertices_of_its_exact_faces),
        CASE(tangent_joins_are_no_edges),
        CASE(turns_written_with_six_digits_make_no_edges),
        CASE(a_shallow_rim_is_one_edge),
        CASE(flat_arcs_take_only_the_steps_that_they_cover),
        CASE(a_shallow_cut_refines_only_what_is_near_it),
        CASE(a_ball_that_nothing_touches_errs_to_both_sides),
        CASE(balls_just_over_a_tolerance_apart_stay_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
