// `closed` as other programs write it.
#include "tests/support/check.h"
#include "tests/support/client.h"

static Response measure(const char *curve) {
    Response r = post_ok("curves/measure", "{'curve': {'closed': true, %s}}", curve);
    assert_true(bool_at(r, "/closed"));
    return r;
}

static double open_length(const char *curve) {
    return number_at(post_ok("curves/measure", "{'curve': {%s}}", curve), "/length");
}

TEST(the_flag_changes_nothing_on_a_spline_that_is_closed_as_listed) {
    static const char *const CURVES[] = {
        "'type': 'nurbs', 'degree': 2, 'points': [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]], "
        "'knots': [0, 1, 2, 3], 'multiplicities': [3, 1, 1, 3]",
        "'type': 'nurbs', 'degree': 2, 'points': [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]], "
        "'knots': [0, 0, 1, 2, 3, 3]",
        "'type': 'nurbs', 'points': [[0, 0], [2, 0], [3, 2], [1, 4], [0, 0]], "
        "'knots': [0, 0, 0, 0, 1, 4, 4, 4, 4]",
        "'type': 'nurbs', 'points': [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [1, 0], [1, 1]], "
        "'knots': [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]"};
    for (size_t i = 0; i < COUNT_OF(CURVES); i++)
        expect_near(number_at(measure(CURVES[i]), "/length"), open_length(CURVES[i]), 0);
}

TEST(a_clamped_spline_whose_ends_differ_gets_a_line_back) {
    const char *curve = "'type': 'nurbs', 'degree': 2, 'points': [[0, 0], [4, 0], [5, 3], [3, 4]], "
                        "'weights': [1, 2, 1, 3], 'knots': [0, 0, 0, 1, 2, 2, 2]";
    Response r = measure(curve);
    expect_near(number_at(r, "/length"), open_length(curve) + 5, 1e-11);
    expect_near(number_at(r, "/domain/1"), 3, 0);
}

TEST(an_end_that_misses_by_single_precision_adds_no_piece) {
    static const char *const TYPES[] = {"'polyline'", "'natural'", "'catmull_rom'",
                                        "'nurbs', 'degree': 1, 'knots': [0, 0, 1, 2, 3, 3]"};
    const char *points = "'points': [[12, 0], [0, 7], [-12, 0], [12, 1.2e-6]]";
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        expect_near(number_at(measure(text("'type': %s, %s", TYPES[i], points)), "/domain/1"), 3,
                    0);
    Response r = post_ok("curves/fit", "{'closed': true, %s}", points);
    expect_near(number_at(r, "/parameters/3"), 1, 0);
    expect_at_most(number_at(r, "/max_error"), 1e-13);
}

TEST(a_clamped_surface_closes_as_its_curves_would) {
    static const char *const LAST_ROWS[] = {"", ", [[0, 0, 0], [0, 1e-9, 2]]"};
    static const char *const KNOTS[] = {"[0, 0, 1, 2, 2]", "[0, 0, 1, 2, 3, 3]"};
    for (size_t i = 0; i < 2; i++) {
        Response r =
            post_ok("surfaces/measure",
                    "{'surface': {'type': 'nurbs', 'degree_u': 1, 'closed_u': true, 'knots_u': %s, "
                    "'points': [[[0, 0, 0], [0, 0, 2]], [[3, 0, 0], [3, 0, 2]], [[3, 4, 0], [3, 4, "
                    "2]]%s]}}",
                    KNOTS[i], LAST_ROWS[i]);
        expect_near(number_at(r, "/area"), 24, 1e-11);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_flag_changes_nothing_on_a_spline_that_is_closed_as_listed),
        CASE(a_clamped_spline_whose_ends_differ_gets_a_line_back),
        CASE(an_end_that_misses_by_single_precision_adds_no_piece),
        CASE(a_clamped_surface_closes_as_its_curves_would),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
