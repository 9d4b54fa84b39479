// The curve routes, and basis/evaluate.
#include "tests/support/client.h"

#define ARCH "{'type': 'bezier', 'points': [[0, 0], [1, 2], [3, 2], [4, 0]]}"
#define CIRCLE "{'type': 'arc', 'center': [0, 0], 'radius': 1}"
#define STAIRS "{'type': 'polyline', 'points': [[0, 0], [3, 0], [3, 1], [7, 4]]}"

static void expect_json(Response response, const char *pointer, const char *wanted) {
    json_t *parsed = json_loads(quoted(wanted), JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    json_t *got = json_loads(text_at(response, "%s", pointer),
                             JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    bool same = json_equal(parsed, got);
    json_decref(parsed);
    json_decref(got);
    expect(same, "%s is %s, not %s", pointer, text_at(response, "%s", pointer), wanted);
}

static Response evaluate(const char *curve, const char *fields) {
    return post("curves/evaluate", "{'curve': %s, %s}", curve, fields);
}

TEST(samples_are_chosen_by_parameter_length_or_x) {
    expect_json(evaluate(ARCH, "'count': 3"), "/points", "[[0, 0], [2, 1.5], [4, 0]]");
    expect_json(evaluate(STAIRS, "'t': 0.5, 'normalized': true"), "/points", "[[3, 0.5]]");
    expect_json(evaluate(STAIRS, "'count': 4, 'spacing': 'arclength'"), "/t", "[0, 1, 2.4, 3]");
    expect_json(evaluate(STAIRS, "'lengths': [3.5, 9]"), "/points", "[[3, 0.5], [7, 4]]");
    expect_json(evaluate(STAIRS, "'x': [0, 3, 5, 7]"), "/points",
                "[[0, 0], [3, 1], [5, 2.5], [7, 4]]");
    expect_json(evaluate("{'type': 'svg', 'd': 'M4 0Q2 4 0 0'}", "'x': 1"), "/points",
                "[[1, 1.5]]");
    expect_json(evaluate(ARCH, "'t': [], 'frames': 'frenet'"), "/tangents", "[]");
}

TEST(values_at_a_joint_come_from_the_right) {
    Response r = evaluate(STAIRS, "'t': [1, 3], 'derivatives': 2, 'frames': 'frenet'");
    expect_json(r, "/derivatives", "[[[0, 1], [4, 3]], [[0, 0], [0, 0]]]");
    expect_json(r, "/normals", "[[-1, 0], [-0.6, 0.8]]");
    expect_json(r, "/curvature", "[0, 0]");
    assert_null(json_at(r, "/binormals"));
}

TEST(samples_off_the_curve_are_refused) {
    expect_json(evaluate(ARCH, "'t': [-1e-17, 1.0000000000000002]"), "/t", "[0, 1]");
    expect_invalid(evaluate(ARCH, "'t': [0, 1.000001]"), "/t/1");
    expect_invalid(evaluate(STAIRS, "'lengths': [9.1]"), "/lengths/0");
    expect_invalid(evaluate(STAIRS, "'x': -1"), "/x");
    expect_invalid(evaluate("{'type': 'svg', 'd': 'M0 0h1m1 0h1'}", "'x': [1, 1.5]"), "/x/1");
    expect_detail(evaluate(CIRCLE, "'x': 1"), "monotone");
    expect_invalid(evaluate(ARCH, "'t': 0, 'count': 2"), "/count");
    expect_invalid(evaluate(ARCH, "'t': 0, 'spacing': 'arclength'"), "/spacing");
    expect_invalid(evaluate("{'type': 'bezier', 'points': [0, 1]}", "'frames': 'frenet'"),
                   "/frames");
    expect_invalid(evaluate(ARCH, "'format': 'csv', 'derivatives': 1"), "/derivatives");
    expect_problem(evaluate(ARCH, "'count': 1e12"), 422, "limit_exceeded", NULL);
}

TEST(tessellate_gives_polylines_and_their_bound) {
    Response r = post_ok("curves/tessellate", "{'curve': %s, 'tolerance': 0.01}", CIRCLE);
    assert_true(bool_at(r, "/polylines/0/closed"));
    expect_near(number_at(r, "/error_bound"), 0.009, 0.001);
    expect_json(post_ok("curves/tessellate", "{'curve': %s}", STAIRS), "/polylines/0/t",
                "[0, 1, 2, 3]");
    expect_contains(post_ok("curves/tessellate", "{'curve': %s, 'format': 'svg'}", STAIRS).body,
                    "M0 0L3 0L3 1L7 4");
}

TEST(measure_gives_bounds_hull_and_area) {
    Response r = post_ok("curves/measure", "{'curve': %s}", ARCH);
    expect_json(r, "/bounds", "{'min': [0, 0], 'max': [4, 1.5]}");
    expect_json(r, "/hull", "[[0, 0], [4, 0], [3, 2], [1, 2]]");
    expect_json(r, "/area", "null");
    expect_json(r, "/seam", "null");
    r = post_ok("curves/measure", "{'curve': %s}", CIRCLE);
    expect_near(number_at(r, "/area"), PI, 1e-14);
    expect_json(r, "/hull", "[[-1, -1], [1, -1], [1, 1], [-1, 1]]");
    expect_json(r, "/seam", "{'parametric': 1, 'geometric': 2}");
}

TEST(joints_tell_parametric_from_geometric_continuity) {
    static const struct {
        const char *path;
        int parametric, geometric;
    } JOINTS[] = {{"M0 0Q1 1 2 1Q3 1 4 0", 2, 2}, {"M0 0Q1 1 2 1Q3 1 4 3", 1, 1},
                  {"M0 0Q1 1 2 1Q4 1 6-3", 0, 2}, {"M0 0Q1 1 2 1Q5 1 6 3", 0, 1},
                  {"M0 0Q1 1 2 1Q2 4 4 3", 0, 0}, {"M0 0Q1 1 2 1M2 2h1", -1, -1},
                  {"M0 0Q1 0 1 0Q1 0 1 1", 1, 0}, {"M0 0h1h0h1", 0, 2}};
    for (size_t i = 0; i < COUNT_OF(JOINTS); i++)
        expect_json(
            post_ok("curves/measure", "{'curve': {'type': 'svg', 'd': '%s'}}", JOINTS[i].path),
            "/joints/0",
            text("{'t': 1, 'parametric': %d, 'geometric': %d}", JOINTS[i].parametric,
                 JOINTS[i].geometric));
}

static Response convert(const char *curve, const char *target) {
    return post("curves/convert", "{'curve': %s, 'to': '%s', 'tolerance': 1e-5}", curve, target);
}

TEST(exact_conversions) {
    expect_json(convert(ARCH, "bezier"), "/curves/0", ARCH);
    expect_json(convert(ARCH, "hermite"), "/curves/0/tangents", "[[3, 6], [3, -6]]");
    expect_json(convert(ARCH, "polynomial"), "/curves/0/coefficients",
                "[[0, 0], [3, 6], [3, -6], [-2, 0]]");
    expect_json(convert(STAIRS, "nurbs"), "/curve/knots", "[0, 0, 1, 2, 3, 3]");
    expect_invalid(convert("{'type': 'bezier', 'points': [[0, 0, 0]]}", "svg"), "/to");

    const char *path = "M0 0L1 0Q2 1 3 0C4 4 5 5 6 0A2 2 0 0 1 8 2L0 0ZM9 9A3 1 0 0 0 6 8";
    Response r =
        post_ok("curves/convert",
                "{'curve': {'type': 'svg', 'd': '%s'}, 'to': 'svg', 'precision': 9}", path);
    assert_string_equal(string_at(r, "/d"), path);
    expect_json(r, "/error_bound", "0");
}

TEST(conversions_that_cannot_be_exact_keep_their_bound) {
    static const char *const TARGETS[] = {"hermite", "polynomial"};
    for (size_t i = 0; i < COUNT_OF(TARGETS); i++) {
        Response r = convert(CIRCLE, TARGETS[i]);
        double bound = number_at(r, "/error_bound");
        expect_at_most(bound, 1e-5);
        Response samples = evaluate(
            text("{'type': 'composite', 'curves': %s}", text_at(r, "/curves")), "'count': 500");
        for (int j = 0; j < 500; j++)
            expect_near(vec3_length(point_at(samples, "/points/%d", j)), 1, bound);
    }
    Response r = convert(
        "{'type': 'bezier', 'points': [[0, 0], [3, 4], [6, 0]], 'weights': [1, 1e12, 1]}", "svg");
    r = post_ok("curves/measure", "{'curve': {'type': 'svg', 'd': '%s'}}", string_at(r, "/d"));
    expect_near(number_at(r, "/length"), 10, 1e-4);
}

TEST(split_and_refine_keep_the_shape) {
    Response r = post_ok("curves/split", "{'curve': %s, 't': [1, 0.5, 0.5, 0]}", ARCH);
    assert_int_equal(length_at(r, "/curves"), 2);
    expect_json(r, "/curves/1/points", "[[2, 1.5], [2.75, 1.5], [3.5, 1], [4, 0]]");

    r = post_ok("curves/refine",
                "{'curve': %s, 'insert_knots': [0.25, 0, 1], 'elevate': 1, 'reverse': true}", ARCH);
    expect_json(r, "/curve/knots", "[0, 0, 0, 0, 0, 0.75, 1, 1, 1, 1, 1]");
    expect_point(point_at(evaluate(text_at(r, "/curve"), "'t': 0.9"), "/points/0"),
                 xyz(0.328, 0.54, 0), 1e-14);
    expect_invalid(post("curves/refine", "{'curve': %s, 'insert_knots': [1, 1]}", STAIRS),
                   "/insert_knots");
    expect_invalid(post("curves/refine", "{'curve': %s, 'elevate': 62}", ARCH), "/elevate");
}

TEST(fit_reports_its_parameters) {
    const char *points = "'points': [[0, 0], [1, 0], [1, 9]]";
    Response r = post_ok("curves/fit", "{%s}", points);
    expect_json(r, "/parameters", "[0, 0.25, 1]");
    expect_point(point_at(evaluate(text_at(r, "/curve"), "'t': 0.25"), "/points/0"), xyz(1, 0, 0),
                 1e-14);
    expect_json(post_ok("curves/fit", "{%s, 'parameterization': 'chord'}", points), "/parameters",
                "[0, 0.1, 1]");
    expect_invalid(post("curves/fit", "{%s, 'control_points': 3}", points), "/control_points");
    expect_invalid(post("curves/fit", "{%s, 'control_points': 4, 'tolerance': 1}", points),
                   "/tolerance");
    expect_invalid(
        post("curves/fit", "{%s, 'degree': 1, 'end_tangents': [[1, 0], [0, 1]]}", points),
        "/end_tangents");
}

TEST(closest_and_intersect) {
    Response r = post_ok("curves/closest", "{'curve': %s, 'points': [[1.5, -2], [9, 4]]}", STAIRS);
    expect_json(r, "", "{'t': [0.5, 3], 'points': [[1.5, 0], [7, 4]], 'distances': [2, 2]}");
    r = post_ok("curves/intersect", "{'a': %s, 'b': {'type': 'svg', 'd': 'M1.5 0H4V1.75'}}",
                STAIRS);
    expect_json(r, "/overlaps", "[{'ta': [0.5, 1], 'tb': [0, 0.6]}]");
    expect_json(r, "/intersections", "[{'ta': 2.25, 'tb': 2, 'point': [4, 1.75]}]");
    expect_json(post_ok("curves/intersect", "{'a': %s}", CIRCLE), "",
                "{'intersections': [], 'overlaps': []}");
    expect_problem(post("curves/intersect", "{'a': %s, 'tolerance': 1e-20}", ARCH), 422,
                   "not_converged", NULL);
}

TEST(basis_functions_and_their_matrices) {
    static const char *const FAMILIES[][3] = {
        {"'bernstein', 'degree': 2", "/values", "[[0.25, 0.5, 0.25]]"},
        {"'bernstein', 'degree': 2", "/matrix", "[[1, 0, 0], [-2, 2, 0], [1, -2, 1]]"},
        {"'bernstein', 'degree': 0", "/values", "[[1]]"},
        {"'bspline', 'degree': 1, 'knots': [0, 0, 0.25, 0.5, 0.5]", "/values", "[[0, 0, 1]]"},
        {"'bspline', 'degree': 0, 'knots': [0, 0.5, 1]", "/values", "[[0, 1]]"},
        {"'lagrange', 'parameters': [-1, 0, 1]", "/derivatives", "[[[0, -1, 1]]]"},
        {"'lagrange', 'parameters': [-1, 0, 1]", "/matrix",
         "[[0, 1, 0], [-0.5, 0, 0.5], [0.5, -1, 0.5]]"},
        {"'hermite'", "/matrix", "[[1, 0, 0, 0], [0, 0, 1, 0], [-3, 3, -2, -1], [2, -2, 1, 1]]"},
        {"'catmull_rom'", "/values", "[[-0.0625, 0.5625, 0.5625, -0.0625]]"},
    };
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        expect_json(
            post_ok("basis/evaluate", "{'type': %s, 't': 0.5, 'derivatives': 1}", FAMILIES[i][0]),
            FAMILIES[i][1], FAMILIES[i][2]);
    expect_invalid(post("basis/evaluate", "{'type': 'hermite', 'degree': 3}"), "/degree");
    expect_invalid(
        post("basis/evaluate", "{'type': 'bspline', 'degree': 1, 'knots': [0, 2, 1, 3]}"),
        "/knots/2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(samples_are_chosen_by_parameter_length_or_x),
        CASE(values_at_a_joint_come_from_the_right),
        CASE(samples_off_the_curve_are_refused),
        CASE(tessellate_gives_polylines_and_their_bound),
        CASE(measure_gives_bounds_hull_and_area),
        CASE(joints_tell_parametric_from_geometric_continuity),
        CASE(exact_conversions),
        CASE(conversions_that_cannot_be_exact_keep_their_bound),
        CASE(split_and_refine_keep_the_shape),
        CASE(fit_reports_its_parameters),
        CASE(closest_and_intersect),
        CASE(basis_functions_and_their_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
