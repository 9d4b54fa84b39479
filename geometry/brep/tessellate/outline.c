// Marches along an edge's first side, with the other sides following by projection. Each trial step
// gives a load, 1 being the most allowed, that grows in proportion to the step and so sizes the
// next.
#include "geometry/brep/tessellate/outline.h"

#define AIMED_LOAD 0.94 // fewer chords, against steps that must be tried again
#define LIGHT_LOAD 0.75 // below it a longer step is tried
#define MAX_GROWTH 8    // of a step, as far as its estimate can be trusted
#define MAX_TRIALS 200  // enough to shrink a step to rounding

// A segment's own box must be flatter than the tolerance, or no triangle on it could be.
#define FLATNESS_SHARE 0.98

// A side advances by between 1 / PACE and PACE times its share of a step, whatever the gap.
#define PACE 8

typedef struct TracePoint {
    double t;
    Vec3 point;
} TracePoint;

typedef struct Tracer {
    Context *ctx;
    Workspace workspace;
    const Mesher *mesher;
    const ModelEdge *edge;
    EdgeOutline *outline;
    TracePoint *here, *next, *goal; // on each side
} Tracer;

static TracePoint trace_point_at(const Coedge *side, double t) {
    return (TracePoint){t, curve_on_surface_point(side->lifted, t)};
}

static double length_between(const CurveOnSurface *lifted, double from, double to) {
    return curve_on_surface_length_at(lifted, to) - curve_on_surface_length_at(lifted, from);
}

static TracePoint follow(const Tracer *tracer, size_t side, double share) {
    const CurveOnSurface *lifted = tracer->edge->sides[side].lifted;
    double from = tracer->here[side].t, goal = tracer->goal[side].t;
    Interval lengths = {curve_on_surface_length_at(lifted, from),
                        curve_on_surface_length_at(lifted, goal)};
    double least = greater(share / PACE, 1 - PACE * (1 - share));
    double most = lesser(share * PACE, 1 - (1 - share) / PACE);
    double a = curve_on_surface_parameter_at(lifted, interval_at(lengths, least));
    double b = curve_on_surface_parameter_at(lifted, interval_at(lengths, most));
    if (!(share > 0 && share < 1) || interval_width(lengths) == 0)
        a = b = lerp(
            from, goal,
            interval_share((Interval){tracer->here[0].t, tracer->goal[0].t}, tracer->next[0].t));
    CurvePoint foot = curve_on_surface_descend(
        lifted, tracer->next[0].point,
        curve_on_surface_parameter_at(lifted, interval_at(lengths, share)), interval_between(a, b));
    return (TracePoint){foot.t, foot.point};
}

static void place_next(const Tracer *tracer, double t) {
    const Coedge *sides = tracer->edge->sides;
    bool arrives = t == tracer->goal[0].t;
    double share = arrives
                       ? 1
                       : length_between(sides->lifted, tracer->here[0].t, t) /
                             length_between(sides->lifted, tracer->here[0].t, tracer->goal[0].t);
    tracer->next[0] = arrives ? tracer->goal[0] : trace_point_at(sides, t);
    for (size_t i = 1; i < tracer->edge->side_count; i++)
        tracer->next[i] = arrives ? tracer->goal[i] : follow(tracer, i, share);
}

static double sizing_load(const Sizing *sizing, Vec2 from, Vec2 to) {
    Vec2 span = {fabs(to.x - from.x), fabs(to.y - from.y)};
    double load = 0;
    for (int i = 0; i < 2; i++) {
        Vec2 density = sizing_leaf(sizing, vec2_lerp(from, to, 0.25 + i / 2.0))->density;
        load = greater(load, greater(span.x * density.x, span.y * density.y));
    }
    return load * AIMED_LOAD;
}

static Vec3 normal_at(const SmoothFace *smooth, Vec2 uv) {
    SurfaceJet jet = smooth_face_jet(smooth, uv, 1);
    return surface_normal(&smooth->surface, uv, &jet);
}

// The load that comes from what the smooth face's triangles will need.
static double smooth_face_load(Tracer *tracer, size_t side) {
    const Mesher *mesher = tracer->mesher;
    const MeshOptions *options = mesher->options;
    const CurveOnSurface *lifted = tracer->edge->sides[side].lifted;
    if (lifted->smooth->is_parallelogram) return 0;
    size_t smooth = mesher_smooth_index(mesher, lifted->smooth);
    Vec2 from = path_point(&lifted->border->path, tracer->here[side].t, NULL);
    Vec2 to = path_point(&lifted->border->path, tracer->next[side].t, NULL);
    if (mesher->bands[smooth].revolved) return bands_load(&mesher->bands[smooth], from, to);
    double load = sizing_load(&mesher->sizings[smooth], from, to);
    if (load <= 1 && mesher->flatness[smooth] > options->tolerance) {
        Box box = box_include_uv(box_include_uv(box_empty(), from), to);
        double flatness = smooth_face_flatness(&tracer->workspace, lifted->smooth, box);
        load = greater(load, sqrt(flatness / (FLATNESS_SHARE * options->tolerance)));
    }
    if (options->max_angle > 0 &&
        vec3_distance(tracer->here[side].point, tracer->next[side].point) >
            finest_detail(options)) {
        double angle = vec3_angle(normal_at(lifted->smooth, from), normal_at(lifted->smooth, to));
        load = greater(load, angle / (FLATNESS_SHARE * options->max_angle));
    }
    return load;
}

static bool measure_side(Tracer *tracer, size_t side, double *load, double *error) {
    const MeshOptions *options = tracer->mesher->options;
    const CurveOnSurface *lifted = tracer->edge->sides[side].lifted;
    TracePoint from = tracer->here[side], to = tracer->next[side];
    *load = greater(*load, smooth_face_load(tracer, side));
    // A straight side is its own chord.
    if (*load > 1 || image_is_segment(&lifted->image)) return context_ok(tracer->ctx);

    double tolerance = options->tolerance;
    Peak peak = {gauge_segment(from.point, to.point), tolerance, tolerance / 64, tolerance};
    Interval range = interval_between(from.t, to.t);
    if (image_exists(&lifted->image)
            ? !image_search_chord(tracer->ctx, &lifted->image, range, &peak)
            : !smooth_face_search_path(&tracer->workspace, lifted->smooth, &lifted->border->path,
                                       range, &peak))
        return false;
    *error = greater(*error, peak.bound);
    *load = greater(*load, sqrt(peak.reached / tolerance));
    if (peak.bound > tolerance) *load = greater(*load, 1 / AIMED_LOAD);

    // An arc that turns by an angle bulges by half its chord times the tangent of a quarter of it.
    double allowed = vec3_distance(from.point, to.point) / 2 * tan(widest_turn(options) / 4);
    if (!tracer->edge->is_point)
        *load = greater(*load, peak.reached / greater(allowed, finest_detail(options)));
    return true;
}

static bool try_step(Tracer *tracer, double t, double *load, double *error) {
    place_next(tracer, t);
    *load = *error = 0;
    for (size_t i = 0; i < tracer->edge->side_count && *load <= 1; i++)
        if (!measure_side(tracer, i, load, error)) return false;
    return true;
}

static bool add_point(Tracer *tracer, const TracePoint *trace_points, Vec3 point) {
    EdgeOutline *outline = tracer->outline;
    for (size_t i = 0; i < tracer->edge->side_count; i++) {
        outline->max_gap = greater(outline->max_gap, vec3_distance(trace_points[i].point, point));
        if (!ARRAY_PUSH(tracer->ctx, &outline->t, trace_points[i].t)) return false;
    }
    return ARRAY_PUSH(tracer->ctx, &outline->points, point) &&
           context_allow_triangles(tracer->ctx, (double)outline->points.count - 2);
}

// Leaves the step that it settles on in `next`. `*step` is where to start, and then what to try
// next.
static bool find_step(Tracer *tracer, double *step, double longest, double *error) {
    double from = tracer->here[0].t, goal = tracer->goal[0].t;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        // Dividing what remains evenly leaves no stub at the end.
        double steps = ceil((goal - from) / lesser(*step, longest) * (1 - MODEL_PRECISION)),
               load = 0;
        double t = steps > 1 ? lerp(from, goal, 1 / steps) : goal;
        if (t == from) break;
        if (!try_step(tracer, t, &load, error)) return false;
        *step = (t - from) * clamp(AIMED_LOAD / load, 1.0 / MAX_GROWTH, MAX_GROWTH);
        if (load > 1) longest = (t - from) * AIMED_LOAD;
        bool could_grow = ceil((goal - from) / lesser(*step, longest)) < steps;
        if (load <= 1 && (load >= LIGHT_LOAD || !could_grow || trial > 8)) return true;
    }
    Vec3 at = tracer->here[0].point;
    return FAIL(tracer->ctx, STATUS_NOT_CONVERGED,
                "the boundary near (%.6g, %.6g, %.6g) cannot be followed within the tolerance",
                at.x, at.y, at.z);
}

// Goes from `here` to `goal`, whose point in the mesh is `end`.
static bool march(Tracer *tracer, Vec3 end, double longest) {
    for (double step = longest; tracer->here[0].t < tracer->goal[0].t;) {
        double error = 0;
        if (!find_step(tracer, &step, longest, &error)) return false;
        TracePoint *reached = tracer->next;
        tracer->next = tracer->here;
        tracer->here = reached;
        bool is_end = tracer->edge->is_point || reached->t == tracer->goal[0].t;
        if (!ARRAY_PUSH(tracer->ctx, &tracer->outline->errors, error) ||
            !add_point(tracer, reached, is_end ? end : reached->point))
            return false;
    }
    return true;
}

static bool begin_tracing(Context *ctx, Context *scratch, Tracer *tracer) {
    size_t count = tracer->edge->side_count;
    tracer->ctx = ctx;
    tracer->workspace = (Workspace){scratch};
    tracer->here = NEW(scratch, TracePoint, 3 * count);
    if (!tracer->here) return false;
    tracer->next = tracer->here + count;
    tracer->goal = tracer->next + count;
    return true;
}

static bool trace_whole(Tracer *tracer) {
    const ModelEdge *edge = tracer->edge;
    for (size_t i = 0; i < edge->side_count; i++) {
        tracer->here[i] = trace_point_at(&edge->sides[i], edge->sides[i].start);
        tracer->goal[i] = trace_point_at(&edge->sides[i], edge->sides[i].end);
    }
    return add_point(tracer, tracer->here, edge->ends[0]) &&
           march(tracer, edge->ends[1], edge->sides->end - edge->sides->start);
}

bool outline_trace(Context *ctx, const Mesher *mesher, const ModelEdge *edge,
                   EdgeOutline *outline) {
    SCRATCH(scratch, ctx);
    Tracer tracer = {.mesher = mesher, .edge = edge, .outline = outline};
    *outline = (EdgeOutline){0};
    bool ok = begin_tracing(ctx, &scratch, &tracer) && trace_whole(&tracer);
    return ok || FAIL_WITHIN(ctx, "/%zu", edge->sides->lifted->smooth->source);
}

static bool retrace(Tracer *tracer, const EdgeOutline *old, const bool *marked) {
    size_t sides = tracer->edge->side_count;
    for (size_t point = 0; point < old->points.count; point++) {
        for (size_t i = 0; i < sides; i++)
            tracer->goal[i] =
                trace_point_at(&tracer->edge->sides[i], old->t.items[point * sides + i]);
        if (point > 0 && marked[point - 1]) {
            // A little over a half, so that rounding cannot make it three steps.
            double longest = 0.51 * (tracer->goal[0].t - tracer->here[0].t);
            if (!march(tracer, old->points.items[point], longest)) return false;
            continue;
        }
        for (size_t i = 0; i < sides; i++)
            tracer->here[i] = tracer->goal[i];
        if ((point > 0 &&
             !ARRAY_PUSH(tracer->ctx, &tracer->outline->errors, old->errors.items[point - 1])) ||
            !add_point(tracer, tracer->here, old->points.items[point]))
            return false;
    }
    return true;
}

bool outline_refine(Context *ctx, const Mesher *mesher, const ModelEdge *edge, const bool *marked,
                    EdgeOutline *outline) {
    SCRATCH(scratch, ctx);
    Tracer tracer = {.mesher = mesher, .edge = edge, .outline = outline};
    EdgeOutline old = *outline;
    *outline = (EdgeOutline){0};
    bool ok = begin_tracing(ctx, &scratch, &tracer) && retrace(&tracer, &old, marked);
    return ok || FAIL_WITHIN(ctx, "/%zu", edge->sides->lifted->smooth->source);
}

double outline_estimate(const ModelEdge *edge, double tolerance) {
    const Coedge *side = edge->sides;
    const CurveSample *samples = side->lifted->samples;
    double count = 0;
    for (size_t i = 1; i < side->lifted->count && !image_is_segment(&side->lifted->image); i++) {
        if (samples[i - 1].t < side->start || samples[i].t > side->end) continue;
        Vec3 middle = curve_on_surface_point(side->lifted, (samples[i - 1].t + samples[i].t) / 2);
        count += sqrt(segment_distance(samples[i - 1].point, samples[i].point, middle) / tolerance);
    }
    return count;
}
