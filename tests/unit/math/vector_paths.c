// Every path that this processor has gives the bits of the plain one.
#include <string.h>

#include "geometry/curve/sample.h"
#include "geometry/surface/grid.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

static void expect_same_bits(const Vec3 *got, const Vec3 *plain, size_t count, const char *what) {
    expect(!got == !plain, "only one path gave %s", what);
    expect(!got || memcmp((const char *)got, (const char *)plain, count * sizeof *got) == 0,
           "the paths' %s differ", what);
}

// By turns: as it is, polynomial, tiny, and far from the origin.
static void vary_controls(Control *controls, size_t count, int turn) {
    for (Control *control = controls; control < controls + count; control++) {
        if (turn % 4 == 1) control->weight = 1;
        if (turn % 4 == 2) control->point = vec3_scale(control->point, 1e-6);
        if (turn % 4 == 3) control->point = vec3_add(control->point, xyz(1e6, -2e6, 3e6));
    }
}

TEST(curve_points_have_the_same_bits_on_every_vector_path) {
    enum {
        MOST = 300
    };
    Random random = {1};
    for (int turn = 0; turn < 400; turn++) {
        Curve curve = random_curve(ctx, &random, 1 + random_below(&random, 3));
        vary_controls(curve.controls, curve.basis.count, turn);
        size_t count = 2 + random_below(&random, MOST - 1);
        double t[MOST];
        for (size_t i = 0; i < count; i++) {
            double share =
                turn % 3 ? (double)i / (double)(count - 1) : random_between(&random, 0, 1);
            t[i] = interval_at(curve_domain(&curve), share);
        }

        Vec3 plain[MOST], points[MOST];
        expect_ok(curve_sample_by(ctx, PATH_PLAIN, &curve, t, count, 0, plain));
        for (size_t i = 0; i < count; i++)
            expect_point(plain[i], curve_point(&curve, t[i]),
                         rounding_at(box_magnitude(curve_control_box(&curve))));
        for (VectorPath path = PATH_PORTABLE; path <= fastest_path(); path++) {
            memset(points, 0, sizeof points);
            expect_ok(curve_sample_by(ctx, path, &curve, t, count, 0, points));
            expect_same_bits(points, plain, count, "points");
        }
    }
}

static void expect_same_grids(Context *ctx, const Surface *surface, GridSize size,
                              SampleOptions options) {
    SurfaceSamples plain, samples;
    expect_ok(surface_grid_by(ctx, PATH_PLAIN, surface, size, options, &plain));
    for (VectorPath path = PATH_PORTABLE; path <= fastest_path(); path++) {
        expect_ok(surface_grid_by(ctx, path, surface, size, options, &samples));
        expect_same_bits(samples.points, plain.points, plain.count, "points");
        expect_same_bits(samples.normals, plain.normals, plain.count, "normals");
        expect_same_bits(samples.du, plain.du, plain.count, "du");
        expect_same_bits(samples.dv, plain.dv, plain.count, "dv");
    }
}

TEST(grids_have_the_same_bits_on_every_vector_path) {
    Random random = {2};
    for (int turn = 0; turn < 200; turn++) {
        Surface surface = random_surface(ctx, &random);
        vary_controls(surface.controls, surface_control_count(&surface), turn);
        GridSize size = {1 + random_below(&random, 4),
                         1 + random_below(&random, turn % 7 ? 80 : 2000)};
        SampleOptions options = {random_below(&random, 2), .normals = random_below(&random, 2)};
        expect_same_grids(ctx, &surface, size, options);
    }
}

TEST(grids_with_a_pole) {
    Random random = {3};
    for (int turn = 0; turn < 100; turn++) {
        Surface surface = random_surface(ctx, &random);
        size_t columns = surface.v.count;
        for (size_t i = 0; i < surface_control_count(&surface); i++) {
            bool collapsed =
                turn % 2 ? i / columns < surface.u.degree : i % columns < surface.v.degree;
            if (collapsed) surface.controls[i].point = xyz(-1, -1, 0);
        }
        expect_same_grids(ctx, &surface, (GridSize){5, 101}, (SampleOptions){.normals = true});
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(curve_points_have_the_same_bits_on_every_vector_path),
        CASE(grids_have_the_same_bits_on_every_vector_path),
        CASE(grids_with_a_pole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
