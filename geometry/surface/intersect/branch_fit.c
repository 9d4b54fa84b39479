// Cubic Hermite interpolation by arc length, refined until the curve in space, the images of the
// two parameter curves and the true intersection all agree.
#include "geometry/surface/intersect/branch_fit.h"

#include "geometry/math/tolerance.h"

// The share of the tolerance that a span may use. The rest is for the joints between traces.
#define SPAN_SHARE 0.4

// The most that a span may turn, in radians, which keeps small loops round.
#define MAX_TURN 1.0

#define FIT_PROBES 8 // a quintic error has no peak narrower than their spacing
#define MAX_PARTS 8  // as far as the error's estimate can be trusted

// The final measurement samples each span this often, and allows for a peak between samples.
#define GAP_PROBES 16
#define PEAK_ALLOWANCE 1.05

// Parameters that jump by more than this share of their domain are at a seam or a pole.
#define JUMP_SHARE 1e-3

// The two parameter curves come first, as a Branch lists them.
enum {
    SPACE = 2,
    VERSIONS = 3
};

typedef struct Span {
    double length;
    Vec3 controls[VERSIONS][4];
} Span;

typedef ARRAY(Span) Spans;

static Vec3 cubic_point(const Vec3 controls[4], double t) {
    Vec3 middle = vec3_lerp(controls[1], controls[2], t);
    return vec3_lerp(vec3_lerp(vec3_lerp(controls[0], controls[1], t), middle, t),
                     vec3_lerp(middle, vec3_lerp(controls[2], controls[3], t), t), t);
}

// In the patches' parameters. Controls are kept on the patches, so that the curves are too.
static Span span_between(const MarchPoint *from, const MarchPoint *to) {
    double length = to->distance - from->distance;
    Span span = {fabs(length)};
    for (size_t which = 0; which < 2; which++) {
        double u[4], v[4];
        march_point_cubic(from, to, length, 2 * which, u);
        march_point_cubic(from, to, length, 2 * which + 1, v);
        for (size_t i = 0; i < 4; i++)
            span.controls[which][i] = (Vec3){clamp(u[i], 0, 1), clamp(v[i], 0, 1)};
    }
    span.controls[SPACE][0] = from->point;
    span.controls[SPACE][1] = vec3_add_scaled(from->point, from->tangent, length / 3);
    span.controls[SPACE][2] = vec3_add_scaled(to->point, to->tangent, -length / 3);
    span.controls[SPACE][3] = to->point;
    return span;
}

typedef struct Misfit {
    double gap;   // between the two images
    double worst; // between any two of the three versions
} Misfit;

static Misfit span_misfit(const Surface surfaces[2], const Span *span, int probes) {
    Misfit misfit = {0};
    for (int i = 0; i <= probes; i++) {
        double t = (double)i / probes;
        Vec3 point = cubic_point(span->controls[SPACE], t);
        Vec3 a = surface_point(&surfaces[0], vec3_xy(cubic_point(span->controls[0], t)));
        Vec3 b = surface_point(&surfaces[1], vec3_xy(cubic_point(span->controls[1], t)));
        misfit.gap = greater(misfit.gap, vec3_distance(a, b));
        misfit.worst =
            greater(misfit.worst, greater(vec3_distance(a, point), vec3_distance(b, point)));
    }
    misfit.worst = greater(misfit.worst, misfit.gap);
    return misfit;
}

// At a shallow crossing, a curve can lie on both patches and still be far from where they meet.
static double span_deviation(const Trace *trace, const Span *span, const MarchPoint *from,
                             const MarchPoint *to) {
    double worst = 0;
    for (int i = 1; i < 4; i++) {
        MarchPoint exact = trace_sample_at(trace, lerp(from->distance, to->distance, i / 4.0));
        Vec3 offset = vec3_sub(cubic_point(span->controls[SPACE], i / 4.0), exact.point);
        double aside = vec3_length(vec3_cross(offset, exact.tangent));
        if (!exact.singular) worst = greater(worst, aside - ESTIMATE_MARGIN * exact.uncertainty);
    }
    return worst;
}

static bool add_span(Context *ctx, const Pair *pair, Span span, Spans *spans) {
    for (size_t which = 0; which < 2; which++) {
        const Patch *patch = pair->patches[which];
        for (Vec3 *uv = span.controls[which]; uv < span.controls[which] + 4; uv++)
            *uv = (Vec3){lesser(interval_at(patch->u, uv->x), patch->u.high),
                         lesser(interval_at(patch->v, uv->y), patch->v.high)};
    }
    return context_allow_points(ctx, 3 * (double)spans->count) && ARRAY_PUSH(ctx, spans, span);
}

static bool fit_spans(Context *ctx, const Trace *trace, const MarchPoint *from,
                      const MarchPoint *to, Spans *spans) {
    if (!context_poll(ctx)) return false;
    const Resolution *resolution = trace->pair->resolution;
    Span span = span_between(from, to);
    double allowed = SPAN_SHARE * resolution->tolerance;
    double error = span_misfit(trace->pair->surfaces, &span, FIT_PROBES).worst;
    if (error <= allowed) error = greater(error, span_deviation(trace, &span, from, to));
    // An arc that turns through an angle a is longer than its chord by a^2 / 24.
    bool bent = span.length > (1 + square(MAX_TURN) / 24) * vec3_distance(from->point, to->point);
    if ((error <= allowed && !bent) || span.length <= resolution->contact)
        return add_span(ctx, trace->pair, span, spans);

    // The error falls with the fourth power of the length.
    int parts = (int)clamp(ceil(1.05 * sqrt(sqrt(error / allowed))), 2, MAX_PARTS);
    MarchPoint start = *from;
    for (int i = 1; i <= parts; i++) {
        MarchPoint end =
            i == parts
                ? *to
                : trace_sample_at(trace, lerp(from->distance, to->distance, (double)i / parts));
        if (!fit_spans(ctx, trace, &start, &end, spans)) return false;
        start = end;
    }
    return true;
}

static bool is_jump(const Surface *surface, Vec3 from, Vec3 to, double tolerance) {
    return fabs(to.x - from.x) > JUMP_SHARE * interval_width(basis_domain(&surface->u)) ||
           fabs(to.y - from.y) > JUMP_SHARE * interval_width(basis_domain(&surface->v)) ||
           vec3_distance(surface_point(surface, vec3_xy(from)),
                         surface_point(surface, vec3_xy(to))) > WELD_SHARE * tolerance;
}

// The straight way from the end of one span to the start of another.
static Span bridge(const Span *before, const Span *after) {
    Span span = {vec3_distance(before->controls[SPACE][3], after->controls[SPACE][0])};
    for (size_t version = 0; version < VERSIONS; version++)
        for (size_t i = 0; i < 4; i++)
            span.controls[version][i] =
                vec3_lerp(before->controls[version][3], after->controls[version][0], (double)i / 3);
    return span;
}

// Makes the spans lead up to `next` exactly, except where parameters jump.
static bool lead_up_to(Context *ctx, const Surface surfaces[2], Span next, double tolerance,
                       Spans *spans) {
    Span *last = &ARRAY_LAST(spans), way = bridge(last, &next);
    if (way.length > WELD_SHARE * tolerance) return ARRAY_PUSH(ctx, spans, way);
    for (size_t version = 0; version < VERSIONS; version++) {
        Vec3 *end = &last->controls[version][3], start = next.controls[version][0];
        if (version == SPACE || !is_jump(&surfaces[version], *end, start, tolerance)) *end = start;
    }
    return true;
}

static bool fit_chain(Context *ctx, const Surface surfaces[2], const Chain *chain, double tolerance,
                      Spans *spans) {
    Spans part = {0};
    if (!ARRAY_RESERVE(ctx, &part, 1) || !ARRAY_RESERVE(ctx, spans, chain->ranges.count))
        return false;
    for (size_t i = 0; i < chain->ranges.count; i++) {
        TracePart range = chain->ranges.items[i];
        MarchPoint from = trace_sample_at(range.trace, range.from);
        MarchPoint to = trace_sample_at(range.trace, range.to);
        part.count = 0;
        if (!fit_spans(ctx, range.trace, &from, &to, &part) ||
            (i > 0 && !lead_up_to(ctx, surfaces, part.items[0], tolerance, spans)))
            return false;
        for (size_t k = 0; k < part.count; k++)
            if (!ARRAY_PUSH(ctx, spans, part.items[k])) return false;
    }
    return !chain->closed || lead_up_to(ctx, surfaces, spans->items[0], tolerance, spans);
}

static bool curve_from_spans(Context *ctx, const Spans *spans, size_t version, Curve *curve) {
    double *knots = NEW(ctx, double, 4 * spans->count + 4), t = 0;
    Control *controls = NEW(ctx, Control, 4 * spans->count);
    if (!knots || !controls) return false;
    size_t count = 0;
    for (const Span *span = spans->items; span <= &ARRAY_LAST(spans); span++) {
        const Vec3 *points = span->controls[version];
        for (size_t i = count > 0 && vec3_equal(controls[count - 1].point, points[0]); i < 4; i++) {
            knots[count] = t;
            controls[count++] = (Control){points[i], 1};
        }
        t = greater(t + span->length, nextafter(t, INFINITY));
    }
    for (size_t i = 0; i < 4; i++)
        knots[count + i] = t;
    *curve = (Curve){version == SPACE ? 3 : 2, {3, count, knots}, controls};
    return true;
}

static bool measure_gap(Context *ctx, const Surface surfaces[2], const Spans *spans,
                        const Resolution *resolution, double *gap) {
    *gap = 0;
    for (const Span *span = spans->items; span <= &ARRAY_LAST(spans); span++) {
        if (!context_poll(ctx)) return false;
        Misfit misfit = span_misfit(surfaces, span, GAP_PROBES);
        double worst = PEAK_ALLOWANCE * misfit.worst + resolution->precision;
        if (worst > resolution->tolerance)
            return FAIL(
                ctx, STATUS_NOT_CONVERGED,
                "the intersection could be followed only to within %.3g, not the tolerance of %.3g",
                worst, resolution->tolerance);
        *gap = greater(*gap, PEAK_ALLOWANCE * misfit.gap + resolution->precision);
    }
    return true;
}

bool branch_from_chain(Context *ctx, const Surface surfaces[2], const Chain *chain,
                       Branch *branch) {
    const Resolution *resolution = chain->ranges.items->trace->pair->resolution;
    SCRATCH(scratch, ctx);
    Spans spans = {0};
    branch->closed = chain->closed;
    branch->uncertainty = chain->uncertainty;
    return fit_chain(&scratch, surfaces, chain, resolution->tolerance, &spans) &&
           measure_gap(ctx, surfaces, &spans, resolution, &branch->gap) &&
           curve_from_spans(ctx, &spans, 0, &branch->images[0]) &&
           curve_from_spans(ctx, &spans, 1, &branch->images[1]) &&
           curve_from_spans(ctx, &spans, SPACE, &branch->curve);
}
