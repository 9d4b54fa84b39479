// Regions against closed forms: every operation, and each kind of fault that other libraries have.
#include <stdio.h>
#include <string.h>

#include "tests/support/check.h"
#include "tests/support/client.h"

#define SVG(d) "{'type': 'svg', 'd': '" d "'}"
#define DISC(x, y, r) "{'type': 'arc', 'center': [" #x ", " #y "], 'radius': " #r "}"
#define SET(type, children) "{'type': '" type "', 'children': [" children "]}"
#define OFFSET(region, fields) "{'type': 'offset', 'region': " region ", " fields "}"
#define STROKE(curve, fields) "{'type': 'stroke', 'curve': " curve ", " fields "}"
#define SECTION(solid, z) "{'type': 'section', 'z': " #z ", 'solid': {" solid "}}"
#define TURNED(degrees) ", 'transform': {'rotate': {'axis': [1, 0, 0], 'degrees': " #degrees "}}"

#define SQUARE SVG("M0 0H2V2H0Z")
#define ARCH SVG("M0 0Q1 2 2 0Z") // its area is 4/3
#define ROUND "'cap': 'round', 'join': 'round'"
#define ANY_COUNT (-1)

typedef struct Known {
    const char *region;
    double area;
    int loops;
} Known;

static Response outline(const char *region) {
    return post_ok("regions/outline", "{'region': %s, 'tolerance': 1e-7}", region);
}

static void expect_closed_loops(Response r) {
    for (size_t i = 0; i < length_at(r, "/loops"); i++)
        assert_true(
            bool_at(post_ok("curves/measure", "{'curve': {'type': 'composite', 'curves': %s}}",
                            text_at(r, "/loops/%zu", i)),
                    "/closed"));
}

static void expect_known(const Known *cases, size_t count) {
    for (const Known *known = cases; known < cases + count; known++) {
        Response r = outline(known->region);
        double area = number_at(r, "/area"), bound = number_at(r, "/error_bound");
        expect(fabs(area - known->area) <= 1e-11 + bound * number_at(r, "/perimeter"),
               "%s has an area of %.15g, not %.15g", known->region, area, known->area);
        expect(known->loops == ANY_COUNT || length_at(r, "/loops") == (size_t)known->loops,
               "%s has %zu loops", known->region, length_at(r, "/loops"));
        expect_at_most(bound, 1e-7);
        expect_closed_loops(r);
    }
}

#define EXPECT_KNOWN(...) expect_known((Known[]){__VA_ARGS__}, COUNT_OF(((Known[]){__VA_ARGS__})))

TEST(edges_and_arcs_may_be_shared_wholly_partly_or_to_rounding) {
    EXPECT_KNOWN(
        {SET("union", SQUARE "," SVG("M2 0H4V2H2Z")), 8, 1},
        {SET("union", SQUARE "," SVG("M2 1H4V3H2Z")), 8, 1},
        {SET("union", SVG("M0 0H.3V1H0Z") "," SVG("M.1 0m.2 0H1V1H.30000000000000004Z")), 1, 1},
        {SET("intersection", SQUARE "," SVG("M2 0H4V2H2Z")), 0, 0},
        {SET("difference", DISC(0, 0, 5) "," SVG("M3 4A5 5 0 0 1-3-4Z")), 12.5 * PI, 1},
        {SET("difference", ARCH "," SVG("M0 0Q.5 1 1 1V0Z")), 2.0 / 3, 1});
}

TEST(a_shape_with_itself_is_itself_or_nothing) {
    EXPECT_KNOWN({SET("union", ARCH "," ARCH), 4.0 / 3, 1},
                 {SET("intersection", ARCH "," ARCH), 4.0 / 3, 1},
                 {SET("difference", ARCH "," ARCH), 0, 0}, {SET("xor", ARCH "," ARCH), 0, 0});
}

// The first operand winds twice round [1, 2] x [0, 2], and the second runs clockwise.
#define TWICE(rule)                                                                                \
    "{'type': 'fill', 'rule': '" rule "', 'loops': [" SVG("M0 0H2V2H0ZM1 0H3V2H1Z") "]}"
#define BAR "{'type': 'fill', 'rule': 'nonzero', 'loops': [" SVG("M-1 1V3H4V1Z") "]}"

TEST(each_operand_is_filled_by_its_own_rule) {
    EXPECT_KNOWN({SET("union", TWICE("nonzero") "," BAR), 13, 1},
                 {SET("union", TWICE("evenodd") "," BAR), 12, 1},
                 {SET("intersection", TWICE("evenodd") "," BAR), 2, 2},
                 {SET("difference", BAR "," TWICE("nonzero")), 7, 1},
                 {SET("difference", TWICE("nonzero") "," TWICE("evenodd") "," BAR), 1, 1},
                 {SET("xor", TWICE("nonzero") "," TWICE("evenodd") "," BAR), 10, ANY_COUNT});
}

// Squares in a scrambled order. The outer half run one way and the inner half the other, so that
// the winding number rises and then falls to 0 within the smallest.
TEST(nested_rings_add_up_their_winding_numbers) {
    enum {
        RINGS = 40,
        STRIDE = 17
    };
    char d[RINGS * 32], *end = d;
    for (int i = 0; i < RINGS; i++) {
        int size = 1 + i * STRIDE % RINGS, way = size > RINGS / 2 ? size : -size;
        end += sprintf(end, "M%d %dH%dV%dH%dZ", way, size, -way, -size, way);
    }
    const char *request = "{'region': {'type': 'fill', 'rule': '%s', 'loops': [" SVG("%s") "]}}";
    assert_true(number_at(post_ok("regions/outline", request, "nonzero", d), "/area") ==
                4 * (RINGS * RINGS - 1));
    assert_true(number_at(post_ok("regions/outline", request, "evenodd", d), "/area") ==
                2 * RINGS * (RINGS + 1));
}

TEST(circles_may_touch_and_three_curves_may_pass_through_one_point) {
    EXPECT_KNOWN({SET("union", DISC(0, 0, 2) "," DISC(3, 4, 3)), 13 * PI, 2},
                 {SET("intersection", DISC(0, 0, 2) "," DISC(3, 4, 3)), 0, 0},
                 {SET("difference", DISC(0, 0, 6) "," DISC(3, 4, 1)), 35 * PI, ANY_COUNT},
                 {SET("union", DISC(1, 0, 1) "," DISC(0, 1, 1) "," DISC(-1, 0, 1)), 2 * PI + 2, 1});
}

TEST(outlines_may_cross_themselves_and_have_cusps_loops_and_pieces_of_no_length) {
    EXPECT_KNOWN(
        {SVG("M0 0L2 2V0L0 2Z"), 2, 2}, {SVG("M0 0L0 0H2H2C2 0 2 0 2 0V2H0H-1H0Z"), 4, 1},
        {SVG("M0 0C1 1 0 1 1 0Z"), 0.3, 1}, {SVG("M0 0C2 2-2 2 0 0"), 1.2, 1},
        {SVG("M0 0H5M1 1"), 0, 0}, {SVG("M0 0H2V2H0V0H2V2H0Z"), 0, 0},
        {"{'type': 'fill', 'rule': 'nonzero', 'loops': " SVG("M0 0H2V2H0V0H2V2H0Z") "}", 4, 1});
}

TEST(open_subpaths_are_closed_with_a_line_in_regions_and_profiles) {
    EXPECT_KNOWN(
        {SVG("M0 0H4V4H0M1 1H2V2H1"), 15, 2},
        {"{'type': 'fill', 'loops': [{'type': 'bezier', 'points': [[0, 0], [1, 2], [2, 0]]}]}",
         4.0 / 3, 1});
    Response r = post_ok("csg/volume", "{'solid': {'type': 'extrude', 'height': 2, 'profile': %s}}",
                         OFFSET(SVG("M0 0H2V2H0"), "'distance': 1, 'join': 'bevel'"));
    expect_near(number_at(r, "/volume"), 28, 1e-9);
}

TEST(offsets_may_pass_a_radius_of_curvature_close_holes_and_split_parts) {
    EXPECT_KNOWN({OFFSET(DISC(0, 0, 1), "'distance': -3"), 0, 0},
                 {OFFSET(ARCH, "'distance': -5"), 0, 0},
                 {OFFSET(OFFSET(SQUARE, "'distance': 0.25"), "'distance': -0.75"), 1, 1},
                 {OFFSET("[" DISC(0, 0, 3) "," DISC(0, 0, 0.25) "]", "'distance': 1"), 16 * PI, 1},
                 {OFFSET(SVG("M0 0H9V3H6V.5H3V3H0Z"), "'distance': -1, 'join': 'miter'"), 2, 2},
                 {OFFSET(SQUARE, "'distance': 1, 'join': 'miter', 'miter_limit': 1.4"), 14, 1});
}

TEST(a_convex_offset_keeps_steiners_formula_with_few_pieces) {
    double perimeter = 2 + sqrt(5) + asinh(2) / 2;
    EXPECT_KNOWN({OFFSET(ARCH, "'distance': 1"), 4.0 / 3 + perimeter + PI, 1});
    Response r = post_ok("regions/outline", "{'region': " OFFSET(ARCH, "'distance': 1") "}");
    size_t cubics = 0;
    for (const char *at = string_at(r, "/d"); *at; at++)
        cubics += *at == 'C';
    assert_in_range(cubics, 1, 4);
}

TEST(strokes_may_be_wider_than_their_bends_double_back_or_have_no_length) {
    EXPECT_KNOWN({STROKE(DISC(0, 0, 1), "'width': 6"), 16 * PI, 1},
                 {STROKE(SVG("M1 0A1 1 0 0 1 0 1"), "'width': 6"), 4 * PI + PI, 2},
                 {STROKE(SVG("M0 0H4H1"), "'width': 2"), 8, 1},
                 {STROKE(SVG("M0 0H4H1"), "'width': 2, 'join': 'round'"), 8 + PI / 2, 1},
                 {STROKE(SVG("M0 0Q4 0 0 0"), "'width': 2, " ROUND), 4 + PI, 1},
                 {STROKE(SVG("M0 0h0M5 5zM9 9"), "'width': 2, " ROUND), 2 * PI, 2},
                 {STROKE(SVG("M1 1h0"), "'width': 2, 'cap': 'square'"), 4, 1},
                 {STROKE(SVG("M1 1h0"), "'width': 2"), 0, 0});
}

TEST(only_a_z_joins_the_ends_of_an_svg_subpath) {
    EXPECT_KNOWN({STROKE(SVG("M0 0H4V4H0Z"), "'width': 2"), 32, 2},
                 {STROKE(SVG("M0 0H4V4H0V0"), "'width': 2"), 31, 2});
}

TEST(a_shape_is_the_same_at_any_size_and_far_from_the_origin) {
    const double placements[][2] = {{1, 0}, {1e-6, 0}, {1e6, 0}, {1, 1e6}};
    double area = 0;
    size_t pieces = 0;
    for (size_t i = 0; i < COUNT_OF(placements); i++) {
        double scale = placements[i][0], shift = placements[i][1];
        char place[100];
        snprintf(place, sizeof place, "'transform': [{'scale': %g}, {'translate': [%g, %g]}]",
                 scale, shift, -shift);
        Response r =
            post_ok("regions/outline",
                    "{'tolerance': %g, 'region': {'type': 'offset', 'distance': %g, 'region': "
                    "{'type': 'union', 'children': [{'type': 'svg', 'd': 'M0 0Q1 2 2 0Z', %s}, "
                    "{'type': 'arc', 'center': [1, -1], 'radius': 1, %s}]}}}",
                    1e-4 * scale, 0.3 * scale, place, place);
        if (i == 0) {
            area = number_at(r, "/area");
            pieces = length_at(r, "/loops/0");
        }
        expect_near(number_at(r, "/area") / square(scale), area, 1e-6);
        assert_int_equal(length_at(r, "/loops/0"), pieces);
        expect_closed_loops(r);
    }
}

TEST(hulls_bridge_curves_with_their_common_tangents) {
    EXPECT_KNOWN({SET("hull", DISC(0, 0, 1) "," DISC(3, 4, 1)), 10 + PI, 1},
                 {SET("hull", DISC(0, 0, 1) "," DISC(0, 0, 1)), PI, 1},
                 {SET("hull", DISC(0, 0, 1) "," SVG("M0 0L2 0L0 .1Z")), sqrt(3) + 2 * PI / 3, 1},
                 {SET("hull", SVG("M0 0H2V2Q1 0 0 2Z")), 4, 1}, {SET("hull", ""), 0, 0});
    assert_int_equal(length_at(outline(SET("hull", DISC(0, 0, 1) "," DISC(3, 4, 2))), "/loops/0"),
                     4);
    EXPECT_KNOWN({SET("hull", DISC(0, 0, 1) "," DISC(0.03, 0.04, 1)), 0.1 + PI, 1});
}

TEST(sections_of_planes_and_quadrics_are_exact) {
    const Known cases[] = {
        {SECTION("'type': 'box', 'size': [2, 3, 4]", -2), 6, 1},
        {SECTION("'type': 'box', 'size': [2, 3, 4]", 2), 0, 0},
        {SECTION("'type': 'box', 'size': [2, 3, 4]" TURNED(90), -1.5), 8, 1},
        {SECTION("'type': 'sphere', 'radius': 5" TURNED(25), 3), 16 * PI, 1},
        {SECTION("'type': 'cylinder', 'radius': 1, 'height': 9" TURNED(60), 0), 2 * PI, 1},
        {SECTION("'type': 'cylinder', 'radius': 5, 'height': 2" TURNED(90), 3), 16, 1},
        {SECTION("'type': 'sphere', 'radius': 5" TURNED(90), 0), 25 * PI, 1},
        {SECTION("'type': 'cone', 'radius': 1, 'height': 2" TURNED(90), 0), 2, 1},
        {SECTION("'type': 'torus', 'major_radius': 3, 'minor_radius': 1", 0), 12 * PI, 2},
        {SECTION("'type': 'torus', 'major_radius': 3, 'minor_radius': 1" TURNED(90), 0), 2 * PI, 2},
        {SECTION("'type': 'revolve', 'degrees': 270, 'profile': " SQUARE, 0), 3 * PI, 1},
        {SECTION("'type': 'cylinder', 'radius': 1, 'height': 2, 'segments': 4", -1), 2, 1},
    };
    expect_known(cases, COUNT_OF(cases));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_near(number_at(outline(cases[i].region), "/error_bound"), 0, 0);
    assert_string_equal(string_at(outline(cases[3].region), "/loops/0/0/type"), "arc");
}

TEST(a_slanted_section_of_a_torus_lies_on_it) {
    Response r =
        post_ok("regions/tessellate", "{'tolerance': 1e-4, 'region': %s}",
                SECTION("'type': 'torus', 'major_radius': 3, 'minor_radius': 1" TURNED(90), 2.5));
    assert_true(length_at(r, "/mesh/positions") > 100);
    for (size_t i = 0; i < length_at(r, "/mesh/positions"); i += 3) {
        double x = number_at(r, "/mesh/positions/%zu", i),
               y = number_at(r, "/mesh/positions/%zu", i + 1);
        expect_near(hypot(hypot(x, 2.5) - 3, y), 1, 1e-4);
    }
}

TEST(a_section_of_a_shell_finds_its_circle) {
    Response r =
        post_ok("regions/outline", "{'region': %s}",
                SECTION("'type': 'shell', 'faces': [{'surface': {'type': 'revolve', 'curve': "
                        "{'type': 'arc', 'center': [0, 0, 0], 'radius': 5, 'normal': [0, -1, 0], "
                        "'x_axis': [1, 0, 0], 'start_degrees': -90, 'end_degrees': 90}}}]",
                        3));
    expect_near(number_at(r, "/area"), 16 * PI, 1e-6);
    assert_string_equal(string_at(r, "/loops/0/0/type"), "arc");
}

TEST(an_outline_has_its_measures_and_a_mirror_keeps_it_on_the_left) {
    Response r =
        outline("{'type': 'union', 'transform': {'scale': [-1, 2]}, 'children': [" SQUARE "]}");
    expect_near(number_at(r, "/area"), 8, 0);
    expect_near(number_at(r, "/perimeter"), 12, 0);
    expect_point(point_at(r, "/centroid"), xyz(-1, 2, 0), 1e-15);
    expect_point(point_at(outline(ARCH), "/bounds/max"), xyz(2, 1, 0), 1e-15);
    assert_true(json_is_null(json_at(outline("[]"), "/centroid")));
}

TEST(points_are_inside_outside_or_on_the_boundary) {
    Response r =
        post_ok("regions/contains", "{'region': " ARCH ", 'points': [[1, 0.5], [1, 1], [0, 1]]}");
    assert_string_equal(string_at(r, "/classes/0"), "inside");
    assert_string_equal(string_at(r, "/classes/1"), "boundary");
    assert_string_equal(string_at(r, "/classes/2"), "outside");
}

static double offset_length(const char *curve, const char *fields) {
    Response r = post_ok("curves/offset", "{'curve': %s, %s}", curve, fields);
    if (length_at(r, "/curves") == 0) return 0;
    assert_int_equal(length_at(r, "/curves"), 1);
    return number_at(post_ok("curves/measure", "{'curve': %s}", text_at(r, "/curves/0")),
                     "/length");
}

TEST(a_curves_offset_loses_its_overshoot_and_keeps_its_direction) {
    expect_near(offset_length(SVG("M0 0H4V4"), "'distance': -1"), 6, 1e-12);
    expect_near(offset_length(SVG("M0 0H4V4"), "'distance': 1"), 8 + PI / 2, 1e-12);
    expect_near(offset_length(SVG("M0 0H4V4"), "'distance': 1, 'join': 'miter'"), 10, 1e-12);
    expect_near(offset_length(SQUARE, "'distance': -0.5"), 4, 1e-12);
    expect_near(offset_length(DISC(0, 0, 1), "'distance': -2"), 0, 0);
    Response r = post_ok("curves/offset", "{'curve': " SVG("M0 0H4V4") ", 'distance': -1}");
    expect_point(point_at(r, "/curves/0/points/0"), xyz(0, 1, 0), 0);
}

TEST(svg_has_y_downward_when_asked_and_for_regions_of_paths) {
    const char *flip = "scale(1 -1)";
    Response r = post_ok("regions/outline?format=svg", "{'region': " ARCH "}");
    expect_contains(r.body, "fill=\"black\"");
    expect_contains(r.body, "Q1 2 0 0");
    assert_null(strstr(r.body, flip));
    expect_contains(post_ok("regions/outline?format=svg&y_down=false", "{'region': " ARCH "}").body,
                    flip);
    expect_contains(post_ok("regions/outline?format=svg", "{'region': " DISC(0, 0, 1) "}").body,
                    flip);
    expect_contains(post_ok("curves/tessellate?format=svg", "{'curve': " ARCH "}").body, flip);
    assert_null(
        strstr(post_ok("curves/tessellate?format=svg&y_down", "{'curve': " ARCH "}").body, flip));
}

TEST(extreme_distances_and_tolerances_are_kept_or_refused) {
    Response r = post_ok("regions/outline", "{'region': %s}", OFFSET(ARCH, "'distance': 1e20"));
    expect_near(number_at(r, "/area") / 1e40, PI, 1e-12);
    r = post_ok("regions/outline", "{'region': %s}", STROKE(SVG("M1 1"), "'width': 1, " ROUND));
    expect_near(number_at(r, "/area"), 0, 0);
    r = post_ok("regions/outline?arcs&tolerance=1e9", "{'region': " ARCH "}");
    expect_near(number_at(r, "/area"), 4.0 / 3, 0.05);
    expect_problem(post("regions/outline?arcs&tolerance=1e-30", "{'region': " ARCH "}"), 422,
                   "not_converged", NULL);
}

TEST(bad_regions_are_refused_at_the_field_at_fault) {
    const char *cases[][2] = {
        {SET("union", SQUARE ", {'type': 'polyline', 'points': [[0, 0], [1, 0], [1, 1]]}"),
         "/region/children/1"},
        {SET("unoin", SQUARE), "/region/type"},
        {SET("difference", ""), "/region/children"},
        {SET("union", "7"), "/region/children/0"},
        {STROKE(SQUARE, "'width': -1"), "/region/width"},
        {STROKE(SVG("M0 0X"), "'width': 1"), "/region/curve/d"},
        {OFFSET(SQUARE, "'distance': 1, 'miter_limit': 0.5"), "/region/miter_limit"},
        {OFFSET(SQUARE, "'distance': 1" TURNED(30)), "/region/transform"},
        {OFFSET(SQUARE, "'distance': 1, 'transform': {'scale': [1, 0]}"), "/region/transform"},
        {"[{'type': 'arc', 'center': [0, 0, 1], 'radius': 1}]", "/region/0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_invalid(post("regions/outline", "{'region': %s}", cases[i][0]), cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(edges_and_arcs_may_be_shared_wholly_partly_or_to_rounding),
        CASE(a_shape_with_itself_is_itself_or_nothing),
        CASE(each_operand_is_filled_by_its_own_rule),
        CASE(nested_rings_add_up_their_winding_numbers),
        CASE(circles_may_touch_and_three_curves_may_pass_through_one_point),
        CASE(outlines_may_cross_themselves_and_have_cusps_loops_and_pieces_of_no_length),
        CASE(open_subpaths_are_closed_with_a_line_in_regions_and_profiles),
        CASE(offsets_may_pass_a_radius_of_curvature_close_holes_and_split_parts),
        CASE(a_convex_offset_keeps_steiners_formula_with_few_pieces),
        CASE(strokes_may_be_wider_than_their_bends_double_back_or_have_no_length),
        CASE(only_a_z_joins_the_ends_of_an_svg_subpath),
        CASE(a_shape_is_the_same_at_any_size_and_far_from_the_origin),
        CASE(hulls_bridge_curves_with_their_common_tangents),
        CASE(sections_of_planes_and_quadrics_are_exact),
        CASE(a_slanted_section_of_a_torus_lies_on_it),
        CASE(a_section_of_a_shell_finds_its_circle),
        CASE(an_outline_has_its_measures_and_a_mirror_keeps_it_on_the_left),
        CASE(points_are_inside_outside_or_on_the_boundary),
        CASE(a_curves_offset_loses_its_overshoot_and_keeps_its_direction),
        CASE(svg_has_y_downward_when_asked_and_for_regions_of_paths),
        CASE(extreme_distances_and_tolerances_are_kept_or_refused),
        CASE(bad_regions_are_refused_at_the_field_at_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
