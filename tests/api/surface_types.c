// Each type of surface against its defining formula.
#include "tests/support/check.h"
#include "tests/support/client.h"
#include "tests/support/surfaces.h"

static Vec3 surface_at(const char *surface, double u, double v) {
    return point_at(
        post_ok("surfaces/evaluate", "{'surface': %s, 'uv': [%.17g, %.17g]}", surface, u, v),
        "/points/0");
}

static Vec3 curve_at(const char *curve, double t) {
    return point_at(
        post_ok("curves/evaluate", "{'curve': %s, 't': %.17g, 'normalized': true}", curve, t),
        "/points/0");
}

static Response refused(const char *surface) {
    return post("surfaces/evaluate", "{'surface': %s}", surface);
}

static void expect_passes_through(const char *surface, const char *curve) {
    const char *points =
        text_at(post_ok("curves/evaluate", "{'curve': %s, 'count': 14}", curve), "/points");
    Response r = post_ok("surfaces/closest", "{'surface': %s, 'points': %s}", surface, points);
    for (int i = 0; i < 14; i++)
        expect_at_most(number_at(r, "/distances/%d", i), 1e-10);
}

static const char *line(Vec3 a, Vec3 b) {
    return text("{'type': 'polyline', 'points': [[%g, %g, %g], [%g, %g, %g]]}", a.x, a.y, a.z, b.x,
                b.y, b.z);
}

static const char *ring(double radius, double z, double start, double end) {
    return text("{'type': 'arc', 'center': [0, 0, %g], 'radius': %g, 'start_degrees': %g, "
                "'end_degrees': %g}",
                z, radius, start, end);
}

#define BOTTOM                                                                                     \
    "{'type': 'arc', 'center': [1, 0, 0], 'radius': 1, 'start_degrees': 180, 'end_degrees': 360}"
#define TOP "{'type': 'natural', 'points': [[0, 3, 0], [0.5, 3, 1], [1.5, 4, 0], [2, 3, 1]]}"
#define LEFT                                                                                       \
    "{'type': 'bezier', 'points': [[0, 0, 0], [-1, 1, 1], [0, 3, 0]], 'weights': [2, 5, 1]}"
#define RIGHT "{'type': 'polyline', 'points': [[2, 0, 0], [3, 1, 0], [3, 2, 0], [2, 3, 1]]}"
#define RIGHT_BACKWARD                                                                             \
    "{'type': 'polyline', 'points': [[2, 3, 1], [3, 2, 0], [3, 1, 0], [2, 0, 0]]}"

static const char *coons(const char *right, const char *more) {
    return text("{'type': 'coons', 'bottom': %s, 'top': %s, 'left': %s, 'right': %s %s}", BOTTOM,
                TOP, LEFT, right, more);
}

static Vec3 coons_formula(double u, double v, double a, double b) {
    Vec3 ruled_u = vec3_lerp(curve_at(BOTTOM, u), curve_at(TOP, u), b);
    Vec3 ruled_v = vec3_lerp(curve_at(LEFT, v), curve_at(RIGHT, v), a);
    Vec3 corners = vec3_lerp(xyz(2 * a, 0, 0), xyz(2 * a, 3, a), b);
    return vec3_sub(vec3_add(ruled_u, ruled_v), corners);
}

TEST(coons_patches_are_exact_for_sides_of_any_type_and_direction) {
    static const Vec2 UVS[] = {{0.2, 0.9}, {0.5, 1.0 / 3}, {0.77, 0.1}, {0, 0.4}, {0.6, 1}};
    for (size_t i = 0; i < COUNT_OF(UVS); i++) {
        double u = UVS[i].x, v = UVS[i].y;
        expect_point(surface_at(coons(RIGHT, ""), u, v), coons_formula(u, v, u, v), 1e-13);
        expect_point(surface_at(coons(RIGHT_BACKWARD, ", 'blend': 'hermite'"), u, v),
                     coons_formula(u, v, u * u * (3 - 2 * u), v * v * (3 - 2 * v)), 1e-13);
    }
    Response r = refused(coons(line(xyz(2, 0, 0), xyz(2, 3, 1.25)), ""));
    expect_invalid(r, "/surface/right");
    expect_detail(r, "top and right must meet at a corner, but leave a gap of 0.25;");
}

TEST(a_bicubic_coons_patch_has_its_cross_derivatives_and_always_its_sides) {
    // The sides and cross curves of (u, v, u v^2 + u^3).
    const char *patch =
        "{'type': 'coons', 'bottom': {'type': 'polynomial', 'coefficients': [[0, 0, 0], [1, 0, 0], "
        "[0, 0, 0], [0, 0, 1]]},"
        "'top': {'type': 'polynomial', 'coefficients': [[0, 1, 0], [1, 0, 1], [0, 0, 0], [0, 0, "
        "1]]},"
        "'left': {'type': 'polyline', 'points': [[0, 1, 0], [0, 0, 0]]},"
        "'right': {'type': 'polynomial', 'coefficients': [[1, 0, 1], [0, 1, 0], [0, 0, 1]]},"
        "'cross': {'bottom': {'type': 'bezier', 'points': [[0, 1, 0]]}, 'top': {'type': 'bezier', "
        "'points': [[0, 1, 0], [0, 1, 2]]},"
        "'left': {'type': 'bezier', 'points': [[1, 0, 1], [1, 0, 0], [1, 0, 0]]},"
        "'right': {'type': 'bezier', 'points': [[1, 0, 3], [1, 0, 3], [1, 0, 4]]}}}";
    expect_point(surface_at(patch, 0.3, 0.6), xyz(0.3, 0.6, 0.3 * 0.36 + 0.027), 1e-14);

    const char *up = "{'type': 'bezier', 'points': [[0, 0, 5]]}";
    const char *at_odds =
        coons(RIGHT, text(", 'cross': {'bottom': %s, 'top': %s, 'left': %s, 'right': %s}", up, up,
                          up, up));
    expect_point(surface_at(at_odds, 1e-12, 0.3), curve_at(LEFT, 0.3), 1e-10);
    expect_point(surface_at(at_odds, 0.3, 1e-12), curve_at(BOTTOM, 0.3), 1e-10);
}

TEST(a_hermite_patch_has_its_corner_data) {
    const char *patch = "{'type': 'hermite', 'points': [[[0, 0], [0, 1]], [[1, 0], [1, 1]]],"
                        "'du': [[[1, 0, 1], [1, 0, 2]], [[1, 0, 3], [1, 0, 4]]], 'dv': [[[0, 1, "
                        "5], [0, 1, 6]], [[0, 1, 7], [0, 1, 8]]],"
                        "'twists': [[[0, 0, 9], [0, 0, 10]], [[0, 0, 11], [0, 0, 12]]]}";
    Response r =
        post_ok("surfaces/evaluate", "{'surface': %s, 'grid': [2, 2], 'derivatives': 1}", patch);
    Response measured = post_ok("surfaces/measure", "{'surface': %s}", patch);
    for (int k = 0; k < 4; k++) {
        expect_point(point_at(r, "/du/%d", k), xyz(1, 0, 1 + k), 1e-13);
        expect_point(point_at(r, "/dv/%d", k), xyz(0, 1, 5 + k), 1e-13);
        expect_point(point_at(measured, "/corner_twists/%d/%d", k / 2, k % 2), xyz(0, 0, 9 + k),
                     1e-13);
    }
}

// (u, v, u^2 + 3 u v - v^2), moved up by 1.
#define TRIANGLE                                                                                   \
    "{'type': 'triangle', 'transform': {'translate': [0, 0, 1]}, 'points': [[[0, 0, 0], [0, 0.5, " \
    "0], [0, 1, -1]], [[0.5, 0, 0], [0.5, 0.5, 1.5]], [[1, 0, 1]]]}"

static Vec3 triangle_formula(double u, double v) {
    return (Vec3){u, v, 1 + u * u + 3 * u * v - v * v};
}

TEST(a_triangle_is_evaluated_in_its_own_parameters_up_to_every_corner) {
    Response r =
        post_ok("surfaces/evaluate",
                "{'surface': %s, 'grid': [4, 3], 'derivatives': 2, 'normals': true}", TRIANGLE);
    for (int k = 0; k < 12; k++) {
        double u = number_at(r, "/uv/%d/0", k), v = number_at(r, "/uv/%d/1", k);
        Vec3 du = {1, 0, 2 * u + 3 * v}, dv = {0, 1, 3 * u - 2 * v};
        expect_point(point_at(r, "/points/%d", k), triangle_formula(u, v), 1e-14);
        expect_point(point_at(r, "/du/%d", k), du, 1e-14);
        expect_point(point_at(r, "/dv/%d", k), dv, 1e-14);
        expect_point(point_at(r, "/normals/%d", k), vec3_unit(vec3_cross(du, dv)), 1e-14);
        expect_point(point_at(r, "/duu/%d", k), xyz(0, 0, 2), 1e-13);
        expect_point(point_at(r, "/duv/%d", k), xyz(0, 0, 3), 1e-13);
        expect_point(point_at(r, "/dvv/%d", k), xyz(0, 0, -2), 1e-13);
    }
    expect_invalid(post("surfaces/evaluate", "{'surface': %s, 'uv': [[0.6, 0.5]]}", TRIANGLE),
                   "/uv/0");
    expect_invalid(refused("{'type': 'triangle', 'points': [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]}"),
                   "/surface/points/1");

    const char *weighted =
        "{'type': 'triangle', 'points': [[[0, 0], [0, 1]], [[1, 0]]], 'weights': [[1, 2], [4]]}";
    expect_point(surface_at(weighted, 0.25, 0.25), xyz(0.5, 0.25, 0), 1e-15);
}

TEST(every_route_speaks_a_triangles_own_parameters) {
    Vec3 on = triangle_formula(0.5, 0.25);
    Response r = post_ok("surfaces/closest", "{'surface': %s, 'points': [[0.5, 0.25, %.17g]]}",
                         TRIANGLE, on.z);
    expect_point(point_at(r, "/uv/0"), xyz(0.5, 0.25, 0), 1e-13);

    r = post_ok("surfaces/isocurve", "{'surface': %s, 'v': 0.25}", TRIANGLE);
    expect_point(
        point_at(post_ok("curves/evaluate", "{'curve': %s, 't': 0.5}", text_at(r, "/curve")),
                 "/points/0"),
        on, 1e-14);

    r = post_ok("surfaces/split", "{'surface': %s, 'u': 0.5, 'v': 0.25}", TRIANGLE);
    expect_point(surface_at(text_at(r, "/surfaces/0"), 1, 1), on, 1e-14);
    double area = 0;
    for (int i = 0; i < 4; i++)
        area += number_at(
            post_ok("surfaces/measure", "{'surface': %s}", text_at(r, "/surfaces/%d", i)), "/area");
    expect_near(area, number_at(post_ok("surfaces/measure", "{'surface': %s}", TRIANGLE), "/area"),
                1e-9);
    expect_invalid(post("surfaces/split", "{'surface': %s, 'u': 0.5, 'v': 0.75}", TRIANGLE), "/v");

    r = post_ok("surfaces/intersect", "{'a': %s, 'b': %s, 'tolerance': 1e-7}", TRIANGLE,
                plane_json(2, 1.3));
    Vec3 uv = curve_at(text_at(r, "/branches/0/curve_a"), 0.4);
    expect_near(triangle_formula(uv.x, uv.y).z, 1.3, 1e-7);
}

TEST(sweeps_follow_their_curve) {
    const char *extruded = text("{'type': 'extrude', 'curve': %s, 'direction': [1, 2, 3]}", TOP);
    expect_point(surface_at(extruded, 0.4, 0.5), vec3_add(curve_at(TOP, 0.4), xyz(0.5, 1, 1.5)),
                 1e-14);
    const char *revolved = text(
        "{'type': 'revolve', 'curve': %s, 'axis': [2, 0, 0], 'origin': [0, 1, 0], 'degrees': -180}",
        TOP);
    Vec3 start = curve_at(TOP, 0.4);
    expect_point(surface_at(revolved, 0.4, 0.5), xyz(start.x, 1 + start.z, 1 - start.y), 1e-14);

    expect_invalid(refused(text("{'type': 'extrude', 'curve': %s, 'direction': [0, 0, 0]}", TOP)),
                   "/surface/direction");
    expect_invalid(refused(text("{'type': 'revolve', 'curve': %s, 'degrees': 0}", TOP)),
                   "/surface/degrees");
    expect_invalid(refused("{'type': 'revolve', 'curve': {'type': 'polyline', 'points': [1, 2]}}"),
                   "/surface/curve");
}

TEST(lofts_pass_through_their_curves) {
    const char *ruled = text("{'type': 'loft', 'curves': [%s, %s]}", BOTTOM, LEFT);
    expect_point(surface_at(ruled, 0.3, 0.25),
                 vec3_lerp(curve_at(BOTTOM, 0.3), curve_at(LEFT, 0.3), 0.25), 1e-14);
    const char *curves[] = {BOTTOM, LEFT, TOP, RIGHT};
    for (size_t i = 0; i < COUNT_OF(curves); i++)
        expect_passes_through(
            text("{'type': 'loft', 'curves': [%s, %s, %s, %s]}", BOTTOM, LEFT, TOP, RIGHT),
            curves[i]);

    // Too many different weights for a common denominator.
    const char *arcs = ring(1, 0, 0, 40);
    for (int i = 1; i < 40; i++)
        arcs = text("%s, %s", arcs, ring(1, i, 0, 40 + i));
    expect_passes_through(text("{'type': 'loft', 'curves': [%s]}", arcs), ring(1, 17, 0, 57));
    expect_invalid(refused(text("{'type': 'loft', 'curves': [%s, %s], 'degree': 2}", TOP, LEFT)),
                   "/surface/degree");
}

static const char *network(const char *u_curves, const char *v_curves) {
    return text("{'type': 'network', 'u_curves': [%s], 'v_curves': [%s]}", u_curves, v_curves);
}

TEST(a_network_passes_through_curves_of_any_order_direction_and_pace) {
    const char *curves[] = {
        line(xyz(0, 0, 0), xyz(4, 0, 0)),
        "{'type': 'natural', 'points': [[4, 4, 0], [3, 4, 1], [0, 4, 0]]}",
        "{'type': 'natural', 'points': [[0, 1, 0], [2, 2, 1], [3, 2, 0], [4, 3, 0]]}",
        line(xyz(0, 0, 0), xyz(0, 4, 0)),
        line(xyz(4, 4, 0), xyz(4, 0, 0)),
        "{'type': 'natural', 'points': [[1, 0, 0], [2, 2, 1], [3, 4, 1]]}"};
    const char *surface = network(text("%s, %s, %s", curves[0], curves[1], curves[2]),
                                  text("%s, %s, %s", curves[3], curves[4], curves[5]));
    for (size_t i = 0; i < COUNT_OF(curves); i++)
        expect_passes_through(surface, curves[i]);

    // There is no crease along a curve.
    Vec3 uv = point_at(
        post_ok("surfaces/closest", "{'surface': %s, 'points': [[2, 2, 1]]}", surface), "/uv/0");
    Response r = post_ok("surfaces/evaluate",
                         "{'surface': %s, 'normals': true, 'uv': [[%.17g, 0.2], [%.17g, 0.2]]}",
                         surface, uv.x - 1e-8, uv.x + 1e-8);
    expect_point(point_at(r, "/normals/0"), point_at(r, "/normals/1"), 1e-6);

    r = refused(network(text("%s, %s", curves[0], curves[1]),
                        text("%s, %s", curves[3], line(xyz(4, 0.5, 0), xyz(4, 4, 0)))));
    expect_invalid(r, "/surface/v_curves/1");
    expect_detail(r, "must cross u_curves[0], but misses it by a gap of 0.5;");
}

TEST(a_network_of_closed_curves_closes_and_may_have_a_pole) {
    const char *rings[] = {ring(2, 0, 30, 390), ring(1, 1, 0, -360),
                           "{'type': 'bezier', 'points': [[0, 0, 2]]}"};
    const char *u_curves = text("%s, %s, %s", rings[0], rings[1], rings[2]),
               *v_curves = line(xyz(0, 2, 0), xyz(0, 0, 2));
    static const Vec3 FEET[] = {{0, -2, 0}, {2, 0, 0}, {-2, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(FEET); i++) {
        v_curves = text("%s, %s", v_curves, line(FEET[i], xyz(0, 0, 2)));
        const char *surface = network(u_curves, v_curves);
        expect_passes_through(surface, rings[0]);
        expect_passes_through(surface, rings[1]);
        expect_passes_through(surface, line(FEET[i], xyz(0, 0, 2)));
        expect_point(surface_at(surface, 0, 0.3), surface_at(surface, 1, 0.3), 0);
        expect_point(surface_at(surface, 0.4, 1), xyz(0, 0, 2), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(coons_patches_are_exact_for_sides_of_any_type_and_direction),
        CASE(a_bicubic_coons_patch_has_its_cross_derivatives_and_always_its_sides),
        CASE(a_hermite_patch_has_its_corner_data),
        CASE(a_triangle_is_evaluated_in_its_own_parameters_up_to_every_corner),
        CASE(every_route_speaks_a_triangles_own_parameters),
        CASE(sweeps_follow_their_curve),
        CASE(lofts_pass_through_their_curves),
        CASE(a_network_passes_through_curves_of_any_order_direction_and_pace),
        CASE(a_network_of_closed_curves_closes_and_may_have_a_pole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
