#include "geometry/surface/intersect/findings.h"

#include "geometry/math/tolerance.h"

static bool same_track(Track a, Track b) {
    return a.kind == b.kind && a.axis == b.axis && a.level == b.level;
}

bool findings_touch(Context *ctx, Findings *findings, Touch touch) {
    for (size_t i = findings->touches.count; i-- > 0;) {
        Touch *known = &findings->touches.items[i];
        if (8 * vec3_distance(known->point, touch.point) > lesser(known->reach, touch.reach))
            continue;
        touch.reach = known->reach = greater(known->reach, touch.reach);
        if (touch.flaw < known->flaw) *known = touch;
        return true;
    }
    return ARRAY_PUSH(ctx, &findings->touches, touch);
}

// The march point of a trace at which the patches are nearest.
static Touch best_touch(const Trace *trace) {
    Touch best = {.flaw = INFINITY};
    for (size_t i = 0; i < trace->samples.count; i++) {
        Touch touch = pair_touch(trace->pair, trace->samples.items[i].place);
        if (touch.flaw < best.flaw) best = touch;
    }
    return best;
}

const Trace *findings_follow(Context *ctx, Findings *findings, Track track,
                             const MarchPoint *seed) {
    for (size_t i = findings->followed.count; i-- > 0;) {
        const Trace *known = &findings->followed.items[i];
        double distance = 0;
        if (!context_poll(ctx)) return NULL;
        if (same_track(known->track, track) &&
            trace_passes(known, seed->point, ESTIMATE_MARGIN * seed->uncertainty,
                         track.kind == TRACK_VALLEY, &distance))
            return &findings->clipped.items[i];
    }
    Trace followed, clipped;
    if (!trace_follow(ctx, findings->pair, track, seed, &followed) ||
        !trace_clip(ctx, &followed, &clipped) || !ARRAY_PUSH(ctx, &findings->followed, followed) ||
        !ARRAY_PUSH(ctx, &findings->clipped, clipped) ||
        (!trace_is_curve(&clipped) && !findings_touch(ctx, findings, best_touch(&clipped))))
        return NULL;
    return &ARRAY_LAST(&findings->clipped);
}

const Trace *findings_contact_at(const Findings *findings, Vec3 point) {
    for (size_t i = 0; i < findings->clipped.count; i++) {
        const Trace *trace = &findings->clipped.items[i];
        double distance = 0;
        if (trace->track.kind != TRACK_CROSSING && trace_is_curve(trace) &&
            trace_passes(trace, point, 0, true, &distance))
            return trace;
    }
    return NULL;
}
