// Real parts as operands: untidy meshes, files, shells that fit, and `snap`.
#include "tests/support/check.h"
#include "tests/support/meshes.h"

#define OPERATION(type, children) "{'type': '" type "', 'children': [" children "]}"
#define POLYGON(points) "{'type': 'polyline', 'closed': true, 'points': " points "}"
#define BLOCK(z)                                                                                   \
    "[0,0,0], [10,0,0], [10,10,0], [0,10,0], [0,0," z "], [10,0," z "], [10,10," z "], [0,10," z "]"
#define WALLS "[3,2,1,0], [0,1,5,4], [1,2,6,5], [2,3,7,6], [3,0,4,7]"
#define POCKET "{'type': 'box', 'size': [4, 4, 2], 'center': [5, 5, 9]}"
#define TURNED(points)                                                                             \
    "{'type': 'shell', 'faces': [{'surface': {'type': 'revolve', 'curve': {'type': 'polyline', "   \
    "'points': " points "}}}], 'transform': {'rotate': {'axis': [0, 0, 1], 'degrees': 17}}}"
#define SHAFT TURNED("[[0,0,-20], [5,0,-20], [5,0,20], [0,0,20]]")
#define BUSHING TURNED("[[5,0,-4], [9,0,-4], [9,0,4], [5,0,4], [5,0,-4]]")
#define ROD "{'type': 'cylinder', 'radius': 5, 'height': 40}"

// Both routes give the volume; the mesh to a tolerance of 0.01.
static void expect_volume(const char *solid, double volume, double mesh_limit) {
    Response r = post_ok("csg/volume", "{'solid': %s}", solid);
    expect_near(number_at(r, "/volume"), volume, number_at(r, "/error") + 1e-9 * volume);
    r = post_ok("csg/mesh", "{'solid': %s, 'weld': true, 'tolerance': 0.01}", solid);
    expect_near(mesh_facts(r).volume, volume, mesh_limit);
}

static const char *cube(const char *more_positions, const char *top) {
    return text("{'type': 'mesh', 'positions': [" BLOCK("10") "%s], 'faces': [" WALLS ", %s]}",
                more_positions, top);
}

TEST(untidy_meshes_are_mended) {
    const char *cases[][2] = {
        {"", "[4,5,6,7]"},
        {"", "[4,5,6], [4,6,7], [4,5,6], [4,6,7]"},                // repeated
        {"", "[4,5,6], [6,5,4], [4,6,7]"},                         // repeated and turned
        {"", "[7,6,5,4]"},                                         // turned
        {", [5,0,10], [7,0,10]", "[4,8,7], [8,9,7], [9,5,6,7]"},   // T-junctions
        {", [5,0,10], [10,5,10]", "[7,8,4], [8,5,9], [8,9,6,7]"},  // and turned
        {", [5,0,10]", "[4,5,6,7], [4,8,5], [4,4,5]"},             // degenerate
        {", [5,0,10]", "[4,8,7], [8,5,6,7], [4,5,8]"},             // a T-junction, filled
        {", [10,10,10.000001]", "[4,5,8], [4,6,7]"},               // a crack
        {", [5,5.0001,10]", "[4,6,7], [4,5,8], [8,5,6], [4,8,6]"}, // a folded sliver
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *solid =
            text(OPERATION("difference", "%s, " POCKET), cube(cases[i][0], cases[i][1]));
        expect_volume(solid, 968, 1e-9);
        expect_near(number_at(post_ok("csg/mesh", "{'solid': %s}", solid), "/area"), 632, 1e-9);
    }
}

// The cube, and a tetrahedron of volume 1 that faces inward.
static const char *cube_and_inward_body(int x) {
    return cube(text(", [%d,1,1], [%d,1,1], [%d,4,1], [%d,1,3]", x, x + 1, x, x),
                "[4,5,6,7], [8,9,10], [8,11,9], [8,10,11], [9,11,10]");
}

TEST(a_body_that_is_inside_out_is_turned_and_a_cavity_is_not) {
    expect_volume(cube_and_inward_body(1), 999, 1e-9);
    expect_volume(cube_and_inward_body(21), 1001, 1e-9);
}

TEST(faces_need_not_be_convex) {
    expect_volume(
        "{'type': 'mesh', 'positions': [[2,0,0], [2,1,0], [1,1,0], [1,2,0], [0,2,0], [0,0,0], "
        "[0.5,0.5,1]], 'faces': [[1,0,5,4,3,2], [0,1,6], [1,2,6], [2,3,6], [3,4,6], [4,5,6], "
        "[5,0,6]]}",
        1, 1e-12);
}

TEST(holes_and_bad_faces_are_refused) {
    Response r = post("csg/mesh", "{'solid': %s}", cube("", "[4,5,6]"));
    expect_invalid(r, "/solid");
    expect_detail(r, "3 edges have no partner");
    expect_invalid(post("csg/mesh", "{'solid': %s}", cube("", "[4,5]")), "/solid/faces/5");
    expect_invalid(post("csg/mesh", "{'solid': %s}", cube("", "[4,5,8]")), "/solid/faces/5/2");
    expect_invalid(post("csg/mesh", "{'solid': " ROD ", 'snap': -1}"), "/snap");
}

TEST(faces_within_the_snap_coincide_on_every_route) {
    const char *solid = OPERATION(
        "difference",
        "{'type': 'box', 'size': 2}, {'type': 'box', 'size': 1, 'center': [0, 0, 0.4999]}");
    for (int snaps = 0; snaps < 2; snaps++) {
        const char *fields = text("'solid': %s%s", solid, snaps ? ", 'snap': 0.0002" : "");
        expect_near(number_at(post_ok("csg/mesh", "{%s}", fields), "/area"), snaps ? 28 : 30, 1e-2);
        Response r =
            post_ok("csg/raycast",
                    "{%s, 'rays': [{'origin': [0, 0, 0.5], 'direction': [0, 0, 1]}]}", fields);
        assert_int_equal(length_at(r, "/hits/0"), snaps ? 0 : 2);
        r = post_ok("csg/contains", "{%s, 'points': [[0, 0, 0.99995]]}", fields);
        assert_string_equal(string_at(r, "/classes/0"), snaps ? "outside" : "inside");
    }
    const char *skin =
        OPERATION("difference", "{'type': 'box', 'size': 1.000001}, {'type': 'box', 'size': 1}");
    expect_near(number_at(post_ok("csg/volume", "{'solid': %s, 'snap': 1e-5}", skin), "/volume"), 0,
                0);
    assert_int_equal(length_at(post_ok("csg/edges", "{'solid': %s, 'snap': 1e-5}", skin), "/edges"),
                     0);
}

TEST(a_wide_snap_does_not_spoil_a_volume) {
    Response r = post_ok("csg/volume", "{'solid': " BUSHING ", 'snap': 0.02}");
    expect_near(number_at(r, "/volume"), 448 * PI, number_at(r, "/error"));
}

TEST(a_revolution_may_turn_either_way_from_either_side) {
    for (int i = 0; i < 4; i++) {
        int side = i % 2 ? -1 : 1, sense = i / 2 ? -1 : 1;
        const char *solid = text("{'type': 'revolve', 'degrees': %d, 'profile': " POLYGON(
                                     "[[%d,0], [%d,0], [%d,2], [%d,2]]") "}",
                                 90 * sense, 4 * side, 6 * side, 6 * side, 4 * side);
        double arm = 2 * (216.0 - 64) / (3 * (36 - 16)) * 2 / PI;
        Vec3 centroid = {side * arm, side * sense * arm, 1};
        expect_volume(solid, 10 * PI, 0.3);
        expect_point(point_at(post_ok("csg/volume", "{'solid': %s}", solid), "/centroid"), centroid,
                     1e-9);
        expect_point(point_at(post_ok("csg/mesh", "{'solid': %s}", solid), "/centroid"), centroid,
                     0.02);
    }
    const char *cone =
        "{'type': 'revolve', 'profile': " POLYGON("[[-2e-7,0], [5,0], [-2e-7,5]]") "}";
    expect_near(number_at(post_ok("csg/volume", "{'solid': %s}", cone), "/volume"), 125 * PI / 3,
                1e-4);
    expect_near(number_at(post_ok("csg/mesh", "{'solid': %s}", cone), "/volume"), 125 * PI / 3,
                0.5);
}

// By Pappus, from the area and the moment of the part of the disc that is right of the axis.
TEST(a_torus_may_be_wider_than_its_ring) {
    double height = sqrt(5), area = 9 * acos(-2.0 / 3) + 2 * height;
    expect_volume("{'type': 'torus', 'major_radius': 2, 'minor_radius': 3}",
                  2 * PI * (2 * area + 2 * pow(height, 3) / 3), 3);
}

TEST(a_shaft_fits_its_bushing) {
    const char *shafts[] = {SHAFT, ROD};
    for (size_t i = 0; i < COUNT_OF(shafts); i++) {
        const char *both = text(OPERATION("union", "%s, " BUSHING), shafts[i]);
        expect_volume(text(OPERATION("intersection", "%s, " BUSHING), shafts[i]), 0, 0);
        expect_volume(both, 1448 * PI, 15);
        expect_near(number_at(post_ok("csg/mesh", "{'solid': %s}", both), "/area"), 626 * PI, 20);
        Response r =
            post_ok("csg/contains",
                    "{'solid': %s, 'points': [[-3,4,0], [-3,4,9]], 'tolerance': 0.5}", both);
        assert_string_equal(string_at(r, "/classes/0"), "inside");
        assert_string_equal(string_at(r, "/classes/1"), "boundary");
        r = post_ok("csg/mesh",
                    "{'solid': " OPERATION("difference", "{'type': 'box', 'size': 50}, %s") "}",
                    both);
        expect_near(number_at(r, "/area"), 15000 + 626 * PI, 30);
    }
}

TEST(a_slight_interference_is_not_taken_for_a_fit) {
    Response r =
        post("csg/volume", "{'relative_error': 0.5, 'solid': " OPERATION(
                               "intersection", BUSHING
                               ", {'type': 'cylinder', 'radius': 5.0001, 'height': 40}") "}");
    if (r.status == 200)
        expect_near(number_at(r, "/volume"), 0.008 * PI, 0.004 * PI);
    else
        expect_problem(r, 422, "not_converged", "/solid");
}

TEST(a_shell_less_itself_is_empty) {
    expect_volume(OPERATION("difference", BUSHING "," BUSHING), 0, 0);
    expect_volume(OPERATION("union", BUSHING "," BUSHING), 448 * PI, 8);
}

TEST(a_turned_comb_has_the_volume_and_centroid_of_an_upright_one) {
    const char *points = "[0,-1]";
    for (int i = 0; i < 20; i++)
        points = text("%s, [%d,30], [%d.5,30], [%d.5,0], [%d,0]", points, i, i, i, i + 1);
    Response r = post_ok("csg/volume",
                         "{'solid': {'type': 'extrude', 'height': 2, 'transform': {'rotate': "
                         "{'axis': [1,0,0], 'degrees': 30}}, "
                         "'profile': {'type': 'polyline', 'closed': true, 'transform': {'rotate': "
                         "{'degrees': 45}}, 'points': [%s, [20,-1]]}}}",
                         points);
    double x = (300 * 9.75 + 20 * 10) / 320, y = (300 * 15 - 20 * 0.5) / 320,
           up = (x + y) * sqrt(0.5);
    expect_near(number_at(r, "/volume"), 640, 1e-9);
    expect_point(point_at(r, "/centroid"),
                 xyz((x - y) * sqrt(0.5), up * sqrt(0.75) - 0.5, up / 2 + sqrt(0.75)), 1e-9);
}

static Response post_file(const char *route, const char *request, const char *file) {
    return http((HttpRequest){
        .path = text("/v1/%s", route),
        .body = text("--b\r\nContent-Disposition: form-data; name=\"request\"\r\n\r\n%s\r\n"
                     "--b\r\nContent-Disposition: form-data; name=\"part\"\r\n\r\n%s\r\n--b--\r\n",
                     quoted(request), file)});
}

#define UPLOAD "{'type': 'file', 'upload': 'part'}"
#define OBJ_WALLS                                                                                  \
    "v 0 0 0\nv 10 0 0\nv 10 10 0\nv 0 10 0\n"                                                     \
    "v 0 0 10.0000005\nv 10 0 10.0000005\nv 10 10 10.0000005\nv 0 10 10.0000005\n"                 \
    "o walls\nf 4 3 2 1\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n"

TEST(a_file_is_snapped_at_its_own_precision) {
    Response r = post_file("csg/mesh", "{'solid': " OPERATION("difference", UPLOAD "," POCKET) "}",
                           OBJ_WALLS "o lid\nf 5 6 7 8\n");
    expect_near(number_at(r, "/area"), 632, 1e-4);
    r = post_file("csg/mesh", "{'solid': " OPERATION("difference", UPLOAD "," UPLOAD) "}",
                  OBJ_WALLS "f 5 6 7 8\n");
    assert_int_equal(length_at(r, "/mesh/indices"), 0);
}

TEST(files_that_are_open_or_missing_are_refused) {
    Response r = post_file("csg/volume", "{'solid': " UPLOAD "}", OBJ_WALLS);
    expect_invalid(r, "/solid");
    expect_detail(r, "4 edges have no partner");
    expect_invalid(post("csg/volume", "{'solid': " UPLOAD "}"), "/solid/upload");
    expect_invalid(post("csg/volume", "{'solid': {'type': 'file', 'data': '*'}}"), "/solid/data");
}

// Two tetrahedra of volume 1000, given in centimetres, of which the second is moved along x.
static const char *step_pair(void) {
    static const int FACES[4][3] = {{1, 3, 2}, {1, 2, 4}, {2, 3, 4}, {3, 1, 4}};
    const char *data = "";
    for (int base = 100; base <= 200; base += 100) {
        int x = base / 10 - 10;
        data = text("%s#%d=CARTESIAN_POINT('',(%d.,0.,0.));#%d=CARTESIAN_POINT('',(%d.,0.,0.));"
                    "#%d=CARTESIAN_POINT('',(%d.,2.,0.));#%d=CARTESIAN_POINT('',(%d.,0.,3.));",
                    data, base + 1, x, base + 2, x + 1, base + 3, x, base + 4, x);
        for (int i = 0; i < 4; i++)
            data = text("%s#%d=POLY_LOOP('',(#%d,#%d,#%d));#%d=FACE_OUTER_BOUND('',#%d,.T.);#%d="
                        "FACE('',(#%d));",
                        data, base + 10 + i, base + FACES[i][0], base + FACES[i][1],
                        base + FACES[i][2], base + 20 + i, base + 10 + i, base + 30 + i,
                        base + 20 + i);
        data = text("%s#%d=CLOSED_SHELL('',(#%d,#%d,#%d,#%d));#%d=FACETED_BREP('',#%d);", data,
                    base + 40, base + 30, base + 31, base + 32, base + 33, base, base + 40);
    }
    return text("ISO-10303-21;HEADER;ENDSEC;DATA;%s"
                "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));"
                "#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1))"
                "REPRESENTATION_CONTEXT('',''));"
                "#3=FACETED_BREP_SHAPE_REPRESENTATION('',(#100,#200),#2);ENDSEC;END-ISO-10303-21;",
                data);
}

TEST(the_parts_of_a_step_file_are_one_primitive_in_its_units) {
    Response r =
        post_file("csg/mesh",
                  "{'solid': " OPERATION("union", UPLOAD
                                         ", {'type': 'box', 'size': 2, 'center': [-5, 0, 0]}") "}",
                  step_pair());
    expect_near(number_at(r, "/volume"), 2008, 1e-9);
    assert_int_equal(length_at(r, "/mesh/groups"), 2);
    expect_near(number_at(r, "/mesh/groups/1/primitive"), 1, 0);
    r = post_file("csg/volume", "{'solid': {'type': 'file', 'units': 'cm'}}", step_pair());
    expect_near(number_at(r, "/volume"), 2, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(untidy_meshes_are_mended),
        CASE(a_body_that_is_inside_out_is_turned_and_a_cavity_is_not),
        CASE(faces_need_not_be_convex),
        CASE(holes_and_bad_faces_are_refused),
        CASE(faces_within_the_snap_coincide_on_every_route),
        CASE(a_wide_snap_does_not_spoil_a_volume),
        CASE(a_revolution_may_turn_either_way_from_either_side),
        CASE(a_torus_may_be_wider_than_its_ring),
        CASE(a_shaft_fits_its_bushing),
        CASE(a_slight_interference_is_not_taken_for_a_fit),
        CASE(a_shell_less_itself_is_empty),
        CASE(a_turned_comb_has_the_volume_and_centroid_of_an_upright_one),
        CASE(a_file_is_snapped_at_its_own_precision),
        CASE(files_that_are_open_or_missing_are_refused),
        CASE(the_parts_of_a_step_file_are_one_primitive_in_its_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
