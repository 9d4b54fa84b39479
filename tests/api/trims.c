// Single faces: loops, holes and their healing.
#include "tests/support/check.h"
#include "tests/support/meshes.h"

#define PLATE "{'type': 'bezier', 'points': [[[0, 0], [0, 10]], [[10, 0], [10, 10]]]}"
#define SPHERE                                                                                     \
    "{'type': 'revolve', 'curve': {'type': 'arc', 'center': [0, 0, 0], 'radius': 1, 'normal': "    \
    "[0, -1, 0], 'x_axis': [1, 0, 0], 'start_degrees': 90, 'end_degrees': -90}}"
#define TRIANGLE "{'type': 'triangle', 'points': [[[0, 0], [0, 10]], [[10, 0]]]}"

static const char *circle(double u, double v, double radius) {
    return text("{'type': 'arc', 'center': [%.17g, %.17g], 'radius': %.17g}", u, v, radius);
}

static const char *path(const char *d) {
    return text("{'type': 'svg', 'd': '%s'}", d);
}

// The integral and the mesh both give the area.
static void expect_area(const char *surface, const char *trims, double area, double accuracy) {
    const char *faces = text("'faces': [{'surface': %s, %s}]", surface, trims);
    expect_near(number_at(post_ok("trims/measure", "{%s}", faces), "/area"), area, accuracy);
    MeshFacts mesh = mesh_facts(post_ok("trims/tessellate", "{%s, 'tolerance': 1e-4}", faces));
    expect_near(mesh.area, area, 6e-3 + accuracy);
    assert_true(mesh.smallest > 0);
}

TEST(loops_are_even_odd_and_holes_only_remove) {
    const char *left = circle(0.4, 0.5, 0.2), *right = circle(0.6, 0.5, 0.2);
    double disc = 4 * PI, lens = 8 * PI / 3 - 2 * sqrt(3);
    expect_area(PLATE, text("'loops': [%s, %s]", left, right), 2 * disc - 2 * lens, 1e-8);
    expect_area(PLATE, text("'holes': [%s, %s]", left, right), 100 - 2 * disc + lens, 1e-8);
    expect_area(PLATE, text("'holes': [%s, %s]", left, left), 100 - disc, 1e-8);
    expect_area(PLATE, text("'holes': [%s, %s]", circle(0.4, 0.5, 0.1), left), 100 - disc, 1e-8);
    expect_area(PLATE, text("'loops': [%s, %s]", left, left), 0, 0);
    expect_area(PLATE, text("'holes': [%s]", circle(0.5, 0.5, 1)), 0, 0);
    expect_area(PLATE, text("'loops': [%s]", path("M0 0L1 1V0L0 1Z")), 50, 1e-9);
    expect_area(PLATE, text("'holes': [%s]", path("M.1.1H.9V.9H.1ZM.4.4H.6V.6H.4Z")), 40, 1e-9);
}

TEST(holes_may_touch_each_other_and_the_rim) {
    expect_area(PLATE, text("'holes': [%s]", circle(0.5, 0.5, 0.5)), 100 - 25 * PI, 1e-8);
    expect_area(PLATE, text("'holes': [%s, %s]", circle(0.3, 0.3, 0.25), circle(0.6, 0.7, 0.25)),
                100 - 12.5 * PI, 1e-8);
    expect_area(PLATE, text("'loops': [%s, %s]", circle(0.5, 0.5, 0.4), circle(0.53, 0.54, 0.35)),
                (16 - 12.25) * PI, 1e-8);
    expect_area(PLATE, text("'holes': [%s]", path("M0 .2H.5V.4H0ZM.5.3H.7V.9H.5Z")), 78, 1e-9);
    expect_area(PLATE, text("'holes': [%s]", circle(1, 1, 0.5)), 100 - 6.25 * PI, 1e-8);
}

TEST(imperfect_loops_are_healed) {
    expect_area(PLATE, text("'loops': [%s]", path("M-.005-.008H1.01V1.002H-.005Z")), 100, 1e-9);
    expect_area(PLATE, text("'loops': [%s]", path("M.1.1H.9V.9H.1V.108")), 64, 1e-9);
    expect_area(PLATE,
                text("'loops': [[%s, %s]]", path("M.095.1H.9V.905"), path("M.905.9H.1V.095")), 64,
                1e-9);
    expect_area(PLATE, text("'loops': [[%s, %s]]", path("M.1.1H.9V.9"), path("M.1.1V.9H.9")), 64,
                1e-9);
    expect_area(
        PLATE,
        "'loops': [{'type': 'arc', 'center': [0.5, 0.5], 'radius': 0.3, 'end_degrees': 361}]",
        9 * PI, 1e-6);
    expect_area(SPHERE, text("'loops': [%s]", path("M0 0H.5V1H0")), 2 * PI, 1e-8);

    Response open =
        post("trims/measure", "{'faces': [{'surface': %s}, {'surface': %s, 'holes': [%s]}]}", PLATE,
             PLATE, path("M.1.1H.9V.9H.1V.2"));
    expect_invalid(open, "/faces/1/holes/0");
    expect_detail(open, "10% of the domain");
}

TEST(slivers_and_tiny_holes_survive_a_coarse_tolerance) {
    const char *ring = text("%s, %s", circle(0.5, 0.5, 0.4), circle(0.5, 0.5001, 0.3998));
    Response thin =
        post_ok("trims/tessellate", "{'faces': [{'surface': %s, 'loops': [%s]}], 'tolerance': 0.5}",
                PLATE, ring);
    expect_near(mesh_facts(thin).area, PI * (16 - square(3.998)), 0.04);
    Response pricked =
        post_ok("trims/tessellate", "{'faces': [{'surface': %s, 'holes': [%s]}], 'tolerance': 0.5}",
                PLATE, circle(0.5, 0.5, 0.01));
    expect_near(100 - mesh_facts(pricked).area, 0.01 * PI, 0.012);
}

static const char *plate_and_gapped_square(double side) {
    return text("'faces': [{'surface': %s}, {'surface': {'type': 'bezier', 'points': [[[0, 0], [0, "
                "%g]], [[%g, 0], [%g, %g]]]}, 'loops': [%s]}]",
                PLATE, side, side, side, side, path("M.04 0H1V1H0V0"));
}

TEST(a_gap_in_a_tiny_face_is_judged_in_space) {
    const char *small = plate_and_gapped_square(0.2), *tiny = plate_and_gapped_square(1e-3);
    expect_invalid(post("trims/measure", "{%s}", small), "/faces/1/loops/0");
    expect_near(
        number_at(post_ok("trims/measure", "{%s, 'stitch_tolerance': 0.01}", small), "/areas/1"),
        0.04, 1e-12);
    expect_near(number_at(post_ok("trims/measure", "{%s}", tiny), "/areas/1"), 1e-6, 1e-15);
}

TEST(a_lens_thinner_than_the_tolerance_keeps_a_triangle) {
    const char *lenses[] = {"M1 0Q.5.1 0 0Z", "M0 1Q.5.9 1 1Z", "M0 0Q.001.5 0 1Z",
                            "M0 .5Q.5.6 1 .5Q.5.55 0 .5"};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        Response reply = post_ok("trims/tessellate",
                                 "{'faces': [{'surface': %s, 'loops': [%s]}], 'tolerance': 1}",
                                 PLATE, path(lenses[i]));
        assert_true(mesh_facts(reply).area > 0);
        assert_false(bool_at(reply, "/watertight"));
    }
    Response nothing = post_ok("trims/tessellate", "{'faces': [{'surface': %s, 'holes': [%s]}]}",
                               PLATE, circle(0.5, 0.5, 1));
    assert_false(bool_at(nothing, "/watertight"));
}

TEST(a_profile_may_cross_or_touch_its_axis) {
    const struct {
        const char *curve;
        double area, most_triangles;
    } CASES[] = {
        {"'polyline', 'points': [[1, 0, 0], [-1, 0, 2]]", 2 * sqrt(2) * PI, 150},
        {"'polyline', 'points': [[1, 1e-7, 0], [-1, 1e-7, 2]]", 2 * sqrt(2) * PI, 300},
        {"'polyline', 'points': [[1, 0, 0], [-2, 0, 4]]", 25 * PI / 3, 150},
        {"'arc', 'center': [1, 0, 0], 'radius': 1, 'normal': [0, 1, 0], 'x_axis': [0.6, 0, 0.8]",
         4 * PI * PI, 9000},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const char *body =
            text("{'surface': {'type': 'revolve', 'curve': {'type': %s}}}", CASES[i].curve);
        MeshFacts mesh = mesh_facts(post_ok("surfaces/tessellate", "%s", body));
        expect_at_most((double)mesh.triangles, CASES[i].most_triangles);
        expect_near(mesh.area / CASES[i].area, 1, 0.01);
        expect_near(number_at(post_ok("surfaces/measure", "%s", body), "/area"), CASES[i].area,
                    1e-8);
    }
}

TEST(loops_across_many_uneven_patches_measure_exactly) {
    const char *plate =
        "{'type': 'nurbs', 'degree_u': 1, 'degree_v': 1, 'knots_u': [0, 0.2, 0.5, 0.6, 1], "
        "'knots_v': [0, 0.5, 1], 'points': [[[0, 0], [0, 5], [0, 10]], [[2, 0], [2, 5], [2, 10]], "
        "[[5, 0], [5, 5], [5, 10]], [[6, 0], [6, 5], [6, 10]], [[10, 0], [10, 5], [10, 10]]]}";
    expect_area(plate, text("'holes': [%s]", circle(0.4, 0.5, 0.2)), 100 - 4 * PI, 1e-8);
    expect_area(plate, text("'loops': [%s]", path("M.2.1H.9V.3H.5V.5H.6V.9H.2Z")), 36, 1e-9);
}

TEST(triangles_take_trims_in_their_own_parameters) {
    expect_area(TRIANGLE, text("'holes': [%s]", circle(0.3, 0.3, 0.2)), 50 - 4 * PI, 1e-8);
    expect_area(TRIANGLE, text("'holes': [%s]", circle(0.5, 0.5, 0.2)), 50 - 2 * PI, 1e-8);
    expect_area(TRIANGLE, text("'loops': [%s]", path("M.5 0H1L.5.5Z")), 12.5, 1e-8);
}

TEST(measures_are_those_of_the_exact_surface) {
    Response ball = post_ok(
        "trims/measure", "{'faces': [{'surface': %.*s, 'transform': {'translate': [1e6, 2, 3]}}}]}",
        (int)sizeof SPHERE - 2, SPHERE);
    expect_near(number_at(ball, "/volume"), 4 * PI / 3, 4e-9);
    expect_point(point_at(ball, "/centroid"), xyz(1e6, 2, 3), 1e-9);
    expect_point(point_at(ball, "/bounds/min"), xyz(1e6 - 1, 1, 2), 4e-9);

    Response disc = post_ok("trims/measure", "{'faces': [{'surface': %s, 'loops': [%s]}]}", PLATE,
                            "{'type': 'arc', 'center': [0.5, 0.4], 'radius': 0.3, 'start_degrees': "
                            "17, 'end_degrees': 377}");
    expect_point(point_at(disc, "/bounds/min"), xyz(2, 1, 0), 1e-8);
    expect_point(point_at(disc, "/bounds/max"), xyz(8, 7, 0), 1e-8);
    assert_true(json_is_null(json_at(disc, "/volume")) && json_is_null(json_at(disc, "/centroid")));
}

TEST(points_are_classified_by_their_distance_in_space) {
    const char *face =
        text("'face': {'surface': %s, 'holes': [%s]}", PLATE, circle(0.5, 0.5, 0.25));
    const char *uv = "'uv': [[0.1, 0.5], [0.5, 0.5], [0.65, 0.7], [0.751, 0.5], [1, 1]]";
    assert_string_equal(text_at(post_ok("trims/classify", "{%s, %s}", face, uv), "/classes"),
                        quoted("['inside','outside','boundary','inside','boundary']"));
    Response loose = post_ok("trims/classify", "{%s, %s, 'tolerance': 0.011}", face, uv);
    assert_string_equal(string_at(loose, "/classes/3"), "boundary");
    expect_invalid(post("trims/classify", "{'face': {'surface': %s, 'loops': [%s]}, %s}", PLATE,
                        path("M0 0H1V1"), uv),
                   "/face/loops/0");
}

TEST(islands_in_holes_are_classified_as_inside) {
    Response reply =
        post_ok("trims/classify",
                "{'face': {'surface': %s, 'loops': [%s, %s, %s], 'holes': [%s]}, 'uv': [[0.5, "
                "0.5], [0.35, 0.5], [0.2, 0.5], [0.85, 0.5], [0.15, 0.15]]}",
                PLATE, circle(0.5, 0.5, 0.1), circle(0.5, 0.5, 0.2), circle(0.5, 0.5, 0.4),
                circle(0.9, 0.5, 0.1));
    assert_string_equal(text_at(reply, "/classes"),
                        quoted("['inside','outside','inside','outside','outside']"));
}

TEST(a_sphere_is_closed_within_tolerance_and_lean) {
    Response reply = post_ok("surfaces/tessellate", "{'surface': %s, 'tolerance': 1e-3}", SPHERE);
    MeshFacts mesh = mesh_facts(reply);
    double bound = number_at(reply, "/error_bound");
    expect_at_most(bound, 1e-3);
    expect_at_most((double)mesh.triangles, 2.5 * 4 * PI / (1.5 * sqrt(3) * 1e-3));
    expect_near(mesh.volume, 4 * PI / 3, 4 * PI * bound);
    for (size_t i = 0; i < 3 * mesh.triangles; i++) {
        Vec3 corner = mesh_corner(reply, "positions", i / 3, i);
        Vec3 middle = vec3_lerp(corner, mesh_corner(reply, "positions", i / 3, i + 1), 0.5);
        expect_at_most(1 - vec3_length(middle), bound);
        expect_point(mesh_corner(reply, "normals", i / 3, i), corner, 1e-6);
    }
    Response coarse = post_ok("surfaces/tessellate", "{'surface': %s, 'tolerance': 100}", SPHERE);
    assert_true(mesh_facts(coarse).volume > 1);
}

TEST(angles_and_grids_are_kept) {
    Response reply = post_ok("surfaces/tessellate",
                             "{'surface': %s, 'tolerance': 1, 'max_angle_degrees': 10}", SPHERE);
    for (size_t i = 0; i < length_at(reply, "/mesh/indices"); i++)
        expect_at_most(vec3_angle(mesh_corner(reply, "normals", i / 3, i),
                                  mesh_corner(reply, "normals", i / 3, i + 1)),
                       PI / 18);

    Response grid =
        post_ok("surfaces/tessellate", "{'surface': %s, 'grid': [3, 5], 'weld': true}", SPHERE);
    assert_int_equal(length_at(grid, "/mesh/positions"), 3 * 6);
    expect_near(mesh_facts(grid).volume, 4.0 / 3, 1e-12);
    assert_true(number_at(grid, "/error_bound") >= 1 - 1 / sqrt(3));
}

TEST(a_pole_that_noise_turns_over_costs_few_triangles) {
    for (int power = -7; power <= -4; power++) {
        Response reply =
            post_ok("trims/tessellate",
                    "{'faces': [{'surface': {'type': 'revolve', 'degrees': 45, 'curve': {'type': "
                    "'bezier', 'points': [[-1e%d, 0, 0], [1, 0, 0.2], [1, 0, 1]]}}}], 'tolerance': "
                    "0.01, 'max_angle_degrees': 30}",
                    power);
        expect_at_most((double)length_at(reply, "/mesh/indices") / 3, 1000);
    }
}

TEST(straight_directions_and_creases_need_no_inner_vertices) {
    Response tube = post_ok(
        "surfaces/tessellate",
        "{'surface': {'type': 'extrude', 'curve': %s, 'direction': [0, 0, 50]}, 'tolerance': 1e-3}",
        circle(0, 0, 1));
    for (size_t i = 0; i < length_at(tube, "/mesh/indices"); i++)
        expect_near(fabs(mesh_corner(tube, "positions", i / 3, i).z - 25), 25, 1e-12);
    Response duct = post_ok("surfaces/tessellate",
                            "{'surface': {'type': 'extrude', 'curve': %s, 'direction': [0, 0, 5]}}",
                            path("M0 0H2V1H0Z"));
    assert_int_equal(mesh_facts(duct).triangles, 8);
    for (size_t i = 0; i < 24; i++)
        expect_near(vec3_magnitude(mesh_corner(duct, "normals", i / 3, i)), 1, 1e-15);
}

TEST(a_thin_fillet_has_no_flipped_triangles) {
    const char *fillet =
        "{'type': 'revolve', 'curve': {'type': 'arc', 'center': [5, 0, 0], 'radius': 0.3, "
        "'normal': [0, -1, 0], 'x_axis': [1, 0, 0], 'end_degrees': 90}}";
    for (int degrees = 5; degrees <= 25; degrees += 5) {
        Response reply =
            post_ok("surfaces/tessellate",
                    "{'surface': %s, 'tolerance': 0.3, 'max_angle_degrees': %d}", fillet, degrees);
        expect_near(mesh_facts(reply).area, PI * PI * 0.3 * (5 + 0.6 / PI), 0.3);
    }
}

TEST(normalized_uvs_span_each_domain) {
    const char *face =
        "{'surface': {'type': 'nurbs', 'points': [[[0, 0], [0, 1]], [[1, 0], [1, 1]]], "
        "'knots_u': [%d, 10], 'knots_v': [5, 7]}}";
    Response reply = post_ok("trims/tessellate", "{'faces': [%s, %s], 'normalized': true}",
                             text(face, 2), text(face, -4));
    for (size_t i = 0; i < 8; i++) {
        expect_near(number_at(reply, "/mesh/uvs/%zu", 2 * i),
                    number_at(reply, "/mesh/positions/%zu", 3 * i), 0);
        expect_near(number_at(reply, "/mesh/uvs/%zu", 2 * i + 1),
                    number_at(reply, "/mesh/positions/%zu", 3 * i + 1), 0);
    }
}

TEST(hopeless_tolerances_are_refused) {
    expect_problem(post("surfaces/tessellate", "{'surface': %s, 'tolerance': 1e-11}", SPHERE), 422,
                   "limit_exceeded", "/surface");
    expect_problem(post("trims/tessellate",
                        "{'faces': [{'surface': %s, 'holes': [%s]}], 'tolerance': 1e-15}", PLATE,
                        circle(0.5, 0.5, 0.3)),
                   422, "limit_exceeded", "/faces");
    expect_problem(post("surfaces/tessellate", "{'surface': %s, 'tolerance': 1e-20}", PLATE), 422,
                   "not_converged", "/surface");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(loops_are_even_odd_and_holes_only_remove),
        CASE(holes_may_touch_each_other_and_the_rim),
        CASE(imperfect_loops_are_healed),
        CASE(slivers_and_tiny_holes_survive_a_coarse_tolerance),
        CASE(a_gap_in_a_tiny_face_is_judged_in_space),
        CASE(a_lens_thinner_than_the_tolerance_keeps_a_triangle),
        CASE(a_profile_may_cross_or_touch_its_axis),
        CASE(loops_across_many_uneven_patches_measure_exactly),
        CASE(islands_in_holes_are_classified_as_inside),
        CASE(triangles_take_trims_in_their_own_parameters),
        CASE(measures_are_those_of_the_exact_surface),
        CASE(points_are_classified_by_their_distance_in_space),
        CASE(a_sphere_is_closed_within_tolerance_and_lean),
        CASE(angles_and_grids_are_kept),
        CASE(a_pole_that_noise_turns_over_costs_few_triangles),
        CASE(straight_directions_and_creases_need_no_inner_vertices),
        CASE(a_thin_fillet_has_no_flipped_triangles),
        CASE(normalized_uvs_span_each_domain),
        CASE(hopeless_tolerances_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
