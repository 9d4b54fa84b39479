// Lines and conics are built between two of their parameters, which are found in closed form. Other
// curves are read whole, and cut at the feet of the ends.
#include "api/formats/step/curve.h"

#include "api/formats/step/image.h"
#include "api/formats/step/space.h"
#include "api/formats/step/spline.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/closest.h"
#include "geometry/curve/construct.h"

// A vertex this near to the end of a curve, as a share of the curve's size, is at that end.
#define END_SHARE 1e-6
#define WIDEST_OPENING 0.05   // of a closed edge, as such a share; past it the edge is a point
#define LARGEST_HYPERBOLIC 64 // of a hyperbola's parameter, whose cosh must stay far from overflow

typedef enum ConicKind {
    CONIC_NONE,
    CONIC_LINE,
    CONIC_ELLIPSE,
    CONIC_PARABOLA,
    CONIC_HYPERBOLA
} ConicKind;

// The points origin + f(t) x + g(t) y, with STEP's f and g for the kind. x and y are at right
// angles.
typedef struct Conic {
    ConicKind kind;
    Vec3 origin, x, y;
} Conic;

static Conic read_conic(Value entity) {
    if (step_is(entity, "LINE"))
        return (Conic){CONIC_LINE, step_point(step_link(entity, 1)),
                       .y = step_vector(step_link(entity, 2))};
    bool is_circle = step_is(entity, "CIRCLE"), is_parabola = step_is(entity, "PARABOLA"),
         is_hyperbola = step_is(entity, "HYPERBOLA");
    if (!is_circle && !is_parabola && !is_hyperbola && !step_is(entity, "ELLIPSE"))
        return (Conic){CONIC_NONE};
    Affine frame = step_placement(step_link(entity, 1));
    double a = step_length(step_field(entity, 2));
    double b = is_circle ? a : is_parabola ? 2 * a : step_length(step_field(entity, 3));
    if (lesser(fabs(a), fabs(b)) < 1 / MAX_MAGNITUDE) step_record(entity, "has no size");
    return (Conic){is_parabola    ? CONIC_PARABOLA
                   : is_hyperbola ? CONIC_HYPERBOLA
                                  : CONIC_ELLIPSE,
                   frame.origin, vec3_scale(frame.x, a), vec3_scale(frame.y, b)};
}

static Vec3 conic_at(const Conic *conic, double f, double g) {
    return vec3_add_scaled(vec3_add_scaled(conic->origin, conic->x, f), conic->y, g);
}

static Vec3 conic_point(const Conic *conic, double t) {
    if (conic->kind == CONIC_ELLIPSE) return conic_at(conic, cos(t), sin(t));
    if (conic->kind != CONIC_HYPERBOLA) return conic_at(conic, t * t, t);
    t = clamp(t, -LARGEST_HYPERBOLIC, LARGEST_HYPERBOLIC);
    return conic_at(conic, cosh(t), sinh(t));
}

static double conic_parameter(const Conic *conic, Vec3 point) {
    Vec3 offset = vec3_sub(point, conic->origin);
    double g = vec3_dot(offset, conic->y) / vec3_dot(conic->y, conic->y);
    if (conic->kind == CONIC_ELLIPSE)
        return atan2(g, vec3_dot(offset, conic->x) / vec3_dot(conic->x, conic->x));
    return conic->kind == CONIC_HYPERBOLA ? asinh(g) : g;
}

static bool conic_curve(Context *ctx, const Conic *conic, double from, double to, Curve *curve) {
    if (conic->kind == CONIC_ELLIPSE)
        return curve_arc(
            ctx, &(Arc){3, conic->origin, conic->x, conic->y, from * (180 / PI), to * (180 / PI)},
            curve);
    double middle = (from + to) / 2,
           weight = conic->kind == CONIC_HYPERBOLA ? cosh((to - from) / 2) : 1;
    Vec3 corner = conic->kind == CONIC_HYPERBOLA
                      ? conic_at(conic, cosh(middle) / weight, sinh(middle) / weight)
                      : conic_at(conic, from * to, middle);
    Vec3 points[] = {conic_point(conic, from), corner, conic_point(conic, to)};
    return curve_bezier(ctx, &(PointList){3, 3, points}, (double[]){1, weight, 1}, curve) &&
           curve_check_magnitude(ctx, curve);
}

static bool line_between(Context *ctx, Vec3 from, Vec3 to, Curve *curve) {
    static const double KNOTS[] = {0, 0, 1, 1};
    return curve_from_points(ctx, &(PointList){3, 2, (Vec3[]){from, to}}, NULL,
                             &(Basis){1, 2, KNOTS}, curve);
}

static bool conic_between(Context *ctx, const Conic *conic, CurveEnds ends, Curve *curve) {
    double from = conic_parameter(conic, ends.from), to = conic_parameter(conic, ends.to);
    if (conic->kind == CONIC_ELLIPSE) {
        double turn = ends.is_forward ? 2 * PI : -2 * PI, share = (to - from) / turn;
        bool is_whole = ends.is_closed || fabs(share - round(share)) <= MODEL_PRECISION;
        to = from + turn * (is_whole ? 1 : share - floor(share));
    }
    return conic_curve(ctx, conic, from, to, curve);
}

// The foot of a vertex, which is the end at `expected` if that is about as near.
static bool find_foot(Context *ctx, const Curve *curve, Vec3 vertex, double expected, double *t) {
    double distance = vec3_distance(curve_point(curve, expected), vertex);
    double slack = END_SHARE * box_diagonal(curve_control_box(curve));
    CurvePoint foot = {.distance = distance};
    if (distance > slack && !curve_closest_points(ctx, curve, &vertex, 1, &foot)) return false;
    *t = distance <= 2 * foot.distance + slack ? expected : foot.t;
    return true;
}

static bool is_ring(const Curve *curve, double share) {
    return vec3_distance(curve->controls[0].point, curve->controls[curve->basis.count - 1].point) <=
           share * box_diagonal(curve_control_box(curve));
}

// A closed curve is followed on past its end if need be.
static bool cut_between(Context *ctx, Curve whole, CurveEnds ends, Curve *curve) {
    Interval domain = curve_domain(&whole), range;
    size_t degree = whole.basis.degree;
    Vec3 first = ends.is_forward ? ends.from : ends.to,
         last = ends.is_forward ? ends.to : ends.from;
    if (!find_foot(ctx, &whole, first, domain.low, &range.low) ||
        !find_foot(ctx, &whole, last, domain.high, &range.high))
        return false;
    // One vertex is both ends of the curve if it is either, though rounding has parted them.
    if (ends.is_closed && (range.low == domain.low || range.high == domain.high) &&
        is_ring(&whole, WIDEST_OPENING))
        range = domain;

    bool wraps = range.low >= range.high && range.low < domain.high && range.high > domain.low &&
                 (ends.is_closed || is_ring(&whole, DEFAULT_TOLERANCE));
    Curve part = whole, halves[2];
    if (wraps && (ends.is_closed || range.low > range.high)) {
        if (!curve_restrict(ctx, &whole, (Interval){range.low, domain.high}, degree, &halves[0]) ||
            !curve_restrict(ctx, &whole, (Interval){domain.low, range.high}, degree, &halves[1]))
            return false;
        halves[1].controls[0].point = halves[0].controls[halves[0].basis.count - 1].point;
        if (!curve_join(ctx, halves, 2, &part)) return false;
    } else if (range.low == range.high) {
        return line_between(ctx, ends.from, ends.to, curve);
    } else if (interval_width(range) < interval_width(domain) &&
               !curve_restrict(ctx, &whole, interval_between(range.low, range.high), degree,
                               &part)) {
        return false;
    }
    *curve = part;
    return ends.is_forward == (wraps || range.low < range.high) || curve_reverse(ctx, &part, curve);
}

Value step_space_curve(Value entity) {
    while (step_is_any(entity, "SURFACE_CURVE SEAM_CURVE INTERSECTION_CURVE BOUNDED_SURFACE_CURVE"))
        entity = step_link(entity, 1);
    Value part = step_as(entity, "SURFACE_CURVE");
    return part.at ? step_link(part, 0) : entity;
}

bool step_curve_between(Value entity, CurveEnds ends, Curve *curve) {
    Context *ctx = value_context(entity);
    bool is_point =
        step_is(entity, "CIRCLE") && step_number(step_field(entity, 2)) == 0; // as at an apex
    if (is_point || step_is(entity, "LINE")) return line_between(ctx, ends.from, ends.to, curve);
    Value held = step_space_curve(entity);
    if (held.at != entity.at) return held.at && step_curve_between(held, ends, curve);
    Replica replica;
    if (step_is(entity, "CURVE_REPLICA"))
        return step_curve_between(step_replica_parent(entity, &replica), ends, curve);
    if (step_is(entity, "OFFSET_CURVE_3D") && step_is(step_link(entity, 1), "LINE"))
        return line_between(ctx, ends.from, ends.to, curve);
    if (step_is(entity, "TRIMMED_CURVE")) {
        ends.is_forward = ends.is_forward == step_flag(step_field(entity, 4));
        return step_curve_between(step_link(entity, 1), ends, curve);
    }
    Conic conic = read_conic(entity);
    Curve whole;
    if (!context_ok(ctx)) return false;
    if (conic.kind != CONIC_NONE) return conic_between(ctx, &conic, ends, curve);
    return step_whole_curve(entity, 0, &whole) && cut_between(ctx, whole, ends, curve);
}

// An end of a TRIMMED_CURVE is a point, a parameter or both. `whole` is for a basis that is no
// conic.
static Vec3 trim_point(Value choices, const Conic *conic, const Curve *whole) {
    double t = 0;
    for (Value choice = step_first(choices); choice.at; choice = step_next(choice)) {
        if (*choice.at == '#') return step_point(step_follow(choice));
        t = step_number(choice);
    }
    if (conic->kind == CONIC_NONE) return curve_point(whole, t);
    return conic_point(conic, conic->kind == CONIC_ELLIPSE ? t * choices.reader->angle : t);
}

static bool read_trimmed(Value entity, Curve *curve) {
    Context *ctx = value_context(entity);
    Value basis = step_space_curve(step_link(entity, 1));
    Conic conic = read_conic(basis);
    Curve whole = {0};
    if (conic.kind == CONIC_NONE && !step_whole_curve(basis, 0, &whole)) return false;
    CurveEnds ends = {trim_point(step_field(entity, 2), &conic, &whole),
                      trim_point(step_field(entity, 3), &conic, &whole),
                      step_flag(step_field(entity, 4))};
    return context_ok(ctx) &&
           (conic.kind == CONIC_NONE ? cut_between(ctx, whole, ends, curve)
                                     : step_curve_between(basis, ends, curve)) &&
           curve_check_magnitude(ctx, curve);
}

static bool read_polyline(Value entity, Curve *curve) {
    Context *ctx = value_context(entity);
    Vec3Array points = {0};
    for (Value item = step_first(step_field(entity, 1)); item.at; item = step_next(item))
        if (!ARRAY_PUSH(ctx, &points, step_point(step_follow(item)))) return false;
    return (points.count > 1 || STEP_REFUSE(entity, "needs two points")) && context_ok(ctx) &&
           curve_polyline(ctx, &(PointList){3, points.count, points.items}, false, curve);
}

static bool read_segment(Value segment, Curve *curve) {
    Curve parent;
    if (!step_whole_curve(step_link(segment, 2), 0, &parent)) return false;
    *curve = parent;
    return step_flag(step_field(segment, 1)) ||
           curve_reverse(value_context(segment), &parent, curve);
}

static bool read_composite(Value entity, Curve *curve) {
    Context *ctx = value_context(entity);
    ARRAY(Curve) segments = {0};
    for (Value item = step_first(step_field(entity, 1)); item.at; item = step_next(item)) {
        Curve segment;
        if (!read_segment(step_follow(item), &segment)) return false;
        const Curve *last = segments.count ? &ARRAY_LAST(&segments) : NULL;
        if (last) segment.controls[0].point = last->controls[last->basis.count - 1].point;
        if (!ARRAY_PUSH(ctx, &segments, segment)) return false;
    }
    return (segments.count > 0 || STEP_REFUSE(entity, "has no segments")) && context_ok(ctx) &&
           curve_join(ctx, segments.items, segments.count, curve);
}

static bool read_offset(Value entity, double reach, Curve *curve) {
    Vec3 reference = step_direction(step_link(entity, 4));
    double distance = step_length(step_field(entity, 2));
    Curve basis;
    return value_ok(entity) && step_whole_curve(step_link(entity, 1), reach, &basis) &&
           curve_offset_in_space(value_context(entity), &basis, reference, distance, curve);
}

bool step_whole_curve(Value entity, double reach, Curve *curve) {
    Context *ctx = value_context(entity);
    entity = step_space_curve(entity);
    if (step_is_spline_curve(entity)) return step_spline_curve(entity, curve);
    if (step_is(entity, "TRIMMED_CURVE")) return read_trimmed(entity, curve);
    Replica replica;
    if (step_is(entity, "CURVE_REPLICA"))
        return step_whole_curve(step_replica_parent(entity, &replica), reach, curve);
    if (step_is(entity, "OFFSET_CURVE_3D")) return read_offset(entity, reach, curve);
    if (step_is(entity, "POLYLINE")) return read_polyline(entity, curve);
    if (step_is_any(entity, "COMPOSITE_CURVE COMPOSITE_CURVE_ON_SURFACE"))
        return read_composite(entity, curve);
    Conic conic = read_conic(entity);
    if (conic.kind == CONIC_NONE) return STEP_REFUSE(entity, "is no kind of curve that is read");
    if (!context_ok(ctx)) return false;
    if (conic.kind == CONIC_ELLIPSE) return conic_curve(ctx, &conic, 0, 2 * PI, curve);
    if (!(reach > 0 && vec3_length(conic.y) > 0)) return STEP_REFUSE(entity, "has no ends");
    double t = conic_parameter(&conic, vec3_add_scaled(conic.origin, vec3_unit(conic.y), reach));
    if (conic.kind != CONIC_LINE) return conic_curve(ctx, &conic, -t, t, curve);
    return line_between(ctx, conic_at(&conic, 0, -t), conic_at(&conic, 0, t), curve);
}
