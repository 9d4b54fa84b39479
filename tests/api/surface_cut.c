// Faces cut by each other.
#include <string.h>

#include "geometry/base/array.h"
#include "tests/support/check.h"
#include "tests/support/meshes.h"
#include "tests/support/surfaces.h"

#define MAX_PIECES 8

static const char *face(const char *surface, const char *trims) {
    return text("{'surface': %s%s%s}", surface, *trims ? ", " : "", trims);
}

static const char *whole(const char *surface) {
    return face(surface, "");
}

static const char *circle(double u, double v, double radius) {
    return text("{'type': 'arc', 'center': [%.17g, %.17g], 'radius': %.17g}", u, v, radius);
}

static const char *wall(double distance, double degrees) {
    return whole(
        placed(plane_json(5, distance), text("%s, %s", turn(1, 0, 0, 90), turn(0, 0, 1, degrees))));
}

static Response cut(const char *a, const char *b) {
    Response r = post_ok("trims/cut", "{'a': %s, 'b': %s, 'tolerance': 1e-5}", a, b);
    expect_at_most(number_at(r, "/gap"), 1e-5);
    return r;
}

// The areas of one side's pieces,  in rising order and padded with zeros.
static void expect_areas(Response r, const char *side, const double *wanted) {
    Response measured = post_ok("trims/measure", "{'faces': %s}", text_at(r, "/%s", side));
    double areas[MAX_PIECES] = {0};
    size_t count = length_at(measured, "/areas");
    assert_in_range(count, 1, MAX_PIECES);
    for (size_t i = 0; i < count; i++)
        areas[i] = number_at(measured, "/areas/%zu", i);
    sort_numbers(areas, count);
    for (size_t i = 0; i < MAX_PIECES; i++)
        expect_near(areas[i], wanted[i], 1e-4);
}

#define AREAS(...) ((const double[MAX_PIECES]){__VA_ARGS__})

static void expect_solid(const char *faces, double volume) {
    expect_near(number_at(post_ok("trims/measure", "{'faces': [%s]}", faces), "/volume"), volume,
                1e-4);
    Response r = post_ok("trims/tessellate",
                         "{'faces': [%s], 'tolerance': 0.01, 'stitch_tolerance': 1e-9}", faces);
    assert_true(bool_at(r, "/watertight"));
    expect_near(mesh_facts(r).volume, volume, 0.1 * volume);
}

// The pieces of one side whose area is below a limit.
static const char *small_pieces(Response r, const char *side, double limit) {
    const char *pieces = "";
    for (size_t i = 0; i < length_at(r, "/%s", side); i++) {
        const char *piece = text_at(r, "/%s/%zu", side, i);
        if (number_at(post_ok("trims/measure", "{'faces': [%s]}", piece), "/area") < limit)
            pieces = text("%s%s%s", pieces, *pieces ? ", " : "", piece);
    }
    return pieces;
}

TEST(pieces_of_both_faces_close_into_solids) {
    Response r = cut(whole(sphere_json(1)), face(plane_json(2, 0.5), "'reversed': true"));
    expect_solid(text("%s, %s", small_pieces(r, "a", 4), small_pieces(r, "b", 4)), 5 * PI / 24);

    r = cut(whole(sphere_json(1)), whole(placed(sphere_json(1), shift(1, 0, 0))));
    expect_solid(text("%s, %s", small_pieces(r, "a", 4), small_pieces(r, "b", 4)), 5 * PI / 12);

    r = cut(whole(tube_json(1, 6)), whole(placed(tube_json(1, 6), turn(1, 0, 0, 90))));
    expect_areas(r, "a", AREAS(4, 4, 6 * PI - 4, 6 * PI - 4));
    expect_solid(text("%s, %s", small_pieces(r, "a", 5), small_pieces(r, "b", 5)), 16.0 / 3);
}

TEST(a_seam_divides_only_if_the_cut_runs_along_it) {
    const char *ball = whole(sphere_json(1));
    expect_areas(cut(ball, wall(0.5, 90)), "a", AREAS(PI, 3 * PI));
    expect_areas(cut(ball, wall(0, 0)), "a", AREAS(2 * PI, 2 * PI));
    expect_areas(cut(ball, wall(0, 30)), "a", AREAS(2 * PI, 2 * PI));

    Response r = cut(whole(torus_json(3, 1)), whole(plane_json(5, 1)));
    expect_areas(r, "a", AREAS(12 * PI * PI));
    expect_areas(r, "b", AREAS(9 * PI, 100 - 9 * PI));
}

TEST(only_what_lies_on_both_faces_cuts) {
    const char *holed = face(plane_json(2, 0), text("'holes': [%s]", circle(0.5, 0.5, 0.25)));
    Response r = cut(holed, wall(0, 0));
    expect_areas(r, "a", AREAS(8 - PI / 2, 8 - PI / 2));
    expect_areas(r, "b", AREAS(100));
    expect_areas(cut(holed, wall(1, 0)), "a", AREAS(4, 12 - PI));
    expect_areas(cut(holed, whole(sphere_json(0.5))), "b", AREAS(PI));
    expect_areas(cut(holed, whole(sphere_json(1.5))), "a", AREAS(1.25 * PI, 16 - 2.25 * PI));

    const char *islands =
        face(plane_json(2, 0), text("'loops': [%s, %s, %s]", circle(0.2, 0.2, 0.1),
                                    circle(0.5, 0.5, 0.1), circle(0.8, 0.8, 0.1)));
    expect_areas(cut(islands, wall(0, 0)), "a", AREAS(0.08 * PI, 0.08 * PI, 0.32 * PI));
}

TEST(a_small_face_on_a_vast_surface_is_cut_at_its_own_scale) {
    const char *speck = face(plane_json(1e5, 0), text("'loops': [%s]", circle(0.5, 0.5, 5e-6)));
    Response r = post_ok("trims/cut", "{'a': %s, 'b': %s}", speck,
                         whole(placed(plane_json(1e5, 0), turn(1, 0, 0, 90))));
    expect_areas(r, "a", AREAS(PI / 2, PI / 2));
}

TEST(a_cut_may_touch_a_border) {
    double corner = 1 - PI / 4;
    expect_areas(cut(whole(plane_json(1, 0)), whole(placed(sphere_json(1), turn(1, 2, 3, 40)))),
                 "a", AREAS(corner, corner, corner, corner, PI));
    expect_areas(cut(whole(plane_json(2, 0)), wall(0, 45)), "a", AREAS(8, 8));
    const char *disc = face(plane_json(2, 0), text("'loops': [%s]", circle(0.5, 0.5, 0.3)));
    expect_areas(cut(disc, whole(placed(sphere_json(1.199), shift(0.001, 0, 0)))), "a",
                 AREAS(PI * (1.44 - square(1.199)), PI * square(1.199)));
}

TEST(a_border_that_all_but_lies_on_the_other_face_cuts_it_and_lends_its_edge) {
    const char *rim = text("'loops': [{'type': 'arc', 'center': [0.5, 0.5], 'radius': %.17g, "
                           "'edge': 1.25}], 'reversed': true",
                           0.2 - 1e-7);
    Response r = cut(whole(sphere_json(1)), face(plane_json(2, 0.6), rim));
    expect_areas(r, "a", AREAS(0.8 * PI, 3.2 * PI));
    const char *cap = small_pieces(r, "a", 4);
    expect_contains(cap, "1.25");
    assert_null(strstr(cap, "cut-"));
    expect_solid(text("%s, %s", cap, text_at(r, "/b/0")), PI * 0.16 * 2.6 / 3);
}

TEST(pieces_can_be_cut_again) {
    const char *half = text_at(cut(whole(sphere_json(1)), wall(0, 30)), "/a/0");
    const char *quarter = text_at(cut(half, whole(plane_json(2, 0))), "/a/0");
    expect_areas(cut(quarter, wall(0, 120)), "a", AREAS(PI / 2, PI / 2));
    expect_areas(
        cut(whole("{'type': 'triangle', 'points': [[[-1, 0], [-1, 2]], [[1, 0]]]}"), wall(0, 90)),
        "a", AREAS(0.5, 1.5));
}

TEST(faults_are_placed_in_their_face) {
    const char *open = face(plane_json(2, 0),
                            "'loops': [{'type': 'polyline', 'points': [[0, 0], [1, 0], [1, 1]]}]");
    expect_invalid(post("trims/cut", "{'a': %s, 'b': %s}", wall(0, 0), open), "/b/loops/0");

    const char *left = face(plane_json(2, 0), text("'loops': [%s]", circle(0.3, 0.5, 0.2)));
    expect_areas(cut(left, face(plane_json(2, 0), text("'loops': [%s]", circle(0.7, 0.5, 0.2)))),
                 "a", AREAS(0.64 * PI));
    Response r = post("trims/cut", "{'a': %s, 'b': %s}", left, whole(plane_json(2, 0)));
    expect_invalid(r, "/b");
    expect_detail(r, "over an area");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(pieces_of_both_faces_close_into_solids),
        CASE(a_seam_divides_only_if_the_cut_runs_along_it),
        CASE(only_what_lies_on_both_faces_cuts),
        CASE(a_small_face_on_a_vast_surface_is_cut_at_its_own_scale),
        CASE(a_cut_may_touch_a_border),
        CASE(a_border_that_all_but_lies_on_the_other_face_cuts_it_and_lends_its_edge),
        CASE(pieces_can_be_cut_again),
        CASE(faults_are_placed_in_their_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
