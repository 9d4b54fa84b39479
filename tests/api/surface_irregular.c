// Intersections and cuts at shallow crossings, tangent bends, gaps, cusps and folds.
#include "tests/support/check.h"
#include "tests/support/client.h"
#include "tests/support/surfaces.h"

static Response expect_branches(const char *a, const char *b, double tolerance, size_t count) {
    Response r =
        post_ok("surfaces/intersect", "{'a': %s, 'b': %s, 'tolerance': %g}", a, b, tolerance);
    assert_int_equal(length_at(r, "/branches"), count);
    assert_false(bool_at(r, "/overlap"));
    return r;
}

static Response cut(const char *a, const char *b, double tolerance) {
    return post("trims/cut", "{'a': {'surface': %s}, 'b': {'surface': %s}, 'tolerance': %g}", a, b,
                tolerance);
}

static void expect_pieces(Response r, size_t of_a, size_t of_b) {
    assert_int_equal(length_at(r, "/a"), of_a);
    assert_int_equal(length_at(r, "/b"), of_b);
}

TEST(a_shallow_crossing_is_one_branch_however_near_the_knot_lines) {
    Response r =
        expect_branches(tube_json(1, 4), placed(tube_json(1, 3), shift(1e-3, 0, 0)), 1e-3, 2);
    expect_near(number_at(r, "/branches/0/points/0/0"), 5e-4, 1e-9);
    expect_pieces(cut(sphere_json(1), placed(sphere_json(1), shift(1e-4, 0, 0)), 1e-3), 2, 2);
}

TEST(a_pipe_tangent_to_its_bend_is_cut_alike_at_a_fine_tolerance) {
    const char *pipe = placed(tube_json(1, 8), text("%s, %s", turn(1, 0, 0, 90), shift(2, 0, 0)));
    expect_pieces(cut(torus_json(2, 1), pipe, 1e-6), 3, 4);
}

TEST(a_surface_with_gaps_is_cut_run_by_run) {
    const char *walls = "{'type': 'extrude', 'direction': [0, 0, 1], 'curve': {'type': 'svg', 'd': "
                        "'M0 0H1V1H0ZM2 0H3V1H2ZM0 2H3'}}";
    expect_branches(walls, plane_json(4, 0.25), 1e-6, 3);
    Response r = cut(walls, plane_json(4, 0.25), 1e-6);
    expect_pieces(r, 6, 3);
    expect_near(number_at(post_ok("trims/measure", "{'faces': %s}", text_at(r, "/a")), "/area"), 11,
                1e-9);
}

TEST(a_plane_through_the_cusp_of_a_horn_torus_gives_two_circles) {
    const char *plane = placed(plane_json(3, 0), turn(1, 2, 0, 90));
    Response r = expect_branches(torus_json(1, 1), plane, 1e-6, 2);
    for (int i = 0; i < 2; i++)
        expect_near(number_at(post_ok("curves/measure", "{'curve': %s}",
                                      text_at(r, "/branches/%d/curve", i)),
                              "/length"),
                    2 * PI, 1e-4);
}

TEST(a_fold_that_rests_on_a_plane_is_one_branch) {
    const char *folded = "{'type': 'revolve', 'curve': {'type': 'bezier', 'points': [[2, 0, 0], "
                         "[0, 0, 2], [1.5, 0, 0.5]]}}";
    Response r = expect_branches(folded, plane_json(3, 8.0 / 7), 1e-4, 1);
    expect_near(vec2_length(vec3_xy(point_at(r, "/branches/0/points/0"))), 6.0 / 7, 1e-4);
}

static const char *rounded(const char *surface) {
    return text_at(post_ok("surfaces/convert", "{'surface': %s, 'to': 'nurbs', 'precision': 6}",
                           placed(surface, turn(1, 2, 3, 40))),
                   "/surface");
}

TEST(two_roundings_of_one_surface_overlap) {
    const char *turned = "{'type': 'extrude', 'direction': [0, 0, 4], 'curve': {'type': 'arc', "
                         "'center': [0, 0, -1], 'radius': 1, 'x_axis': [3, 2, 0]}}";
    expect_detail(cut(rounded(tube_json(1, 4)), rounded(turned), 1e-5), "lie on each other");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_shallow_crossing_is_one_branch_however_near_the_knot_lines),
        CASE(a_pipe_tangent_to_its_bend_is_cut_alike_at_a_fine_tolerance),
        CASE(a_surface_with_gaps_is_cut_run_by_run),
        CASE(a_plane_through_the_cusp_of_a_horn_torus_gives_two_circles),
        CASE(a_fold_that_rests_on_a_plane_is_one_branch),
        CASE(two_roundings_of_one_surface_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
