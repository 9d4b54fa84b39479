// Gordon's surface needs each curve to meet the same crossing at the same parameter. The curves of
// a family are retimed to their mean pace, which keeps their shapes exact, and are then blended by
// cardinal cubic splines. Where each brings knots of its own, an exact net would grow as the fourth
// power of their number, so large families are approximated on knots that they share.
#include "geometry/surface/network.h"

#include <stdlib.h>

#include "geometry/curve/closest.h"
#include "geometry/curve/closure.h"
#include "geometry/curve/compatible.h"
#include "geometry/curve/compose.h"
#include "geometry/curve/construct.h"
#include "geometry/curve/intersect.h"
#include "geometry/curve/shared_cubics.h"
#include "geometry/curve/spline_fit.h"
#include "geometry/math/box_pairs.h"
#include "geometry/surface/blend.h"

// A crossing this near a knot, as a share of the domain, is meant to be on it.
#define KNOT_SLACK 1e-9

// The gap between two curves that miss is sought from this many points on each piece.
#define GAP_SAMPLES 16
#define GAP_ROUNDS 64
// A family is kept exact while it can share a basis of so many controls, as a few curves can.
#define MOST_EXACT_CONTROLS 256

static const char *const NAMES[2] = {"u_curves", "v_curves"};

// A family of curves, and where they cross the other family.
typedef struct Fibres {
    CurveList list;
    CurveIndex *indices; // for each curve, with boxes widened by the meeting distance
    size_t other_count;
    double *shares; // of curve i's domain, where it crosses curve k: at i * other_count + k
    bool *is_point; // such a curve is a pole, and has no pace of its own
    size_t leader;  // the first that is not
    bool closed;
    // The curves of the other family in the order that they are met; a closed one ends on the
    // first.
    size_t stop_count, *stops;
    double *parameters; // of the stops
} Fibres;

typedef struct Skeleton {
    Fibres families[2];
    double meeting;
    double tolerance; // of a family that is approximated
} Skeleton;

static Vec3 point_at_share(const Curve *curve, double share) {
    return curve_point(curve, interval_at(curve_domain(curve), share));
}

static bool describe_family(Context *ctx, double meeting, size_t family, Fibres *fibres) {
    size_t count = fibres->list.count;
    if (!context_allow_points(ctx, (double)count * (double)fibres->other_count)) return false;
    fibres->shares = NEW_ZEROED(ctx, double, count * fibres->other_count);
    fibres->is_point = NEW(ctx, bool, count);
    fibres->indices = NEW(ctx, CurveIndex, count);
    if (!fibres->shares || !fibres->is_point || !fibres->indices) return false;
    fibres->closed = true;
    fibres->leader = count;
    for (size_t i = count; i-- > 0;) {
        const Curve *curve = &fibres->list.items[i];
        if (!curve_index_build(ctx, curve, &fibres->indices[i])) return false;
        BoxTree *tree = &fibres->indices[i].tree;
        for (size_t node = 0; node < tree->node_count; node++)
            tree->nodes[node].box = box_inflate(tree->nodes[node].box, meeting);
        fibres->is_point[i] = box_diagonal(curve_control_box(curve)) <= meeting;
        fibres->closed &= curve_end_gap(curve) <= meeting;
        if (!fibres->is_point[i]) fibres->leader = i;
    }
    if (fibres->leader < count) return true;
    failure_record(ctx->failure, STATUS_INVALID, "every one of these curves is a single point");
    return FAIL_WITHIN(ctx, "/%s", NAMES[family]);
}

static bool measure_gap(Context *ctx, const CurveIndex indices[2], double *gap) {
    const Curve *a = &indices[0].curve;
    size_t samples = GAP_SAMPLES * basis_piece_count(&a->basis);
    CurvePoint best = {.distance = INFINITY}, foot;
    for (size_t i = 0; i <= samples; i++) {
        if (!curve_closest(ctx, &indices[1], point_at_share(a, (double)i / (double)samples), &foot))
            return false;
        if (foot.distance < best.distance) best = foot;
    }
    for (size_t round = 0; round < GAP_ROUNDS; round++)
        if (!curve_closest(ctx, &indices[round % 2], best.point, &best)) return false;
    *gap = best.distance;
    return true;
}

static bool refuse_crossing(Context *ctx, const Skeleton *skeleton, size_t i, size_t k,
                            const CurveContacts *found) {
    double gap = 0;
    if (found->crossing_count + found->overlap_count > 0)
        failure_record(ctx->failure, STATUS_INVALID,
                       "this curve must cross u_curves[%zu] once, but %s", i,
                       found->overlap_count ? "runs along it" : "does so more often");
    else if (measure_gap(
                 ctx,
                 (CurveIndex[]){skeleton->families[0].indices[i], skeleton->families[1].indices[k]},
                 &gap))
        failure_record(ctx->failure, STATUS_INVALID,
                       "this curve must cross u_curves[%zu], but misses it by a gap of %.6g; at "
                       "most %.3g is closed",
                       i, gap, skeleton->meeting);
    return FAIL_WITHIN(ctx, "/%s/%zu", NAMES[1], k);
}

static double share_at(const Curve *curve, double t) {
    Interval domain = curve_domain(curve);
    Interval span = basis_span_range(&curve->basis, basis_find_span(&curve->basis, t));
    double knot = interval_share(span, t) < 0.5 ? span.low : span.high;
    return interval_share(domain, fabs(t - knot) <= KNOT_SLACK * interval_width(domain) ? knot : t);
}

// The first and last spans of two curves that come near the other curve.
typedef struct NearSpans {
    const CurveIndex *indices[2];
    size_t first[2], last[2];
} NearSpans;

static bool include_spans(Context *ctx, void *data, uint32_t a, uint32_t b) {
    NearSpans *near = data;
    for (size_t i = 0; i < 2; i++) {
        size_t span = near->indices[i]->spans[i ? b : a];
        near->first[i] = size_min(near->first[i], span);
        near->last[i] = size_max(near->last[i], span);
    }
    return context_ok(ctx);
}

// Only the spans that matter are intersected, or each pair would cost as much as its whole curves.
static bool intersect_near(Context *ctx, const CurveIndex *a, const CurveIndex *b, double meeting,
                           CurveContacts *found) {
    NearSpans near = {{a, b}, {SIZE_MAX, SIZE_MAX}};
    *found = (CurveContacts){0};
    if (!box_tree_pairs(ctx, &a->tree, &b->tree, include_spans, &near)) return false;
    if (near.first[0] == SIZE_MAX) return true;
    Curve parts[2] = {a->curve, b->curve};
    for (size_t i = 0; i < 2; i++) {
        size_t skipped = near.first[i] - parts[i].basis.degree;
        parts[i].controls += skipped;
        parts[i].basis.knots += skipped;
        parts[i].basis.count = near.last[i] + 1 - skipped;
    }
    return curve_intersect(ctx, &parts[0], &parts[1], meeting, found);
}

static bool find_crossing(Context *ctx, const Skeleton *skeleton, size_t i, size_t k) {
    const Fibres *u = &skeleton->families[0], *v = &skeleton->families[1];
    SCRATCH(scratch, ctx);
    CurveContacts found;
    bool ok = intersect_near(&scratch, &u->indices[i], &v->indices[k], skeleton->meeting, &found);
    if (ok && (found.crossing_count != 1 || found.overlap_count > 0))
        ok = refuse_crossing(&scratch, skeleton, i, k, &found);
    if (ok) {
        u->shares[i * u->other_count + k] = share_at(&u->list.items[i], found.crossings->ta);
        v->shares[k * v->other_count + i] = share_at(&v->list.items[k], found.crossings->tb);
    }
    return ok;
}

typedef struct Stop {
    double share;
    size_t curve;
} Stop;

static int by_share(const void *a, const void *b) {
    const Stop *first = a, *second = b;
    int order = compare_numbers(first->share, second->share);
    return order ? order : compare_numbers((double)first->curve, (double)second->curve);
}

// A closed family starts at the first curve of the other, which may be listed again at the end.
static bool order_stops(Context *ctx, Fibres *fibres) {
    size_t count = fibres->other_count;
    const double *shares = fibres->shares + fibres->leader * count;
    Stop *stops = NEW(ctx, Stop, count);
    fibres->stops = NEW(ctx, size_t, count + 1);
    if (!stops || !fibres->stops) return false;
    if (fibres->closed && fabs(remainder(shares[count - 1] - shares[0], 1)) <= KNOT_SLACK) count--;
    for (size_t k = 0; k < count; k++)
        stops[k] = (Stop){fibres->closed ? fmod(shares[k] - shares[0] + 1, 1) : shares[k], k};
    qsort(stops, count, sizeof *stops, by_share);
    fibres->stop_count = count + fibres->closed;
    for (size_t k = 0; k < fibres->stop_count; k++)
        fibres->stops[k] = stops[k < count ? k : 0].curve;
    return true;
}

// The shares at which a curve, run one way, meets the stops. On a closed one they go on past 1.
// False if they do not rise.
static bool find_pace(const Fibres *fibres, size_t curve, bool reversed, double *pace) {
    for (size_t k = 0; k < fibres->stop_count; k++) {
        double share = fibres->shares[curve * fibres->other_count + fibres->stops[k]];
        pace[k] = reversed ? 1 - share : share;
        if (fibres->closed && pace[k] == 1) pace[k] = 0;
        if (fibres->closed && k > 0 && pace[k] <= pace[0]) pace[k] += 1;
        if (k > 0 && pace[k] <= pace[k - 1]) return false;
    }
    return true;
}

// The direction in which a curve sets out from the first stop.
static Vec3 first_heading(const Fibres *fibres, size_t index) {
    const Curve *curve = &fibres->list.items[index];
    double t = interval_at(curve_domain(curve),
                           fibres->shares[index * fibres->other_count + fibres->stops[0]]);
    Vec3 values[2];
    curve_derivatives(curve, basis_find_span(&curve->basis, t), t, 1, values);
    return values[1];
}

// A closed curve with two stops meets them in order whichever way it runs.
static bool is_reversed(const Fibres *fibres, size_t curve, double *pace) {
    if (!find_pace(fibres, curve, false, pace)) return true;
    return find_pace(fibres, curve, true, pace) &&
           vec3_dot(first_heading(fibres, curve), first_heading(fibres, fibres->leader)) < 0;
}

static bool agree_on_pace(Context *ctx, Fibres *fibres, size_t family, double *pace) {
    size_t last = fibres->stop_count - 1;
    double *sums = fibres->parameters = NEW_ZEROED(ctx, double, last + 1);
    for (size_t i = 0; sums && i < fibres->list.count; i++) {
        if (fibres->is_point[i]) continue;
        if (!find_pace(fibres, i, is_reversed(fibres, i, pace), pace)) {
            failure_record(ctx->failure, STATUS_INVALID,
                           "this curve must cross the %s at distinct points, in the same order as "
                           "the others do",
                           NAMES[1 - family]);
            return FAIL_WITHIN(ctx, "/%s/%zu", NAMES[family], i);
        }
        for (size_t k = 0; k <= last; k++)
            sums[k] += interval_share((Interval){pace[0], pace[last]}, pace[k]);
    }
    for (size_t k = 0; sums && k <= last; k++)
        sums[k] /= sums[last];
    return sums != NULL;
}

static bool retime_curve(Context *ctx, const Fibres *fibres, size_t index, double *pace,
                         Curve *result) {
    const Curve *given = &fibres->list.items[index];
    *result = *given;
    if (fibres->is_point[index]) return true;
    bool reversed = is_reversed(fibres, index, pace);
    Curve laps[2] = {*given}, joined;
    if (reversed && !curve_reverse(ctx, given, &laps[0])) return false;
    laps[1] = laps[0];
    Retiming retiming = {fibres->stop_count, fibres->parameters, pace, fibres->closed};
    if (!find_pace(fibres, index, reversed, pace) ||
        !curve_join(ctx, laps, fibres->closed ? 2 : 1, &joined) ||
        !curve_retime(ctx, &joined, &retiming, result))
        return false;
    if (fibres->closed) result->controls[result->basis.count - 1].point = result->controls->point;
    return true;
}

// For each stop, the spline that is 1 there and 0 at the others. A repeated stop gets 0.
static Curve *cardinal_splines(Context *ctx, const Fibres *fibres) {
    size_t columns = fibres->stop_count, count = columns - fibres->closed;
    Vec4 *values = NEW_ZEROED(ctx, Vec4, count * columns);
    if (!values) return NULL;
    for (size_t i = 0; i < count; i++)
        values[i * columns + i].xyz.x = 1;
    SplineData data = {count, fibres->parameters, columns, values,
                       fibres->closed ? ENDS_PERIODIC : ENDS_FREE};
    Basis basis;
    if (!spline_fit_basis(ctx, &data, fibres->closed ? 3 : size_min(3, count - 1), count, &basis))
        return NULL;
    Vec4 *coefficients = NEW(ctx, Vec4, basis.count * columns);
    Control *controls = NEW(ctx, Control, basis.count * columns);
    Curve *splines = NEW(ctx, Curve, columns);
    if (!coefficients || !controls || !splines || !spline_fit(ctx, &data, &basis, coefficients))
        return NULL;
    for (size_t k = 0; k < columns; k++) {
        splines[k] = (Curve){1, basis, controls + k * basis.count};
        for (size_t i = 0; i < basis.count; i++)
            splines[k].controls[i] = (Control){coefficients[i * columns + k].xyz, 1};
    }
    return splines;
}

static bool prepare_family(Context *ctx, Skeleton *skeleton, size_t index, Family *family) {
    const Fibres *fibres = &skeleton->families[index], *other = &skeleton->families[1 - index];
    Curve *curves = NEW(ctx, Curve, other->stop_count);
    double *pace = NEW(ctx, double, fibres->stop_count);
    if (!curves || !pace) return false;
    for (size_t i = 0; i < other->stop_count; i++)
        if (!retime_curve(ctx, fibres, other->stops[i], pace, &curves[i]))
            return FAIL_WITHIN(ctx, "/%s/%zu", NAMES[index], other->stops[i]);
    *family = (Family){other->stop_count, other->stop_count, curves, cardinal_splines(ctx, other)};
    size_t exact = MOST_EXACT_CONTROLS;
    for (size_t i = 0; i < fibres->list.count; i++)
        exact = size_max(exact, EXACT_GROWTH * fibres->list.items[i].basis.count);
    SharedSize size;
    if (!family->blends || !curves_shared_size(ctx, curves, family->count, &size)) return false;
    if (size.shares_weights && size.count <= exact) return true;
    NumberArray stops = {fibres->parameters, fibres->stop_count};
    return curves_to_shared_cubics(ctx, curves, family->count, &stops, skeleton->tolerance,
                                   size.shares_weights ? (double)size.count : HUGE_VAL);
}

static bool survey_skeleton(Context *ctx, const CurveList families[2], Skeleton *skeleton) {
    Box box = box_empty();
    for (size_t family = 0; family < 2; family++) {
        skeleton->families[family] =
            (Fibres){families[family], .other_count = families[1 - family].count};
        for (size_t i = 0; i < families[family].count; i++)
            box = box_union(box, curve_control_box(&families[family].items[i]));
    }
    skeleton->meeting = meeting_distance(box);
    skeleton->tolerance = repeat_distance(box);
    for (size_t family = 0; family < 2; family++)
        if (!describe_family(ctx, skeleton->meeting, family, &skeleton->families[family]))
            return false;
    for (size_t i = 0; i < families[0].count; i++)
        for (size_t k = 0; k < families[1].count; k++)
            if (!find_crossing(ctx, skeleton, i, k)) return false;
    for (size_t family = 0; family < 2; family++) {
        Fibres *fibres = &skeleton->families[family];
        double *pace = NEW(ctx, double, fibres->other_count + 1);
        if (!pace || !order_stops(ctx, fibres) || !agree_on_pace(ctx, fibres, family, pace))
            return false;
    }
    return true;
}

bool surface_network(Context *ctx, const CurveList families[2], Surface *surface) {
    Skeleton skeleton;
    Family along_u, along_v;
    if (!survey_skeleton(ctx, families, &skeleton) ||
        !prepare_family(ctx, &skeleton, 0, &along_u) ||
        !prepare_family(ctx, &skeleton, 1, &along_v))
        return false;
    Vec3 *crossings = NEW(ctx, Vec3, along_u.count * along_v.count);
    if (!crossings) return false;
    for (size_t i = 0; i < along_v.count; i++)
        for (size_t j = 0; j < along_u.count; j++)
            crossings[i * along_u.count + j] =
                point_at_share(&along_v.curves[i], skeleton.families[1].parameters[j]);
    return surface_blend(ctx, &along_u, &along_v, crossings, surface);
}
