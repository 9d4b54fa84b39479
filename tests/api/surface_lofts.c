// Lofts and networks of curves as other programs give them.
#include "tests/support/check.h"
#include "tests/support/client.h"
#include "tests/support/surfaces.h"

static const char *circle(double z, const char *fields) {
    return text("{'type': 'arc', 'center': [0, 0, %g], 'radius': 1%s}", z, fields);
}

static double loft_area(const char *fields, const char *curves) {
    return number_at(post_ok("surfaces/measure", "{'surface': {'type': 'loft', %s'curves': [%s]}}",
                             fields, curves),
                     "/area");
}

TEST(a_repeated_section_counts_once) {
    expect_near(loft_area("", text("%s, %s, %s, %s", circle(0, ""), circle(1, ""),
                                   circle(1 + 1e-8, ""), circle(2, ""))),
                4 * PI, 1e-9);
    expect_near(loft_area("", text("%s, %s", circle(0, ""), circle(0, ""))), 0, 1e-12);
}

TEST(aligned_sections_do_not_twist) {
    const char *align = "'align': true, ";
    expect_near(loft_area(align, text("%s, %s, %s", circle(0, ""),
                                      circle(1, ", 'start_degrees': 37, 'end_degrees': -323"),
                                      circle(2, ", 'x_axis': [-1, 2, 0]"))),
                4 * PI, 1e-9);
    expect_near(loft_area(align, "{'type': 'polyline', 'closed': true, 'points': [[2, 1, 0], [-2, "
                                 "1, 0], [-2, -1, 0], [2, -1, 0]]}, "
                                 "{'type': 'polyline', 'closed': true, 'points': [[-2, 1, 2], [2, "
                                 "1, 2], [2, -1, 2], [-2, -1, 2]]}"),
                24, 1e-9);
    expect_near(loft_area(align, "{'type': 'polyline', 'points': [[0, 0], [3, 0]]}, {'type': "
                                 "'polyline', 'points': [[3, 1], [0, 1]]}"),
                3, 1e-12);
    expect_near(
        loft_area(align,
                  text("%s, {'type': 'arc', 'center': [0, 0], 'radius': 2, 'end_degrees': -360}",
                       circle(0, ""))),
        3 * PI, 1e-9);

    const char *smooth = "{'type': 'natural', 'closed': true, 'points': [[2, 0, 0], [0, 1, 0], "
                         "[-1, 1, 0], [-2, 0, 0], [0, -1, 0]]}";
    double length = number_at(post_ok("curves/measure", "{'curve': %s}", smooth), "/length");
    expect_near(loft_area(align, text("%s, {'type': 'natural', 'closed': true, 'points': [[-1, 1, "
                                      "1], [0, 1, 1], [2, 0, 1], [0, -1, 1], [-2, 0, 1]]}",
                                      smooth)),
                length, 1e-9);
}

// Sections a third of a turn apart face away from each other, and still run the same way.
TEST(a_closed_loft_returns_smoothly_round_a_bend) {
    const char *curves = "";
    for (int i = 0; i < 4; i++) {
        const char *section = text("{'type': 'arc', 'center': [3, 0, 0], 'radius': 1, 'normal': "
                                   "[0, %d, 0], 'x_axis': [%d, 0, 1]}",
                                   i % 2 ? 1 : -1, i);
        curves = text("%s%s%s", curves, i ? ", " : "", placed(section, turn(0, 0, 1, 120 * i)));
    }
    for (int degree = 2; degree <= 3; degree++) {
        Response r = post_ok(
            "surfaces/evaluate",
            "{'derivatives': 1, 'uv': [[0, 0], [0, 1], [0, 0.4], [0.5, 0.7]], 'surface': "
            "{'type': 'loft', 'closed': true, 'align': true, 'degree': %d, 'curves': [%s]}}",
            degree, curves);
        expect_point(point_at(r, "/points/1"), xyz(3, 0, 1), 1e-12);
        expect_point(point_at(r, "/dv/0"), point_at(r, "/dv/1"), 1e-10);
        expect_near(number_at(r, "/points/2/2"), 1, 1e-12);
        expect_near(number_at(r, "/points/3/2"), -1, 1e-12);
    }
    expect_invalid(post("surfaces/measure",
                        "{'surface': {'type': 'loft', 'closed': true, 'curves': [%s, %s]}}",
                        circle(0, ""), circle(1, "")),
                   "/surface/curves");
}

static const char *fitted_line(int index, bool along_u) {
    const char *points = "";
    for (int k = 0; k < 12; k++) {
        int x = along_u ? k : index, y = along_u ? index : k;
        points = text("%s%s[%d, %d, %.17g]", points, k ? ", " : "", x, y,
                      sin(x / 2.0 + y / 5.0) * cos(y / 3.0));
    }
    return text_at(post_ok("curves/fit", "{'points': [%s]}", points), "/curve");
}

TEST(a_network_of_curves_with_their_own_knots_stays_small) {
    const char *families[2] = {fitted_line(0, true), fitted_line(0, false)};
    for (int i = 2; i < 24; i++)
        families[i % 2] = text("%s, %s", families[i % 2], fitted_line(i / 2, i % 2 == 0));
    const char *surface =
        text("{'type': 'network', 'u_curves': [%s], 'v_curves': [%s]}", families[0], families[1]);
    for (int along_u = 0; along_u < 2; along_u++) {
        Response side =
            post_ok("surfaces/isocurve", "{'surface': %s, '%c': 0}", surface, "uv"[along_u]);
        expect_at_most((double)length_at(side, "/curve/points"), 150);
        Response samples =
            post_ok("curves/evaluate", "{'curve': %s, 'count': 30}", fitted_line(5, along_u));
        Response feet = post_ok("surfaces/closest", "{'surface': %s, 'points': %s}", surface,
                                text_at(samples, "/points"));
        for (int i = 0; i < 30; i++)
            expect_at_most(number_at(feet, "/distances/%d", i), 1.6e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_repeated_section_counts_once),
        CASE(aligned_sections_do_not_twist),
        CASE(a_closed_loft_returns_smoothly_round_a_bend),
        CASE(a_network_of_curves_with_their_own_knots_stays_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
