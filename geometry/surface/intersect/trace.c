// Looking up places on a trace, and clipping it to its patches.
#include "geometry/surface/intersect/trace.h"

// Between stations, a curve stays within this share of their spacing of the chord.
#define BULGE 0.125

#define MAX_REFINEMENTS 40

void stations_reverse(Stations *stations) {
    for (size_t i = 0; i < stations->count; i++)
        station_reverse(&stations->items[i]);
    for (size_t i = 0, j = stations->count - 1; i < j; i++, j--) {
        Station first = stations->items[i];
        stations->items[i] = stations->items[j];
        stations->items[j] = first;
    }
}

void trace_survey(Trace *trace) {
    trace->box = box_empty();
    for (size_t i = 0; i < trace->stations.count; i++) {
        Station *station = &trace->stations.items[i];
        const Station *previous = i > 0 ? station - 1 : station;
        double spacing = station_spacing(previous, station);
        station->distance = i > 0 ? previous->distance + spacing : 0;
        Box step = box_between(previous->point, station->point);
        trace->box = box_union(trace->box, box_inflate(step, BULGE * spacing + station->width));
    }
}

Station trace_station_at(const Trace *trace, double distance) {
    const Station *stations = trace->stations.items;
    size_t low = 0, high = trace->stations.count - 1;
    if (distance <= 0) return stations[low];
    if (distance >= stations[high].distance) return stations[high];
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(stations[middle].distance <= distance ? &low : &high) = middle;
    }
    Interval step = {stations[low].distance, stations[high].distance};
    return station_between(trace->pair, trace->track, &stations[low], &stations[high],
                           interval_share(step, distance));
}

bool trace_step_passes(const Trace *trace, const Station *from, const Station *to, Vec3 point,
                       double reach, double *share) {
    double chord = vec3_distance(from->point, to->point);
    if (segment_distance(from->point, to->point, point) > reach + BULGE * chord) return false;
    *share = segment_nearest(from->point, to->point, point);
    for (int refinement = 0; refinement < 4; refinement++) {
        Station near = *share == 0   ? *from
                       : *share == 1 ? *to
                                     : station_between(trace->pair, trace->track, from, to, *share);
        Vec3 offset = vec3_sub(point, near.point);
        double ahead = vec3_dot(offset, near.tangent), slack = reach + 4 * near.blur;
        double next = chord > 0 ? clamp(*share + ahead / station_spacing(from, to), 0, 1) : 0;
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

bool trace_passes(const Trace *trace, Vec3 point, double reach, bool widened, double *distance) {
    if (box_distance(trace->box, point) > reach) return false;
    const Station *stations = trace->stations.items;
    size_t last = trace->stations.count - 1;
    for (size_t i = 0; i < size_max(last, 1); i++) {
        const Station *from = &stations[i], *to = &stations[size_min(i + 1, last)];
        double share = 0, width = widened ? greater(from->width, to->width) : 0;
        if (!trace_step_passes(trace, from, to, point, reach + width, &share)) continue;
        *distance = lerp(from->distance, to->distance, share);
        return true;
    }
    return false;
}

// Where the curve crosses a side, between a station inside it and one outside.
static Station find_exit(const Trace *trace, Station inside, Station outside, size_t axis) {
    double level = outside.place.at[axis] > 0.5 ? 1 : 0;
    Station exit = inside;
    for (int refinement = 0; refinement < MAX_REFINEMENTS; refinement++) {
        if (fabs(exit.place.at[axis] - level) * exit.pitches[axis] <=
            2 * trace->pair->resolution->noise)
            break;
        double cubic[4], roots[3];
        station_cubic(&inside, &outside, station_spacing(&inside, &outside), axis, cubic);
        for (size_t i = 0; i < 4; i++)
            cubic[i] -= level;
        double share = bernstein_roots(cubic, 3, roots) > 0 ? roots[0] : 0.5;
        exit = station_between(trace->pair, trace->track, &inside, &outside, share);
        *(station_margin(&exit, axis) >= 0 ? &inside : &outside) = exit;
    }
    exit.place.at[axis] = level;
    return exit;
}

// Cuts the stations back to where the curve last left a patch. False if it was never inside.
static bool clip_end(const Trace *trace, Stations *stations) {
    for (size_t round = 0; round < 2 * (size_t)AXES; round++) {
        const Station *last = &ARRAY_LAST(stations);
        size_t axis = station_exit(trace->pair, last), first_outside = stations->count - 1;
        if (axis == AXES) return true;
        bool high = last->place.at[axis] > 0.5;
        for (; first_outside > 0; first_outside--) {
            double t = stations->items[first_outside - 1].place.at[axis];
            if (high ? t <= 1 : t >= 0) break;
        }
        if (first_outside == 0) return false;
        Station *outside = &stations->items[first_outside];
        *outside = find_exit(trace, outside[-1], *outside, axis);
        stations->count = first_outside + 1;
    }
    return false;
}

// The station that is deepest inside both patches, or least outside.
static const Station *innermost(const Stations *stations) {
    const Station *best = stations->items;
    double deepest = -INFINITY;
    for (const Station *station = best; station <= &ARRAY_LAST(stations); station++) {
        double depth = 0;
        for (size_t axis = 0; axis < AXES; axis++)
            depth += lesser(station_margin(station, axis), 0);
        if (depth <= deepest) continue;
        deepest = depth;
        best = station;
    }
    return best;
}

bool trace_clip(Context *ctx, const Trace *trace, Trace *clipped) {
    size_t count = trace->stations.count;
    *clipped = *trace;
    clipped->stations =
        (Stations){NEW_COPY(ctx, Station, trace->stations.items, count), count, count};
    if (!clipped->stations.items) return false;
    bool enters = clip_end(trace, &clipped->stations);
    stations_reverse(&clipped->stations);
    if (!enters || !clip_end(trace, &clipped->stations)) {
        clipped->stations.items[0] = *innermost(&trace->stations);
        clipped->stations.count = 1;
    }
    trace_survey(clipped);
    return true;
}
