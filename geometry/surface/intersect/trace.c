// Looking up places on a trace, and clipping it to its patches.
#include "geometry/surface/intersect/trace.h"

#include "geometry/math/tolerance.h"

// Between march points, a curve stays within this share of their spacing of the chord.
#define BULGE 0.125

#define MAX_REFINEMENTS 40 // down to the model's precision

void samples_reverse(MarchPoints *samples) {
    for (size_t i = 0; i < samples->count; i++)
        march_point_reverse(&samples->items[i]);
    for (size_t i = 0, j = samples->count - 1; i < j; i++, j--) {
        MarchPoint first = samples->items[i];
        samples->items[i] = samples->items[j];
        samples->items[j] = first;
    }
}

void trace_survey(Trace *trace) {
    trace->box = box_empty();
    for (size_t i = 0; i < trace->samples.count; i++) {
        MarchPoint *sample = &trace->samples.items[i];
        const MarchPoint *previous = i > 0 ? sample - 1 : sample;
        double spacing = march_point_spacing(previous, sample);
        sample->distance = i > 0 ? previous->distance + spacing : 0;
        Box step = box_between(previous->point, sample->point);
        trace->box = box_union(trace->box, box_inflate(step, BULGE * spacing + sample->width));
    }
}

MarchPoint trace_sample_at(const Trace *trace, double distance) {
    const MarchPoint *samples = trace->samples.items;
    size_t low = 0, high = trace->samples.count - 1;
    if (distance <= 0) return samples[low];
    if (distance >= samples[high].distance) return samples[high];
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(samples[middle].distance <= distance ? &low : &high) = middle;
    }
    Interval step = {samples[low].distance, samples[high].distance};
    return march_point_between(trace->pair, trace->track, &samples[low], &samples[high],
                               interval_share(step, distance));
}

bool trace_step_passes(const Trace *trace, const MarchPoint *from, const MarchPoint *to, Vec3 point,
                       double radius, double *share) {
    double chord = vec3_distance(from->point, to->point);
    if (segment_distance(from->point, to->point, point) > radius + BULGE * chord) return false;
    *share = segment_nearest(from->point, to->point, point);
    for (int refinement = 0; refinement < 4; refinement++) {
        MarchPoint near = *share == 0 ? *from
                          : *share == 1
                              ? *to
                              : march_point_between(trace->pair, trace->track, from, to, *share);
        Vec3 offset = vec3_sub(point, near.point);
        double ahead = vec3_dot(offset, near.tangent),
               slack = radius + ESTIMATE_MARGIN * near.uncertainty;
        double next = chord > 0 ? clamp(*share + ahead / march_point_spacing(from, to), 0, 1) : 0;
        double aside = vec3_length(vec3_cross(offset, near.tangent));
        bool at_end = next == *share;
        *share = next;
        if (vec3_length(offset) <= slack) return true;
        if (at_end || aside > slack + fabs(ahead)) return false;
        // The curve leaves its tangent by no more than the square of the distance, over the chord.
        if (next > 0 && next < 1 && aside + square(ahead) / chord <= slack) return true;
    }
    return false;
}

bool trace_passes(const Trace *trace, Vec3 point, double radius, bool widened, double *distance) {
    if (box_distance(trace->box, point) > radius) return false;
    const MarchPoint *samples = trace->samples.items;
    size_t last = trace->samples.count - 1;
    for (size_t i = 0; i < size_max(last, 1); i++) {
        const MarchPoint *from = &samples[i], *to = &samples[size_min(i + 1, last)];
        double share = 0, width = widened ? greater(from->width, to->width) : 0;
        if (!trace_step_passes(trace, from, to, point, radius + width, &share)) continue;
        *distance = lerp(from->distance, to->distance, share);
        return true;
    }
    return false;
}

// Where the curve crosses a side, between a march point inside it and one outside.
static MarchPoint find_exit(const Trace *trace, MarchPoint inside, MarchPoint outside,
                            size_t axis) {
    double level = outside.place.at[axis] > 0.5 ? 1 : 0;
    MarchPoint exit = inside;
    for (int refinement = 0; refinement < MAX_REFINEMENTS; refinement++) {
        if (fabs(exit.place.at[axis] - level) * exit.pitches[axis] <=
            2 * trace->pair->resolution->rounding)
            break;
        double cubic[4], roots[3];
        march_point_cubic(&inside, &outside, march_point_spacing(&inside, &outside), axis, cubic);
        for (size_t i = 0; i < 4; i++)
            cubic[i] -= level;
        double share = bernstein_roots(cubic, 3, roots) > 0 ? roots[0] : 0.5;
        exit = march_point_between(trace->pair, trace->track, &inside, &outside, share);
        *(march_point_margin(&exit, axis) >= 0 ? &inside : &outside) = exit;
    }
    exit.place.at[axis] = level;
    return exit;
}

// Cuts the march points back to where the curve last left a patch. False if it was never inside.
static bool clip_end(const Trace *trace, MarchPoints *samples) {
    for (size_t round = 0; round < 2 * (size_t)AXES; round++) {
        const MarchPoint *last = &ARRAY_LAST(samples);
        size_t axis = march_point_exit(trace->pair, last), first_outside = samples->count - 1;
        if (axis == AXES) return true;
        bool high = last->place.at[axis] > 0.5;
        for (; first_outside > 0; first_outside--) {
            double t = samples->items[first_outside - 1].place.at[axis];
            if (high ? t <= 1 : t >= 0) break;
        }
        if (first_outside == 0) return false;
        MarchPoint *outside = &samples->items[first_outside];
        *outside = find_exit(trace, outside[-1], *outside, axis);
        samples->count = first_outside + 1;
    }
    return false;
}

// The march point that is deepest inside both patches, or least outside.
static const MarchPoint *innermost(const MarchPoints *samples) {
    const MarchPoint *best = samples->items;
    double deepest = -INFINITY;
    for (const MarchPoint *sample = best; sample <= &ARRAY_LAST(samples); sample++) {
        double depth = 0;
        for (size_t axis = 0; axis < AXES; axis++)
            depth += lesser(march_point_margin(sample, axis), 0);
        if (depth <= deepest) continue;
        deepest = depth;
        best = sample;
    }
    return best;
}

bool trace_clip(Context *ctx, const Trace *trace, Trace *clipped) {
    size_t count = trace->samples.count;
    *clipped = *trace;
    clipped->samples =
        (MarchPoints){NEW_COPY(ctx, MarchPoint, trace->samples.items, count), count, count};
    if (!clipped->samples.items) return false;
    bool enters = clip_end(trace, &clipped->samples);
    samples_reverse(&clipped->samples);
    if (!enters || !clip_end(trace, &clipped->samples)) {
        clipped->samples.items[0] = *innermost(&trace->samples);
        clipped->samples.count = 1;
    }
    trace_survey(clipped);
    return true;
}
