// The routes that take one surface.
#include "tests/support/surfaces.h"
#include "tests/support/check.h"
#include "tests/support/client.h"

// On [2, 5] by [-1, 1].
#define SHEET                                                                                      \
    "{'type': 'nurbs', 'degree_u': 2, 'degree_v': 1, 'knots_u': [2, 2, 2, 3, 5, 5, 5], "           \
    "'knots_v': [-1, -1, 1, 1], 'points': [[[0, 0, 0], [0, 2, 1]], [[1, 0, 2], [1, 2, 0]], [[2, "  \
    "0, -1], [2, 2, 1]], [[3, 0, 0], [3, 2, 0]]], 'weights': [[1, 2], [1, 1], [3, 1], [1, 1]]}"

static Vec3 surface_at(const char *surface, double u, double v) {
    return point_at(
        post_ok("surfaces/evaluate", "{'surface': %s, 'uv': [[%g, %g]]}", surface, u, v),
        "/points/0");
}

TEST(a_sphere_has_its_normals_and_curvature) {
    Response r = post_ok("surfaces/evaluate",
                         "{'surface': %s, 'grid': [5, 4], 'normals': true, 'curvature': true}",
                         sphere_json(2));
    for (int k = 0; k < 20; k++) {
        expect_point(point_at(r, "/normals/%d", k), vec3_scale(point_at(r, "/points/%d", k), 0.5),
                     1e-14);
        if (k < 4 || k >= 16) {
            assert_true(json_is_null(json_at(r, "/gaussian/%d", k)));
            continue;
        }
        expect_near(number_at(r, "/gaussian/%d", k), 0.25, 1e-14);
        expect_near(number_at(r, "/mean/%d", k), -0.5, 1e-14);
    }
    assert_null(json_at(r, "/du"));
}

TEST(parameters_are_checked_and_may_be_normalized) {
    Response r = post_ok("surfaces/evaluate",
                         "{'surface': %s, 'uv': [[0.5, 0.75]], 'normalized': true}", SHEET);
    expect_point(point_at(r, "/points/0"), surface_at(SHEET, 3.5, 0.5), 0);
    expect_point(point_at(r, "/uv/0"), xyz(0.5, 0.75, 0), 0);
    r = post_ok("surfaces/closest", "{'surface': %s, 'points': %s, 'normalized': true}", SHEET,
                text_at(r, "/points"));
    expect_point(point_at(r, "/uv/0"), xyz(0.5, 0.75, 0), 1e-13);

    r = post("surfaces/evaluate", "{'surface': %s, 'uv': [[3, 0], [3, 2]]}", SHEET);
    expect_invalid(r, "/uv/1/1");
    expect_detail(r, "[-1, 1]");
    expect_invalid(post("surfaces/evaluate", "{'surface': %s, 'grid': [0, 2]}", SHEET), "/grid/0");
    expect_problem(post("surfaces/evaluate", "{'surface': %s, 'grid': [1e9, 1e9]}", SHEET), 422,
                   "limit_exceeded", "/grid");
}

TEST(a_tilted_torus_has_its_area_and_bounds) {
    Response r =
        post_ok("surfaces/measure", "{'surface': %s}",
                placed(torus_json(3, 1), text("%s, %s", turn(0, 0, 1, 10), turn(1, 0, 0, 30))));
    expect_near(number_at(r, "/area"), 12 * PI * PI, 1e-8);
    expect_point(point_at(r, "/bounds/max"), xyz(4, 1 + 1.5 * sqrt(3), 2.5), 1e-13);
    expect_point(point_at(r, "/bounds/min"), xyz(-4, -1 - 1.5 * sqrt(3), -2.5), 1e-13);
    assert_string_equal(
        text_at(post_ok("surfaces/measure", "{'surface': %s}", SHEET), "/domain/1/0"), "-1.0");
}

TEST(conversions_splits_and_isocurves_keep_the_shape) {
    Vec3 point = surface_at(SHEET, 4, 0.5);
    Response r = post_ok("surfaces/convert", "{'surface': %s, 'to': 'nurbs'}", SHEET);
    expect_point(surface_at(text_at(r, "/surface"), 4, 0.5), point, 0);
    r = post_ok("surfaces/convert", "{'surface': %s, 'to': 'bezier'}", SHEET);
    assert_int_equal(length_at(r, "/surfaces"), 2);
    expect_point(surface_at(text_at(r, "/surfaces/1"), 0.5, 0.75), point, 1e-14);

    r = post_ok("surfaces/split", "{'surface': %s, 'u': [3.5, 2, 2.5, 3.5], 'v': 0}", SHEET);
    assert_int_equal(length_at(r, "/surfaces"), 6);
    expect_point(surface_at(text_at(r, "/surfaces/5"), 4, 0.5), point, 1e-14);
    expect_invalid(post("surfaces/split", "{'surface': %s}", SHEET), "/u");

    const char *along_v =
        text_at(post_ok("surfaces/isocurve", "{'surface': %s, 'u': 4}", SHEET), "/curve");
    const char *along_u =
        text_at(post_ok("surfaces/isocurve", "{'surface': %s, 'v': 0.5}", SHEET), "/curve");
    expect_point(
        point_at(post_ok("curves/evaluate", "{'curve': %s, 't': 0.5}", along_v), "/points/0"),
        point, 1e-14);
    expect_point(
        point_at(post_ok("curves/evaluate", "{'curve': %s, 't': 4}", along_u), "/points/0"), point,
        1e-14);
    expect_invalid(post("surfaces/isocurve", "{'surface': %s}", SHEET), "/u");
}

static Vec3 wave(int i, int j) {
    return (Vec3){i, 0.1 * j * j + j, sin(0.4 * i) * cos(0.3 * j)};
}

TEST(a_fit_has_the_error_that_it_reports) {
    const char *points = "";
    for (int k = 0; k < 9 * 7; k++) {
        Vec3 p = wave(k / 7, k % 7);
        points = text("%s%s[%.17g, %.17g, %.17g]", points,
                      k == 0  ? "[["
                      : k % 7 ? ","
                              : "], [",
                      p.x, p.y, p.z);
    }
    expect_at_most(number_at(post_ok("surfaces/fit", "{'points': %s]]}", points), "/max_error"),
                   1e-13);

    Response r = post_ok("surfaces/fit",
                         "{'points': %s]], 'control_points': [5, 4], 'degree_v': 2}", points);
    assert_int_equal(length_at(r, "/surface/points"), 5);
    assert_int_equal(length_at(r, "/surface/points/0"), 4);
    double worst = 0;
    for (int k = 0; k < 9 * 7; k++) {
        Response at =
            post_ok("surfaces/evaluate", "{'surface': %s, 'uv': [%s, %s]}", text_at(r, "/surface"),
                    text_at(r, "/parameters_u/%d", k / 7), text_at(r, "/parameters_v/%d", k % 7));
        worst = greater(worst, vec3_distance(point_at(at, "/points/0"), wave(k / 7, k % 7)));
    }
    expect_near(number_at(r, "/max_error"), worst, 1e-14);
    expect_at_most(worst, 0.05);
    expect_invalid(
        post("surfaces/fit", "{'points': %s]], 'control_points': [3, 4], 'degree_u': 3}", points),
        "/control_points");
}

TEST(closest_points_are_found_where_many_tie) {
    const char *points = "[[0, 0, 0], [0, 0, 4], [3, 0, 0], [0, 5, 0], [4, -1e-9, 0]]";
    Response r =
        post_ok("surfaces/closest", "{'surface': %s, 'points': %s}", torus_json(3, 1), points);
    static const double TO_TORUS[] = {2, 4, 1, 1, 0}, TO_SPHERE[] = {2, 2, 1, 3, 2};
    Response ball = post_ok("surfaces/closest", "{'surface': %s, 'points': %s}",
                            placed(sphere_json(2), turn(1, 2, 3, 40)), points);
    for (int i = 0; i < 5; i++) {
        expect_near(number_at(r, "/distances/%d", i), TO_TORUS[i], 1e-13);
        expect_near(number_at(ball, "/distances/%d", i), TO_SPHERE[i], 1e-13);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_sphere_has_its_normals_and_curvature),
        CASE(parameters_are_checked_and_may_be_normalized),
        CASE(a_tilted_torus_has_its_area_and_bounds),
        CASE(conversions_splits_and_isocurves_keep_the_shape),
        CASE(a_fit_has_the_error_that_it_reports),
        CASE(closest_points_are_found_where_many_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
