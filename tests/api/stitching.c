// Several faces: how their boundaries are joined.
#include "tests/support/check.h"
#include "tests/support/meshes.h"

// A unit tube from z = 0 to 2. `bottom` and `top` are the fields that number its rims.
static const char *tube(const char *bottom, const char *top) {
    return text("{'surface': {'type': 'extrude', 'direction': [0, 0, 2], 'curve': {'type': 'arc', "
                "'center': [0, 0], 'radius': 1}}, 'loops': [[{'type': 'svg', 'd': 'M0 0H1' %s}, "
                "{'type': 'svg', 'd': 'M1 0V1'}, {'type': 'svg', 'd': 'M1 1H0' %s}, "
                "{'type': 'svg', 'd': 'M0 1V0'}]]}",
                bottom, top);
}

static const char *arc(double radius, double start, double end, const char *more) {
    return text("{'type': 'arc', 'center': [0, 0], 'radius': %.17g, 'start_degrees': %g, "
                "'end_degrees': %g %s}",
                radius, start, end, more);
}

// A level face whose parameters are x and y.
static const char *cap(double z, const char *loop) {
    return text(
        "{'surface': {'type': 'nurbs', 'knots_u': [-2, 2], 'knots_v': [-2, 2], 'points': "
        "[[[-2, -2], [-2, 2]], [[2, -2], [2, 2]]], 'transform': {'translate': [0, 0, %.17g]}}, "
        "'loops': [[%s]], 'reversed': %s}",
        z, loop, z < 1 ? "true" : "false");
}

static Response mesh_of(const char *faces, const char *options) {
    return post_ok("trims/tessellate", "{'faces': [%s], 'tolerance': 1e-3 %s}", faces, options);
}

static Response expect_closed_can(const char *faces, const char *options, double gap) {
    Response reply = mesh_of(faces, options);
    assert_true(bool_at(reply, "/watertight"));
    expect_near(number_at(reply, "/max_gap"), gap, 0.05 * gap + 1e-9);
    expect_near(mesh_facts(reply).volume, 2 * PI, 6 * PI * (1e-3 + gap));
    Response measured = post_ok("trims/measure", "{'faces': [%s] %s}", faces, options);
    expect_near(number_at(measured, "/volume"), 2 * PI, 6 * PI * gap + 1e-8);
    return reply;
}

TEST(rims_match_by_position_wherever_they_start) {
    const char *halves = text("%s, %s", arc(1, 10, 200, ""), arc(1, 200, 370, ""));
    expect_closed_can(
        text("%s, %s, %s", tube("", ""), cap(0, arc(1, 77, -283, "")), cap(2, halves)), "", 0);
}

TEST(a_gap_is_closed_only_within_the_stitch_tolerance) {
    const char *can = text("%s, %s, %s", tube("", ""), cap(0, arc(1, 0, 360, "")),
                           cap(2, arc(0.999, 30, 390, "")));
    Response open = mesh_of(can, "");
    assert_false(bool_at(open, "/watertight"));
    assert_true(number_at(open, "/open_edges") > 100);
    expect_closed_can(can, ", 'stitch_tolerance': 2e-3", 1e-3);
}

TEST(numbered_edges_close_any_small_gap) {
    const char *lid = ", 'edge': 'lid'", *base = ", 'edge': 7";
    const char *halves = text("%s, %s", arc(1.01, 10, 200, lid), arc(1.01, 200, 370, lid));
    expect_closed_can(text("%s, %s, %s", tube(base, lid),
                           cap(-0.004, arc(1, 0, 360, ", 'edge': '7'")), cap(2, halves)),
                      "", 0.01);
}

TEST(a_lid_shifted_along_its_first_tangent_still_fits) {
    const char *lid = ", 'edge': 1, 'transform': {'translate': [0, 0.003]}";
    Response reply = mesh_of(text("%s, %s, %s", tube("", ", 'edge': 1"), cap(0, arc(1, 0, 360, "")),
                                  cap(2, arc(1, 0, 360, lid))),
                             "");
    assert_true(bool_at(reply, "/watertight"));
    expect_near(number_at(reply, "/max_gap"), 0.003, 1e-4);
}

TEST(a_numbered_loop_that_misses_closing_leaves_no_hole) {
    const char *lid = ", 'edge': 1";
    Response reply = mesh_of(text("%s, %s, %s", tube("", lid), cap(0, arc(1, 0, 360, "")),
                                  cap(2, arc(1, 0.5, 359.5, lid))),
                             "");
    assert_true(bool_at(reply, "/watertight"));
}

// A band of the unit tube, 1 high, that starts at `u` and rises by `rise` over some turns.
static const char *band(double u, double turns, double rise, const char *edge) {
    return text("{'surface': {'type': 'extrude', 'direction': [0, 0, 10], 'curve': {'type': 'arc', "
                "'center': [0, 0], 'radius': 1}}, 'loops': [{'type': 'svg', "
                "'d': 'M%g 0l%g %gv0.1L%g 0.1z' %s}]}",
                u, turns, rise / 10, u, edge);
}

TEST(numbered_edges_run_on_across_a_seam) {
    const struct {
        double u, turns, rise, area;
        const char *edge;
    } CASES[] = {{-0.25, 0.5, 0, PI, ", 'edge': 1"},
                 {-0.25, 0.5, 0, PI / 2, ""},
                 {0.5, 3.25, 6, 6.5 * PI, ", 'edge': 1"},
                 {-7, 0.25, 1, PI / 2, ", 'edge': 1"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const char *face = band(CASES[i].u, CASES[i].turns, CASES[i].rise, CASES[i].edge);
        expect_near(number_at(post_ok("trims/measure", "{'faces': [%s]}", face), "/area"),
                    CASES[i].area, 1e-9);
        expect_near(mesh_facts(mesh_of(face, "")).area, CASES[i].area, 2e-3 * CASES[i].area);
    }
    Response r = post("trims/measure", "{'faces': [%s]}", band(0, 1e12, 1, ", 'edge': 1"));
    expect_problem(r, 422, "limit_exceeded", "/faces/0");
    expect_invalid(
        post("trims/cut", "{'a': %s, 'b': %s}", tube("", ""), band(0, 2, 1, ", 'edge': 1")), "/b");
}

TEST(a_loop_may_start_just_past_a_seam) {
    for (int power = -5; power < 0; power++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            double u = sign * pow(10, power);
            const char *face =
                text("{'surface': {'type': 'extrude', 'direction': [0, 0, 2], 'curve': %s}, "
                     "'loops': [[{'type': 'svg', 'd': 'M%.17g 0h1', 'edge': 1}, {'type': 'svg', "
                     "'d': 'M%.17g 0v1', 'edge': 2}, {'type': 'svg', 'd': 'M%.17g 1h1', 'edge': "
                     "3}, {'type': 'svg', 'd': 'M%.17g 0v1', 'edge': 2}]]}",
                     arc(1, 0, 360, ""), u, u + 1, u, u);
            expect_closed_can(text("%s, %s, %s", face, cap(0, arc(1, 0, 360, ", 'edge': 1")),
                                   cap(2, arc(1, 0, 360, ", 'edge': 3"))),
                              "", 0);
        }
    }
}

TEST(many_faces_at_one_vertex_share_it_despite_noise) {
    const size_t count = 120;
    const char *fan = "";
    for (size_t i = 0; i < count; i++) {
        Vec2 from = vec2_from_degrees(360.0 * (double)i / (double)count),
             to = vec2_from_degrees(360.0 * (double)(i + 1) / (double)count);
        fan = text("%s%s{'surface': {'type': 'triangle', 'points': [[[%g, 0], [%.9f, %.9f]], "
                   "[[%.9f, %.9f]]]}}",
                   fan, i ? ", " : "", 5e-6 * sin((double)i), to.x, to.y, from.x, from.y);
    }
    Response reply = mesh_of(fan, ", 'weld': true");
    assert_int_equal(number_at(reply, "/open_edges"), count);
    assert_int_equal(length_at(reply, "/mesh/positions"), 3 * (count + 1));
}

TEST(many_edges_between_two_vertices_are_told_apart) {
    const int count = 12;
    const char *globe = "";
    for (int i = 0; i < count; i++) {
        Vec2 from = vec2_from_degrees(360.0 * i / count),
             to = vec2_from_degrees(360.0 * (i + 1) / count);
        globe = text("%s%s{'surface': {'type': 'bezier', 'points': [[[0, 0, -1], [%.9f, %.9f, 0], "
                     "[0, 0, 1]], [[0, 0, -1], [%.9f, %.9f, 0], [0, 0, 1]]]}}",
                     globe, i ? ", " : "", from.x, from.y, to.x, to.y);
    }
    expect_near(number_at(post_ok("trims/measure", "{'faces': [%s]}", globe), "/volume"), 0.8,
                1e-8);
    assert_true(bool_at(mesh_of(globe, ""), "/watertight"));
}

TEST(a_can_has_the_inertia_of_a_cylinder) {
    Response can = post_ok("trims/measure", "{'faces': [%s, %s, %s]}", tube("", ""),
                           cap(0, arc(1, 0, 360, "")), cap(2, arc(1, 0, 360, "")));
    expect_point(point_at(can, "/inertia/0"), xyz(7 * PI / 6, 0, 0), 1e-9);
    expect_point(point_at(can, "/inertia/1"), xyz(0, 7 * PI / 6, 0), 1e-9);
    expect_point(point_at(can, "/inertia/2"), xyz(0, 0, PI), 1e-9);
}

TEST(a_sliver_closes_up_and_keeps_its_group) {
    const char *sliver = "{'surface': {'type': 'extrude', 'direction': [0, 0, 1e-6], 'curve': "
                         "{'type': 'arc', 'center': [0, 0, 2], 'radius': 1}}}";
    Response reply =
        expect_closed_can(text("%s, %s, %s, %s", tube("", ""), sliver, cap(0, arc(1, 0, 360, "")),
                               cap(2 + 1e-6, arc(1, 0, 360, ""))),
                          "", 1e-6);
    assert_int_equal(number_at(reply, "/mesh/groups/1/count"), 0);
}

static const char *wall(double from, double to, double y, double z) {
    return text("{'surface': {'type': 'extrude', 'direction': [0, %g, %g], 'curve': {'type': "
                "'polyline', 'points': [[%g, 0], [%g, 0]]}}}",
                y, z, from, to);
}

TEST(a_long_edge_meets_short_ones_and_more_than_two_may_meet) {
    const char *sheet = text("%s, %s, %s", wall(0, 3, 1, 0), wall(1, 0, -1, 0), wall(4, 1, -1, 0));
    assert_int_equal(number_at(mesh_of(sheet, ""), "/open_edges"), 8);
    Response finned = mesh_of(text("%s, %s", sheet, wall(0.5, 2, 0, 1)), ", 'weld': true");
    assert_int_equal(number_at(finned, "/open_edges"), 13);
    assert_int_equal(length_at(finned, "/mesh/positions"), 3 * 13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(rims_match_by_position_wherever_they_start),
        CASE(a_gap_is_closed_only_within_the_stitch_tolerance),
        CASE(numbered_edges_close_any_small_gap),
        CASE(a_lid_shifted_along_its_first_tangent_still_fits),
        CASE(a_numbered_loop_that_misses_closing_leaves_no_hole),
        CASE(numbered_edges_run_on_across_a_seam),
        CASE(a_loop_may_start_just_past_a_seam),
        CASE(many_faces_at_one_vertex_share_it_despite_noise),
        CASE(many_edges_between_two_vertices_are_told_apart),
        CASE(a_can_has_the_inertia_of_a_cylinder),
        CASE(a_sliver_closes_up_and_keeps_its_group),
        CASE(a_long_edge_meets_short_ones_and_more_than_two_may_meet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
