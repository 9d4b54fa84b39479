// Each type of curve, read from JSON.
#include "tests/support/client.h"

#define ZIGZAG "'points': [[0, 0], [1, 2], [3, 2], [4, 0], [6, 1]]"
#define LINE "{'type': 'polyline', 'points': [[0, 0], [1, 0]]}"

static Vec3 value_at(const char *curve, double t, int order) {
    Response r = post_ok("curves/evaluate", "{'curve': {%s}, 't': %.17g, 'derivatives': %d}", curve,
                         t, order);
    return order ? point_at(r, "/derivatives/%d/0", order - 1) : point_at(r, "/points/0");
}

static Response measure(const char *curve) {
    return post("curves/measure", "{'curve': {%s}}", curve);
}

static Response measure_path(const char *path) {
    return measure(text("'type': 'svg', 'd': '%s'", path));
}

TEST(knots_come_in_every_form) {
    static const char *const FORMS[] = {
        "'knots': [0, 0, 0, 0, 0.5, 1, 1, 1, 1]", "'knots': [0, 0, 0, 0.5, 1, 1, 1]",
        "'knots': [0, 0.5, 1], 'multiplicities': [4, 1, 4]", "'degree': 3"};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const char *curve = text("'type': 'nurbs', " ZIGZAG ", %s", FORMS[i]);
        expect_point(value_at(curve, 0.5, 0), xyz(2.75, 1.5, 0), 1e-15);
        expect_point(value_at(curve, 1, 0), xyz(6, 1, 0), 0);
    }
}

TEST(knots_that_nearly_coincide_stay_apart) {
    const char *curve = "'type': 'nurbs', 'degree': 1, 'points': [0, 1, 5, 6], "
                        "'knots': [0, 0, 0.5, 0.50000001, 1, 1]";
    expect_near(value_at(curve, 0.500000005, 0).x, 3, 1e-6);
    assert_int_equal(length_at(measure(curve), "/joints"), 2);
    expect_near(number_at(measure(curve), "/length"), 6, 1e-14);
}

TEST(an_unclamped_curve_is_right_at_both_ends) {
    const char *curve = "'type': 'bspline', 'knots': 'uniform', " ZIGZAG;
    expect_point(value_at(curve, 3, 0), xyz(7.0 / 6, 10.0 / 6, 0), 1e-15);
    expect_point(value_at(curve, 5, 0), xyz(25.0 / 6, 0.5, 0), 1e-15);
    expect_point(value_at(curve, 5, 1), xyz(1.5, -0.5, 0), 1e-15);
}

TEST(closed_curves_have_no_kink_at_the_seam) {
    static const struct {
        const char *type;
        int parametric;
    } KINDS[] = {
        {"nurbs", 2}, {"natural", 2}, {"catmull_rom", 1}, {"cardinal", 1}, {"polyline", 0}};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        Response r = measure(text("'type': '%s', 'closed': true, " ZIGZAG, KINDS[i].type));
        assert_true(bool_at(r, "/closed"));
        expect_near(number_at(r, "/seam/parametric"), KINDS[i].parametric, 0);
        if (i == 0) continue;
        r = measure(
            text("'type': '%s', 'closed': true, 'points': [0, 1, 3, 1e-16]", KINDS[i].type));
        expect_near(number_at(r, "/domain/1"), 3, 0);
    }
}

// The unit circle, as ((1 - t^2), 2 t) / (1 + t^2).
TEST(rational_derivatives_follow_the_quotient_rule) {
    const char *curve =
        "'type': 'bezier', 'points': [[1, 0], [1, 1], [0, 1]], 'weights': [1, 1, 2]";
    expect_point(value_at(curve, 0.5, 1), xyz(-1.28, 0.96, 0), 1e-14);
    expect_point(value_at(curve, 0, 3), xyz(0, -12, 0), 1e-13);
    expect_point(value_at(curve, 0, 4), xyz(48, 0, 0), 1e-13);
}

TEST(cubics_have_the_tangents_they_promise) {
    const char *hermite =
        "'type': 'hermite', 'points': [0, 1], 'tangents': [2, -1], 'parameters': [1, 5]";
    expect_near(value_at(hermite, 3, 0).x, 2, 1e-15);
    expect_near(value_at(hermite, 5, 1).x, -1, 1e-15);
    expect_point(value_at("'type': 'catmull_rom', " ZIGZAG, 0, 1), xyz(1, 2, 0), 1e-15);
    expect_point(value_at("'type': 'cardinal', 'tension': 0.5, 'ends': 'drop', " ZIGZAG, 0, 1),
                 xyz(0.75, 0.5, 0), 1e-15);
    // Steps of 1 and 4 count as 1 and 2, so the speeds 1 and 2 blend to 4 / 3.
    expect_near(value_at("'type': 'catmull_rom', 'alpha': 0.5, 'points': [0, 1, 5]", 1, 1).x,
                8.0 / 3, 1e-14);
    expect_near(value_at("'type': 'natural', 'points': [0, 1, 0]", 0.5, 0).x, 0.6875, 1e-15);
    expect_near(
        value_at("'type': 'natural', 'points': [0, 1, 8], 'end_tangents': [0, 12]", 1.5, 0).x,
        3.375, 1e-14);
}

TEST(repeated_points_and_pairs_give_finite_curves) {
    static const char *const TYPES[] = {"'catmull_rom', 'alpha': 0.5", "'catmull_rom', 'alpha': 1",
                                        "'cardinal'", "'natural'", "'lagrange'"};
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        expect_near(value_at(text("'type': %s, 'points': [1, 3]", TYPES[i]), 0.25, 0).x, 1.5,
                    1e-15);
        expect_near(value_at(text("'type': %s, 'points': [2, 2]", TYPES[i]), 0.25, 0).x, 2, 0);
        const char *repeats = text("'type': %s, 'points': [0, 0, 1, 1, 2]", TYPES[i]);
        expect_near(value_at(repeats, 3, 0).x, 1, 1e-14);
        expect_near(number_at(measure(repeats), "/length"), 3, 1 + 1e-14);
    }
}

TEST(polynomials_keep_their_domain) {
    expect_near(
        value_at("'type': 'polynomial', 'coefficients': [1, 0, -2, 1], 'domain': [-2, 4]", 3, 0).x,
        10, 1e-13);
    expect_near(value_at("'type': 'polynomial', 'coefficients': [7]", 1, 0).x, 7, 0);
    expect_near(
        value_at("'type': 'lagrange', 'points': [1, 0, 1], 'parameters': 'chebyshev'", 0.5, 0).x,
        0.25, 1e-15);
}

TEST(svg_paths_have_the_lengths_and_segments_they_draw) {
    static const struct {
        const char *path;
        double length, segments;
    } PATHS[] = {
        {"M0 0A4 4 0 018 0", 4 * PI, 1},    // packed flags
        {"M0 0a4 4 0 104-4", 6 * PI, 1},    // the long way
        {"M0 0A1 1 0 0 1 8 0", 4 * PI, 1},  // radii too small
        {"M0 0A0 7 0 0 0 3 4", 5, 1},       // a radius of zero
        {"M0 0h1A5 5 0 1 1 1 0", 1, 1},     // an arc back to its start
        {"M0 0A1e30 1e30 0 0 1 3 4", 5, 1}, // huge radii
        {"m1-1 3 4 3e0-4z", 16, 3},         // a move's further points
        {"M.5.5h.5v-.5M9,9 h1", 2, 3},      // a gap
        {"M0 0h.1h.2v1h-.3v-1z", 2.6, 5},   // closed already, but for rounding
        {"M1 1", 0, 1},
    };
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        Response r = measure_path(PATHS[i].path);
        expect_near(number_at(r, "/length"), PATHS[i].length, 1e-13);
        expect_near(number_at(r, "/domain/1"), PATHS[i].segments, 0);
    }
    expect_near(number_at(measure_path("M0 0A1e9 1e9 0 0 1 2 0"), "/bounds/min/1"), -5e-10, 1e-22);
}

TEST(svg_commands_start_from_the_right_point) {
    expect_point(value_at("'type': 'svg', 'd': 'M1 1h4v3zm1 5h2'", 3, 0), xyz(2, 6, 0), 0);
    expect_point(value_at("'type': 'svg', 'd': 'M1 1h4v3zl-3 1'", 4, 0), xyz(-2, 2, 0), 0);
    expect_point(value_at("'type': 'svg', 'd': 'M0 0Q2 4 4 0t4 0'", 1.5, 0), xyz(6, -2, 0), 1e-15);
    expect_point(value_at("'type': 'svg', 'd': 'M0 0C1 3 3 3 4 0s3 0 4 0'", 1, 1), xyz(3, -9, 0),
                 1e-14);
    expect_point(value_at("'type': 'svg', 'd': 'M0 0Q2 4 4 0s3 0 4 0'", 1, 1), xyz(0, 0, 0), 0);
    expect_point(value_at("'type': 'svg', 'd': 'M0 0A2 1 90 0 1 0 4'", 0.5, 0), xyz(1, 2, 0),
                 1e-15);
}

TEST(bad_path_data_is_placed) {
    static const char *const FAULTS[][2] = {{"", "ends"},
                                            {"L1 1", "the command M"},
                                            {"M0 0L1", "ends"},
                                            {"M0 0X", "character 5"},
                                            {"M0 0A1 1 0 2 0 1 1", "a flag"},
                                            {"M0x1 0", "decimal"},
                                            {"M1e99 0", "smaller"},
                                            {"M0 0z1", "character 6"},
                                            {"M0 nan", "a number"}};
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        Response r = measure_path(FAULTS[i][0]);
        expect_invalid(r, "/curve/d");
        expect_detail(r, FAULTS[i][1]);
    }
}

TEST(nested_composites_share_out_the_parameter_and_apply_inner_transforms_first) {
    const char *curve =
        "'type': 'composite', 'transform': {'scale': 2}, 'curves': [" LINE
        ", {'type': 'composite', 'transform': {'translate': [0, 0, 1]}, 'curves': [" LINE
        ", {'type': 'arc', 'center': [0, 0], 'radius': 1}]}]";
    expect_point(value_at(curve, 0.5, 0), xyz(1, 0, 0), 1e-15);
    expect_point(value_at(curve, 1.25, 0), xyz(1, 0, 2), 1e-15);
    expect_point(value_at(curve, 1.625, 0), xyz(0, 2, 2), 1e-15);
}

static const char *nested(const char *opening, int depth) {
    const char *curve = LINE;
    for (int i = 0; i < depth; i++)
        curve = text("{'type': 'composite', %s%s]}", opening, curve);
    return curve;
}

TEST(composites_nest_as_deep_as_their_parameter_allows) {
    Response r = post_ok("curves/evaluate", "{'curve': %s, 't': 1}",
                         nested("'transform': {'translate': [1]}, 'curves': [", 998));
    expect_point(point_at(r, "/points/0"), xyz(999, 0, 0), 0);
    r = post("curves/evaluate", "{'curve': %s}", nested("'curves': [" LINE ", ", 60));
    expect_invalid(r, NULL);
    expect_detail(r, "no room left");
}

TEST(faults_are_placed) {
    static const char *const FAULTS[][2] = {
        {"'hermite', 'points': [0, 1], 'tangents': [1]", "/curve/tangents"},
        {"'hermite', 'points': [0, 1], 'tangents': [[1, 1], [1, 1]]", "/curve/tangents/0"},
        {"'natural', 'points': [0, 1, 2], 'parameters': [0, 1, 1]", "/curve/parameters/2"},
        {"'natural', 'points': [0, 1, 2], 'parameters': [0, 1, 2], 'closed': true",
         "/curve/parameters"},
        {"'natural', 'points': [0, 1], 'closed': true, 'end_tangents': [1, 1]",
         "/curve/end_tangents"},
        {"'catmull_rom', 'points': [0, 1, 2], 'ends': 'drop'", "/curve/points"},
        {"'catmull_rom', 'points': [0, 1], 'alpha': 2", "/curve/alpha"},
        {"'lagrange', 'points': [0, 1], 'parameters': 'even'", "/curve/parameters"},
        {"'polynomial', 'coefficients': [0, 1], 'domain': [1, 0]", "/curve/domain/1"},
        {"'polynomial', 'coefficients': [0, 0, 1e40], 'domain': [0, 1e40]", "/curve"},
        {"'composite', 'curves': []", "/curve/curves"},
        {"'composite', 'curves': [" LINE ", {'type': 'svg'}]", "/curve/curves/1/d"},
    };
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++)
        expect_invalid(measure(text("'type': %s", FAULTS[i][0])), FAULTS[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(knots_come_in_every_form),
        CASE(knots_that_nearly_coincide_stay_apart),
        CASE(an_unclamped_curve_is_right_at_both_ends),
        CASE(closed_curves_have_no_kink_at_the_seam),
        CASE(rational_derivatives_follow_the_quotient_rule),
        CASE(cubics_have_the_tangents_they_promise),
        CASE(repeated_points_and_pairs_give_finite_curves),
        CASE(polynomials_keep_their_domain),
        CASE(svg_paths_have_the_lengths_and_segments_they_draw),
        CASE(svg_commands_start_from_the_right_point),
        CASE(bad_path_data_is_placed),
        CASE(nested_composites_share_out_the_parameter_and_apply_inner_transforms_first),
        CASE(composites_nest_as_deep_as_their_parameter_allows),
        CASE(faults_are_placed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
