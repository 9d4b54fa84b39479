#include "tests/support/client.h"

#define SPOKE "{'type': 'polyline', 'points': [[0, 0], [0, 1]]}"
#define DISC "{'type': 'arc', 'center': [0, 0], 'radius': 1}"
#define ELL "{'type': 'extrude', 'height': 1, 'profile': {'type': 'svg', 'd': 'M0 0H2V1H1V2H0Z'}}"
#define CONE_HULL                                                                                  \
    "{'type': 'hull', 'points': [[0, 0, 2]], 'children': [{'type': 'sphere', 'radius': 1}]}"

// Where the sweep has carried the point (0, 1).
static Vec3 swept_tip(const char *fields, double v) {
    return point_at(post_ok("surfaces/evaluate",
                            "{'uv': [[1, %.17g]], 'surface': {'type': 'sweep', 'curve': " SPOKE
                            ", %s}}",
                            v, fields),
                    "/points/0");
}

static Response meshed(const char *solid) {
    return post("csg/mesh", "{'solid': %s}", solid);
}

TEST(a_sweep_starts_with_y_up_and_twists_to_the_right) {
    const char *along_x = "'path': {'type': 'polyline', 'points': [[0, 0], [4, 0]]}";
    expect_point(swept_tip(along_x, 0), xyz(0, 0, 1), 1e-12);
    const char *upward = "'twist_degrees': 90, 'scale': 2, 'path': {'type': 'polyline', 'points': "
                         "[[0, 0, 0], [0, 0, 4]]}";
    expect_point(swept_tip(upward, 0), xyz(0, 1, 0), 1e-12);
    expect_point(swept_tip(upward, 0.5), xyz(-1.5 * sqrt(0.5), 1.5 * sqrt(0.5), 2), 1e-5);
    expect_point(swept_tip(upward, 1), xyz(-2, 0, 4), 1e-12);
}

TEST(a_sweep_does_not_flip_at_an_inflection) {
    for (int i = 0; i <= 8; i++)
        expect_near(swept_tip("'path': {'type': 'svg', 'd': 'M0 0C4 0 4 4 8 4H12'}", i / 8.0).z, 1,
                    1e-9);
}

TEST(a_sweep_closes_on_a_skew_loop) {
    const char *loop = "'path': {'type': 'natural', 'closed': true, 'points': [[0, 0, 0], [9, 0, "
                       "0], [9, 9, 4], [0, 7, 9]]}";
    expect_point(swept_tip(loop, 1), swept_tip(loop, 0), 0);
}

TEST(a_corner_is_mitred) {
    expect_point(swept_tip("'up': [0, 1, 0], 'path': {'type': 'svg', 'd': 'M0 0H4V4'}", 0.5),
                 xyz(3, 1, 0), 1e-12);
}

TEST(an_extrusion_twists_counter_clockwise_before_it_is_scaled) {
    Response r = post_ok("csg/contains", "{'points': [[0, 1.5, 0.99], [0, -1.5, 0.99], [0, 2.5, "
                                         "0.99]], 'solid': {'type': 'extrude', "
                                         "'height': 1, 'twist_degrees': 90, 'scale': [1, 2], "
                                         "'profile': {'type': 'svg', 'd': 'M0 -.1H1V.1H0Z'}}}");
    assert_string_equal(text_at(r, "/classes"), quoted("['inside','outside','outside']"));
}

TEST(queries_on_a_round_hull_keep_their_tolerance) {
    Response r =
        post_ok("csg/contains", "{'solid': " CONE_HULL ", 'tolerance': 0.002, "
                                "'points': [[0.6, 0, -0.8], [0.6, 0, -0.795], [0.6, 0, -0.805]]}");
    assert_string_equal(text_at(r, "/classes"), quoted("['boundary','inside','outside']"));
    r = post_ok("csg/raycast", "{'solid': " CONE_HULL ", 'tolerance': 0.002, "
                               "'rays': [{'origin': [0, 0, 0], 'direction': [0.48, 0.36, -0.8]}]}");
    expect_near(number_at(r, "/hits/0/0/t"), 1, 0.002);
}

TEST(a_hull_with_no_volume_is_empty) {
    Response r = post_ok("csg/mesh",
                         "{'solid': {'type': 'hull', 'points': [[0, 0], [1, 0], [0, 1], [1, 1]]}}");
    assert_int_equal(length_at(r, "/mesh/indices"), 0);
}

TEST(a_sum_of_two_solids_that_are_not_convex_says_which) {
    Response r =
        meshed("{'type': 'minkowski', 'children': [" ELL ", {'type': 'box', 'size': 1}, " ELL "]}");
    expect_invalid(r, "/solid/children/2");
    expect_detail(r, "neither child 0 nor child 2");
}

TEST(bad_shapes_are_refused_at_the_field_at_fault) {
    expect_invalid(meshed("{'type': 'hull'}"), "/solid");
    expect_invalid(meshed("{'type': 'minkowski', 'children': []}"), "/solid/children");
    expect_invalid(
        meshed("{'type': 'extrude', 'height': 1, 'scale': [1, -1], 'profile': " DISC "}"),
        "/solid/scale/1");
    expect_invalid(meshed("{'type': 'loft', 'sections': [" DISC ", " SPOKE "]}"),
                   "/solid/sections/1");
    const char *paths[] = {"M0 0H4H2", "M0 0H1M2 0H3", "M1 1L1 1"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        expect_invalid(post("csg/mesh",
                            "{'solid': {'type': 'sweep', 'profile': " DISC
                            ", 'path': {'type': 'svg', 'd': '%s'}}}",
                            paths[i]),
                       "/solid/path");
}

TEST(a_twist_that_would_pass_a_limit_is_refused_at_once) {
    expect_problem(
        meshed("{'type': 'extrude', 'height': 1, 'twist_degrees': 1e9, 'profile': " DISC "}"), 422,
        "limit_exceeded", "/solid");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_sweep_starts_with_y_up_and_twists_to_the_right),
        CASE(a_sweep_does_not_flip_at_an_inflection),
        CASE(a_sweep_closes_on_a_skew_loop),
        CASE(a_corner_is_mitred),
        CASE(an_extrusion_twists_counter_clockwise_before_it_is_scaled),
        CASE(queries_on_a_round_hull_keep_their_tolerance),
        CASE(a_hull_with_no_volume_is_empty),
        CASE(a_sum_of_two_solids_that_are_not_convex_says_which),
        CASE(bad_shapes_are_refused_at_the_field_at_fault),
        CASE(a_twist_that_would_pass_a_limit_is_refused_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
