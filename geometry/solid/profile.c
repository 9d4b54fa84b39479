#include "geometry/solid/profile.h"

#include "geometry/curve/construct.h"

// The widest gap that is bridged, as a share of the curves' diagonal.
#define WIDEST_GAP 0.01

static Vec3 run_start(const Curve *run) {
    return run->controls[0].point;
}

static Vec3 run_end(const Curve *run) {
    return run->controls[run->basis.count - 1].point;
}

static bool add_run(Context *ctx, const Curve *curve, Interval range, CurveArray *runs) {
    Curve run;
    return curve_restrict(ctx, curve, range, curve->basis.degree, &run) &&
           ARRAY_PUSH(ctx, runs, run);
}

// Cuts a curve into clamped runs, wherever a knot lets it have a gap.
static bool add_runs(Context *ctx, const Curve *curve, CurveArray *runs) {
    const Basis *basis = &curve->basis;
    Interval rest = curve_domain(curve);
    for (size_t i = basis->degree + 1; i < basis->count; i++) {
        double knot = basis->knots[i];
        if (knot != basis->knots[i + basis->degree] || knot <= rest.low || knot >= rest.high)
            continue;
        if (!add_run(ctx, curve, (Interval){rest.low, knot}, runs)) return false;
        rest.low = knot;
    }
    return add_run(ctx, curve, rest, runs);
}

typedef struct Chain {
    CurveArray runs; // end to end
    double widest_gap, magnitude;
} Chain;

// Makes the chain end exactly at a point.
static bool reach(Context *ctx, Chain *chain, Vec3 point) {
    Curve *last = &ARRAY_LAST(&chain->runs), bridge;
    Vec3 ends[2] = {run_end(last), point};
    if (points_coincide(ends[0], point, chain->magnitude)) {
        last->controls[last->basis.count - 1].point = point;
        return true;
    }
    if (vec3_distance(ends[0], point) > chain->widest_gap)
        return FAIL(ctx, STATUS_INVALID,
                    "a profile's loop must be closed, but this one has a gap from [%.9g, %.9g] to "
                    "[%.9g, %.9g]",
                    ends[0].x, ends[0].y, point.x, point.y);
    return curve_polyline(ctx, &(PointList){2, 2, ends}, false, &bridge) &&
           ARRAY_PUSH(ctx, &chain->runs, bridge);
}

static bool close_chain(Context *ctx, Chain *chain, CurveArray *loops) {
    if (!reach(ctx, chain, run_start(&chain->runs.items[0]))) return false;
    Curve loop = chain->runs.items[0];
    if (chain->runs.count > 1 && !curve_join(ctx, chain->runs.items, chain->runs.count, &loop))
        return false;
    chain->runs.count = 0;
    return ARRAY_PUSH(ctx, loops, loop);
}

static double distance_to_ends(Vec3 point, const Curve *run) {
    return lesser(vec3_distance(point, run_start(run)), vec3_distance(point, run_end(run)));
}

// Adds a run to the chain, or starts a new loop with it if the chain is nearer to closing.
static bool extend_chain(Context *ctx, Chain *chain, Curve run, CurveArray *loops) {
    Curve *first = &chain->runs.items[0], *last = &ARRAY_LAST(&chain->runs);
    double onward = distance_to_ends(run_end(last), &run);
    if (vec3_distance(run_end(last), run_start(first)) <= lesser(onward, chain->widest_gap))
        return close_chain(ctx, chain, loops) && ARRAY_PUSH(ctx, &chain->runs, run);
    if (first == last && distance_to_ends(run_start(first), &run) < onward) {
        Curve backward = *first;
        if (!curve_reverse(ctx, &backward, first)) return false;
    }
    Curve next = run;
    Vec3 end = run_end(last);
    if (vec3_distance(end, run_end(&run)) < vec3_distance(end, run_start(&run)) &&
        !curve_reverse(ctx, &run, &next))
        return false;
    return reach(ctx, chain, run_start(&next)) && ARRAY_PUSH(ctx, &chain->runs, next);
}

bool profile_close_loops(Context *ctx, const Curve *curves, size_t count, CurveArray *loops) {
    CurveArray runs = {0};
    Box box = box_empty();
    for (size_t i = 0; i < count; i++) {
        if (!add_runs(ctx, &curves[i], &runs)) return false;
        box = box_union(box, curve_control_box(&curves[i]));
    }
    if (runs.count == 0) return true;
    Chain chain = {.widest_gap = WIDEST_GAP * box_diagonal(box), .magnitude = box_magnitude(box)};
    if (!ARRAY_PUSH(ctx, &chain.runs, runs.items[0])) return false;
    for (size_t i = 1; i < runs.count; i++)
        if (!context_poll(ctx) || !extend_chain(ctx, &chain, runs.items[i], loops)) return false;
    return close_chain(ctx, &chain, loops);
}
