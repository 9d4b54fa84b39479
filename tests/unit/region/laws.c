// Laws that random regions keep. Their curves are drawn on a small grid, so that shared edges,
// tangents, cusps and triple points are the rule.
#include <stdio.h>

#include "geometry/base/random.h"
#include "geometry/curve/closest.h"
#include "geometry/curve/flatten.h"
#include "geometry/curve/svg.h"
#include "geometry/region/contour.h"
#include "geometry/region/hull.h"
#include "geometry/region/measure.h"
#include "geometry/region/offset.h"
#include "tests/support/check.h"

#define GRID 5
#define TOLERANCE 1e-4

typedef struct Drawn {
    char data[1000];
} Drawn;

// `noise` moves each point off the grid by up to so much.
static Drawn random_path(Random *random, double noise) {
    static const char *const COMMANDS[] = {"L", "L", "Q", "C", "A1 1 0 0 1 ", "A2 2 0 1 0 "};
    static const int POINTS[] = {1, 1, 2, 3, 1, 1};
    Drawn path;
    char *text = path.data;
    for (size_t i = 0, count = 3 + random_below(random, 4); i < count; i++) {
        size_t kind = i ? random_below(random, COUNT_OF(COMMANDS)) : 0;
        text += sprintf(text, "%s", i ? COMMANDS[kind] : "M");
        for (int k = 0; k < 2 * POINTS[kind]; k++) {
            double whole = (double)random_below(random, GRID);
            text += sprintf(text, "%.17g ", whole + random_between(random, -noise, noise));
        }
    }
    return path;
}

static SubpathArray subpaths_of(Context *ctx, const Drawn *path) {
    SubpathArray subpaths = {0};
    Affine identity = affine_identity();
    expect_ok(subpaths_from_svg(ctx, path->data, &identity, &subpaths));
    return subpaths;
}

static Outline filled(Context *ctx, const Drawn *path) {
    SubpathArray subpaths = subpaths_of(ctx, path);
    Outline outline = {0};
    expect_ok(outline_add_subpaths(ctx, &subpaths, &outline) &&
              outline_fill(ctx, &outline, FILL_BY_EVEN_ODD));
    return outline;
}

static double area_of(Context *ctx, Outline outline) {
    OutlineMeasures measures;
    expect_ok(outline_measure(ctx, &outline, &measures));
    return measures.area;
}

static Outline combined(Context *ctx, const Drawn *paths, SetOperation operation) {
    Outline operands[] = {filled(ctx, &paths[0]), filled(ctx, &paths[1])}, result;
    expect_ok(outlines_combine(ctx, operands, 2, operation, &result));
    return result;
}

TEST(areas_keep_inclusion_and_exclusion) {
    static const double NOISES[] = {0, 0, 1e-13, 3e-9, 1e-6};
    Random random = {1};
    for (size_t trial = 0; trial < 200; trial++) {
        double noise = NOISES[trial % COUNT_OF(NOISES)];
        Drawn paths[2];
        paths[0] = random_path(&random, noise);
        paths[1] = random_path(&random, noise);
        double a = area_of(ctx, filled(ctx, &paths[0])), b = area_of(ctx, filled(ctx, &paths[1]));
        double both = area_of(ctx, combined(ctx, paths, SET_INTERSECTION));
        double limit = noise > 0 ? 1e-6 : 1e-9; // the snap times the perimeter, if it is needed
        expect_near(area_of(ctx, combined(ctx, paths, SET_UNION)), a + b - both, limit);
        expect_near(area_of(ctx, combined(ctx, paths, SET_DIFFERENCE)), a - both, limit);
        expect_near(area_of(ctx, combined(ctx, paths, SET_XOR)), a + b - 2 * both, limit);
        context_release(ctx);
    }
}

static double distance_to(Context *ctx, const Curve *curve, Vec2 point) {
    CurvePoint closest;
    expect_ok(curve_closest_points(ctx, curve, &(Vec3){point.x, point.y, 0}, 1, &closest));
    return closest.distance;
}

static Side side_at(Context *ctx, const Outline *outline, Vec2 point) {
    Side side = SIDE_BOUNDARY;
    expect_ok(outline_classify(ctx, outline, &(Vec3){point.x, point.y, 0}, 1, TOLERANCE, &side));
    return side;
}

static Vec2 random_point(Random *random) {
    double x = random_between(random, -2, GRID + 1);
    return (Vec2){x, random_between(random, -2, GRID + 1)};
}

static void expect_at_distance(Context *ctx, const Outline *outline, const Curve *source,
                               double distance) {
    const BorderArray *borders = &outline->closed.borders;
    expect_at_most(outline_error(outline), TOLERANCE);
    for (size_t i = 0; i < borders->count; i++)
        for (int k = 0; k < 3; k++)
            expect_near(
                distance_to(ctx, source, path_point(&borders->items[i].path, 0.37 * k, NULL)),
                distance, outline_error(outline) + 1e-9);
}

TEST(a_round_stroke_is_all_points_within_half_its_width) {
    Random random = {2};
    for (int trial = 0; trial < 40; trial++) {
        Drawn path = random_path(&random, trial % 2 ? 0.3 : 0);
        SubpathArray subpaths = subpaths_of(ctx, &path);
        StrokeStyle style = {0.5 * (double)(1 + random_below(&random, 5)), {JOIN_ROUND}, CAP_ROUND};
        Curve source;
        Outline stroke;
        expect_ok(curve_from_svg(ctx, path.data, &source) &&
                  subpaths_stroke(ctx, &subpaths, style, TOLERANCE, &stroke));
        expect_at_distance(ctx, &stroke, &source, style.width / 2);
        for (int i = 0; i < 20; i++) {
            Vec2 point = random_point(&random);
            bool is_near = distance_to(ctx, &source, point) < style.width / 2;
            assert_int_not_equal(side_at(ctx, &stroke, point), side_if_inside(!is_near));
        }
        context_release(ctx);
    }
}

TEST(an_offsets_outline_lies_at_its_distance_from_the_source) {
    Random random = {3};
    for (int trial = 0; trial < 40; trial++) {
        Drawn path = random_path(&random, trial % 4 ? 0 : 0.3);
        Outline source = filled(ctx, &path), offset = filled(ctx, &path);
        const BorderArray *borders = &source.closed.borders;
        double distance = (trial % 2 ? 0.5 : -0.125) * (double)(1 + random_below(&random, 3));
        Curve boundary;
        if (borders->count == 0) continue;
        expect_ok(borders_as_curve(ctx, borders->items, borders->count, &boundary) &&
                  outline_offset(ctx, &offset, (OffsetStyle){distance, {JOIN_ROUND}}, TOLERANCE));
        expect_at_distance(ctx, &offset, &boundary, fabs(distance));
        for (int i = 0; i < 20; i++) {
            Vec2 point = random_point(&random);
            double height = distance_to(ctx, &boundary, point);
            if (side_at(ctx, &source, point) == SIDE_INSIDE) height = -height;
            assert_int_not_equal(side_at(ctx, &offset, point), side_if_inside(height > distance));
        }
        context_release(ctx);
    }
}

TEST(a_hull_holds_its_region_and_never_turns_right) {
    Random random = {4};
    for (int trial = 0; trial < 60; trial++) {
        Drawn path = random_path(&random, trial % 2 ? 0.3 : 0);
        Outline operands[] = {filled(ctx, &path), filled(ctx, &path)}, rest;
        expect_ok(outline_hull(ctx, &operands[1]));
        const BorderArray *borders = &operands[1].closed.borders;
        for (size_t i = 0; i < borders->count; i++) {
            Vec2 velocity, at = path_point(&borders->items[i].path, 0.5, &velocity);
            for (size_t k = 0; k < borders->count; k++)
                expect_at_most(vec2_cross(vec2_sub(path_start(&borders->items[k].path), at),
                                          vec2_direction(velocity)),
                               1e-6);
        }
        expect_ok(outlines_combine(ctx, operands, 2, SET_DIFFERENCE, &rest));
        expect_near(area_of(ctx, rest), 0, 1e-9);
        context_release(ctx);
    }
}

TEST(arcs_keep_to_a_smooth_outline_and_meet_smoothly) {
    Drawn path = {"M0 0C2 0 3 1 3 2S1 2 0 3S-2 0 0 0"};
    Outline outline = filled(ctx, &path);
    Curve source;
    Contours contours;
    expect_ok(curve_from_svg(ctx, path.data, &source) &&
              outline_to_arcs(ctx, &outline, TOLERANCE) &&
              outline_contours(ctx, &outline, &contours));
    expect_at_distance(ctx, &outline, &source, 0);
    const Contour *contour = contours.items;
    Flattening chords;
    expect_ok(curve_flatten(ctx, &source, TOLERANCE, &chords));
    assert_in_range(contour->count, 6, chords.runs->count / 3);
    for (size_t i = 0; i < contour->count; i++) {
        Bulge next = contour->items[(i + 1) % contour->count].bulge;
        assert_int_equal(contour->items[i].kind, SHAPE_ARC);
        expect_at_most(
            vec2_distance(bulge_tangent(contour->items[i].bulge, 1), bulge_tangent(next, 0)), 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(areas_keep_inclusion_and_exclusion),
        CASE(a_round_stroke_is_all_points_within_half_its_width),
        CASE(an_offsets_outline_lies_at_its_distance_from_the_source),
        CASE(a_hull_holds_its_region_and_never_turns_right),
        CASE(arcs_keep_to_a_smooth_outline_and_meet_smoothly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
