// An arc that leaves its chord at an angle a bulges by about a / 4 of it. That angle is at most the
// one by which the points turn there.
#include "geometry/curve/corridor.h"

#include "geometry/curve/gap.h"

// Bulges, as shares of the chord. The least lets a spline ring a little beside a corner, which it
// would take many controls to stop. The most lets four points stand for a circle.
#define LEAST_BULGE 0.02
#define MOST_BULGE 0.21
// A step counts as at least this share of the mean, so that a repeated point has some room too.
#define LEAST_STEP 0.05

// The angle between a step and the one before it. Given tangents may ask for any.
static double turn_before(const SplineData *data, const Corridor *steps, size_t count, size_t i) {
    if (data->ends != ENDS_PERIODIC && i % count == 0) return data->ends == ENDS_SLOPED ? PI : 0;
    const Corridor *before = &steps[(i + count - 1) % count], *after = &steps[i % count];
    return vec3_angle(vec3_sub(before->to, before->from), vec3_sub(after->to, after->from));
}

Corridor *corridors_of_data(Context *ctx, const SplineData *data, double tolerance) {
    size_t count = data->count - (data->ends != ENDS_PERIODIC);
    Corridor *steps = NEW(ctx, Corridor, count);
    if (!steps) return NULL;
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        steps[i] = (Corridor){data->values[i].xyz, data->values[(i + 1) % data->count].xyz};
        mean += vec3_distance(steps[i].from, steps[i].to) / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        if (!context_poll(ctx)) return NULL;
        double turn =
            greater(turn_before(data, steps, count, i), turn_before(data, steps, count, i + 1));
        double length = greater(vec3_distance(steps[i].from, steps[i].to), LEAST_STEP * mean);
        steps[i].width = tolerance + clamp(turn / 4, LEAST_BULGE, MOST_BULGE) * length;
    }
    return steps;
}

bool corridor_holds(const Corridor *corridor, const Curve *curve, Interval range) {
    for (double t = range.low; t < range.high;) {
        Bezier piece;
        curve_piece_over(curve, basis_part_from(&curve->basis, t, range.high), &piece);
        if (bezier_deviation(&piece, corridor->from, corridor->to) > corridor->width) return false;
        t = piece.range.high;
    }
    return true;
}
