// The closed forms for cylinders, cones, spheres and tori, against the methods for any surface.
#include "geometry/brep/bounds.h"
#include "geometry/brep/measure.h"
#include "geometry/brep/revolved.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/extrude_revolve.h"
#include "geometry/surface/recognize.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

#define KINDS ((size_t)4)

// A cylinder's, a cone's down to its apex, a sphere's from pole to pole, or part of a torus's.
static Curve meridian_of(Context *ctx, Random *random, size_t kind) {
    Curve curve;
    Vec3 ends[] = {{1, 0, 0}, {kind == 0, 0, random_between(random, 0.3, 3)}};
    Arc arc = {3, {0}, {1, 0, 0}, {0, 0, 1}, -90, 90};
    if (kind == 3) {
        arc.center.x = random_between(random, 1.2, 4);
        arc.start_degrees = random_between(random, 0, 360);
        arc.end_degrees = arc.start_degrees + random_between(random, 40, 360);
    }
    expect_ok(kind < 2 ? curve_polyline(ctx, &(PointList){3, 2, ends}, false, &curve)
                       : curve_arc(ctx, &arc, &curve));
    if (random_below(random, 2)) expect_ok(curve_reverse(ctx, &curve, &curve));
    return curve;
}

static Surface transposed(Context *ctx, const Surface *surface) {
    Surface result;
    expect_ok(surface_allocate(ctx, &surface->v, &surface->u, &result));
    for (size_t i = 0; i < surface->u.count; i++)
        for (size_t j = 0; j < surface->v.count; j++)
            result.controls[j * surface->u.count + i] = surface->controls[i * surface->v.count + j];
    return result;
}

// In any pose, with either parameter about the axis, and with a hole that may cross the rim.
static Face random_face(Context *ctx, Random *random, size_t kind) {
    Curve meridian = meridian_of(ctx, random, kind);
    Revolution revolution = {.axis = {0, 0, 1},
                             .degrees = lesser(random_between(random, 30, 500), 360)};
    Face face = {.holes = {1, NEW(ctx, Loop, 1)}, .reversed = random_below(random, 2)};
    expect_ok(surface_revolve(ctx, &meridian, &revolution, &face.surface));
    if (random_below(random, 2)) face.surface = transposed(ctx, &face.surface);
    Affine pose =
        affine_rotation(vec3_unit(random_point(random, 1)), random_between(random, 0, 360));
    pose.origin = random_point(random, 5);
    controls_transform(face.surface.controls, surface_control_count(&face.surface), &pose);
    expect_ok(surface_recognize(ctx, &face.surface));

    Trim *trim = NEW(ctx, Trim, 1);
    expect_ok(trim && face.holes.items);
    Arc hole = {2,
                {random_between(random, 0, 1), random_between(random, 0, 1), 0},
                {0.3, 0.1, 0},
                {0, 0.2, 0},
                0,
                360};
    trim->edge = NO_INDEX;
    expect_ok(curve_arc(ctx, &hole, &trim->curve));
    face.holes.items[0] = (Loop){1, trim};
    return face;
}

static SmoothFaceList smooth_faces_of(Context *ctx, Face face, bool is_analytic) {
    SmoothFaceList smooth_faces;
    const Revolved *revolved = NULL;
    if (!is_analytic) face.surface.analytic = NULL;
    expect_ok(smooth_faces_create(ctx, &(FaceList){1, &face}, &smooth_faces));
    expect_ok(revolved_create(ctx, smooth_faces.items, &revolved));
    assert_int_equal(revolved != NULL, is_analytic);
    return smooth_faces;
}

TEST(closed_forms_measure_and_bound_as_the_nets_do) {
    Random random = {1};
    for (size_t trial = 0; trial < 6 * KINDS; trial++) {
        Face face = random_face(ctx, &random, trial % KINDS);
        FaceMeasures measures[2];
        Box bounds[2];
        for (int i = 0; i < 2; i++) {
            SmoothFaceList smooth_faces = smooth_faces_of(ctx, face, i);
            expect_ok(smooth_faces_measure(ctx, &smooth_faces, &measures[i]));
            expect_ok(smooth_faces_bounds(ctx, &smooth_faces, &bounds[i]));
        }
        expect_near(measures[1].area, measures[0].area, 1e-8);
        expect_near(measures[1].volume, measures[0].volume, 1e-8);
        expect_point(measures[1].centroid, measures[0].centroid, 1e-6);
        for (int row = 0; row < 3; row++)
            expect_point(measures[1].inertia[row], measures[0].inertia[row], 1e-5);
        expect_point(bounds[1].min, bounds[0].min, 1e-8);
        expect_point(bounds[1].max, bounds[0].max, 1e-8);
        context_release(ctx);
    }
}

static void expect_vertices_on_surface(const Face *face, const Mesh *mesh) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        SurfaceJet jet = surface_jet(&face->surface, mesh->uvs[i], 1);
        Vec3 normal = surface_normal(&face->surface, mesh->uvs[i], &jet);
        expect_point(mesh->positions[i], jet.point, 1e-6);
        expect_point(mesh->normals[i], vec3_scale(normal, face->reversed ? -1 : 1), 1e-5);
    }
}

TEST(closed_form_bounds_hold_and_spare_triangles) {
    Random random = {2};
    double triangles[2] = {0};
    for (size_t trial = 0; trial < 6 * KINDS; trial++) {
        Face face = random_face(ctx, &random, trial % KINDS);
        MeshOptions options = {pow(10, random_between(&random, -2, -0.5)), 1e-7,
                               trial % 3 ? PI / 6 : 0};
        Tessellation result;
        for (int i = 0; i < 2; i++) {
            SmoothFaceList smooth_faces = smooth_faces_of(ctx, face, i);
            expect_ok(smooth_faces_tessellate(ctx, &smooth_faces, &options, &result));
            triangles[i] += (double)result.mesh.triangle_count;
        }
        const Mesh *mesh = &result.mesh;
        SurfaceTree tree;
        expect_ok(surface_tree_build(ctx, &face.surface, &tree));
        expect_at_most(result.error_bound, options.tolerance);
        expect_vertices_on_surface(&face, mesh);
        for (int sample = 0; sample < 60; sample++) {
            const uint32_t *at = mesh->indices + 3 * random_below(&random, mesh->triangle_count);
            Vec3 middle = vec3_lerp(mesh->positions[at[sample % 3]],
                                    mesh->positions[at[(sample + 1) % 3]], 0.5);
            Vec3 point = vec3_lerp(middle, mesh->positions[at[(sample + 2) % 3]], sample % 2 / 3.0);
            SurfaceFoot foot;
            expect_ok(surface_closest(ctx, &tree, point, 2 * options.tolerance, &foot));
            expect_at_most(foot.distance, result.error_bound + 1e-9);
        }
        context_release(ctx);
    }
    expect_at_most(triangles[1], 0.85 * triangles[0]);
}

TEST(a_tube_lists_its_rims_but_not_its_seam) {
    Random random = {3};
    Curve meridian = meridian_of(ctx, &random, 0);
    Face face = {0};
    expect_ok(surface_revolve(ctx, &meridian, &(Revolution){.axis = {0, 0, 1}, .degrees = 360},
                              &face.surface));
    expect_ok(surface_recognize(ctx, &face.surface));
    SmoothFaceList smooth_faces = smooth_faces_of(ctx, face, true);
    Tessellation result;
    expect_ok(smooth_faces_tessellate(ctx, &smooth_faces, &(MeshOptions){1, 1e-7, PI / 6, true},
                                      &result));
    assert_int_equal(result.mesh.triangle_count, 2 * 13);
    assert_int_equal(result.edges.count, 2);
    for (size_t i = 0; i < 2; i++) {
        EdgePolyline rim = result.edges.items[i];
        assert_int_equal(rim.count, 14);
        for (size_t k = 1; k < rim.count; k++)
            expect_near(vec3_distance(rim.points[k - 1], rim.points[k]), 2 * sin(PI / 13), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(closed_forms_measure_and_bound_as_the_nets_do),
        CASE(closed_form_bounds_hold_and_spare_triangles),
        CASE(a_tube_lists_its_rims_but_not_its_seam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
