// csg/mesh and csg/edges as a client sees them.
#include "tests/support/check.h"
#include "tests/support/meshes.h"

#define CUBE "{'type': 'box', 'size': 2}"
#define BALL "{'type': 'sphere', 'radius': 1}"
#define ROD "{'type': 'cylinder', 'radius': 1, 'height': 4}"
#define CROSS_ROD                                                                                  \
    "{'type': 'cylinder', 'radius': 1, 'height': 4,"                                               \
    " 'transform': {'rotate': {'axis': [1, 0, 0], 'degrees': 90}}}"
#define CIRCLE(radius) "{'type': 'arc', 'center': [0, 0], 'radius': " #radius "}"
#define POLYGON(points) "{'type': 'polyline', 'closed': true, 'points': " points "}"
#define OPERATION(type, children) "{'type': '" type "', 'children': [" children "]}"
#define DRILLED OPERATION("difference", "{'type': 'box', 'size': 4}," ROD)
#define TURNED_SHELL(curve)                                                                        \
    "{'type': 'shell', 'faces': [{'surface': {'type': 'revolve', 'axis': [0, 1, 0], "              \
    "'curve': " curve "}}]}"
#define GLOBE                                                                                      \
    TURNED_SHELL(                                                                                  \
        "{'type': 'arc', 'center': [0, 0], 'radius': 1, 'start_degrees': -90, 'end_degrees': 90}")
#define CAN TURNED_SHELL("{'type': 'polyline', 'points': [[0, 0], [1, 0], [1, 2], [0, 2]]}")
#define TEARDROP "{'type': 'bezier', 'points': [[0, 0], [3, 2], [3, -2], [0, 0]]}"

typedef struct Known {
    const char *solid;
    double volume, area;
    size_t open_edges, closed_edges;
} Known;

static const Known KNOWN[] = {
    {DRILLED, 64 - 4 * PI, 96 + 6 * PI, 12, 2},
    {"{'type': 'cone', 'radius': 3, 'height': 4, 'transform': {'mirror': [0, 1, 1]}}", 12 * PI,
     24 * PI, 0, 1},
    {"{'type': 'torus', 'major_radius': 1, 'minor_radius': 1}", 2 * PI *PI, 4 * PI *PI, 0, 0},
    {"{'type': 'sphere', 'radius': 1, 'center': [1e6, -1e6, 1e6]}", 4 * PI / 3, 4 * PI, 0, 0},
    {OPERATION("intersection", ROD "," CROSS_ROD), 16.0 / 3, 16, 4, 0},
    // Boxes side by side, and cylinders end to end, have no edge where they join.
    {OPERATION("union", CUBE ", {'type': 'box', 'size': 2, 'center': [2, 0, 0]}"), 16, 40, 12, 0},
    {OPERATION("union",
               ROD ", {'type': 'cylinder', 'radius': 1, 'height': 2, 'center': [0, 0, 3]}"),
     6 * PI, 14 * PI, 0, 2},
    // A ball that ends a rod is tangent to it, however the ball is turned.
    {OPERATION("union", ROD ", {'type': 'sphere', 'radius': 1, 'transform': ["
                            "{'rotate': {'axis': [1, 2, 3], 'degrees': 40}},"
                            "{'translate': [0, 0, 2]}]}"),
     14 * PI / 3, 11 * PI, 0, 1},
    // A pin fills the hole in a washer.
    {OPERATION("union",
               "{'type': 'extrude', 'height': 2, 'profile': [" CIRCLE(2) "," CIRCLE(1) "]}," ROD),
     10 * PI, 20 * PI, 0, 4},
    {"{'type': 'revolve', 'degrees': 90, 'profile': [" POLYGON(
         "[[0, 0], [1, 0], [1, 1], [0, 1]]") "]}",
     PI / 4, PI + 2, 9, 0},
    // A turn that is whole to rounding has no wall where it closes.
    {"{'type': 'revolve', 'degrees': 359.9999999999999, 'profile': [" POLYGON(
         "[[1, 0], [2, 0], [2, 1], [1, 1]]") "]}",
     3 * PI, 12 * PI, 0, 4},
    // A loop that crosses itself is two prisms, which touch along an edge.
    {"{'type': 'extrude', 'height': 1, 'profile': [" POLYGON(
         "[[-4, -3], [4, 3], [4, -3], [-4, 3]]") "]}",
     24, 80, 18, 0},
    // A shell is cut like any other leaf, whichever way it faces.
    {OPERATION("difference", GLOBE ", {'type': 'box', 'size': 4, 'center': [2, 0, 0]}"), 2 * PI / 3,
     3 * PI, 0, 1},
    // The creases within one face of a shell are edges, and end where they are cut.
    {CAN, 2 * PI, 6 * PI, 0, 2},
    {OPERATION("difference", CAN ", {'type': 'box', 'size': 6, 'center': [0, 0, 3]}"), PI,
     3 * PI + 4, 6, 0},
    // Two bodies in one mesh are united, and their flat faces have no diagonals.
    {"{'type': 'mesh', 'positions': [0,0,0, 1,0,0, 0,1,0, 0,0,1, -1,0,0],"
     " 'indices': [0,2,1, 0,1,3, 0,3,2, 1,2,3, 0,4,2, 0,3,4, 0,2,3, 4,3,2]}",
     1.0 / 3, 2 + 1.7320508075688772, 6, 0},
};

static Response post_solid(const char *route, const char *solid, double tolerance) {
    return post_ok(route, "{'solid': %s, 'tolerance': %g}", solid, tolerance);
}

static size_t count_edges(Response response, bool closed) {
    size_t count = 0;
    for (size_t i = 0; i < length_at(response, "/edges"); i++)
        count += bool_at(response, "/edges/%zu/closed", i) == closed;
    return count;
}

TEST(known_solids_have_their_measures_and_edges) {
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++) {
        Known known = KNOWN[i];
        Response r = post_solid("csg/mesh", known.solid, 0.01);
        expect_near(number_at(r, "/volume"), known.volume, 0.01 * known.area);
        expect_near(number_at(r, "/area"), known.area, 0.01 * known.area);
        expect_near(mesh_facts(r).area, number_at(r, "/area"), 1e-6);
        r = post_solid("csg/edges", known.solid, 0.01);
        expect(count_edges(r, false) == known.open_edges &&
                   count_edges(r, true) == known.closed_edges,
               "solid %zu has %zu open and %zu closed edges", i, count_edges(r, false),
               count_edges(r, true));
    }
}

TEST(groups_name_their_leaves_and_normals_are_exact) {
    Response r =
        post_solid("csg/mesh",
                   OPERATION("difference", CUBE ", {'type': 'box', 'size': 1, 'center': "
                                                "[9, 9, 9]}, {'type': 'sphere', 'radius': 1.2}"),
                   0.05);
    expect_near((double)length_at(r, "/mesh/groups"), 2, 0);
    expect_near(number_at(r, "/mesh/groups/0/primitive"), 0, 0);
    expect_near(number_at(r, "/mesh/groups/1/primitive"), 2, 0);
    expect(!json_at(r, "/mesh/uvs"), "a solid's mesh has uvs");
    size_t first_round = (size_t)number_at(r, "/mesh/groups/1/start") / 3;
    for (size_t i = 0, count = length_at(r, "/mesh/indices") / 3; i < count; i++) {
        Vec3 point = mesh_corner(r, "positions", i, 0), normal = mesh_corner(r, "normals", i, 0);
        if (i < first_round)
            expect_near(vec3_dot(point, normal), 1, 0);
        else
            expect_point(normal, vec3_scale(vec3_unit(point), -1), 1e-12);
    }
}

TEST(a_cone_is_shaded_up_to_its_tip) {
    Response r = post_solid("csg/mesh", "{'type': 'cone', 'radius': 1, 'height': 1}", 0.01);
    for (size_t i = 0, count = length_at(r, "/mesh/indices") / 3; i < count; i++)
        for (size_t k = 1; k < 3; k++)
            expect_point(mesh_corner(r, "normals", i, k), mesh_corner(r, "normals", i, 0), 0.25);
}

TEST(a_welded_mesh_has_no_normals) {
    Response r = post_ok("csg/mesh", "{'solid': {'type': 'box', 'size': 2, 'center': [1, 2, 3]},"
                                     " 'weld': true}");
    expect_near((double)length_at(r, "/mesh/positions"), 24, 0);
    expect(!json_at(r, "/mesh/normals"), "a welded mesh has normals");
    expect_point(point_at(r, "/centroid"), xyz(1, 2, 3), 1e-15);
    expect_point(point_at(r, "/bounds/max"), xyz(2, 3, 4), 0);
}

TEST(an_empty_result_is_a_success) {
    Response r = post_ok("csg/mesh", "{'solid': %s}", OPERATION("difference", BALL "," BALL));
    expect_near((double)length_at(r, "/mesh/indices"), 0, 0);
    expect_near(number_at(r, "/volume"), 0, 0);
    expect(json_is_null(json_at(r, "/centroid")) && json_is_null(json_at(r, "/bounds")),
           "an empty solid has a place");
    r = post_ok("csg/edges", "{'solid': %s}", OPERATION("union", ""));
    expect_near((double)length_at(r, "/edges"), 0, 0);
}

// Two unit balls whose centres are `distance` apart along (0.6, 0, 0.8) meet in one circle.
static void check_rim(const char *operation, double distance) {
    double tolerance = 1e-3, radius = sqrt(1 - square(distance / 2)), length = 0;
    Vec3 axis = {0.6, 0, 0.8};
    Response r =
        post_ok("csg/edges",
                "{'tolerance': %g, 'solid': {'type': '%s', 'children': [" BALL
                ", {'type': 'sphere', 'radius': 1, 'transform': [{'rotate': {'degrees': 9}},"
                " {'translate': [%.17g, 0, %.17g]}]}]}}",
                tolerance, operation, axis.x * distance, axis.z * distance);
    expect(length_at(r, "/edges") == 1 && bool_at(r, "/edges/0/closed"), "at %g: %zu edges",
           distance, length_at(r, "/edges"));
    expect_near((double)length_at(r, "/edges/0/primitives"), 2, 0);
    for (size_t i = 1; i < length_at(r, "/edges/0/points"); i++) {
        Vec3 from = point_at(r, "/edges/0/points/%zu", i - 1);
        Vec3 to = point_at(r, "/edges/0/points/%zu", i), middle = vec3_lerp(from, to, 0.5);
        expect_near(vec3_dot(to, axis), distance / 2, 1e-7);
        expect_near(vec3_length(vec3_cross(middle, axis)), radius, tolerance);
        length += vec3_distance(from, to);
    }
    expect_near(length, 2 * PI * radius, 4 * tolerance);
}

TEST(edges_follow_the_exact_curve_at_shallow_angles) {
    check_rim("intersection", 1);
    check_rim("intersection", 1.995);
    check_rim("union", 1.999);
    check_rim("union", 0.05);
    check_rim("union", 0.01);
}

TEST(a_profile_has_edges_only_at_its_corners) {
    Response r = post_solid("csg/edges",
                            "{'type': 'extrude', 'height': 1, 'profile': [" TEARDROP "]}", 0.01);
    expect(count_edges(r, false) == 3 && count_edges(r, true) == 0, "%s", r.body);
}

TEST(a_face_of_a_shell_has_an_edge_where_its_ends_meet_at_an_angle) {
    Response r = post_solid(
        "csg/edges",
        TURNED_SHELL("{'type': 'bezier', 'points': [[2, 0], [5, 2], [5, -2], [2, 0]]}"), 0.01);
    expect(count_edges(r, false) == 0 && count_edges(r, true) == 1, "%s", r.body);
    for (size_t i = 0; i < length_at(r, "/edges/0/points"); i++) {
        Vec3 point = point_at(r, "/edges/0/points/%zu", i);
        expect_near(hypot(hypot(point.x, point.z) - 2, point.y), 0, 1e-7);
    }
}

// The facets of a ball and of a turned profile differ, and so leave ledges where the two meet.
TEST(tangent_faces_with_different_facets_have_no_edge_between_them) {
    Response r = post_solid(
        "csg/edges",
        OPERATION("union", "{'type': 'sphere', 'radius': 1, 'center': [3, 0, 0]},"
                           "{'type': 'revolve', 'degrees': 70, 'profile': [{'type': 'arc',"
                           " 'center': [3, 0], 'radius': 1}]}"),
        0.01);
    expect(count_edges(r, false) == 0 && count_edges(r, true) == 1, "%zu edges",
           length_at(r, "/edges"));
}

TEST(a_tolerance_out_of_reach_is_refused) {
    Response r = post("csg/mesh", "{'solid': %s, 'tolerance': 1e-9}", BALL);
    expect_problem(r, 422, "limit_exceeded", "/tolerance");
    r = post("csg/edges", "{'solid': {'type': 'box', 'size': 1, 'center': [1e9, 0, 0]},"
                          " 'tolerance': 1e-9}");
    expect_problem(r, 422, "not_converged", NULL);
    expect_detail(r, "rounding");
}

// An edge of the prism lies on the teardrop's wall, and so stands out beyond any chords of it.
TEST(an_edge_that_lies_in_a_curved_wall_leaves_no_sliver) {
    Response r =
        post("csg/mesh", "{'tolerance': 0.01, 'solid': " OPERATION("difference", "%s, %s") "}",
             "{'type': 'cylinder', 'radius': 0.1, 'height': 2, 'segments': 3, 'center': [2.06, "
             "0.288, 0]}",
             "{'type': 'extrude', 'height': 2, 'profile': [" TEARDROP "]}");
    expect_near(number_at(r, "/volume"), 0.0075 * sqrt(3), 1e-12);
    expect_near(number_at(r, "/area"), 0.315 * sqrt(3), 1e-12);
}

TEST(an_open_shell_is_refused) {
    Response r = post("csg/mesh", "{'solid': {'type': 'shell', 'faces': [{'surface': {'type':"
                                  " 'bezier', 'points': [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]}}]}}");
    expect_invalid(r, "/solid");
    expect_detail(r, "open");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(known_solids_have_their_measures_and_edges),
        CASE(groups_name_their_leaves_and_normals_are_exact),
        CASE(a_cone_is_shaded_up_to_its_tip),
        CASE(a_welded_mesh_has_no_normals),
        CASE(an_empty_result_is_a_success),
        CASE(edges_follow_the_exact_curve_at_shallow_angles),
        CASE(a_profile_has_edges_only_at_its_corners),
        CASE(a_face_of_a_shell_has_an_edge_where_its_ends_meet_at_an_angle),
        CASE(tangent_faces_with_different_facets_have_no_edge_between_them),
        CASE(a_tolerance_out_of_reach_is_refused),
        CASE(an_edge_that_lies_in_a_curved_wall_leaves_no_sliver),
        CASE(an_open_shell_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
