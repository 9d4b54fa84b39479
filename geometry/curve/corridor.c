// An arc that leaves its chord at an angle a bulges by about a / 4 of it. The points turn by 2 a
// there if they lie evenly on it, and the corridor leaves four times that room for those that do
// not.
#include "geometry/curve/corridor.h"

#include "geometry/curve/gap.h"

// Bulges, as shares of the chord. The least lets a spline ring a little beside a corner, which it
// would take many controls to stop. The most lets four points stand for a circle.
#define LEAST_BULGE 0.02
#define MOST_BULGE 0.21
// A step counts as at least this share of the mean, so that a repeated point has some room too.
#define LEAST_STEP 0.05
// A curve may be so many times longer than its chord, which a quarter circle is well within, plus a
// share of the step for where it all but stands still.
#define LONGEST_WAY 1.18
#define SLACK_SHARE 0.005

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
        steps[i].width = tolerance + clamp(turn / 2, LEAST_BULGE, MOST_BULGE) * length;
        steps[i].slack =
            SLACK_SHARE * length + rounding_at(vec3_magnitude(steps[i].from)) * COMPOUNDING;
    }
    return steps;
}

// Gravesen, "Adaptive subdivision and the length and energy of Bezier curves" (1997).
static double rough_length(const Bezier *piece) {
    double polygon = 0;
    for (size_t i = 0; i < piece->degree; i++)
        polygon += vec3_distance(piece->controls[i].point, piece->controls[i + 1].point);
    return lerp(polygon, vec3_length(bezier_chord(piece)), 2 / ((double)piece->degree + 1));
}

bool corridor_holds(const Corridor *corridor, const Curve *curve, Interval range) {
    Vec3 chord = {0};
    double length = 0;
    for (double t = range.low; t < range.high;) {
        Bezier piece;
        curve_piece_over(curve, basis_part_from(&curve->basis, t, range.high), &piece);
        if (bezier_deviation(&piece, corridor->from, corridor->to) > corridor->width) return false;
        chord = vec3_add(chord, bezier_chord(&piece));
        length += rough_length(&piece);
        t = piece.range.high;
    }
    return length <= LONGEST_WAY * vec3_length(chord) + corridor->slack;
}
