// Intersections whose branches are known in closed form.
#include "tests/support/check.h"
#include "tests/support/client.h"
#include "tests/support/surfaces.h"

#define TOLERANCE 1e-5

// The perimeter of the ellipse with the half axes 1 and the root of 2.
#define ELLIPSE 7.640395578055424

typedef struct Meeting {
    size_t branches, closed;
    double length;
    size_t touches;
    bool overlap;
} Meeting;

static Response image_in_space(Response r, size_t branch, const char *key, const char *surface) {
    Response uv = post_ok("curves/evaluate", "{'curve': %s, 'count': 38}",
                          text_at(r, "/branches/%zu/%s", branch, key));
    return post_ok("surfaces/evaluate", "{'surface': %s, 'uv': %s}", surface,
                   text_at(uv, "/points"));
}

// Gives the branch's length, once its three curves are seen to agree.
static double check_branch(Response r, size_t branch, const char *a, const char *b,
                           double tolerance) {
    const char *curve = text_at(r, "/branches/%zu/curve", branch);
    Response on_a = image_in_space(r, branch, "curve_a", a),
             on_b = image_in_space(r, branch, "curve_b", b);
    Response in_space = post_ok("curves/evaluate", "{'curve': %s, 'count': 38}", curve);
    double gap = number_at(r, "/branches/%zu/gap", branch);
    expect_at_most(gap, tolerance);
    for (int i = 0; i < 38; i++) {
        expect_point(point_at(on_a, "/points/%d", i), point_at(on_b, "/points/%d", i), gap);
        expect_point(point_at(on_a, "/points/%d", i), point_at(in_space, "/points/%d", i),
                     tolerance);
    }
    return number_at(post_ok("curves/measure", "{'curve': %s}", curve), "/length");
}

static Response expect_scaled(const char *a, const char *b, double scale, Meeting wanted) {
    Response r = post_ok("surfaces/intersect", "{'a': %s, 'b': %s, 'tolerance': %g}", a, b,
                         TOLERANCE * scale);
    Meeting got = {length_at(r, "/branches"), 0, 0, length_at(r, "/touches"),
                   bool_at(r, "/overlap")};
    for (size_t i = 0; i < got.branches; i++) {
        got.closed += bool_at(r, "/branches/%zu/closed", i);
        got.length += check_branch(r, i, a, b, TOLERANCE * scale) / scale;
    }
    expect(got.branches == wanted.branches && got.closed == wanted.closed &&
               got.touches == wanted.touches && got.overlap == wanted.overlap &&
               fabs(got.length - wanted.length) <= 10 * TOLERANCE,
           "%zu branches, %zu closed, of length %.9g, %zu touches and overlap %d, from %s and %s",
           got.branches, got.closed, got.length, got.touches, got.overlap, a, b);
    return r;
}

// As given, where special points fall on knots and seams exactly, and swapped and turned, where
// rounding decides on which side they fall.
static Response expect_meeting(const char *a, const char *b, Meeting wanted) {
    const char *skew = turn(0.3, -0.8, 0.5, 71);
    expect_scaled(placed(b, skew), placed(a, skew), 1, wanted);
    return expect_scaled(a, b, 1, wanted);
}

static const char *wall(double distance, double degrees) {
    return placed(plane_json(5, distance),
                  text("%s, %s", turn(1, 0, 0, 90), turn(0, 0, 1, degrees)));
}

static const char *lying(const char *surface) {
    return placed(surface, turn(1, 0, 0, 90));
}

TEST(a_circle_is_one_branch_across_seams_knots_and_poles) {
    const char *ball = sphere_json(1);
    expect_meeting(ball, plane_json(2, 0.6), (Meeting){1, 1, 1.6 * PI});
    expect_meeting(ball, plane_json(2, 0), (Meeting){1, 1, 2 * PI});
    expect_meeting(ball, wall(0, 0), (Meeting){1, 1, 2 * PI});
    expect_meeting(ball, wall(0, 30), (Meeting){1, 1, 2 * PI});
    expect_meeting(ball, wall(3e-7, 30), (Meeting){1, 1, 2 * PI});
    expect_meeting(ball, placed(ball, shift(1, 0, 0)), (Meeting){1, 1, sqrt(3) * PI});
}

static double bowl(double x, double y) {
    return square(x - 0.1) + square(y + 0.2);
}

static double four_bowls(double x, double y) {
    return square(x * x - 0.25) + square(y * y - 0.25);
}

TEST(small_loops_inside_a_patch_are_found) {
    expect_meeting(graph_json(bowl), plane_json(2, 1e-8), (Meeting){1, 1, 2e-4 * PI});
    expect_meeting(graph_json(four_bowls), plane_json(2, 1e-6), (Meeting){4, 4, 8e-3 * PI});
}

static double monkey_saddle(double x, double y) {
    return x * (x * x - 3 * y * y);
}

static double kissing_parabolas(double x, double y) {
    return y * y - square(x * x) / 4;
}

TEST(branches_run_through_their_crossings) {
    expect_meeting(tube_json(1, 6), lying(tube_json(1, 6)), (Meeting){2, 2, 2 * ELLIPSE});
    expect_meeting(sphere_json(2), placed(tube_json(1, 6), shift(1, 0, 0)),
                   (Meeting){1, 1, 2 * ELLIPSE});
    expect_meeting(torus_json(2, 1), placed(plane_json(5, 0), turn(1, 2, 0, 30)),
                   (Meeting){2, 2, 8 * PI});
    expect_meeting(graph_json(monkey_saddle), plane_json(2, 0), (Meeting){3, 0, 2 + 8 / sqrt(3)});
    expect_meeting(graph_json(kissing_parabolas), plane_json(2, 0),
                   (Meeting){2, 0, 2 * (sqrt(2) + asinh(1))});
}

static double flat_bowl(double x, double y) {
    return square(x * x) + square(y * y);
}

TEST(a_point_of_contact_is_one_touch) {
    const char
        *ball = sphere_json(1),
        *cone =
            "{'type': 'revolve', 'curve': {'type': 'polyline', 'points': [[0, 0, 1], [1, 0, 0]]}}";
    Meeting touch = {.touches = 1};
    expect_point(point_at(expect_meeting(graph_json(bowl), plane_json(2, 0), touch), "/touches/0"),
                 xyz(0.1, -0.2, 0), 1e-12);
    expect_point(point_at(expect_meeting(ball, plane_json(2, 1), touch), "/touches/0"),
                 xyz(0, 0, 1), TOLERANCE);
    expect_meeting(ball, placed(sphere_json(0.5), shift(0.3, 0, 0.4)), touch);
    expect_meeting(cone, plane_json(2, 1), touch);
    expect_meeting(graph_json(flat_bowl), plane_json(2, 0), touch);
    expect_meeting(plane_json(1, 0), placed(plane_json(1, 0), shift(2, 2, 0)), touch);
    expect_meeting(graph_json(bowl), plane_json(2, -1e-7), touch);
    expect_meeting(graph_json(bowl), plane_json(2, -TOLERANCE), (Meeting){0});
}

static double moat(double x, double y) {
    return square(x * x + y * y - 0.25);
}

static double terrace(double x, double y) {
    return pow(y - 0.3 * x, 3);
}

TEST(contact_along_a_curve_is_one_branch) {
    expect_meeting(placed(sphere_json(1), turn(1, 2, 3, 40)), tube_json(1, 6),
                   (Meeting){1, 1, 2 * PI});
    expect_meeting(torus_json(3, 1), plane_json(5, 1), (Meeting){1, 1, 6 * PI});
    expect_meeting(tube_json(1, 6), wall(1, 33), (Meeting){1, 0, 6});
    expect_meeting(tube_json(1, 6), wall(1 - TOLERANCE, 33), (Meeting){2, 0, 12});
    expect_meeting(graph_json(moat), plane_json(2, 0), (Meeting){1, 1, PI});
    expect_meeting(graph_json(terrace), plane_json(2, 0), (Meeting){1, 0, 2 * sqrt(1.09)});
}

TEST(a_shared_edge_is_a_branch_and_a_shared_area_an_overlap) {
    const char *square = plane_json(1, 0), *pipe = tube_json(1, 2);
    expect_meeting(square, placed(square, shift(2, 0.5, 0)), (Meeting){1, 0, 1.5});
    expect_meeting(square, placed(lying(square), shift(0, 0.5, 1 + 1e-7)), (Meeting){1, 0, 2});
    expect_meeting(pipe, placed(pipe, text("%s, %s", turn(0, 0, 1, 10), shift(0, 0, 2))),
                   (Meeting){1, 1, 2 * PI});
    expect_meeting(square, placed(square, shift(1.999, 0.5, 0)), (Meeting){.overlap = true});
    expect_meeting(sphere_json(1), placed(sphere_json(1), turn(1, 2, 3, 40)),
                   (Meeting){.overlap = true});
    expect_meeting(sphere_json(1 + 2 * TOLERANCE), placed(sphere_json(1), turn(1, 2, 3, 40)),
                   (Meeting){0});
}

TEST(creases_are_followed_round_and_along) {
    const char *duct =
        "{'type': 'extrude', 'direction': [0, 0, 2], 'curve': {'type': 'polyline', 'closed': true, "
        "'points': [[-1, -1, -1], [1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1]]}}";
    expect_meeting(duct, plane_json(3, 0.3), (Meeting){1, 1, 8});
    expect_meeting(duct, wall(0, 45), (Meeting){2, 0, 4});
    expect_meeting(duct, sphere_json(1), (Meeting){.touches = 4});
}

TEST(size_and_place_make_no_difference) {
    const char *steps[] = {"{'scale': 1e-6}", "{'scale': 1e6}",
                           text("%s, %s", turn(1, 2, 3, 40), shift(1e6, -7e5, 3e5))};
    static const double SCALES[] = {1e-6, 1e6, 1};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const char *tube = placed(tube_json(1, 6), steps[i]);
        expect_scaled(tube, placed(lying(tube_json(1, 6)), steps[i]), SCALES[i],
                      (Meeting){2, 2, 2 * ELLIPSE});
        expect_scaled(tube, placed(lying(sphere_json(1)), steps[i]), SCALES[i],
                      (Meeting){1, 1, 2 * PI});
    }
    expect_problem(post("surfaces/intersect", "{'a': %s, 'b': %s, 'tolerance': 1e-15}",
                        sphere_json(1), plane_json(2, 0)),
                   422, "not_converged", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_circle_is_one_branch_across_seams_knots_and_poles),
        CASE(small_loops_inside_a_patch_are_found),
        CASE(branches_run_through_their_crossings),
        CASE(a_point_of_contact_is_one_touch),
        CASE(contact_along_a_curve_is_one_branch),
        CASE(a_shared_edge_is_a_branch_and_a_shared_area_an_overlap),
        CASE(creases_are_followed_round_and_along),
        CASE(size_and_place_make_no_difference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
