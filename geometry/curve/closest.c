// On a piece, the distance is least at an end or where (C - point) . C' is zero. That is a
// polynomial, so all its roots can be found: Schneider, "Solving the nearest-point-on-curve
// problem", in Graphics Gems (1990).
#include "geometry/curve/closest.h"

#include <string.h>

#include "geometry/base/parallel.h"

#define QUERIES_PER_TASK 256

// Beyond this ratio of weights, roots crowd too near an end to be told apart.
#define MAX_WEIGHT_SPREAD 1e3

// Writes the numerator of (C - point) . C', and returns its degree.
static size_t distance_slope(const Bezier *bezier, Vec3 point, double *slope) {

    size_t degree = bezier->degree, rise_degree = 0;
    Vec3 size = box_size(bezier_box(bezier));
    memset(slope, 0, 3 * degree * sizeof *slope);
    for (int axis = 0; axis < 3; axis++) {
        if (vec3_at(size, axis) == 0) continue;
        double height[MAX_ORDER], rise[2 * MAX_DEGREE];
        bezier_height(bezier, point, vec3_axis(axis), height);
        rise_degree = bezier_rise(bezier, vec3_axis(axis), rise);
        bernstein_add_product(height, degree, rise, rise_degree, 1, slope);
    }
    return degree + rise_degree;
}

static void keep_nearer(CurvePoint *best, double t, Vec3 candidate, Vec3 point) {
    double distance = vec3_distance(candidate, point);
    if (distance < best->distance) *best = (CurvePoint){t, candidate, distance};
}

static CurvePoint closest_on_line(const Bezier *line, Vec3 point) {
    Control a = line->controls[0], b = line->controls[1];
    double share = segment_nearest(a.point, b.point, point);
    Vec3 nearest = vec3_lerp(a.point, b.point, share);
    double t = a.weight == b.weight ? share : share * a.weight / lerp(b.weight, a.weight, share);
    return (CurvePoint){t, nearest, vec3_distance(nearest, point)};
}

static CurvePoint closest_on_halves(const Bezier *bezier, Vec3 point, double limit) {
    Bezier left, right;
    bezier_split(bezier, 0.5, &left, &right);
    CurvePoint first = bezier_closest(&left, point, limit);
    CurvePoint second = bezier_closest(&right, point, lesser(limit, first.distance));
    first.t /= 2;
    second.t = (1 + second.t) / 2;
    return second.distance < first.distance ? second : first;
}

CurvePoint bezier_closest(const Bezier *bezier, Vec3 point, double limit) {
    if (bezier->degree == 1) return closest_on_line(bezier, point);
    Vec3 start = bezier_start(bezier), end = bezier_end(bezier);
    CurvePoint best = {.distance = INFINITY};
    if (segment_distance(start, end, point) - bezier_deviation(bezier, start, end) > limit)
        return best;
    if (bezier_weight_spread(bezier) > MAX_WEIGHT_SPREAD)
        return closest_on_halves(bezier, point, limit);

    double slope[3 * MAX_DEGREE], roots[3 * MAX_DEGREE];
    size_t count = bernstein_roots(slope, distance_slope(bezier, point, slope), roots);
    keep_nearer(&best, 0, start, point);
    keep_nearer(&best, 1, end, point);
    for (size_t i = 0; i < count; i++)
        keep_nearer(&best, roots[i], bezier_point(bezier, roots[i]), point);
    return best;
}

bool curve_index_build(Context *ctx, const Curve *curve, CurveIndex *index) {
    const Basis *basis = &curve->basis;
    size_t count = basis_piece_count(basis);
    SCRATCH(scratch, ctx);
    *index = (CurveIndex){*curve, NEW(ctx, size_t, count)};
    Box *boxes = NEW(&scratch, Box, count);
    bool ok = index->spans && boxes;
    for (size_t i = 0, span = 0; ok && i < count; i++, span++) {
        Bezier piece;
        index->spans[i] = span = basis_span_from(basis, span);
        curve_piece(curve, span, &piece);
        boxes[i] = bezier_box(&piece);
        ok = context_poll(ctx);
    }
    ok = ok && box_tree_build(ctx, boxes, count, &index->tree);
    return ok;
}

typedef struct Query {
    const CurveIndex *index;
    Vec3 point;
    CurvePoint *closest;
} Query;

static bool visit_piece(Context *ctx, void *data, uint32_t item, double *best) {
    const Query *query = data;
    const Curve *curve = &query->index->curve;
    size_t span = query->index->spans[item];
    Bezier piece;
    curve_piece(curve, span, &piece);
    CurvePoint found = bezier_closest(&piece, query->point, *best);
    found.t = curve_span_parameter(curve, span, found.t);
    if (found.distance < *best || (found.distance == *best && found.t < query->closest->t)) {
        *query->closest = found;
        *best = found.distance;
    }
    return context_check_time(ctx);
}

bool curve_closest(Context *ctx, const CurveIndex *index, Vec3 point, CurvePoint *closest) {
    double best = INFINITY;
    *closest = (CurvePoint){.distance = best};
    Query query = {index, point, closest};
    return box_tree_nearest(ctx, &index->tree, point, visit_piece, &query, &best);
}

typedef struct Queries {
    CurveIndex index;
    const Vec3 *points;
    CurvePoint *closest;
} Queries;

static bool answer_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Queries *queries = job;
    for (size_t i = begin; i < end; i++)
        if (!curve_closest(ctx, &queries->index, queries->points[i], &queries->closest[i]))
            return false;
    return true;
}

bool curve_closest_points(Context *ctx, const Curve *curve, const Vec3 *points, size_t count,
                          CurvePoint *closest) {
    SCRATCH(scratch, ctx);
    Queries queries = {.points = points, .closest = closest};
    return curve_index_build(&scratch, curve, &queries.index) &&
           parallel_ranges(&scratch, count, QUERIES_PER_TASK, answer_range, &queries);
}
