// Each kind of STEP curve, surface and loop, in a solid whose measures are known in closed form.
#include <string.h>

#include "tests/support/client.h"
#include "tests/support/step.h"

#define UP xyz(0, 0, 1)
#define DOWN xyz(0, 0, -1)
#define ORIGIN xyz(0, 0, 0)

static Response send_item(StepText *step, const char *route, int item) {
    StepText whole = *step;
    product(&whole, "part", representation(&whole, 0, NUMBERS(item)));
    Response reply =
        http((HttpRequest){.path = text("/v1/files/%s", route), .body = step_file(&whole)});
    expect(reply.status == 200, "%s", reply.body);
    return reply;
}

static void expect_solid(StepText *step, int item, double volume) {
    expect_near(number_at(send_item(step, "measure", item), "/volume"), volume, 2e-6 * volume);
    Response mesh = send_item(step, "mesh?tolerance=0.02", item);
    expect(bool_at(mesh, "/watertight"), "the mesh is open");
    expect_at_most(number_at(mesh, "/error_bound"), 0.02);
}

static void expect_area(StepText *step, int item, double area) {
    Response reply = send_item(step, "measure", item);
    expect_near(number_at(reply, "/area"), area, 2e-6 * area);
    assert_true(area == 0 || !bool_at(reply, "/parts/0/closed"));
}

static int round_surface(StepText *step, const char *type, const char *sizes) {
    return entity(step, "%s('',#%d,%s)", type, placement(step, ORIGIN, UP), sizes);
}

// A side between two edges that go counter-clockwise round z, capped at 0 and at 5.
static int capped(StepText *step, int surface, int low, int high) {
    int side =
        face(step, surface, true, NUMBERS(bound(step, NUMBERS(low)), bound(step, NUMBERS(-high))));
    return solid(step, NUMBERS(side, flat_face(step, ORIGIN, DOWN, NUMBERS(-low)),
                               flat_face(step, xyz(0, 0, 5), UP, NUMBERS(high))));
}

TEST(a_cylinder_needs_no_seam_and_its_vertices_need_not_align) {
    StepText step = {0};
    int low = ring(&step, 2, 0, 0.3), high = ring(&step, 2, 5, 2);
    expect_solid(&step, capped(&step, round_surface(&step, "CYLINDRICAL_SURFACE", "2."), low, high),
                 20 * PI);
}

TEST(a_seam_that_is_given_is_used_twice) {
    StepText step = {0};
    int low = ring(&step, 2, 0, 1), high = ring(&step, 2, 5, 1);
    int curve = entity(&step, "SEAM_CURVE('',#%d,(),.CURVE_3D.)", entity(&step, "LINE('',$,$)"));
    int seam = edge(&step, low - 5, high - 5, curve);
    int side = face(&step, round_surface(&step, "CYLINDRICAL_SURFACE", "2."), true,
                    NUMBERS(bound(&step, NUMBERS(low, seam, -high, -seam))));
    expect_solid(&step,
                 solid(&step, NUMBERS(side, flat_face(&step, ORIGIN, DOWN, NUMBERS(-low)),
                                      flat_face(&step, xyz(0, 0, 5), UP, NUMBERS(high)))),
                 20 * PI);
}

TEST(an_ellipse_bounds_a_cylinder_that_is_cut_aslant) {
    StepText step = {0};
    int low = ring(&step, 2, 0, 1), start = vertex(&step, xyz(0, 2, 5));
    int high = edge(
        &step, start, start,
        entity(&step, "ELLIPSE('',#%d,2.5,2.)", placement(&step, xyz(0, 0, 5), xyz(0.6, 0, 0.8))));
    int side = face(&step, round_surface(&step, "CYLINDRICAL_SURFACE", "2."), true,
                    NUMBERS(bound(&step, NUMBERS(low)), bound(&step, NUMBERS(-high))));
    expect_solid(
        &step,
        solid(&step, NUMBERS(side, flat_face(&step, ORIGIN, DOWN, NUMBERS(-low)),
                             flat_face(&step, xyz(0, 0, 5), xyz(0.6, 0, 0.8), NUMBERS(high)))),
        20 * PI);
}

TEST(a_face_with_the_wrong_sense_is_turned_to_agree) {
    StepText step = {0};
    int low = ring(&step, 2, 0, 0), high = ring(&step, 2, 5, 0);
    int side = face(&step, round_surface(&step, "CYLINDRICAL_SURFACE", "2."), false,
                    NUMBERS(bound(&step, NUMBERS(low)), bound(&step, NUMBERS(-high))));
    expect_solid(&step,
                 solid(&step, NUMBERS(side, flat_face(&step, ORIGIN, DOWN, NUMBERS(-low)),
                                      flat_face(&step, xyz(0, 0, 5), UP, NUMBERS(high)))),
                 20 * PI);
}

TEST(edges_may_be_listed_in_any_order_and_two_loops_as_one) {
    StepText step = {0};
    int low = ring(&step, 2, 0, 0), high = ring(&step, 2, 5, 1), sides[4], corners[4];
    expect_area(&step,
                face(&step, round_surface(&step, "CYLINDRICAL_SURFACE", "2."), true,
                     NUMBERS(bound(&step, NUMBERS(low, -high)))),
                20 * PI);
    for (int i = 0; i < 4; i++)
        corners[i] = vertex(&step, xyz(i == 1 || i == 2, i > 1, 0));
    for (int i = 0; i < 4; i++)
        sides[i] = straight_edge(&step, corners[i], corners[(i + 1) % 4]);
    expect_area(&step,
                flat_face(&step, ORIGIN, UP, NUMBERS(sides[0], sides[2], sides[1], sides[3])), 1);
    expect_area(&step, flat_face(&step, ORIGIN, UP, NUMBERS(sides[0], -sides[0])), 0);
}

TEST(a_cone_in_radians_is_read_though_the_file_says_degrees) {
    StepText step = {0};
    int low = ring(&step, 1, 0, 0), high = ring(&step, 6, 5, 0);
    expect_solid(
        &step,
        capped(&step, round_surface(&step, "CONICAL_SURFACE", "1.,0.785398163397448"), low, high),
        5 * PI * 43 / 3);
}

static int whole_face(StepText *step, int surface) {
    int loop = entity(step, "VERTEX_LOOP('',#%d)", vertex(step, ORIGIN));
    return face(step, surface, true, NUMBERS(entity(step, "FACE_BOUND('',#%d,.T.)", loop)));
}

TEST(a_vertex_loop_stands_for_a_whole_sphere_or_torus_and_voids_are_taken_out) {
    StepText step = {0};
    expect_solid(
        &step,
        solid(&step, NUMBERS(whole_face(&step, round_surface(&step, "TOROIDAL_SURFACE", "3.,1.")))),
        6 * PI * PI);
    int outer =
        shell(&step, NUMBERS(whole_face(&step, round_surface(&step, "SPHERICAL_SURFACE", "2."))));
    int inner =
        shell(&step, NUMBERS(whole_face(&step, round_surface(&step, "SPHERICAL_SURFACE", "1."))));
    int cavity = entity(&step, "ORIENTED_CLOSED_SHELL('',*,#%d,.F.)", inner);
    expect_solid(&step, entity(&step, "BREP_WITH_VOIDS('',#%d,(#%d))", outer, cavity), 28 * PI / 3);
}

// The part of a ball of radius 5 below a height along z, on a sphere with any axis.
static void expect_ball_below(double height, Vec3 axis) {
    StepText step = {0};
    int rim = ring(&step, sqrt(25 - height * height), height, 0.7);
    int sphere = entity(&step, "SPHERICAL_SURFACE('',#%d,5.)", placement(&step, ORIGIN, axis));
    int side = face(&step, sphere, true, NUMBERS(bound(&step, NUMBERS(-rim))));
    expect_solid(&step,
                 solid(&step, NUMBERS(side, flat_face(&step, xyz(0, 0, height), UP, NUMBERS(rim)))),
                 PI * square(5 + height) * (10 - height) / 3);
}

TEST(a_loop_may_pass_round_through_or_beside_the_poles) {
    const Vec3 axes[] = {UP,          DOWN, xyz(1, 0, 0), xyz(0.6, 0, 0.8), xyz(0.8, 0.001, 0.6),
                         xyz(1, 2, 3)};
    for (size_t i = 0; i < COUNT_OF(axes); i++)
        for (int height = -3; height <= 3; height += 3)
            expect_ball_below(height, axes[i]);
}

TEST(the_loops_of_a_torus_say_which_band_is_meant) {
    for (int sign = -1; sign <= 1; sign += 2) {
        StepText step = {0};
        int low = ring(&step, 3, -1, 0), high = ring(&step, 3, 1, 2),
            torus = round_surface(&step, "TOROIDAL_SURFACE", "3.,1.");
        int band =
            face(&step, torus, true,
                 NUMBERS(bound(&step, NUMBERS(sign * low)), bound(&step, NUMBERS(-sign * high))));
        expect_area(&step, band, 2 * PI * (3 * PI + 2 * sign));
    }
}

TEST(a_degenerate_torus_is_an_apple_or_a_lemon) {
    StepText step = {0};
    double angle = PI / 3; // of the lemon's tips, on a circle of radius 2 that is 1 off the axis
    int lemon = whole_face(&step, round_surface(&step, "DEGENERATE_TOROIDAL_SURFACE", "1.,2.,.F."));
    int apple = whole_face(&step, round_surface(&step, "DEGENERATE_TOROIDAL_SURFACE", "1.,2.,.T."));
    expect_near(number_at(send_item(&step, "measure", lemon), "/area"),
                8 * PI * (2 * sin(angle) - angle), 1e-6);
    expect_near(number_at(send_item(&step, "measure", apple), "/area"),
                8 * PI * (2 * sin(angle) + PI - angle), 1e-6);
}

static int ellipse_edge(StepText *step, double z, double angle) {
    int start = vertex(step, xyz(3 * cos(angle), 2 * sin(angle), z));
    return edge(step, start, start,
                entity(step, "ELLIPSE('',#%d,3.,2.)", placement(step, xyz(0, 0, z), UP)));
}

TEST(edges_cross_the_seam_of_an_extruded_ellipse) {
    StepText step = {0};
    int low = ellipse_edge(&step, 0, 1), high = ellipse_edge(&step, 5, 4);
    int surface = entity(&step, "SURFACE_OF_LINEAR_EXTRUSION('',#%d,#%d)", low - 1,
                         entity(&step, "VECTOR('',#%d,1.)", direction(&step, UP)));
    expect_solid(&step, capped(&step, surface, low, high), 30 * PI);
}

static int turned(StepText *step, int curve) {
    return entity(step, "SURFACE_OF_REVOLUTION('',#%d,#%d)", curve,
                  entity(step, "AXIS1_PLACEMENT('',#%d,$)", point(step, ORIGIN)));
}

static int line(StepText *step, Vec3 origin, Vec3 along) {
    int vector = entity(step, "VECTOR('',#%d,1.)", direction(step, along));
    return entity(step, "LINE('',#%d,#%d)", point(step, origin), vector);
}

TEST(a_turned_line_is_a_cone_or_a_hyperboloid) {
    StepText step = {0};
    int low = ring(&step, 1, 0, 1);
    expect_solid(&step,
                 capped(&step, turned(&step, line(&step, xyz(1, 0, 0), xyz(1, 0, 1))), low,
                        ring(&step, 6, 5, 2)),
                 5 * PI * 43 / 3);
    expect_solid(&step,
                 capped(&step, turned(&step, line(&step, xyz(1, 0, 0), xyz(0, 1, 1))), low,
                        ring(&step, sqrt(26), 5, 2)),
                 PI * (5 + 125.0 / 3));
}

TEST(a_turned_spline_reaches_its_pole) {
    StepText step = {0};
    int first = point(&step, xyz(2, 0, 0)), second = point(&step, xyz(1, 0, 4)),
        third = point(&step, xyz(0, 0, 4));
    int dome = turned(&step, entity(&step, "BEZIER_CURVE('',2,(#%d,#%d,#%d),.UNSPECIFIED.,.F.,.F.)",
                                    first, second, third));
    int rim = ring(&step, 2, 0, 1),
        side = face(&step, dome, true, NUMBERS(bound(&step, NUMBERS(rim))));
    expect_solid(&step, solid(&step, NUMBERS(side, flat_face(&step, ORIGIN, DOWN, NUMBERS(-rim)))),
                 8 * PI);
}

TEST(offsets_of_analytic_and_of_spline_surfaces) {
    StepText step = {0};
    int low = ring(&step, 3, 0, 1), high = ring(&step, 3, 5, 1);
    int offset = entity(&step, "OFFSET_SURFACE('',#%d,1.,.F.)",
                        round_surface(&step, "CYLINDRICAL_SURFACE", "2."));
    expect_solid(&step, capped(&step, offset, low, high), 45 * PI);
    int first = step.count + 1;
    for (int i = 0; i < 6; i++)
        point(&step, xyz(i < 4 ? 2 : 0, i < 2 ? 0 : 2, 5 * (i % 2)));
    int quarter =
        entity(&step,
               "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,((#%d,#%d),(#%d,#%d),(#%d,#%d)),."
               "UNSPECIFIED.,.F.,.F.,.F.)QUASI_UNIFORM_SURFACE()"
               "RATIONAL_B_SPLINE_SURFACE(((1.,1.),(%.17G,%.17G),(1.,1.))))",
               first, first + 1, first + 2, first + 3, first + 4, first + 5, sqrt(0.5), sqrt(0.5));
    expect_area(&step, whole_face(&step, entity(&step, "OFFSET_SURFACE('',#%d,1.,.F.)", quarter)),
                7.5 * PI);
}

// The area between a curve in the plane z = 0 and its chord.
static void expect_segment(StepText *step, int curve, Vec3 from, Vec3 to, double area) {
    int start = vertex(step, from), end = vertex(step, to);
    expect_area(step,
                flat_face(step, ORIGIN, UP,
                          NUMBERS(edge(step, start, end, curve), straight_edge(step, end, start))),
                area);
}

TEST(parabolas_and_hyperbolas_are_exact) {
    StepText step = {0};
    int frame = placement(&step, ORIGIN, UP);
    expect_segment(&step, entity(&step, "PARABOLA('',#%d,1.)", frame), xyz(1, -2, 0), xyz(1, 2, 0),
                   8.0 / 3);
    expect_segment(&step, entity(&step, "HYPERBOLA('',#%d,1.,1.)", frame),
                   xyz(cosh(1), -sinh(1), 0), xyz(cosh(1), sinh(1), 0), cosh(1) * sinh(1) - 1);
}

TEST(composites_of_polylines_and_trimmed_curves) {
    StepText step = {0};
    int circle = entity(&step, "CIRCLE('',#%d,1.)", placement(&step, ORIGIN, UP));
    int arc = entity(
        &step, "TRIMMED_CURVE('',#%d,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(90.)),.T.,.PARAMETER.)",
        circle);
    int first = point(&step, xyz(-1, 0, 0)), second = point(&step, xyz(-1, 1, 0)),
        third = point(&step, xyz(0, 1, 0));
    int rest = entity(&step, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#%d)",
                      entity(&step, "POLYLINE('',(#%d,#%d,#%d))", first, second, third));
    int whole = entity(&step, "COMPOSITE_CURVE('',(#%d,#%d),.F.)",
                       entity(&step, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#%d)", arc), rest);
    expect_segment(&step, whole, xyz(1, 0, 0), xyz(-1, 0, 0), 1 + PI / 4);
}

TEST(an_edge_runs_on_past_the_end_of_a_closed_unclamped_spline) {
    StepText step = {0};
    int a = point(&step, xyz(1, -1, 0)), b = point(&step, xyz(1, 1, 0)),
        c = point(&step, xyz(-1, 1, 0)), d = point(&step, xyz(-1, -1, 0));
    int curve = entity(&step,
                       "B_SPLINE_CURVE_WITH_KNOTS('',2,(#%d,#%d,#%d,#%d,#%d,#%d),.UNSPECIFIED.,.T.,"
                       ".F.,(1,1,1,1,1,1,1,1,1),(0.,1.,2.,3.,4.,5.,6.,7.,8.),.UNSPECIFIED.)",
                       a, b, c, d, a, b);
    expect_segment(&step, curve, xyz(0, -1, 0), xyz(0, 1, 0), 5.0 / 3);
}

TEST(bounded_surfaces_in_a_geometric_set_are_faces) {
    StepText step = {0};
    int strip = entity(&step, "RECTANGULAR_TRIMMED_SURFACE('',#%d,0.,90.,0.,5.,.T.,.T.)",
                       round_surface(&step, "CYLINDRICAL_SURFACE", "2."));
    expect_area(&step, entity(&step, "GEOMETRIC_SET('',(#%d))", strip), 5 * PI);
    int plane = entity(&step, "PLANE('',#%d)", placement(&step, ORIGIN, UP));
    int circle = entity(&step, "CIRCLE('',#%d,2.)",
                        entity(&step, "AXIS2_PLACEMENT_2D('',#%d,$)",
                               entity(&step, "CARTESIAN_POINT('',(1.,1.))")));
    int pcurve = entity(&step, "PCURVE('',#%d,#%d)", plane,
                        entity(&step, "DEFINITIONAL_REPRESENTATION('',(#%d),$)", circle));
    int boundary = entity(&step, "OUTER_BOUNDARY_CURVE('',(#%d),.F.)",
                          entity(&step, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#%d)", pcurve));
    expect_area(&step,
                entity(&step, "GEOMETRIC_SET('',(#%d))",
                       entity(&step, "CURVE_BOUNDED_SURFACE('',#%d,(#%d),.F.)", plane, boundary)),
                4 * PI);
}

TEST(faceted_and_tessellated_solids) {
    StepText step = {0};
    expect_solid(&step, block(&step, xyz(1, 2, 3)), 6);
    int points =
        entity(&step, "COORDINATES_LIST('',4,((0.,0.,0.),(6.,0.,0.),(0.,1.,0.),(0.,0.,1.)))");
    int base = entity(&step, "TRIANGULATED_FACE('',#%d,3,(),$,(1,3,2),((1,2,3)))", points);
    int rest =
        entity(&step, "COMPLEX_TRIANGULATED_FACE('',#%d,4,(),$,(),((1,2,4,3)),((1,4,3)))", points);
    expect_solid(&step, entity(&step, "TESSELLATED_SOLID('',(#%d,#%d),$)", base, rest), 1);
}

TEST(a_void_is_taken_out_whichever_way_its_shell_is_stated) {
    StepText step = {0};
    int outer =
        shell(&step, NUMBERS(whole_face(&step, round_surface(&step, "SPHERICAL_SURFACE", "2."))));
    int inner =
        shell(&step, NUMBERS(whole_face(&step, round_surface(&step, "SPHERICAL_SURFACE", "1."))));
    int turned = entity(&step, "ORIENTED_CLOSED_SHELL('',*,#%d,.F.)", outer);
    expect_solid(&step, entity(&step, "BREP_WITH_VOIDS('',#%d,(#%d))", outer, inner), 28 * PI / 3);
    expect_solid(&step, entity(&step, "BREP_WITH_VOIDS('',#%d,(#%d))", turned, inner), 28 * PI / 3);
}

// Twice the size, and moved up.
static int replica(StepText *step, const char *kind, int parent, double z) {
    return entity(step, "%s_REPLICA('',#%d,#%d)", kind, parent,
                  entity(step, "CARTESIAN_TRANSFORMATION_OPERATOR_3D('',$,$,#%d,2.,$)",
                         point(step, xyz(0, 0, z))));
}

TEST(replicas_of_curves_surfaces_and_solids) {
    StepText step = {0};
    int circle = entity(&step, "CIRCLE('',#%d,1.)", placement(&step, ORIGIN, UP));
    int top = vertex(&step, xyz(2, 0, 5)), low = ring(&step, 2, 0, 0);
    int high = edge(&step, top, top, replica(&step, "CURVE", circle, 5));
    int side = replica(&step, "SURFACE", round_surface(&step, "CYLINDRICAL_SURFACE", "1."), 3);
    int body = capped(&step, side, low, high);
    expect_solid(&step, body, 20 * PI);
    expect_solid(&step, replica(&step, "SOLID", body, 1), 160 * PI);
}

TEST(an_offset_curve_lies_to_the_left_as_seen_from_its_reference) {
    StepText step = {0};
    int circle = entity(&step, "CIRCLE('',#%d,3.)", placement(&step, ORIGIN, UP));
    int offset = entity(&step, "OFFSET_CURVE_3D('',#%d,1.,.F.,#%d)", circle, direction(&step, UP));
    expect_segment(&step, offset, xyz(2, 0, 0), xyz(-2, 0, 0), 2 * PI);
}

TEST(each_patch_of_a_composite_surface_is_a_face) {
    StepText step = {0};
    int cylinder = round_surface(&step, "CYLINDRICAL_SURFACE", "2."), patches[2];
    for (int i = 0; i < 2; i++)
        patches[i] =
            entity(&step, "SURFACE_PATCH(#%d,.CONTINUOUS.,.CONTINUOUS.,.T.,.T.)",
                   entity(&step, "RECTANGULAR_TRIMMED_SURFACE('',#%d,0.,90.,%d.,%d.,.T.,.T.)",
                          cylinder, i, i + 1));
    int composite =
        entity(&step, "RECTANGULAR_COMPOSITE_SURFACE('',((#%d,#%d)))", patches[0], patches[1]);
    expect_area(&step, entity(&step, "GEOMETRIC_SET('',(#%d))", composite), 2 * PI);
}

TEST(a_knot_may_repeat_more_often_than_the_order) {
    StepText step = {0};
    int a = point(&step, xyz(1, 0, 0)), b = point(&step, xyz(0, 2, 0)),
        c = point(&step, xyz(-1, 0, 0));
    int curve = entity(&step,
                       "B_SPLINE_CURVE_WITH_KNOTS('',2,(#%d,#%d,#%d,#%d),.UNSPECIFIED.,.F.,.F.,(3,"
                       "1,3),(0.,1.,1.),.UNSPECIFIED.)",
                       a, b, c, c);
    expect_segment(&step, curve, xyz(1, 0, 0), xyz(-1, 0, 0), 4.0 / 3);
}

TEST(a_closed_edge_is_all_of_a_curve_whose_ends_have_parted) {
    StepText step = {0};
    int start = point(&step, xyz(0, 0, 0)), b = point(&step, xyz(1, 0, 0)),
        c = point(&step, xyz(1, 1, 0)), end = point(&step, xyz(1.5e-6, 1.5e-6, 0));
    int at = vertex(&step, xyz(0, 0, 0));
    int rim =
        edge(&step, at, at, entity(&step, "POLYLINE('',(#%d,#%d,#%d,#%d))", start, b, c, end));
    expect_area(&step, flat_face(&step, ORIGIN, UP, NUMBERS(rim)), 0.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_closed_edge_is_all_of_a_curve_whose_ends_have_parted),
        CASE(a_knot_may_repeat_more_often_than_the_order),
        CASE(a_void_is_taken_out_whichever_way_its_shell_is_stated),
        CASE(replicas_of_curves_surfaces_and_solids),
        CASE(an_offset_curve_lies_to_the_left_as_seen_from_its_reference),
        CASE(each_patch_of_a_composite_surface_is_a_face),
        CASE(a_cylinder_needs_no_seam_and_its_vertices_need_not_align),
        CASE(a_seam_that_is_given_is_used_twice),
        CASE(an_ellipse_bounds_a_cylinder_that_is_cut_aslant),
        CASE(a_face_with_the_wrong_sense_is_turned_to_agree),
        CASE(edges_may_be_listed_in_any_order_and_two_loops_as_one),
        CASE(a_cone_in_radians_is_read_though_the_file_says_degrees),
        CASE(a_vertex_loop_stands_for_a_whole_sphere_or_torus_and_voids_are_taken_out),
        CASE(a_loop_may_pass_round_through_or_beside_the_poles),
        CASE(the_loops_of_a_torus_say_which_band_is_meant),
        CASE(a_degenerate_torus_is_an_apple_or_a_lemon),
        CASE(edges_cross_the_seam_of_an_extruded_ellipse),
        CASE(a_turned_line_is_a_cone_or_a_hyperboloid),
        CASE(a_turned_spline_reaches_its_pole),
        CASE(offsets_of_analytic_and_of_spline_surfaces),
        CASE(parabolas_and_hyperbolas_are_exact),
        CASE(composites_of_polylines_and_trimmed_curves),
        CASE(an_edge_runs_on_past_the_end_of_a_closed_unclamped_spline),
        CASE(bounded_surfaces_in_a_geometric_set_are_faces),
        CASE(faceted_and_tessellated_solids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
