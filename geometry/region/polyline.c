// A run that is neither one arc nor one cubic is divided: round a chord that is much longer than
// the rest, and so a line of its own, or else in the middle.
#include "geometry/region/polyline.h"

#include "geometry/region/fit.h"

#define LONG_CHORD 4        // times the mean
#define SAMPLES_PER_CHORD 4 // so that the shortest run has enough for a fit
#define ARC_POINTS 5        // any three lie on a circle, and any symmetric four

static bool lies_on_arc(const Vec2 *points, size_t count, Bulge arc) {
    Vec2 center = bulge_center(arc);
    double radius = vec2_distance(center, arc.from);
    double precision = BOUNDARY_TOLERANCE * vec2_distance(arc.from, arc.to);
    for (size_t i = 1; i < count; i++)
        if (!(fabs(vec2_distance(points[i], center) - radius) <= precision)) return false;
    return true;
}

static bool try_cubic(Context *ctx, const Vec2 *points, size_t count, Control *controls,
                      double *error) {
    SCRATCH(scratch, ctx);
    size_t sample_count = SAMPLES_PER_CHORD * (count - 1) + 1;
    Vec2 *dense = NEW(&scratch, Vec2, sample_count);
    if (!dense) return false;
    for (size_t i = 0; i < sample_count; i++) {
        const Vec2 *from = &points[i / SAMPLES_PER_CHORD];
        size_t step = i % SAMPLES_PER_CHORD;
        dense[i] = step ? vec2_lerp(from[0], from[1], (double)step / SAMPLES_PER_CHORD) : *from;
    }
    const Vec2 *last = points + count - 3;
    Samples samples = {dense,
                       sample_count,
                       {bulge_tangent(bulge_through(points[0], points[1], points[2]), 0),
                        bulge_tangent(bulge_through(last[0], last[1], last[2]), 1)}};
    *error = fit_cubic(&samples, controls);
    return context_check_time(ctx);
}

// The point at which to divide a run.
static size_t division_of(const Vec2 *points, size_t count, bool *is_even) {
    double total = 0, longest = 0;
    size_t at = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        double length = vec2_distance(points[i], points[i + 1]);
        total += length;
        if (length > longest) at = i;
        longest = greater(longest, length);
    }
    *is_even = longest * (double)(count - 2) <= LONG_CHORD * (total - longest);
    return *is_even ? count / 2 : size_max(at, 1);
}

bool pen_fit_polyline(Pen *pen, const Vec2 *points, size_t count, double tolerance,
                      double *error_bound) {
    Vec2 end = points[count - 1];
    if (count <= 2) return pen_line(pen, end);
    bool is_even = false;
    size_t middle = division_of(points, count, &is_even);
    Bulge arc = bulge_through(points[0], points[count / 2], end);
    if (!vec2_equal(points[0], end) && count >= ARC_POINTS && lies_on_arc(points, count, arc))
        return pen_arc(pen, end, arc.angle);

    Control cubic[4];
    double error = INFINITY;
    if (is_even && fabs(arc.angle) < PI && !try_cubic(pen->ctx, points, count, cubic, &error))
        return false;
    if (error <= tolerance) {
        *error_bound = greater(*error_bound, error);
        return pen_piece(pen, cubic, 3);
    }
    return pen_fit_polyline(pen, points, middle + 1, tolerance, error_bound) &&
           pen_fit_polyline(pen, points + middle, count - middle, tolerance, error_bound);
}
