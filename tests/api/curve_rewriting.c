// A curve's construction, its form by length, and fits on chosen parameters and knots.
#include "tests/support/check.h"
#include "tests/support/client.h"

#define ARCH "{'type': 'bezier', 'points': [[0, 0], [1, 2], [3, 2], [4, 0]]}"
#define PARABOLA "'points': [[0, 0], [1, 1], [2, 4], [3, 9], [4, 16], [5, 25]]"

static Vec3 point_of(Response reply, double t) {
    return point_at(
        post_ok("curves/evaluate", "{'curve': %s, 't': %.17g}", text_at(reply, "/curve"), t),
        "/points/0");
}

TEST(a_construction_runs_from_the_controls_down_to_the_point) {
    Response r = post_ok("curves/evaluate", "{'curve': " ARCH ", 't': 0.5, 'construction': true}");
    assert_string_equal(text_at(r, "/construction/0/2"), "[[1.25,1.5],[2.75,1.5]]");

    r = post_ok("curves/evaluate",
                "{'count': 7, 'normalized': true, 'construction': true, 'curve': "
                "{'type': 'nurbs', 'knots': 'uniform', 'weights': [1, 2, 1, 3, 1], "
                "'points': [[0, 0], [1, 2], [3, 2], [4, 0], [6, 1]]}}");
    for (int i = 0; i < 7; i++)
        expect_point(point_at(r, "/construction/%d/3/0", i), point_at(r, "/points/%d", i), 1e-14);
    expect_point(point_at(r, "/construction/6/0/0"), xyz(1, 2, 0), 0);
    expect_invalid(
        post("curves/evaluate", "{'curve': " ARCH ", 'construction': true, 'format': 'csv'}"),
        "/construction");
}

TEST(a_circle_by_length_turns_at_a_constant_rate) {
    Response r =
        post_ok("curves/convert", "{'to': 'arclength', 'tolerance': 1e-6, "
                                  "'curve': {'type': 'arc', 'center': [0, 0], 'radius': 2}}");
    expect_at_most(number_at(r, "/error_bound"), 1e-6);
    for (int i = 0; i <= 17; i++) {
        double angle = 2 * PI * i / 17;
        expect_point(point_of(r, 2 * angle), xyz(2 * cos(angle), 2 * sin(angle), 0), 1e-6);
    }
}

TEST(a_curve_by_length_keeps_its_cusps_corners_and_gaps) {
    const char *curve = "{'type': 'svg', 'd': 'M0 0C2 2 0 2 2 0h0h1M5 5q0 0 1 1'}";
    Response r =
        post_ok("curves/convert", "{'to': 'arclength', 'tolerance': 1e-5, 'curve': %s}", curve);
    Response exact =
        post_ok("curves/evaluate", "{'curve': %s, 'count': 21, 'spacing': 'arclength'}", curve);
    Response even = post_ok("curves/evaluate", "{'curve': %s, 'count': 21}", text_at(r, "/curve"));
    for (int i = 0; i < 21; i++)
        expect_point(point_at(even, "/points/%d", i), point_at(exact, "/points/%d", i), 1e-5);
    expect_invalid(post("curves/convert",
                        "{'to': 'arclength', 'curve': {'type': 'bezier', 'points': [[1, 1]]}}"),
                   "/curve");
}

TEST(a_fit_on_chosen_parameters_and_knots_reproduces_a_parabola) {
    static const char *const CHOICES[] = {
        "'parameters': [2, 3, 4, 5, 6, 7]", "'parameters': [2, 3, 4, 5, 6, 7], 'tolerance': 1e-9",
        "'parameters': [2, 3, 4, 5, 6, 7], 'knots': [2, 2, 2, 2, 4.5, 7, 7, 7, 7]",
        "'parameterization': 'uniform', 'degree': 2, 'knots': [0, 1, 2, 5, 7, 8, 9]"};
    for (size_t i = 0; i < COUNT_OF(CHOICES); i++) {
        Response r = post_ok("curves/fit", "{" PARABOLA ", %s}", CHOICES[i]);
        expect_near(number_at(r, "/parameters/3"), 5, 1e-15);
        expect_point(point_of(r, 4.5), xyz(2.5, 6.25, 0), 1e-12);
    }
}

TEST(a_closed_fit_takes_one_period_of_knots) {
    for (int degree = 2; degree <= 3; degree++) {
        Response r = post_ok(
            "curves/fit",
            "{'points': [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]], "
            "'closed': true, 'degree': %d, 'parameters': [1, 2, 3, 4, 5, 6, 7, 8, 9], 'knots': [1, "
            "3, 5, 7, 9]}",
            degree);
        expect_point(point_of(r, 1), point_of(r, 9), 1e-14);
        expect_point(point_of(r, 2.5), vec3_scale(point_of(r, 6.5), -1), 1e-14);
        expect_at_most(number_at(r, "/max_error"), 0.3);
    }
}

TEST(parameters_and_knots_that_do_not_suit_the_points_are_refused) {
    static const char *const CASES[][2] = {
        {"'parameters': [0, 1, 2]", "/parameters"},
        {"'parameters': [0, 1, 2, 2, 4, 5]", "/parameters/3"},
        {"'parameters': [0, 1, 2, 3, 4, 5], 'closed': true", "/parameters"},
        {"'parameters': [0, 1, 2, 3, 4, 5], 'knots': [0, 0, 0, 0, 1, 1, 1, 1]", "/knots"},
        {"'knots': [0, 0, 0, 0, 0.01, 0.02, 1, 1, 1, 1]", "/knots"},
        {"'knots': [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4]", "/knots"},
        {"'knots': [0, 0, 1, 1]", "/knots"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect_invalid(post("curves/fit", "{" PARABOLA ", %s}", CASES[i][0]), CASES[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_construction_runs_from_the_controls_down_to_the_point),
        CASE(a_circle_by_length_turns_at_a_constant_rate),
        CASE(a_curve_by_length_keeps_its_cusps_corners_and_gaps),
        CASE(a_fit_on_chosen_parameters_and_knots_reproduces_a_parabola),
        CASE(a_closed_fit_takes_one_period_of_knots),
        CASE(parameters_and_knots_that_do_not_suit_the_points_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
