// Of all the ways to run a section, the best has the least sum of squared distances to the section
// before, and so the greatest correlation with it. Closed sections are first turned to face the
// same way, so that a bend in the loft does not count as a twist.
#include "geometry/surface/align.h"

#include "geometry/curve/closure.h"
#include "geometry/curve/conic.h"
#include "geometry/curve/construct.h"
#include "geometry/curve/joints.h"

// On each section: finer features told apart, against a search that takes their square.
#define SAMPLES ((size_t)120)
#define GOLDEN_STEPS 40 // down to where the correlation is flat to rounding
// A start is known to this share of the domain, so knots that it nearly matches are meant to.
#define KNOT_SLACK 1e-6
// Below this cosine, the way from one section to the next says nothing about which side it leaves.
#define LEAST_COSINE 0.1
// A section faces nowhere if its area is below this share of its mean squared radius.
#define LEAST_AREA 1e-3

typedef struct SectionOutline {
    Vec3 center;
    Vec3 spokes[SAMPLES]; // from the centre, at even shares of the domain
    Vec3 normal;          // about which it runs counter-clockwise; zero if it is open
} SectionOutline;

static bool is_closed(const Curve *curve) {
    return curve_end_gap(curve) <= repeat_distance(curve_control_box(curve));
}

static Vec3 sample_at(const Curve *curve, size_t index, double start) {
    double share = start + ((double)index + 0.5) / SAMPLES;
    return curve_point(curve, interval_at(curve_domain(curve), share - floor(share)));
}

static void trace_outline(const Curve *curve, SectionOutline *outline) {
    Vec3 center = {0}, area = {0}, *spokes = outline->spokes;
    double squares = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        spokes[i] = sample_at(curve, i, 0);
        center = vec3_lerp(center, spokes[i], 1 / (double)(i + 1));
    }
    for (size_t i = 0; i < SAMPLES; i++)
        spokes[i] = vec3_sub(spokes[i], center);
    for (size_t i = 0; i < SAMPLES; i++) {
        area = vec3_add_scaled(area, vec3_cross(spokes[i], spokes[(i + 1) % SAMPLES]), 0.5);
        squares += vec3_dot(spokes[i], spokes[i]) / SAMPLES;
    }
    bool faces = is_closed(curve) && vec3_length(area) > LEAST_AREA * squares;
    outline->center = center;
    outline->normal = faces ? vec3_unit(area) : (Vec3){0};
}

// With the other outline started `shift` samples on.
static double correlation(const SectionOutline *guide, const SectionOutline *other, size_t shift,
                          bool reversed) {
    double sum = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        size_t k = (i + shift) % SAMPLES;
        sum += vec3_dot(guide->spokes[i], other->spokes[reversed ? SAMPLES - 1 - k : k]);
    }
    return sum;
}

static size_t best_shift(const SectionOutline *guide, const SectionOutline *other, bool reversed) {
    size_t best = 0;
    double most = -INFINITY;
    for (size_t shift = 0; shift < SAMPLES; shift++) {
        double sum = correlation(guide, other, shift, reversed);
        if (sum <= most) continue;
        most = sum;
        best = shift;
    }
    return best;
}

// Closed sections should run the same way round the line from one to the other.
static bool runs_backward(const SectionOutline *guide, const SectionOutline *other, bool closed) {
    Vec3 way = vec3_sub(other->center, guide->center);
    double leaving = vec3_dot(guide->normal, way), arriving = vec3_dot(other->normal, way);
    double least = LEAST_COSINE * vec3_length(way) +
                   repeat_distance(box_around(guide->center, vec3_length(guide->spokes[0])));
    if (lesser(fabs(leaving), fabs(arriving)) > least) return signs_differ(leaving, arriving);
    double facing = vec3_dot(guide->normal, other->normal);
    if (fabs(facing) > LEAST_COSINE) return facing < 0;
    return correlation(guide, other, closed ? best_shift(guide, other, true) : 0, true) >
           correlation(guide, other, closed ? best_shift(guide, other, false) : 0, false);
}

// The shortest turn, for spokes in the outline's plane, is the reflection between the two planes.
static void face_toward(SectionOutline *outline, Vec3 normal) {
    if (vec3_magnitude(normal) == 0 || vec3_magnitude(outline->normal) == 0) return;
    Vec3 mirror = vec3_add(outline->normal, normal);
    if (vec3_length(mirror) < LEAST_COSINE) return;
    Affine map = affine_mirror(mirror);
    for (size_t i = 0; i < SAMPLES; i++)
        outline->spokes[i] = affine_vector(&map, outline->spokes[i]);
}

static double correlation_from(const SectionOutline *guide, const Curve *curve, double start) {
    Vec3 origin = curve->controls->point;
    double sum = 0;
    for (size_t i = 0; i < SAMPLES; i++)
        sum += vec3_dot(guide->spokes[i], vec3_sub(sample_at(curve, i, start), origin));
    return sum;
}

// Golden-section search, within a sample of the best shift.
static double refine_start(const SectionOutline *guide, const Curve *curve, size_t shift) {
    double ratio = (sqrt(5) - 1) / 2;
    double near = ((double)shift - 1) / SAMPLES, far = ((double)shift + 1) / SAMPLES;
    double best = lerp(far, near, ratio), most = correlation_from(guide, curve, best);
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        double trial = lerp(near, far, ratio), sum = correlation_from(guide, curve, trial);
        if (sum > most) {
            near = best;
            best = trial;
            most = sum;
        } else {
            far = near;
            near = trial;
        }
    }
    return best;
}

// Shares of the domain, with the seam last.
typedef struct Landmarks {
    NumberArray knots, corners;
} Landmarks;

static bool find_landmarks(Context *ctx, const Curve *curve, Landmarks *marks) {
    Joints joints;
    if (!curve_joints(ctx, curve, &joints)) return false;
    for (size_t i = 0; i <= joints.count; i++) {
        Joint joint = i < joints.count ? joints.items[i] : joints.seam;
        double share = interval_share(curve_domain(curve), joint.t);
        if (!ARRAY_PUSH(ctx, &marks->knots, share) ||
            (joint.geometric == 0 && !ARRAY_PUSH(ctx, &marks->corners, share)))
            return false;
    }
    return true;
}

// The least move of the start that brings one of the marks across from `anchor`.
static double move_to_mark(const NumberArray *marks, double anchor, double start) {
    double least = INFINITY;
    for (size_t i = 0; i < marks->count; i++) {
        double move = remainder(marks->items[i] - anchor - start, 1);
        if (fabs(move) < fabs(least)) least = move;
    }
    return least;
}

static bool snap_start(Context *ctx, const Curve *before, const Curve *curve, double *start) {
    SCRATCH(scratch, ctx);
    Landmarks anchors = {0}, marks = {0};
    if (!find_landmarks(&scratch, before, &anchors) || !find_landmarks(&scratch, curve, &marks))
        return false;
    double move = move_to_mark(&marks.knots, 0, *start);
    if (fabs(move) > KNOT_SLACK && anchors.knots.count > 0)
        move = move_to_mark(&marks.knots, anchors.knots.items[0], *start);
    if (fabs(move) > KNOT_SLACK) move = 0;
    if (anchors.corners.count > 0 && marks.corners.count > 0)
        move = move_to_mark(&marks.corners, ARRAY_LAST(&anchors.corners), *start);
    *start += move - floor(*start + move);
    return true;
}

// A circle's pace is uneven, so one that was only restarted would still twist to and fro. It is
// drawn afresh instead, at the angle that the correlations of two quarter turns give.
static bool redraw_circle(Context *ctx, const SectionOutline *guide, Circle circle, Curve *curve) {
    Vec3 x = vec3_scale(vec3_perpendicular(circle.axis), circle.radius);
    Arc arc = {3, circle.center, x, vec3_cross(circle.axis, x), 0, 360};
    if (!curve_arc(ctx, &arc, curve)) return false;
    Vec2 turn = vec2_direction(
        (Vec2){correlation_from(guide, curve, 0), correlation_from(guide, curve, 0.25)});
    arc.x = vec3_add_scaled(vec3_scale(arc.x, turn.x), arc.y, turn.y);
    arc.y = vec3_cross(circle.axis, arc.x);
    return curve_arc(ctx, &arc, curve);
}

static bool align_section(Context *ctx, const Curve *before, Curve *curve) {
    SectionOutline guide, own;
    Curve given = *curve;
    bool closed = is_closed(curve);
    trace_outline(before, &guide);
    trace_outline(curve, &own);
    if (runs_backward(&guide, &own, closed)) {
        if (!curve_reverse(ctx, &given, curve)) return false;
        given = *curve;
        trace_outline(curve, &own);
    }
    if (!closed) return true;

    face_toward(&guide, own.normal);
    Circle circle;
    if (curve_as_circle(curve, curve_precision(curve), &circle)) {
        circle.axis = vec3_scale(circle.axis, copysign(1, vec3_dot(circle.axis, own.normal)));
        return redraw_circle(ctx, &guide, circle, curve);
    }
    double start = refine_start(&guide, curve, best_shift(&guide, &own, false));
    return snap_start(ctx, before, curve, &start) && curve_restart(ctx, &given, start, curve);
}

bool sections_align(Context *ctx, Curve *sections, size_t count) {
    const Curve *before = NULL;
    for (size_t i = 0; i < count; i++) {
        if (box_diagonal(curve_control_box(&sections[i])) <= curve_precision(&sections[i]))
            continue;
        if (!context_check_time(ctx) || (before && !align_section(ctx, before, &sections[i])))
            return FAIL_WITHIN(ctx, "/%zu", i);
        before = &sections[i];
    }
    return true;
}
