// Marching: predict along the tangent, settle onto the track, and keep the step only if nothing
// changed much over it. On a crossing that includes the cross product of the normals, which turns
// round between neighbouring branches and shrinks to nothing where branches meet. So steps neither
// hop to another branch nor pass over a junction.
#include "geometry/math/tolerance.h"
#include "geometry/surface/intersect/trace.h"

// The most that directions and rates may change in one step, as a share of themselves.
#define MAX_CHANGE 0.3

// The most that a step may differ from the cubic through its ends, as a share of its length.
#define MAX_MISFIT 0.02

// A step that comes within this share of its length of a side is shortened to its nearest approach.
#define GRAZING 0.02

// A parameter this near a side is moved onto it, if a stalled curve is in contact with the side.
#define SNAP_SHARE 0.02

typedef enum Ending {
    ENDING_NONE,
    ENDING_EXIT,  // outside a patch
    ENDING_LOOP,  // back at the start
    ENDING_STALL, // at a tangency or a pole
    ENDING_FADE,  // out of contact
} Ending;

// Short enough to see every wave that the patches' degrees allow.
static double longest_step(const Pair *pair, const MarchPoint *sample) {
    double longest = INFINITY;
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t degree = surface_basis(&pair->surfaces[axis / 2], (Direction)(axis % 2))->degree;
        longest = lesser(longest, 1 / (fabs(sample->rates[axis]) * (double)size_max(degree, 3)));
    }
    return longest;
}

static bool is_gentle(const MarchPoint *from, const MarchPoint *to) {
    double length = march_point_spacing(from, to),
           slack = ESTIMATE_MARGIN * (from->uncertainty + to->uncertainty);
    double weaker = lesser(vec3_length(from->crossing), vec3_length(to->crossing));
    // Past a pole a normal turns over. Past one of each patch, their cross product does not show
    // it.
    if (vec3_dot(from->normal, to->normal) < 0 ||
        vec3_distance(from->tangent, to->tangent) > MAX_CHANGE ||
        vec3_distance(from->crossing, to->crossing) > MAX_CHANGE * weaker)
        return false;
    for (size_t axis = 0; axis < AXES; axis++) {
        double pitch = greater(from->pitches[axis], to->pitches[axis]);
        double change = to->place.at[axis] - from->place.at[axis];
        double misfit = change - length * (from->rates[axis] + to->rates[axis]) / 2;
        if (fabs(to->rates[axis] - from->rates[axis]) * pitch > 2 * MAX_CHANGE ||
            fabs(misfit) * pitch > MAX_MISFIT * length + slack)
            return false;
    }
    return true;
}

// The share of a step at which it turns back close to a side, or 1. A march point there shows
// whether the curve left the patch.
static double grazing_share(const Pair *pair, const MarchPoint *from, const MarchPoint *to) {
    double length = march_point_spacing(from, to), earliest = 1;
    double least = 1e-5 * pair->resolution->contact +
                   2 * ESTIMATE_MARGIN * (from->uncertainty + to->uncertainty);
    for (size_t axis = 0; axis < AXES; axis++) {
        double cubic[4], slope[3], turns[2], pitch = from->pitches[axis];
        march_point_cubic(from, to, length, axis, cubic);
        bernstein_derivative(cubic, 3, slope);
        for (size_t i = bernstein_roots(slope, 2, turns); i-- > 0;) {
            double t = bernstein_evaluate(cubic, 3, turns[i]);
            double beyond = lesser(fabs(t - cubic[0]), fabs(t - cubic[3])) * pitch;
            if (lesser(t, 1 - t) * pitch < GRAZING * length && beyond > least)
                earliest = lesser(earliest, turns[i]);
        }
    }
    return earliest;
}

static bool take_step(const Trace *trace, const MarchPoint *from, double step, MarchPoint *to) {
    Place guess = from->place;
    for (size_t axis = 0; axis < AXES; axis++)
        guess.at[axis] += step * from->rates[axis];
    MarchPointPlane plane = {vec3_add_scaled(from->point, from->tangent, step), from->tangent};
    if (!march_point_settle(trace->pair, trace->track, guess, &plane, to) || !is_gentle(from, to))
        return false;
    double share = grazing_share(trace->pair, from, to);
    if (share < 1)
        *to = march_point_between(trace->pair, trace->track, from, to, greater(share, 1.0 / 64));
    // Past a side, a loss of contact says nothing about the part before it.
    return to->holds || trace->track.kind == TRACK_CROSSING ||
           march_point_exit(trace->pair, to) == AXES;
}

static bool returns_to(const Trace *trace, const MarchPoint *start, const MarchPoint *from,
                       const MarchPoint *to) {
    double share = 0, reach = ESTIMATE_MARGIN * start->uncertainty +
                              (trace->track.kind == TRACK_VALLEY ? start->width : 0);
    for (size_t axis = 0; axis < AXES; axis++)
        if (fabs(start->place.at[axis] - from->place.at[axis]) > 0.5) return false;
    return vec3_dot(vec3_sub(start->point, from->point), from->tangent) > 0 &&
           vec3_dot(vec3_sub(start->point, to->point), to->tangent) <= 0 &&
           vec3_dot(start->tangent, from->tangent) > 0 &&
           trace_step_passes(trace, from, to, start->point, reach, &share);
}

// Adds march points after the last, until the curve ends.
static bool march(Context *ctx, Trace *trace, Ending *ending) {
    const Pair *pair = trace->pair;
    MarchPoints *samples = &trace->samples;
    MarchPoint start = ARRAY_LAST(samples), next;
    double shortest = pair->resolution->contact / 16, step = greater(start.stride / 4, shortest);
    for (*ending = ENDING_NONE; *ending == ENDING_NONE;) {
        if (!context_poll(ctx)) return false;
        const MarchPoint *here = &ARRAY_LAST(samples);
        step = lesser(step, longest_step(pair, here));
        if (step < shortest) {
            *ending = ENDING_STALL;
        } else if (!take_step(trace, here, step, &next)) {
            step /= 2;
        } else if (!next.holds && trace->track.kind != TRACK_CROSSING) {
            *ending = ENDING_FADE;
        } else {
            if (returns_to(trace, &start, here, &next))
                *ending = ENDING_LOOP;
            else if (march_point_exit(pair, &next) != AXES)
                *ending = ENDING_EXIT;
            else if (!next.holds)
                *ending = ENDING_STALL;
            if (!ARRAY_PUSH(ctx, samples, *ending == ENDING_LOOP ? start : next)) return false;
            step *= 1.5;
        }
    }
    return true;
}

// Moves a place that is all but on a side, such as a collapsed one, exactly onto it.
static bool snap_to_side(const Pair *pair, MarchPoint *sample) {
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t which = axis / 2;
        Place place = sample->place;
        place.at[axis] = place.at[axis] > 0.5 ? 1 : 0;
        double stray = place.at[axis] - sample->place.at[axis];
        if (fabs(stray) > SNAP_SHARE || stray * sample->rates[axis] <= 0 ||
            fabs(sample->rates[axis]) * sample->pitches[axis] < 0.5)
            continue;
        Vec3 point = unit_patch_point(&pair->surfaces[which], place_uv(&place, which));
        if (vec3_distance(point, sample->point) > pair->resolution->contact) continue;
        Vec2 uv = place_uv(&place, 1 - which);
        TangentFrame frame;
        if (pair_project(pair, 1 - which, point, &uv, &frame)) place_set_uv(&place, 1 - which, uv);
        sample->place = place;
        sample->point = point;
        return true;
    }
    return false;
}

static bool reach_tangency(const Trace *trace, MarchPoint *sample) {
    Place place = sample->place;
    if (trace->track.kind != TRACK_CROSSING || !pair_find_tangency(trace->pair, &place))
        return false;
    Vec3 point = unit_patch_jet(&trace->pair->surfaces[0], place_uv(&place, 0), 0).point;
    Vec3 ahead = vec3_sub(point, sample->point);
    double length = vec3_length(ahead);
    if (vec3_dot(ahead, sample->tangent) <= 0 ||
        length > WIDEST_ZONE * trace->pair->resolution->size)
        return false;
    sample->place = place;
    sample->point = point;
    sample->uncertainty = greater(sample->uncertainty, length / 4);
    return true;
}

// Carries a stalled curve the last short way, to the point that stalled it.
static bool finish_stall(Context *ctx, Trace *trace) {
    MarchPoint end = ARRAY_LAST(&trace->samples);
    end.singular = true;
    if (!reach_tangency(trace, &end) && !snap_to_side(trace->pair, &end)) return true;
    return ARRAY_PUSH(ctx, &trace->samples, end);
}

bool trace_follow(Context *ctx, const Pair *pair, Track track, const MarchPoint *seed,
                  Trace *trace) {
    *trace = (Trace){pair, track};
    if (!ARRAY_PUSH(ctx, &trace->samples, *seed)) return false;
    for (int pass = 0; pass < 2 && !trace->closed; pass++) {
        Ending ending = ENDING_NONE;
        samples_reverse(&trace->samples);
        if (!march(ctx, trace, &ending) || (ending == ENDING_STALL && !finish_stall(ctx, trace)))
            return false;
        trace->closed = ending == ENDING_LOOP;
        trace->stalled = trace->stalled || ending == ENDING_STALL;
        trace->faded = trace->faded || ending == ENDING_FADE;
    }
    trace_survey(trace);
    return true;
}
