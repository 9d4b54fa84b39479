// A fitted curve's direction at its end is a little off. At a cusp that is enough to take it across
// its neighbour, and leave a sliver of the face inside out. Its first leg is turned just far enough
// to start on the side where the two are seen to part.
#include "geometry/brep/project/cusps.h"

#include <stdlib.h>

#include "geometry/curve/closest.h"

#define CUSP_SINE 1e-2 // far above the error of any fit
// The sides are told at this share of the shorter curve, by when they have parted.
#define LOOK_AHEAD 0.25
// In snaps. The curve moves less than half as far as its control, and toward its true direction.
#define MOST_MOVE 16
#define MOST_AT_POINT 8 // ends that are compared with each one

typedef struct End {
    const Curve *curve;
    Control *control;
    ptrdiff_t inward; // 1 or -1
} End;

static Vec2 leg_of(End end) {
    return vec3_xy(vec3_sub(end.control[end.inward].point, end.control->point));
}

static bool is_fitted(End end) {
    return end.curve->basis.degree > 2 && end.control->weight == end.control[end.inward].weight;
}

static double size_of(End end) {
    return box_diagonal(curve_control_box(end.curve));
}

// Positive if the first, which is the shorter, lies on the left of the second as they leave.
static bool find_side(Context *ctx, End first, End second, double *side) {
    Vec3 point =
        curve_point(first.curve, interval_at(curve_domain(first.curve),
                                             first.inward > 0 ? LOOK_AHEAD : 1 - LOOK_AHEAD));
    CurvePoint foot;
    Vec3 jet[2];
    if (!curve_closest_points(ctx, second.curve, &point, 1, &foot)) return false;
    curve_derivatives(second.curve, basis_find_span(&second.curve->basis, foot.t), foot.t, 1, jet);
    *side =
        (double)second.inward * vec2_cross(vec3_xy(jet[1]), vec3_xy(vec3_sub(point, foot.point)));
    return true;
}

static bool open_cusp(Context *ctx, const Surface *surface, End own, End other, double snap) {
    Vec2 leg = leg_of(own), along = vec2_direction(leg_of(other));
    double side = 0, height = vec2_cross(along, leg);
    if (!is_fitted(own) || vec2_dot(along, leg) <= 0 || fabs(height) > CUSP_SINE * vec2_length(leg))
        return true;
    bool is_shorter = size_of(own) < size_of(other);
    if (!find_side(ctx, is_shorter ? own : other, is_shorter ? other : own, &side)) return false;
    if (!is_shorter) side = -side;
    Vec3 *control = &own.control[own.inward].point;
    Vec2 across = {-along.y, along.x};
    SurfaceJet jet = surface_jet(surface, vec3_xy(*control), 1);
    double speed = vec3_length(vec3_add_scaled(vec3_scale(jet.du, across.x), jet.dv, across.y));
    double margin = snap / SIGNIFICANCE / speed, move = copysign(margin, side) - height;
    if (speed > 0 && move * side > 0 && fabs(move) * speed <= MOST_MOVE * snap)
        *control = vec3_add_scaled(*control, vec3_from_xy(across), move);
    return true;
}

static int by_place(const void *a, const void *b) {
    const End *first = a, *second = b;
    int order = compare_numbers(first->control->point.x, second->control->point.x);
    if (!order) order = compare_numbers(first->control->point.y, second->control->point.y);
    return order ? order : compare_numbers(degrees_of(leg_of(*first)), degrees_of(leg_of(*second)));
}

// Where loops touch, each has found its own place for the vertex. An exact curve's is kept.
static bool gather_ends(Context *ctx, End *ends, size_t count, Vec2 near) {
    for (End *first = ends; first < ends + count; first++) {
        End *gathered[MOST_AT_POINT];
        size_t size = 0, fitted = 0;
        Vec3 point = first->control->point;
        for (End *at = first; at < ends + count && size < MOST_AT_POINT &&
                              at->control->point.x - first->control->point.x <= near.x;
             at++) {
            if (!context_poll(ctx)) return false;
            if (fabs(at->control->point.y - first->control->point.y) > near.y) continue;
            if (!is_fitted(*at)) point = at->control->point;
            fitted += is_fitted(*at);
            gathered[size++] = at;
        }
        for (size_t i = 0; size >= 4 && fitted > 0 && i < size; i++)
            gathered[i]->control->point = point;
    }
    return true;
}

bool open_cusps(Context *ctx, const Face *face, double snap) {
    SCRATCH(scratch, ctx);
    ARRAY(End) ends = {0};
    bool has_fitted = false;
    for (const Loop *loop = face->loops.items; loop < face->loops.items + face->loops.count; loop++)
        for (size_t i = 0; i < 2 * loop->count; i++) {
            const Curve *curve = &loop->trims[i / 2].curve;
            End end = {curve, curve->controls + (i % 2 ? curve->basis.count - 1 : 0),
                       i % 2 ? -1 : 1};
            has_fitted |= is_fitted(end);
            if (!ARRAY_PUSH(&scratch, &ends, end)) return false;
        }
    if (!has_fitted) return true;
    double size = box_diagonal(surface_control_box(&face->surface));
    snap = lesser(snap, DEFAULT_STITCH_TOLERANCE * size);
    Vec2 near = vec2_scale(vec3_xy(box_size(surface_domain_box(&face->surface))), snap / size);
    qsort(ends.items, ends.count, sizeof(End), by_place);
    if (!gather_ends(ctx, ends.items, ends.count, near)) return false;
    qsort(ends.items, ends.count, sizeof(End), by_place);
    for (size_t i = 0; i < ends.count; i++)
        for (size_t k = i + 1; k < size_min(ends.count, i + MOST_AT_POINT); k++) {
            End a = ends.items[i], b = ends.items[k];
            if (!vec3_equal(a.control->point, b.control->point) || a.curve == b.curve) continue;
            if (!open_cusp(&scratch, &face->surface, is_fitted(a) ? a : b, is_fitted(a) ? b : a,
                           snap))
                return false;
        }
    return true;
}
