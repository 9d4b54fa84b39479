// Generated faces, checked by sampling and by an independent search for the closest point.
#include "geometry/brep/tessellate/tessellate.h"

#include "geometry/brep/bounds.h"
#include "geometry/brep/heal.h"
#include "geometry/brep/measure.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
#include "geometry/surface/closest.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static bool faces_tessellate(Context *ctx, const FaceList *faces, const MeshOptions *options,
                             Tessellation *result) {
    SmoothFaceList smooth_faces;
    return smooth_faces_create(ctx, faces, &smooth_faces) &&
           smooth_faces_tessellate(ctx, &smooth_faces, options, result);
}

static Vec3 domain_point(const Surface *surface, double u, double v) {
    return (Vec3){interval_at(basis_domain(&surface->u), u),
                  interval_at(basis_domain(&surface->v), v), 0};
}

// Ellipses and triangles, which may cross each other and the rim.
static Loop random_hole(Context *ctx, Random *random, const Surface *surface) {
    Trim *trim = NEW(ctx, Trim, 1);
    expect_ok(trim);
    trim->edge = NO_INDEX;
    Vec3 center = vec3_add(random_point(random, 0.5), xyz(0.5, 0.5, 0)), corners[3];
    for (size_t i = 0; i < 3; i++) {
        Vec3 corner = vec3_add(center, random_point(random, 0.2));
        corners[i] = domain_point(surface, corner.x, corner.y);
    }
    Arc arc = {2, corners[0], vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]),
               0, 360};
    expect_ok(random_below(random, 3)
                  ? curve_arc(ctx, &arc, &trim->curve)
                  : curve_polyline(ctx, &(PointList){2, 3, corners}, true, &trim->curve));
    return (Loop){1, trim};
}

static Face random_face(Context *ctx, Random *random, size_t hole_count) {
    Face face = {random_surface(ctx, random), .holes = {hole_count, NEW(ctx, Loop, hole_count)}};
    expect_ok(face.holes.items);
    face.reversed = random_below(random, 2);
    for (size_t i = 0; i < hole_count; i++)
        face.holes.items[i] = random_hole(ctx, random, &face.surface);
    return face;
}

static Vec3 corner_of(const Mesh *mesh, size_t triangle, size_t corner) {
    return mesh->positions[mesh->indices[3 * triangle + corner % 3]];
}

static Vec3 triangle_cross(const Mesh *mesh, size_t triangle) {
    Vec3 a = corner_of(mesh, triangle, 0);
    return vec3_cross(vec3_sub(corner_of(mesh, triangle, 1), a),
                      vec3_sub(corner_of(mesh, triangle, 2), a));
}

static void expect_on_surface(Context *ctx, Random *random, const Face *face, const Mesh *mesh,
                              double limit) {
    SurfaceTree tree;
    expect_ok(surface_tree_build(ctx, &face->surface, &tree));
    for (int sample = 0; sample < 150; sample++) {
        size_t triangle = random_below(random, mesh->triangle_count),
               first = random_below(random, 3);
        Vec3 middle =
            vec3_lerp(corner_of(mesh, triangle, first), corner_of(mesh, triangle, first + 1), 0.5);
        Vec3 point = vec3_lerp(middle, corner_of(mesh, triangle, first + 2), sample % 2 / 3.0);
        SurfaceFoot foot;
        expect_ok(surface_closest(ctx, &tree, point, 2 * limit, &foot));
        expect_at_most(foot.distance, limit);
    }
}

static double distance_to_edges(const Mesh *mesh, Vec3 point) {
    double nearest = INFINITY;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        nearest = lesser(nearest, segment_distance(corner_of(mesh, i / 3, i),
                                                   corner_of(mesh, i / 3, i + 1), point));
    return nearest;
}

static void expect_along_borders(Context *ctx, Random *random, const Face *face, const Mesh *mesh,
                                 double limit) {
    BorderArray borders;
    Region region;
    expect_ok(face_borders(ctx, face, &borders));
    expect_ok(region_from_borders(ctx, borders.items, borders.count, &region));
    for (size_t i = 0; i < region.count; i++) {
        const Path *path = &region.borders[i].path;
        Vec2 uv = path_point(path, random_between(random, 0, path_range(path).high), NULL);
        expect_at_most(distance_to_edges(mesh, surface_point(&face->surface, uv)), limit);
    }
}

static void expect_good_mesh(Context *ctx, Random *random, Face face, double scale,
                             double tolerance) {
    FaceList faces = {1, &face};
    Tessellation result;
    FaceMeasures measures;
    expect_ok(faces_tessellate(ctx, &faces, &(MeshOptions){tolerance, 1e-6 * scale}, &result));
    expect_ok(faces_measure(ctx, &faces, &measures));
    const Mesh *mesh = &result.mesh;
    expect_at_most(result.error_bound, tolerance);
    expect_on_surface(ctx, random, &face, mesh,
                      result.error_bound + result.max_gap + 1e-6 * tolerance);
    expect_along_borders(ctx, random, &face, mesh,
                         result.error_bound + result.max_gap + 1e-6 * tolerance);

    double area = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        Vec3 cross = triangle_cross(mesh, i), normal = {0};
        for (size_t k = 0; k < 3; k++)
            normal = vec3_add(normal, mesh->normals[mesh->indices[3 * i + k]]);
        expect(vec3_dot(cross, normal) > 0, "triangle %zu is flipped or has no area", i);
        area += vec3_length(cross) / 2;
    }
    expect_near(area / measures.area, 1, 3 * tolerance / scale);
}

TEST(faces_with_random_holes_keep_their_tolerance) {
    Random random = {1};
    for (size_t trial = 0; trial < 24; trial++) {
        expect_good_mesh(ctx, &random, random_face(ctx, &random, trial % 8), 1, 0.02);
        context_release(ctx);
    }
}

TEST(scale_and_position_make_no_difference) {
    const double scales[] = {1e-6, 1e6, 1}, shifts[] = {0, 0, 1e6};
    Random random = {2};
    for (size_t trial = 0; trial < 9; trial++) {
        Face face = random_face(ctx, &random, 3);
        double scale = scales[trial % 3], shift = shifts[trial % 3];
        Affine map = affine_scaling(xyz(scale, scale, scale));
        map.origin = xyz(shift, -shift, shift);
        controls_transform(face.surface.controls, surface_control_count(&face.surface), &map);
        expect_good_mesh(ctx, &random, face, scale, 0.02 * scale);
        context_release(ctx);
    }
}

// Weights that grow by a constant factor along a Bezier patch move its parameters, not its shape.
TEST(wildly_uneven_parameters_cost_few_triangles) {
    Random random = {3};
    double knots[2 * MAX_ORDER];
    Control net[16];
    Basis cubic = basis_bezier(3, (Interval){0, 1}, knots);
    Face face = {{cubic, cubic, net}};
    for (size_t i = 0; i < 16; i++)
        net[i] = (Control){{(double)(i >> 2), (double)(i & 3), random_between(&random, -1, 1)}, 1};
    Tessellation even, uneven;
    expect_ok(faces_tessellate(ctx, &(FaceList){1, &face}, &(MeshOptions){1e-3}, &even));
    for (size_t i = 0; i < 16; i++)
        net[i].weight = pow(300, (double)(i >> 2)) * pow(0.02, (double)(i & 3));
    expect_ok(faces_tessellate(ctx, &(FaceList){1, &face}, &(MeshOptions){1e-3}, &uneven));
    expect_at_most((double)uneven.mesh.triangle_count, 2.5 * (double)even.mesh.triangle_count);
    expect_good_mesh(ctx, &random, face, 1, 1e-3);
}

TEST(spans_of_very_different_widths_mesh) {
    Random random = {5};
    for (size_t trial = 0; trial < 6; trial++) {
        Face face = {random_surface(ctx, &random)};
        const Basis even = face.surface.u;
        double *knots = NEW_ZEROED(ctx, double, basis_knot_count(&even));
        expect_ok(knots);
        for (size_t i = 1; i < basis_knot_count(&even); i++)
            knots[i] = knots[i - 1] + (even.knots[i] - even.knots[i - 1]) *
                                          pow(10, random_between(&random, -6, 0));
        face.surface.u.knots = knots;
        expect_good_mesh(ctx, &random, face, 1, 0.02);
        context_release(ctx);
    }
}

TEST(bounds_hold_a_fine_mesh_and_hug_it) {
    Random random = {4};
    for (size_t trial = 0; trial < 8; trial++) {
        Face face = random_face(ctx, &random, 6);
        SmoothFaceList smooth_faces;
        Tessellation result;
        Box bounds, seen = box_empty();
        expect_ok(smooth_faces_create(ctx, &(FaceList){1, &face}, &smooth_faces));
        expect_ok(smooth_faces_bounds(ctx, &smooth_faces, &bounds));
        expect_ok(smooth_faces_tessellate(ctx, &smooth_faces, &(MeshOptions){3e-3}, &result));
        for (size_t i = 0; i < result.mesh.vertex_count; i++) {
            expect_at_most(box_distance(bounds, result.mesh.positions[i]), 1e-8);
            seen = box_include(seen, result.mesh.positions[i]);
        }
        expect_point(seen.min, bounds.min, 6e-3);
        expect_point(seen.max, bounds.max, 6e-3);
        context_release(ctx);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(faces_with_random_holes_keep_their_tolerance),
        CASE(scale_and_position_make_no_difference),
        CASE(wildly_uneven_parameters_cost_few_triangles),
        CASE(spans_of_very_different_widths_mesh),
        CASE(bounds_hold_a_fine_mesh_and_hug_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
