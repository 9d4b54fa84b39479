// Sweeps, lofts, hulls and sums against closed forms, and against solids that are built otherwise.
#include "geometry/solid/extract/extract.h"
#include "geometry/solid/query/locate.h"
#include "geometry/solid/query/volume.h"
#include "tests/support/audit.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"
#include "tests/support/solids.h"

#define SQUARE "{'type': 'svg', 'd': 'M-.5 -.5 H.5 V.5 H-.5 Z'}"
#define DISC "{'type': 'arc', 'center': [0, 0], 'radius': 1}"
#define CIRCLE(radius, more) "{'type': 'arc', 'center': [0, 0, 0], 'radius': " #radius more "}"
#define BALL(radius, center) "{'type': 'sphere', 'radius': " #radius ", 'center': " center "}"
#define BOX(size, center) "{'type': 'box', 'size': " size ", 'center': " center "}"
#define ROD(center) "{'type': 'cylinder', 'radius': 1, 'height': 2, 'center': " center "}"
#define OF(type, children) "{'type': '" type "', 'children': [" children "]}"
#define SWEEP(profile, path, more)                                                                 \
    "{'type': 'sweep', 'profile': " profile ", 'path': " path more "}"
#define EXTRUDE(profile, more) "{'type': 'extrude', 'height': 3, 'profile': " profile ", " more "}"
#define POLYLINE(points) "{'type': 'polyline', 'points': " points "}"
#define ELL OF("union", BOX("[4, 1, 1]", "[2, 0.5, 0]") "," BOX("[1, 4, 1]", "[0.5, 2, 0]"))

#define TOLERANCE 0.01

typedef struct Known {
    const char *json;
    double volume;
    size_t most_triangles;
} Known;

static Mesh welded(Context *ctx, const Solid *solid) {
    Mesh mesh;
    expect_ok(solid_mesh(ctx, solid, TOLERANCE, MESH_WELDED, &mesh));
    const char *fault = audit_mesh(ctx, &mesh).fault;
    expect(!fault, "the mesh is faulty: %s", fault);
    return mesh;
}

static void check_known(Context *ctx, const Known *rows, size_t count) {
    for (const Known *row = rows; row < rows + count; row++) {
        Solid solid = solid_of(ctx, row->json);
        Mesh mesh = welded(ctx, &solid);
        Audit audit = audit_mesh(ctx, &mesh);
        Volume volume;
        expect_ok(solid_volume(ctx, &solid, &(VolumeOptions){0.02, true}, &volume));
        expect(fabs(audit.volume - row->volume) <= TOLERANCE * audit.area &&
                   fabs(volume.volume - row->volume) <= volume.error + 1e-9 &&
                   volume.error <= 0.02 * volume.volume &&
                   mesh.triangle_count <= row->most_triangles,
               "%s has %zu triangles round %g, and a volume of %g within %g, for %g", row->json,
               mesh.triangle_count, audit.volume, volume.volume, volume.error, row->volume);
    }
}

static void check_same_shape(Context *ctx, const char *json, const char *exact_json) {
    Solid solid = solid_of(ctx, json), exact = solid_of(ctx, exact_json);
    Mesh mesh = welded(ctx, &solid), other = welded(ctx, &exact);
    assert_int_equal(count_strays(ctx, &exact, &mesh, TOLERANCE, 150), 0);
    Audit audit = audit_mesh(ctx, &other);
    expect_near(audit_mesh(ctx, &mesh).volume, audit.volume, TOLERANCE * audit.area);
}

TEST(twisted_and_scaled_extrusions_are_prisms_and_frusta) {
    static const Known ROWS[] = {
        {EXTRUDE(SQUARE, "'twist_degrees': -200"), 3, 2300},
        {EXTRUDE(SQUARE, "'scale': 0"), 1, 6},
        {EXTRUDE(SQUARE, "'scale': [2, 0]"), 2, 8},
        {EXTRUDE(DISC, "'scale': 0.5"), 1.75 * PI, 140},
        {EXTRUDE(DISC, "'scale': [1, 0]"), 1.5 * PI, 1200},
    };
    check_known(ctx, ROWS, COUNT_OF(ROWS));
}

TEST(sweeps_have_the_volumes_of_pappus) {
    static const Known ROWS[] = {
        {SWEEP(DISC, CIRCLE(3, ", 'end_degrees': 90"), ""), 1.5 * PI * PI, 1400},
        {SWEEP(SQUARE, CIRCLE(3, ""), ", 'twist_degrees': 90"), 6 * PI, 1600},
        {SWEEP(SQUARE, POLYLINE("[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]"), ""), 16, 32},
        {SWEEP(SQUARE, POLYLINE("[[0, 0], [3, 0]]"), ", 'scale': 2"), 7, 12},
    };
    check_known(ctx, ROWS, COUNT_OF(ROWS));
}

TEST(a_tube_that_runs_through_itself_is_the_space_that_it_covers) {
    static const Known ROWS[] = {
        {SWEEP(SQUARE, POLYLINE("[[0, 0], [6, 0], [6, 3], [3, 3], [3, -3]]"), ""), 17, 90},
        // Two quarters of cylinders, on opposite sides of the axis.
        {SWEEP(SQUARE, CIRCLE(0.25, ", 'end_degrees': 90"), ""), PI / 4 * (0.5625 + 0.0625), 200},
    };
    check_known(ctx, ROWS, COUNT_OF(ROWS));
}

TEST(a_loft_aligns_sections_that_start_and_run_differently) {
    static const Known ROWS[] = {
        {"{'type': 'loft', 'sections': [" CIRCLE(
             2, "") ", {'type': 'arc', 'center': [0, 0, 3], "
                    "'radius': 1, 'normal': [0, 0, -1], 'x_axis': [0, 1, 0]}]}",
         7 * PI, 200},
        {"{'type': 'loft', 'sections': [" CIRCLE(
             2, "") ", {'type': 'bezier', 'points': [[1, 0, 3]]}]}",
         4 * PI, 200},
    };
    check_known(ctx, ROWS, COUNT_OF(ROWS));
}

TEST(hulls_and_sums_have_the_volumes_of_steiner) {
    static const Known ROWS[] = {
        {OF("hull", ROD("[0, 0, 0]") "," ROD("[3, 0, 0]")), 12 + 2 * PI, 120},
        {OF("hull", BALL(1, "[0, 0, 0]") "," BALL(1, "[1, 2, 2]")), 13 * PI / 3, 1100},
        {OF("hull", OF("hull", BALL(1, "[0, 0, 0]")) "," BALL(1, "[0, 0, 3]")), 13 * PI / 3, 1100},
        {OF("hull", ROD("[0, 0, 0]") "," ROD("[0, 0, 5]")), 7 * PI, 120},
        {OF("minkowski", BOX("2", "[0, 0, 0]") "," BALL(0.5, "[5, 0, 0]")), 20 + 5 * PI / 3, 800},
        {OF("minkowski", ROD("[1, 0, 0]") "," BOX("[4, 3, 1]", "[0, 0, 0]")), 3 * (26 + PI), 130},
        {OF("minkowski", ROD("[0, 0, 0]") "," BALL(0.5, "[0, 0, 0]")),
         2 * PI + 3 * PI + (PI / 2 + PI * PI / 4) + PI / 6, 3000},
        {OF("minkowski", ELL "," BOX("1", "[0, 0, 0]")), 32, 60},
        {OF("minkowski", BOX("1", "[0, 0, 0]") "," OF(
                             "difference", BOX("6", "[0, 0, 0]") "," BOX("4", "[0, 0, 0]"))),
         316, 100},
    };
    check_known(ctx, ROWS, COUNT_OF(ROWS));
}

TEST(a_sum_distributes_over_a_union) {
    check_same_shape(
        ctx, OF("minkowski", ELL "," BALL(0.6, "[0, 0, 0]")),
        OF("union",
           OF("minkowski", BOX("[4, 1, 1]", "[2, 0.5, 0]") "," BALL(0.6, "[0, 0, 0]")) "," OF(
               "minkowski", BOX("[1, 4, 1]", "[0.5, 2, 0]") "," BALL(0.6, "[0, 0, 0]"))));
}

TEST(a_sum_closes_a_hole_that_is_narrower_than_its_convex_operand) {
    Solid solid =
        solid_of(ctx, OF("minkowski",
                         OF("difference", BOX("[4, 4, 1]", "[0, 0, 0]") "," BOX(
                                              "[1, 1, 2]", "[0, 0, 0]")) "," BALL(1, "[0, 0, 0]")));
    Mesh mesh = welded(ctx, &solid);
    assert_int_equal(audit_mesh(ctx, &mesh).euler, 2);
    assert_int_equal(count_strays(ctx, &solid, &mesh, TOLERANCE, 150), 0);
}

TEST(a_disc_swept_round_a_circle_is_a_torus) {
    check_same_shape(ctx, SWEEP(DISC, CIRCLE(3, ""), ", 'twist_degrees': 360"),
                     "{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}");
}

TEST(a_whole_disc_revolves_to_a_ball) {
    check_same_shape(ctx, "{'type': 'revolve', 'profile': " DISC "}", BALL(1, "[0, 0, 0]"));
}

TEST(a_hull_holds_its_children) {
    Random random = {11};
    Specimens specimens = read_specimens(ctx);
    for (int trial = 0; trial < 6; trial++) {
        Solid hull = solid_of(ctx, OF("hull", BOX("9", "[0, 0, 0]") "," BALL(1, "[0, 0, 0]")));
        for (size_t k = 0; k < 2; k++)
            hull.operands.items[k] = random_tree(ctx, &random, &specimens, 0, random_placement);
        hull.deflection = TOLERANCE / 2;
        for (size_t k = 0; k < 2; k++) {
            Mesh child = welded(ctx, &hull.operands.items[k]);
            Side sides[40];
            size_t count = size_min(child.vertex_count, COUNT_OF(sides));
            expect_ok(solid_locate(ctx, &hull, child.positions, count, 2 * TOLERANCE, sides));
            for (size_t i = 0; i < count; i++)
                assert_int_not_equal(sides[i], SIDE_OUTSIDE);
        }
    }
}

TEST(a_rounded_box_has_smooth_normals_flat_faces_and_no_edges) {
    Solid solid = solid_of(ctx, OF("minkowski", BOX("2", "[0, 0, 0]") "," BALL(0.5, "[0, 0, 0]")));
    Mesh mesh;
    SolidEdgeArray edges;
    expect_ok(solid_mesh(ctx, &solid, 0.002, MESH_SHADED, &mesh));
    assert_int_equal(mesh.vertex_count, mesh.triangle_count / 2 + 2);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        Vec3 point = mesh.positions[i];
        Vec3 core = vec3_min(vec3_max(point, xyz(-1, -1, -1)), xyz(1, 1, 1));
        Vec3 normal = vec3_unit(vec3_sub(point, core));
        expect_point(mesh.normals[i], normal, vec3_magnitude(normal) == 1 ? 1e-12 : 0.03);
    }
    expect_ok(solid_edges(ctx, &solid, 0.002, &edges));
    assert_int_equal(edges.count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(twisted_and_scaled_extrusions_are_prisms_and_frusta),
        CASE(sweeps_have_the_volumes_of_pappus),
        CASE(a_tube_that_runs_through_itself_is_the_space_that_it_covers),
        CASE(a_loft_aligns_sections_that_start_and_run_differently),
        CASE(hulls_and_sums_have_the_volumes_of_steiner),
        CASE(a_sum_distributes_over_a_union),
        CASE(a_sum_closes_a_hole_that_is_narrower_than_its_convex_operand),
        CASE(a_disc_swept_round_a_circle_is_a_torus),
        CASE(a_whole_disc_revolves_to_a_ball),
        CASE(a_hull_holds_its_children),
        CASE(a_rounded_box_has_smooth_normals_flat_faces_and_no_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
