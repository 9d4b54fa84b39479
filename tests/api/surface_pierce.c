#include "tests/support/check.h"
#include "tests/support/client.h"
#include "tests/support/surfaces.h"

static const char *polyline(const char *points) {
    return text("{'type': 'polyline', 'points': [%s]}", points);
}

static Response pierce(const char *surface, const char *curve, size_t points, size_t overlaps) {
    Response r = post_ok("surfaces/pierce", "{'surface': %s, 'curve': %s}", surface, curve);
    assert_int_equal(length_at(r, "/intersections"), points);
    assert_int_equal(length_at(r, "/overlaps"), overlaps);
    for (size_t i = 0; i < points; i++) {
        Response at = post_ok("surfaces/evaluate", "{'surface': %s, 'uv': %s}", surface,
                              text_at(r, "/intersections/%zu/uv", i));
        expect_point(point_at(at, "/points/0"), point_at(r, "/intersections/%zu/point", i), 2e-8);
    }
    return r;
}

TEST(a_crossing_counts_once_at_a_pole_a_seam_or_a_knot) {
    static const char *const DIAMETERS[] = {"[0, 0, -2], [0, 0, 2]", "[-2, 0, 0], [2, 0, 0]",
                                            "[0, -1.2, -1.6], [0, 1.2, 1.6]",
                                            "[0.96, 0.72, 1.6], [-0.96, -0.72, -1.6]"};
    for (size_t i = 0; i < COUNT_OF(DIAMETERS); i++) {
        Response r = pierce(sphere_json(1), polyline(DIAMETERS[i]), 2, 0);
        expect_near(number_at(r, "/intersections/0/t"), 0.25, 1e-13);
        expect_near(number_at(r, "/intersections/1/t"), 0.75, 1e-13);
    }
    pierce(plane_json(2, 0),
           "{'type': 'arc', 'center': [0, 0, 0], 'radius': 1, 'normal': [0, 1, 0], 'x_axis': [1, "
           "0, 0]}",
           2, 0);
    pierce(plane_json(4, 0), polyline("[0, 0, 0], [1, 0, 1], [2, 0, 0], [3, 0, 1]"), 2, 0);
    pierce("{'type': 'triangle', 'points': [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0]]]}",
           polyline("[0.5, 0.25, -1], [0.5, 0.25, 1], [0.8, 0.8, 1], [0.8, 0.8, -1]"), 1, 0);
}

TEST(a_touch_is_one_point_and_a_near_miss_none) {
    static const char *const TANGENTS[] = {"[-1, 0.6, 0.8], [2, 0.6, 0.8]",
                                           "[-1, -0.3, 1], [2, 0.6, 1]"};
    for (size_t i = 0; i < COUNT_OF(TANGENTS); i++)
        expect_near(
            number_at(pierce(sphere_json(1), polyline(TANGENTS[i]), 1, 0), "/intersections/0/t"),
            1.0 / 3, 1e-7);
    pierce(sphere_json(1), polyline("[-1, 0, 1.0000001], [2, 0, 1.0000001]"), 0, 0);
    pierce(sphere_json(1), "{'type': 'arc', 'center': [0.5, 0, 0], 'radius': 0.5}", 1, 0);
    pierce(torus_json(1, 1), polyline("[0, 0, -1], [0, 0, 1]"), 1, 0);
    pierce(plane_json(4, 0),
           "{'type': 'polynomial', 'domain': [-1, 1.3], 'coefficients': [[0, 0, 0], [1, 0, 0], [0, "
           "0, 0], [0, 0, 1]]}",
           1, 0);
}

TEST(a_stretch_on_the_surface_is_one_overlap) {
    Response r =
        pierce(sphere_json(1),
               "{'type': 'arc', 'center': [0, 0, 0], 'radius': 1, 'normal': [1, 2, 0]}", 0, 1);
    expect_point(point_at(r, "/overlaps/0/t"), xyz(0, 1, 0), 0);
    r = pierce(tube_json(1, 2), polyline("[0.6, 0.8, -2], [0.6, 0.8, 2]"), 0, 1);
    expect_point(point_at(r, "/overlaps/0/t"), xyz(0.25, 0.75, 0), 1e-8);
    r = pierce(plane_json(4, 0),
               placed("{'type': 'svg', 'd': 'M0 0H1Q2 0 2 1V-1'}", turn(1, 0, 0, 90)), 1, 1);
    expect_point(point_at(r, "/overlaps/0/t"), xyz(0, 1, 0), 1e-6);
}

TEST(a_tolerance_lost_in_rounding_is_refused) {
    expect_problem(post("surfaces/pierce", "{'surface': %s, 'curve': %s, 'tolerance': 1e-20}",
                        sphere_json(1), polyline("[0, 0, 0], [2, 0, 0]")),
                   422, "not_converged", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_crossing_counts_once_at_a_pole_a_seam_or_a_knot),
        CASE(a_touch_is_one_point_and_a_near_miss_none),
        CASE(a_stretch_on_the_surface_is_one_overlap),
        CASE(a_tolerance_lost_in_rounding_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
