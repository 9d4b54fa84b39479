// The quick ways through the mesher, against the general ones and against closed forms.
#include "geometry/brep/heal.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/curve/construct.h"
#include "geometry/curve/horner.h"
#include "geometry/mesh/triangle.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static const Vec3 SQUARE[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}};

static Basis unit_basis(Context *ctx, size_t degree) {
    return basis_bezier(degree, (Interval){0, 1}, NEW(ctx, double, 2 * degree + 2));
}

// The side through four corners of a box, which are numbered by their bits, as its edges then are.
static Face box_side(Context *ctx, Vec3 size, const uint32_t *corners) {
    Face face = {.loops = {1, NEW(ctx, Loop, 1)}};
    Basis basis = unit_basis(ctx, 1);
    expect_ok(surface_allocate(ctx, &basis, &basis, &face.surface));
    Trim *trims = NEW(ctx, Trim, 4);
    face.loops.items[0] = (Loop){4, trims};
    for (size_t i = 0; i < 4; i++) {
        uint32_t from = corners[i], to = corners[(i + 1) % 4];
        Vec3 ends[] = {SQUARE[i], SQUARE[i + 1]};
        face.surface.controls[(size_t)(2 * ends->x + ends->y)] =
            (Control){{from & 1 ? size.x : 0, from & 2 ? size.y : 0, from & 4 ? size.z : 0}, 1};
        trims[i].edge = 8 * (from & to) + (from | to);
        expect_ok(curve_polyline(ctx, &(PointList){2, 2, ends}, false, &trims[i].curve));
    }
    return face;
}

TEST(a_slab_thinner_than_the_stitch_tolerance_keeps_its_sides) {
    static const uint32_t SIDES[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                         {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    Face faces[6];
    for (size_t i = 0; i < 6; i++)
        faces[i] = box_side(ctx, (Vec3){1, 1, 3e-6}, SIDES[i]);
    SmoothFaceList smooth_faces;
    Tessellation result;
    expect_ok(smooth_faces_create(ctx, &(FaceList){6, faces}, &smooth_faces));
    expect_ok(smooth_faces_tessellate(ctx, &smooth_faces, &(MeshOptions){1e-3, 1e-5}, &result));
    const Mesh *mesh = &result.mesh;
    for (size_t i = 0; i < 6; i++)
        assert_int_equal(mesh->groups[i].triangle_count, 2);
    double volume = 0;
    for (const uint32_t *at = mesh->indices; at < mesh->indices + 3 * mesh->triangle_count; at += 3)
        volume += vec3_dot(mesh->positions[*at], triangle_cross(mesh->positions, at)) / 6;
    expect_near(volume, 3e-6, 1e-15);
}

TEST(only_a_straight_cubic_trim_becomes_a_segment) {
    for (int is_bent = 0; is_bent < 2; is_bent++) {
        Face face = box_side(ctx, (Vec3){1, 1, 1}, (uint32_t[]){0, 1, 3, 2});
        Control controls[] = {
            {{0, 0, 0}, 1}, {{0.1, 1e-10 * is_bent, 0}, 2}, {{0.8, 0, 0}, 1}, {{1, 0, 0}, 1}};
        face.loops.items->trims->curve = (Curve){2, unit_basis(ctx, 3), controls};
        BorderArray borders;
        expect_ok(face_borders(ctx, &face, &borders));
        size_t degree = 0;
        for (size_t i = 0; i < borders.count; i++)
            degree = size_max(degree, borders.items[i].path.degree);
        assert_int_equal(borders.count, 4);
        assert_int_equal(degree, is_bent ? 3 : 1);
    }
}

TEST(horner_agrees_with_de_casteljau) {
    Random random = {7};
    for (size_t degree = 1; degree <= MAX_DEGREE; degree++) {
        Control controls[MAX_ORDER], left[MAX_ORDER];
        for (size_t i = 0; i <= degree; i++)
            controls[i] = (Control){random_point(&random, 1), random_between(&random, 0.2, 5)};
        double t = random_between(&random, 0.1, 1);
        controls_split(controls, degree, 1, t, left, NULL);
        Control end = left[degree], before = left[degree - 1];
        Vec3 expected = vec3_scale(vec3_sub(end.point, before.point),
                                   (double)degree * before.weight / (t * end.weight));
        Vec3 velocity, point = horner_point(controls, degree, t, &velocity);
        expect_near(vec3_distance(point, end.point), 0, 1e-14);
        expect_near(vec3_distance(velocity, expected), 0, 1e-11);
        assert_true(vec3_equal(horner_point(controls, degree, 0, NULL), controls[0].point));
        assert_true(vec3_equal(horner_point(controls, degree, 1, NULL), controls[degree].point));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_slab_thinner_than_the_stitch_tolerance_keeps_its_sides),
        CASE(only_a_straight_cubic_trim_becomes_a_segment),
        CASE(horner_agrees_with_de_casteljau),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
