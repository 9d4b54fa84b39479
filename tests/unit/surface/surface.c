#include "geometry/surface/patch.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static void expect_slope(Vec3 slope, Vec3 before, Vec3 after, double step) {
    expect_point(slope, vec3_scale(vec3_sub(after, before), 0.5 / step),
                 1e-6 * (1 + vec3_length(slope)));
}

TEST(derivatives_match_differences) {
    Random random = {1};
    for (int trial = 0; trial < 100; trial++) {
        Surface surface = random_surface(ctx, &random);
        double u = interval_at(basis_domain(&surface.u), 0.37), step = 1e-6;
        double v = interval_at(basis_domain(&surface.v), 0.81);
        SurfaceJet at = surface_jet(&surface, (Vec2){u, v}, 2);
        SurfaceJet left = surface_jet(&surface, (Vec2){u - step, v}, 1);
        SurfaceJet right = surface_jet(&surface, (Vec2){u + step, v}, 1);
        SurfaceJet below = surface_jet(&surface, (Vec2){u, v - step}, 1);
        SurfaceJet above = surface_jet(&surface, (Vec2){u, v + step}, 1);
        expect_slope(at.du, left.point, right.point, step);
        expect_slope(at.dv, below.point, above.point, step);
        expect_slope(at.duu, left.du, right.du, step);
        expect_slope(at.duv, below.du, above.du, step);
        expect_slope(at.dvv, below.dv, above.dv, step);
    }
}

TEST(narrowed_patches_have_their_corners_on_the_surface) {
    Random random = {2};
    for (int trial = 0; trial < 30; trial++) {
        Surface surface = random_surface(ctx, &random);
        PatchGrid grid;
        expect_ok(surface_patches(ctx, &surface, &grid));
        for (size_t i = 0; i < grid.count_u * grid.count_v; i++) {
            const Patch *patch = &grid.patches[i];
            Interval u = {interval_at(patch->u, 0.2), interval_at(patch->u, 0.7)};
            Interval v = {patch->v.low, interval_at(patch->v, 0.4)};
            Patch part = patch_narrow(patch, u, v, patch->controls);
            expect_point(part.controls[0].point, surface_point(&surface, (Vec2){u.low, v.low}),
                         1e-12);
            expect_point(part.controls[patch_control_count(&part) - 1].point,
                         surface_point(&surface, (Vec2){u.high, v.high}), 1e-12);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(derivatives_match_differences),
        CASE(narrowed_patches_have_their_corners_on_the_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
