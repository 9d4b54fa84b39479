// csg/faces and trims/convert as a client sees them, against closed forms and the other routes.
#include <string.h>

#include "tests/support/check.h"
#include "tests/support/client.h"

#define BOX(size) "{'type': 'box', 'size': " #size "}"
#define BALL(radius, center) "{'type': 'sphere', 'radius': " #radius ", 'center': " center "}"
#define ROD(radius, height, center)                                                                \
    "{'type': 'cylinder', 'radius': " #radius ", 'height': " #height ", 'center': " center "}"
#define OPERATION(type, children) "{'type': '" type "', 'children': [" children "]}"
#define MOVED(solid, transform)                                                                    \
    "{'type': 'union', 'children': [" solid "], 'transform': " transform "}"
#define ACROSS(solid) MOVED(solid, "{'rotate': {'axis': [1, 0, 0], 'degrees': 90}}")
#define ORIGIN "[0, 0, 0]"
#define PIN ROD(1, 4, ORIGIN)
#define DRILLED OPERATION("difference", BOX(4) "," PIN)
#define DIE(radius) OPERATION("intersection", BOX(2) "," BALL(radius, ORIGIN))
#define AT(solid, offset) MOVED(solid, "{'translate': " offset "}")
#define ALONG(solid) MOVED(solid, "{'rotate': {'axis': [0, 1, 0], 'degrees': 90}}")
#define RING(major, minor)                                                                         \
    "{'type': 'torus', 'major_radius': " #major ", 'minor_radius': " #minor "}"
#define BEND(radius)                                                                               \
    "{'type': 'revolve', 'degrees': 90, 'profile': [{'type': 'arc', 'center': [4, 0], "            \
    "'radius': " #radius "}]}"
#define ELBOW(radius, length)                                                                      \
    OPERATION("union",                                                                             \
              BEND(radius) "," AT(ACROSS(ROD(radius, length, ORIGIN)), "[4, -3, 0]") "," AT(       \
                  ALONG(ROD(radius, length, ORIGIN)), "[-3, 4, 0]"))
#define NOTCHED_ROD                                                                                \
    OPERATION("difference", AT(ACROSS(ROD(2, 8.02, ORIGIN)), "[0, 1, 0]") "," OPERATION(           \
                                "difference", AT(ACROSS(RING(3, 1)),                               \
                                                 "[-1, 0, 0]") "," AT(RING(2, 1), "[0, -2, 2]")))
#define HOLLOW_ROD OPERATION("difference", ROD(2, 8, ORIGIN) "," BALL(2, ORIGIN))
#define CUT_RING                                                                                   \
    OPERATION("difference",                                                                        \
              AT(ALONG(RING(2, 1)), "[0, 0, -1]") "," BALL(                                        \
                  3, "[-1, 0, 0]") ","                                                             \
                                   "{'type': 'box', 'size': [4, 2, 4], 'center': [0, 1, 2]}")
#define TEARDROP "{'type': 'bezier', 'points': [[0, 0], [3, -2], [3, 2], [0, 0]]}"

// Of a ball of radius sqrt(2), less six caps.
#define DIE_VOLUME (PI * (10 - 16 * 1.4142135623730951 / 3))

typedef struct Known {
    const char *solid;
    size_t faces;
    double volume;
} Known;

static const Known KNOWN[] = {
    {DRILLED, 7, 64 - 4 * PI},
    {BALL(1, ORIGIN), 1, 4 * PI / 3},
    {"{'type': 'torus', 'major_radius': 3, 'minor_radius': 1}", 1, 6 * PI *PI},
    {"{'type': 'cone', 'radius': 3, 'height': 4, 'transform': {'scale': [1, 1, -2]}}", 2, 24 * PI},
    {OPERATION("difference", BOX(4) "," BALL(1, ORIGIN)), 7, 64 - 4 * PI / 3},
    // Faces of different leaves merge.
    {OPERATION("union", BOX(2) ", {'type': 'box', 'size': 2, 'center': [1, 0, 0]}"), 6, 12},
    {OPERATION("union", PIN "," ROD(1, 4, "[0, 0, 3]")), 3, 7 * PI},
    // Tangent along a circle, and at two points.
    {OPERATION("union", PIN "," BALL(1, "[0, 0, 2]")), 3, 4 * PI + 2 * PI / 3},
    {OPERATION("intersection", PIN "," ACROSS(PIN)), 4, 16.0 / 3},
    // The circles of a die just miss each other, touch, and just cross.
    {DIE(1.41421), 7, DIE_VOLUME - 1.08e-5}, // less its round area times the difference
    {DIE(1.414213), 14, DIE_VOLUME},
    {DIE(1.4142135623730951), 14, DIE_VOLUME},
    {DIE(1.414214), 14, DIE_VOLUME},
    // A dimple far shallower than the facets lie from the ball.
    {OPERATION("difference", BOX(4) "," BALL(1, "[0.3, 0.2, 2.99999]")), 7, 64},
    // Volumes to six decimals are those that csg/volume integrates along rays.
    // The apex of a sharp cone lies on a ball, from within.
    {OPERATION("union", BALL(3, "[1, 2, 1]") "," AT("{'type': 'cone', 'radius': 2, 'height': 8}",
                                                    "[2, 0, -1]")),
     3, 142.563808},
    // A ring touches a bore just over the tolerance from a vertex.
    {OPERATION("difference", AT(ACROSS(RING(4, 2)), "[2, 0, 1.99]") "," AT(ALONG(ROD(3, 6, ORIGIN)),
                                                                           "[1, -1, 2]")),
     6, 258.073092},
    // A straight bore runs a little way into a bent one, where a third of that radius crosses.
    {OPERATION("difference", ELBOW(1, 6) "," ELBOW(0.5, 6.02) "," ACROSS(ROD(0.5, 40, ORIGIN))), 11,
     42.224467},
    // Two cusps of one face meet, and the edges of each agree in curvature.
    {OPERATION("union", NOTCHED_ROD "," AT(HOLLOW_ROD, "[0.01, -1, 2]")), 16, 137.178881},
    // Two rings and a ball touch at one point, where sewing cuts tiny parts from an edge.
    {OPERATION("union", AT(RING(3, 2), "[2, -2, -1]") "," BALL(1, "[0, 1, 2]") "," BALL(
                            2, "[0, 1, 0]") "," CUT_RING),
     7, 257.395817},
    // Splines.
    {MOVED(BALL(1, ORIGIN), "{'scale': [1, 2, 3]}"), 1, 8 * PI},
    {MOVED(DRILLED, "{'scale': [1, 0.5, 1]}"), 7, 32 - 2 * PI},
    {"{'type': 'extrude', 'height': 2, 'profile': [" TEARDROP "]}", 3, 3.6},
    {"{'type': 'mesh', 'positions': [0,0,0, 1,0,0, 1,1,0, 0,1,0, 0,0,1], 'indices': [0,2,1, 0,3,2,"
     " 0,1,4, 1,2,4, 2,3,4, 3,0,4]}",
     5, 1.0 / 3},
};

static Response step_of(const char *solid) {
    return post_ok("csg/faces", "{'solid': %s, 'format': 'step'}", solid);
}

static Response read_back(const char *route, Response step) {
    return with_json(http((HttpRequest){.path = route, .body = step.body, .size = step.size}));
}

static size_t count_of(Response step, const char *text) {
    size_t count = 0;
    for (const char *at = step.body; (at = strstr(at, text)); at++)
        count++;
    return count;
}

static double volume_of(Response faces) {
    return number_at(post_ok("trims/measure", "{'faces': %s}", text_at(faces, "/faces")),
                     "/volume");
}

TEST(known_solids_have_their_faces_and_volumes_in_json_and_in_step) {
    for (const Known *known = KNOWN; known < KNOWN + COUNT_OF(KNOWN); known++) {
        Response r = post_ok("csg/faces", "{'solid': %s}", known->solid);
        expect(length_at(r, "/faces") == known->faces, "%zu faces for %s", length_at(r, "/faces"),
               known->solid);
        assert_false(bool_at(r, "/faceted"));
        expect_at_most(number_at(r, "/max_gap"), 1e-5);
        expect_near(volume_of(r), known->volume, 2e-5);
        assert_true(bool_at(post_ok("trims/tessellate", "{'faces': %s}", text_at(r, "/faces")),
                            "/watertight"));
        expect_near(number_at(read_back("/v1/files/measure", step_of(known->solid)), "/volume"),
                    known->volume, 2e-5);
    }
}

TEST(faces_name_their_primitives_and_go_back_into_a_shell) {
    Response r = post_ok("csg/faces", "{'solid': %s}", DRILLED);
    for (size_t i = 0; i < 7; i++)
        expect_near(number_at(r, "/faces/%zu/primitive", i), i == 6, 0);
    Response again = post_ok(
        "csg/faces",
        "{'solid': {'type': 'difference', 'children': [{'type': 'shell', 'faces': %s}, %s]}}",
        text_at(r, "/faces"), ROD(0.25, 5, "[1.5, 1.5, 0]"));
    assert_int_equal(length_at(again, "/faces"), 8);
    expect_near(volume_of(again), 64 - 4.25 * PI, 1e-6);
}

TEST(step_has_analytic_surfaces_and_conic_edges) {
    Response drilled = step_of(DRILLED),
             crossed = step_of(OPERATION("intersection", PIN "," ACROSS(PIN)));
    assert_string_equal(header(drilled, "Content-Type"), "model/step");
    assert_int_equal(count_of(drilled, "=PLANE("), 6);
    assert_int_equal(count_of(drilled, "=CYLINDRICAL_SURFACE("), 1);
    assert_int_equal(count_of(drilled, "=CIRCLE("), 2);
    assert_int_equal(count_of(drilled, "=LINE("), 12 + 1); // and the seam
    assert_int_equal(count_of(drilled, "=VERTEX_POINT("), 8 + 2);
    assert_true(count_of(crossed, "=ELLIPSE(") >= 4);
    assert_int_equal(count_of(crossed, "B_SPLINE"), 0);
    assert_string_equal(drilled.body, step_of(DRILLED).body);
}

TEST(step_has_a_solid_for_each_body_and_voids_in_their_own) {
    Response step = step_of(OPERATION(
        "union", OPERATION("difference", BOX(8) "," BOX(6)) "," OPERATION(
                     "difference", BALL(2, ORIGIN) "," BALL(1, ORIGIN)) "," BALL(1, "[9, 0, 0]")));
    assert_int_equal(count_of(step, "=BREP_WITH_VOIDS("), 2);
    assert_int_equal(count_of(step, "=MANIFOLD_SOLID_BREP("), 1);
    expect_near(number_at(read_back("/v1/files/measure", step), "/volume"), 296 + 32 * PI / 3,
                1e-6);
}

TEST(step_states_its_units_and_keeps_a_name_as_text) {
    Response step = post_ok("csg/faces",
                            "{'solid': %s, 'format': 'step', 'units': 'in',"
                            " 'name': 'a\\u0027);\\\\\\n\\u00e9\\ud83d\\ude00'}",
                            BOX(1));
    Response r = read_back("/v1/files/measure", step);
    expect_near(number_at(r, "/volume"), 25.4 * 25.4 * 25.4, 1e-6);
    assert_string_equal(string_at(r, "/parts/0/name"), "a');\\\n\u00e9\U0001f600");
    expect_invalid(post("csg/faces", "{'solid': %s, 'units': 'yd'}", BOX(1)), "/units");
}

TEST(an_empty_solid_has_no_faces) {
    const char *empty = OPERATION("difference", BOX(1) "," BOX(2));
    assert_int_equal(length_at(post_ok("csg/faces", "{'solid': %s}", empty), "/faces"), 0);
    assert_int_equal(count_of(step_of(empty), "FACE("), 0);
}

TEST(only_round_hulls_are_faceted) {
    Response flat = post_ok("csg/faces", "{'solid': %s}", OPERATION("hull", BOX(1)));
    Response round = post_ok("csg/faces", "{'solid': %s, 'tolerance': 0.05}",
                             OPERATION("hull", BALL(1, ORIGIN) "," BALL(1, "[2, 0, 0]")));
    assert_int_equal(length_at(flat, "/faces"), 6);
    assert_false(bool_at(flat, "/faceted"));
    assert_true(bool_at(round, "/faceted"));
    expect_near(volume_of(round), 10 * PI / 3, 0.05 * 8 * PI);
}

TEST(a_finer_tolerance_is_kept_and_one_below_rounding_names_the_primitives) {
    const char *tee = OPERATION("union", PIN "," ACROSS(ROD(0.5, 4, "[0.2, 0, 0]")));
    expect_at_most(
        number_at(post_ok("csg/faces", "{'solid': %s, 'tolerance': 1e-8}", tee), "/max_gap"), 1e-8);
    Response r = post("csg/faces", "{'solid': %s, 'tolerance': 1e-18}", tee);
    expect_problem(r, 422, "not_converged", "/solid");
    expect_detail(r, "primitive");
}

// A side of the cube of size 2.
#define SIDE(axis, degrees, reversed)                                                              \
    "{'reversed': " #reversed                                                                      \
    ", 'surface': {'type': 'bezier', 'points': [[[-1, -1, 1], [-1, 1, 1]],"                        \
    " [[1, -1, 1], [1, 1, 1]]], 'transform': {'rotate': {'axis': " axis ", 'degrees': " #degrees   \
    "}}}}"
#define FIVE_SIDES                                                                                 \
    SIDE("[1, 0, 0]", 0, true)                                                                     \
    "," SIDE("[1, 0, 0]", 90, true) "," SIDE("[1, 0, 0]", 180, false) "," SIDE(                    \
        "[1, 0, 0]", 270, true) "," SIDE("[0, 1, 0]", 90, true)
#define GLOBE                                                                                      \
    "{'surface': {'type': 'revolve', 'axis': [0, 1, 0], 'curve': {'type': 'arc', 'center': [0, "   \
    "0],"                                                                                          \
    " 'radius': 0.5, 'start_degrees': -90, 'end_degrees': 90}}}"

TEST(loose_faces_are_sewn_to_face_out_of_the_material) {
    const char *faces = "[" FIVE_SIDES "," SIDE("[0, 1, 0]", 270, false) "," GLOBE "]";
    Response r = post_ok("trims/convert", "{'faces': %s}", faces);
    assert_true(bool_at(r, "/closed"));
    expect_near(volume_of(r), 8 - PI / 6, 1e-9);
    expect_near(number_at(r, "/faces/6/source"), 6, 0);
    Response step = post_ok("trims/convert", "{'faces': %s, 'format': 'step'}", faces);
    assert_int_equal(count_of(step, "=SPHERICAL_SURFACE("), 1);
    expect_near(number_at(read_back("/v1/files/measure", step), "/volume"), 8 - PI / 6, 1e-9);
}

TEST(open_faces_are_a_surface_model) {
    assert_false(bool_at(post_ok("trims/convert", "{'faces': [%s]}", FIVE_SIDES), "/closed"));
    Response step = post_ok("trims/convert", "{'faces': [%s], 'format': 'step'}", FIVE_SIDES);
    assert_int_equal(count_of(step, "=OPEN_SHELL("), 1);
    assert_int_equal(count_of(step, "=EDGE_CURVE("), 12);
    expect_near(number_at(read_back("/v1/files/measure", step), "/area"), 20, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(known_solids_have_their_faces_and_volumes_in_json_and_in_step),
        CASE(faces_name_their_primitives_and_go_back_into_a_shell),
        CASE(step_has_analytic_surfaces_and_conic_edges),
        CASE(step_has_a_solid_for_each_body_and_voids_in_their_own),
        CASE(step_states_its_units_and_keeps_a_name_as_text),
        CASE(an_empty_solid_has_no_faces),
        CASE(only_round_hulls_are_faceted),
        CASE(a_finer_tolerance_is_kept_and_one_below_rounding_names_the_primitives),
        CASE(loose_faces_are_sewn_to_face_out_of_the_material),
        CASE(open_faces_are_a_surface_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
