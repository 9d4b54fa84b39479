// Shells of faces must answer as the primitives of the same shape do.
#include "geometry/solid/query/locate.h"
#include "geometry/solid/query/raycast.h"
#include "geometry/solid/query/volume.h"
#include "tests/support/check.h"
#include "tests/support/process.h"
#include "tests/support/shapes.h"
#include "tests/support/solids.h"

#define TRIALS 100

#define TURNED(curve) "{'surface': {'type': 'revolve', 'curve': " curve "}}"
#define MERIDIAN "'type': 'arc', 'radius': 1, 'normal': [0, -1, 0], 'x_axis': [1, 0, 0]"

// A can of radius 1 and height 2, whose trimmed lids are `gap` too small and too far out.
static const char *can(double gap) {
    const char *lid =
        "{'surface': {'type': 'bezier', 'points': [[[-2, -2, %.17g], [-2, 2, %.17g]], "
        "[[2, -2, %.17g], [2, 2, %.17g]]]}, 'reversed': %s, 'loops': [{'type': 'arc', "
        "'center': [0.5, 0.5], 'radius': %.17g}]}";
    double z = 1 + gap, radius = (1 - gap) / 4;
    return text("{'type': 'shell', 'faces': [%s, %s, " TURNED(
                    "{'type': 'polyline', 'points': [[1, 0, 1], [1, 0, -1]]}") "]}",
                text(lid, z, z, z, z, "false", radius), text(lid, -z, -z, -z, -z, "true", radius));
}

#define TWIN_COUNT ((size_t)4)

static void read_twins(Context *ctx, size_t index, Solid *shell, Solid *primitive) {
    const char *twins[TWIN_COUNT][2] = {
        {"{'type': 'shell', 'faces': [" TURNED(
             "{" MERIDIAN ", 'center': [0, 0, 0], 'start_degrees': -90, 'end_degrees': 90}") "]}",
         "{'type': 'sphere', 'radius': 1}"},
        {"{'type': 'shell', 'faces': [" TURNED("{" MERIDIAN ", 'center': [1.5, 0, 0]}") "]}",
         "{'type': 'torus', 'major_radius': 1.5, 'minor_radius': 1}"},
        {"{'type': 'shell', 'faces': [" TURNED(
             "{'type': 'polyline', 'points': [[0, 0, -1], [1, 0, -1], [0, 0, 1]]}") "]}",
         "{'type': 'cone', 'radius': 1, 'height': 2}"},
        {can(0), "{'type': 'cylinder', 'radius': 1, 'height': 2}"},
    };
    *shell = solid_of(ctx, twins[index][0]);
    *primitive = solid_of(ctx, twins[index][1]);
}

static Volume measure(Context *ctx, Solid solid, VolumeOptions options) {
    Volume result;
    expect_ok(solid_volume(ctx, &solid, &options, &result));
    expect_at_most(result.error, options.relative_error * result.volume);
    return result;
}

TEST(a_cut_shell_has_the_volume_of_its_twin) {
    Random random = {1};
    Solid knife = solid_of(ctx, "{'type': 'box', 'size': 9, 'center': [0.1, 0.2, 4.8]}");
    for (size_t i = 0; i < TWIN_COUNT; i++) {
        Solid shell, primitive;
        read_twins(ctx, i, &shell, &primitive);
        Affine map = random_placement(&random);
        shell = mapped(combined(ctx, SOLID_DIFFERENCE, shell, knife), map);
        primitive = mapped(combined(ctx, SOLID_DIFFERENCE, primitive, knife), map);
        Volume truth = measure(ctx, primitive, (VolumeOptions){1e-10, true});
        Volume bounds = measure(ctx, shell, (VolumeOptions){i < 2 ? 2e-2 : 2e-4, true});
        Volume estimate = measure(ctx, shell, (VolumeOptions){i < 2 ? 1e-3 : 5e-5});
        expect_near(bounds.volume, truth.volume, bounds.error);
        expect_near(estimate.volume, truth.volume, estimate.error);
        expect_near(
            measure(ctx, combined(ctx, SOLID_DIFFERENCE, shell, shell), (VolumeOptions){1e-3})
                .volume,
            0, 0);
    }
}

// Besides random rays, there are some through poles and seams and some that all but graze.
static void fill_rays(Random *random, Line *rays) {
    const Line SPECIAL[] = {{{0, 0, -5}, {0, 0, 1}},        {{5, 0, 0}, {-1, 0, 0}},
                            {{-5, 0.999999, 0}, {1, 0, 0}}, {{-5, 1.000001, 0}, {1, 0, 0}},
                            {{-5, 0.3, 1}, {1, 0, 0}},      {{-5, 0, 0.999999}, {1, 0, 0}}};
    for (size_t i = 0; i < TRIALS; i++) {
        Vec3 origin = random_point(random, 3);
        rays[i] = i < COUNT_OF(SPECIAL) ? SPECIAL[i]
                                        : (Line){origin, vec3_sub(random_point(random, 1), origin)};
    }
}

TEST(rays_and_points_meet_the_exact_surfaces) {
    Random random = {2};
    for (size_t twin = 0; twin < 2 * TWIN_COUNT; twin++) {
        Solid shell, primitive;
        Line rays[TRIALS];
        HitArray got[TRIALS], wanted[TRIALS];
        Vec3Array points = {0};
        read_twins(ctx, twin / 2, &shell, &primitive);
        if (twin % 2) shell = mapped(shell, affine_mirror(xyz(1, 1, 0)));
        fill_rays(&random, rays);
        expect_ok(solid_raycast(ctx, &shell, rays, TRIALS, got));
        expect_ok(solid_raycast(ctx, &primitive, rays, TRIALS, wanted));
        for (size_t i = 0; i < TRIALS; i++) {
            assert_int_equal(got[i].count, wanted[i].count);
            for (size_t j = 0; j < size_min(got[i].count, wanted[i].count); j++) {
                Hit hit = wanted[i].items[j];
                expect_near(got[i].items[j].t, hit.t, 1e-10);
                if (i == 0) continue; // an apex has no one normal
                expect_point(got[i].items[j].normal, hit.normal, 1e-8);
                for (int step = -1; step <= 1; step++)
                    expect_ok(ARRAY_PUSH(ctx, &points,
                                         vec3_add_scaled(hit.point, hit.normal, 1e-8 * step)));
            }
        }
        Side *sides = NEW(ctx, Side, points.count),
             order[] = {SIDE_INSIDE, SIDE_BOUNDARY, SIDE_OUTSIDE};
        expect_ok(sides && solid_locate(ctx, &shell, points.items, points.count, 5e-9, sides));
        for (size_t i = 0; i < points.count; i++)
            assert_int_equal(sides[i], order[i % 3]);
    }
}

TEST(rays_through_a_gap_between_faces_still_hit) {
    double gap = 1e-5;
    Solid shell = solid_of(ctx, can(gap));
    Random random = {3};
    Line rays[TRIALS];
    HitArray hits[TRIALS];
    for (size_t i = 0; i < TRIALS; i++) {
        Vec2 turn = vec2_from_degrees(random_between(&random, 0, 360));
        Vec3 rim = vec3_add(xyz(turn.x, turn.y, 1), random_point(&random, gap));
        Vec3 inward = vec3_sub(random_point(&random, 0.5), rim);
        rays[i] = (Line){vec3_sub(rim, inward), inward};
    }
    expect_ok(solid_raycast(ctx, &shell, rays, TRIALS, hits));
    for (size_t i = 0; i < TRIALS; i++) {
        assert_int_equal(hits[i].count, 2);
        expect_near(hits[i].items[0].t, 1, 8 * gap);
    }
}

TEST(a_wide_tolerance_reaches_a_shell) {
    Solid shell = solid_of(ctx, can(0));
    Vec3 points[] = {{0, 0.89, 0}, {0, 0.91, 0}, {1.07, 0, 1.07}, {1.08, 0, 1.08}};
    Side sides[COUNT_OF(points)],
        wanted[] = {SIDE_INSIDE, SIDE_BOUNDARY, SIDE_BOUNDARY, SIDE_OUTSIDE};
    expect_ok(solid_locate(ctx, &shell, points, COUNT_OF(points), 0.1, sides));
    assert_memory_equal(sides, wanted, sizeof sides);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_cut_shell_has_the_volume_of_its_twin),
        CASE(rays_and_points_meet_the_exact_surfaces),
        CASE(rays_through_a_gap_between_faces_still_hit),
        CASE(a_wide_tolerance_reaches_a_shell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
