#include "tests/support/client.h"

#define CUBE "{'type': 'box', 'size': 1}"
#define TWO_CUBES                                                                                  \
    "{'type': 'union', 'children': [" CUBE ", {'type': 'box', 'size': 1, 'center': [1, 0, 0]}]}"
#define ARCH                                                                                       \
    "{'type': 'extrude', 'height': 3, 'profile': [{'type': 'svg', 'd': 'M0 0 Q1 2 2 0 Z'}]}"
#define CORNER "0,0,0, 1,0,0, 0,1,0, 0,0,1"

static double volume_of(const char *solid) {
    return number_at(post_ok("csg/volume", "{'solid': %s, 'relative_error': 1e-9}", solid),
                     "/volume");
}

static Response refused(const char *solid) {
    return post("csg/volume", "{'solid': %s}", solid);
}

TEST(a_volume_comes_with_its_error_confidence_and_centroid) {
    Response r = post_ok("csg/volume", "{'solid': %s}", ARCH);
    expect_near(number_at(r, "/volume"), 4, number_at(r, "/error"));
    expect_at_most(number_at(r, "/error"), 1e-3 * number_at(r, "/volume"));
    expect_near(number_at(r, "/confidence"), 0.999, 0);
    expect_point(point_at(r, "/centroid"), xyz(1, 0.4, 1.5), 2e-3);

    r = post_ok("csg/volume", "{'solid': %s, 'method': 'certified', 'relative_error': 1e-6}", ARCH);
    expect_near(number_at(r, "/volume"), 4, number_at(r, "/error"));
    expect_at_most(number_at(r, "/error"), 4e-6);
    expect_near(number_at(r, "/confidence"), 1, 0);
}

TEST(a_rounded_volume_is_still_within_its_error) {
    Response r =
        post_ok("csg/volume", "{'solid': {'type': 'sphere', 'radius': 1}, 'precision': 1}");
    expect_near(number_at(r, "/volume"), 4 * PI / 3, number_at(r, "/error"));
    expect_near(number_at(r, "/confidence"), 0.999, 0);
}

TEST(an_empty_solid_is_a_success) {
    const char *empty[] = {"{'type': 'difference', 'children': [" ARCH ", " ARCH "]}",
                           "{'type': 'union', 'children': []}",
                           "{'type': 'mesh', 'positions': []}"};
    for (size_t i = 0; i < COUNT_OF(empty); i++) {
        Response r = post_ok("csg/volume", "{'solid': %s}", empty[i]);
        expect_near(number_at(r, "/volume") + number_at(r, "/error"), 0, 0);
        assert_true(json_is_null(json_at(r, "/centroid")));
        r = post_ok("csg/contains", "{'solid': %s, 'points': [[0, 0, 0], [1, 0.5, 1]]}", empty[i]);
        assert_string_equal(text_at(r, "/classes"), quoted("['outside','outside']"));
        r = post_ok("csg/raycast",
                    "{'solid': %s, 'rays': [{'origin': [-1, 0.5, 1], 'direction': [1, 0, 0]}]}",
                    empty[i]);
        assert_int_equal(length_at(r, "/hits/0"), 0);
    }
}

TEST(the_center_is_placed_before_the_transform) {
    Response r = post_ok("csg/volume", "{'solid': {'type': 'cone', 'radius': 1, 'height': 4, "
                                       "'center': [1, 0, 2], 'transform': {'scale': [-2, 1, 1]}}}");
    expect_near(number_at(r, "/volume"), 8 * PI / 3, 1e-12);
    expect_point(point_at(r, "/centroid"), xyz(-2, 0, 1), 1e-12);
}

TEST(a_chain_of_500_nested_operations_is_read) {
    const char *chain = CUBE;
    for (int i = 1; i <= 500; i++)
        chain = text(
            "{'type': '%s', 'children': [%s, {'type': 'box', 'size': %s, 'center': [%d, 0, 0]}]}",
            i % 2 ? "union" : "difference", chain, i % 2 ? "1" : "0.5", (i + 1) / 2);
    expect_near(volume_of(chain), 251 - 250 / 8.0, 1e-8);
}

TEST(profiles_are_read_as_they_are_drawn) {
    const char *profiles[] = {
        // A hole in the same path, and a loop that crosses itself.
        "{'type': 'svg', 'd': 'M0 0 H2 V1.5 H0 Z M.5 .25 h1 v1 h-1 z'}",
        "[{'type': 'polyline', 'points': [[0, 0], [2, 2], [2, 0], [0, 2]], 'closed': true}]",
        // Curves that run either way, and a small gap.
        "[[{'type': 'polyline', 'points': [[2, 0], [0, 0]]}, {'type': 'bezier', 'points': [[2, 0], "
        "[2, 1]]}, {'type': 'polyline', 'points': [[0, 0.001], [0, 1], [2, 1]]}]]",
    };
    for (size_t i = 0; i < COUNT_OF(profiles); i++)
        expect_near(volume_of(text("{'type': 'extrude', 'height': 1, 'profile': %s}", profiles[i])),
                    2, 1e-12);
}

TEST(meshes_are_welded_and_turned_outward) {
    const char *meshes[] = {
        "'positions': [" CORNER "], 'indices': [0,1,2, 0,3,1, 0,2,3, 1,3,2, 1,1,2]",
        "'positions': [[0,0,0], [1,0,0], [0,1,0], [0,0,1]], 'indices': [[0,2,1], [0,1,3], [0,3,2], "
        "[1,2,3]]",
        "'positions': [0,0,0, 0,1,0, 1,0,0,  0,0,0, 1,0,0, 0,0,1,  0,0,0, 0,0,1, 0,1,0,  "
        "1,0,1e-16, 0,1,0, 0,0,1]",
    };
    for (size_t i = 0; i < COUNT_OF(meshes); i++)
        expect_near(volume_of(text("{'type': 'mesh', %s}", meshes[i])), 1.0 / 6, 1e-14);
}

TEST(parts_of_a_mesh_that_overlap_count_once) {
    expect_near(volume_of("{'type': 'mesh', 'positions': [" CORNER
                          ", 0.5,0,0, 1.5,0,0, 0.5,1,0, 0.5,0,1], "
                          "'indices': [0,2,1, 0,1,3, 0,3,2, 1,2,3, 4,6,5, 4,5,7, 4,7,6, 5,6,7]}"),
                (2 - 1.0 / 8) / 6, 1e-14);
}

TEST(open_solids_are_refused_saying_where) {
    Response r =
        refused("{'type': 'mesh', 'positions': [" CORNER "], 'indices': [0,2,1, 0,1,3, 0,3,2]}");
    expect_invalid(r, "/solid");
    expect_detail(r, "3 edges have no partner, such as the one from [");
    r = refused("{'type': 'difference', 'children': [" CUBE
                ", {'type': 'shell', 'faces': [{'surface': "
                "{'type': 'bezier', 'points': [[[7, 0], [7, 1]], [[8, 0], [8, 1]]]}}]}]}");
    expect_invalid(r, "/solid/children/1/faces");
    expect_detail(r, "the shell is open");
    r = refused("{'type': 'extrude', 'height': 1, 'profile': [{'type': 'polyline', "
                "'points': [[0, 0], [1, 0], [1, 1]]}]}");
    expect_invalid(r, "/solid/profile/0");
    expect_detail(r, "gap from [1, 1] to [0, 0]");
}

TEST(bad_solids_are_refused_at_the_field_at_fault) {
    const char *cases[][2] = {
        {"{'type': 'cube', 'size': 1}", "/type"},
        {"{'type': 'box'}", "/size"},
        {"{'type': 'box', 'size': [1, 2]}", "/size"},
        {"{'type': 'box', 'size': [1, 0, 1]}", "/size"},
        {"{'type': 'sphere', 'radius': -1}", "/radius"},
        {"{'type': 'cylinder', 'radius': 1, 'height': 1, 'segments': 2}", "/segments"},
        {"{'type': 'cone', 'radius': 0, 'height': 1}", "/radius"},
        {"{'type': 'torus', 'major_radius': 1, 'minor_radius': 0}", "/minor_radius"},
        {"{'type': 'extrude', 'height': 1, 'profile': [{'type': 'arc', 'center': [0, 0, 1], "
         "'radius': 1}]}",
         "/profile/0"},
        {"{'type': 'revolve', 'profile': [{'type': 'arc', 'center': [0.5, 0], 'radius': 1}]}",
         "/profile"},
        {"{'type': 'revolve', 'degrees': 361, 'profile': [{'type': 'arc', 'center': [2, 0], "
         "'radius': 1}]}",
         "/degrees"},
        {"{'type': 'mesh', 'positions': [0, 0, 0, 1]}", "/positions"},
        {"{'type': 'mesh', 'positions': [" CORNER "]}", "/positions"},
        {"{'type': 'mesh', 'positions': [" CORNER "], 'indices': [0, 1, 4]}", "/indices/2"},
        {"{'type': 'intersection', 'children': []}", "/children"},
        {"{'type': 'union', 'children': [" CUBE ", 3]}", "/children/1"},
        {"{'type': 'box', 'size': 1, 'transform': {'scale': [1, 0, 1]}}", "/transform"},
        {"{'type': 'union', 'transform': {'scale': 1e40}, 'children': [{'type': 'box', 'size': "
         "1e40}]}",
         "/children/0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_invalid(refused(cases[i][0]), text("/solid%s", cases[i][1]));
    expect_problem(refused("{'type': 'cylinder', 'radius': 1, 'height': 1, 'segments': 1e12}"), 422,
                   "limit_exceeded", "/solid/segments");
}

TEST(bad_options_are_refused) {
    expect_invalid(post("csg/volume", "{'solid': %s, 'relative_error': 0}", CUBE),
                   "/relative_error");
    expect_invalid(post("csg/volume", "{'solid': %s, 'method': 'exact'}", CUBE), "/method");
    expect_invalid(post("csg/volume", "{'solid': %s, 'seed': 0.5}", CUBE), "/seed");
    expect_invalid(post("csg/contains", "{'solid': %s}", CUBE), "/points");
    expect_invalid(post("csg/raycast",
                        "{'solid': %s, 'rays': [{'origin': [0, 0, 0], 'direction': [0, 0, 0]}]}",
                        CUBE),
                   "/rays/0/direction");
    Response r = post("csg/volume", "{'solid': %s, 'relative_error': 1e-20}", CUBE);
    expect_problem(r, 422, "not_converged", NULL);
    expect_detail(r, "the volume lies between");
}

TEST(the_wall_between_united_boxes_is_inside) {
    Response r =
        post_ok("csg/contains",
                "{'solid': %s, 'points': [[0.5, 0, 0], [0.5, 0.5, 0], [1.6, 0, 0]]}", TWO_CUBES);
    assert_string_equal(text_at(r, "/classes"), quoted("['inside','boundary','outside']"));
    r = post_ok("csg/contains", "{'solid': %s, 'points': [[0.5, 0], [1.6, 0]], 'tolerance': 0.2}",
                TWO_CUBES);
    assert_string_equal(text_at(r, "/classes"), quoted("['inside','boundary']"));
}

TEST(hits_are_counted_in_lengths_of_the_direction_from_zero_on) {
    Response r = post_ok("csg/raycast",
                         "{'solid': %s, 'rays': [{'origin': [-4.5, 0, 0], 'direction': [2, 0, 0]}, "
                         "{'origin': [0, 0, 0], 'direction': [1, 0, 0]}, "
                         "{'origin': [0, 0, 0.5], 'direction': [0, 0, -1]}, "
                         "{'origin': [1e9, 0.25, 0], 'direction': [-1, 0, 0]}]}",
                         TWO_CUBES);
    assert_int_equal(length_at(r, "/hits/0"), 2);
    expect_near(number_at(r, "/hits/0/1/t"), 3, 0);
    expect_point(point_at(r, "/hits/0/0/point"), xyz(-0.5, 0, 0), 0);
    expect_point(point_at(r, "/hits/0/0/normal"), xyz(-1, 0, 0), 0);
    assert_true(bool_at(r, "/hits/0/0/entering") && !bool_at(r, "/hits/0/1/entering"));
    assert_int_equal(length_at(r, "/hits/1"), 1);
    expect_near(number_at(r, "/hits/2/0/t"), 0, 0);
    expect_point(point_at(r, "/hits/3/0/point"), xyz(1.5, 0.25, 0), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_volume_comes_with_its_error_confidence_and_centroid),
        CASE(a_rounded_volume_is_still_within_its_error),
        CASE(an_empty_solid_is_a_success),
        CASE(the_center_is_placed_before_the_transform),
        CASE(a_chain_of_500_nested_operations_is_read),
        CASE(profiles_are_read_as_they_are_drawn),
        CASE(meshes_are_welded_and_turned_outward),
        CASE(parts_of_a_mesh_that_overlap_count_once),
        CASE(open_solids_are_refused_saying_where),
        CASE(bad_solids_are_refused_at_the_field_at_fault),
        CASE(bad_options_are_refused),
        CASE(the_wall_between_united_boxes_is_inside),
        CASE(hits_are_counted_in_lengths_of_the_direction_from_zero_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
