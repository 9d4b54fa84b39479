// By Green's theorem, each piece adds the fan between itself and a point near the outline.
#include "geometry/region/measure.h"

#include "geometry/base/parallel.h"
#include "geometry/curve/closest.h"
#include "geometry/math/quadrature.h"

// Asked of the quadrature, whose accepted panels are then good to rounding.
#define ACCURACY 1e-10

#define POINTS_PER_TASK 1024

enum {
    LENGTH,
    AREA,
    MOMENT_X,
    MOMENT_Y,
    SUM_COUNT
};

bool outline_bounds(Context *ctx, const Outline *outline, Box *bounds) {
    const BorderArray *borders = &outline->closed.borders;
    *bounds = box_empty();
    for (size_t i = 0; i < borders->count; i++)
        *bounds = box_include_uv(*bounds, path_start(&borders->items[i].path));
    for (size_t i = 0; i < borders->count; i++) {
        const Path *path = &borders->items[i].path;
        Box box = box_union(*bounds, path_box(path));
        if (vec3_equal(box.min, bounds->min) && vec3_equal(box.max, bounds->max)) continue;
        double knots[2 * MAX_ORDER];
        Curve piece = {2, basis_bezier(path->degree, path_range(path), knots), path->controls};
        if (!curve_bounds(ctx, &piece, &box)) return false;
        *bounds = box_union(*bounds, box);
    }
    return true;
}

static bool fan_at(Context *ctx, const void *piece, double t, double *values) {
    (void)ctx;
    Vec2 velocity, point = path_point(piece, t, &velocity);
    values[LENGTH] = vec2_length(velocity);
    values[AREA] = vec2_cross(point, velocity) / 2;
    values[MOMENT_X] = values[AREA] * point.x * (2.0 / 3);
    values[MOMENT_Y] = values[AREA] * point.y * (2.0 / 3);
    return true;
}

// On a line the integrands are linear, so their middle values are exact.
static bool add_fan(Context *ctx, const Path *path, Vec3 origin, double size, double *sums) {
    Control controls[MAX_ORDER];
    Path piece = {path->degree, 1, controls};
    for (size_t i = 0; i <= path->degree; i++)
        controls[i] =
            (Control){vec3_sub(path->controls[i].point, origin), path->controls[i].weight};
    if (path->degree == 1) {
        double values[SUM_COUNT];
        fan_at(ctx, &piece, 0.5, values);
        for (int i = 0; i < SUM_COUNT; i++)
            sums[i] += values[i];
        return context_poll(ctx);
    }
    double least = MODEL_PRECISION * size;
    Integrand integrand = {fan_at,
                           &piece,
                           SUM_COUNT,
                           ACCURACY,
                           {least, least * size, least * square(size), least * square(size)}};
    return integrate(ctx, &integrand, path_range(&piece), sums);
}

bool outline_measure(Context *ctx, const Outline *outline, OutlineMeasures *measures) {
    const BorderArray *borders = &outline->closed.borders;
    *measures = (OutlineMeasures){0};
    if (!outline_bounds(ctx, outline, &measures->bounds)) return false;
    if (borders->count == 0) return true;
    Vec3 origin = box_center(measures->bounds);
    double sums[SUM_COUNT] = {0}, size = box_diagonal(measures->bounds);
    for (size_t i = 0; i < borders->count; i++)
        if (!add_fan(ctx, &borders->items[i].path, origin, size, sums)) return false;
    measures->perimeter = sums[LENGTH];
    measures->area = sums[AREA];
    measures->centroid =
        (Vec2){origin.x + sums[MOMENT_X] / sums[AREA], origin.y + sums[MOMENT_Y] / sums[AREA]};
    return true;
}

typedef struct OutlineClassifier {
    Region region;
    const Vec3 *points;
    double tolerance;
    Side *sides;
} OutlineClassifier;

static Side side_of(const OutlineClassifier *classifier, Vec3 point) {
    const Region *region = &classifier->region;
    Box near = box_around(point, classifier->tolerance);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&region->tree, near, &cursor, &item);) {
        Bezier piece;
        path_piece(&region->borders[item].path, 0, (Interval){0, 1}, &piece);
        if (bezier_closest(&piece, point, classifier->tolerance).distance <= classifier->tolerance)
            return SIDE_BOUNDARY;
    }
    return side_if_inside(region->count > 0 && region_contains(region, vec3_xy(point)));
}

static bool classify_range(Context *ctx, void *job, size_t begin, size_t end) {
    const OutlineClassifier *classifier = job;
    for (size_t i = begin; i < end; i++) {
        classifier->sides[i] = side_of(classifier, classifier->points[i]);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

bool outline_classify(Context *ctx, const Outline *outline, const Vec3 *points, size_t count,
                      double tolerance, Side *sides) {
    SCRATCH(scratch, ctx);
    const BorderArray *borders = &outline->closed.borders;
    OutlineClassifier classifier = {.points = points, .tolerance = tolerance};
    classifier.sides = sides;
    return region_from_borders(&scratch, borders->items, borders->count, &classifier.region) &&
           parallel_ranges(&scratch, count, POINTS_PER_TASK, classify_range, &classifier);
}
