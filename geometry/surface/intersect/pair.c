#include "geometry/surface/intersect/pair.h"

#include "geometry/math/tolerance.h"
#include "geometry/surface/jet.h"

// How far past its sides a patch is trusted, as a share of it.
#define FURTHEST_EXTENSION 0.75

// Below this sine of their angle, du and dv span no plane.
#define LEAST_SINE 1e-9

#define MAX_PROJECTION_STEPS 20 // it converges only linearly, though fast when near

// Newton's method gains only a constant factor a step at a contact of high order.
#define MAX_TANGENCY_STEPS 80

// Turns `level` functions into the level + 1 of the next degree.
static void raise_degree(double *values, size_t level, double falling, double rising) {
    double carried = 0;
    for (size_t i = 0; i < level; i++) {
        double value = values[i];
        values[i] = carried + falling * value;
        carried = rising * value;
    }
    values[level] = carried;
}

// What basis_evaluate writes, but without its divisions by the knots.
static void bernstein_functions(size_t degree, double t, size_t orders, double *values) {
    size_t width = degree + 1;
    values[0] = 1;
    for (size_t level = 1; level <= degree; level++) {
        size_t order = width - level;
        if (order <= orders) {
            double *row = values + order * width;
            for (size_t i = 0; i < level; i++)
                row[i] = values[i];
            for (size_t next = level; next <= degree; next++)
                raise_degree(row, next, -(double)next, (double)next);
        }
        raise_degree(values, level, 1 - t, t);
    }
    if (orders > degree) values[2 * width] = values[2 * width + 1] = 0;
}

SurfaceJet unit_patch_jet(const Surface *surface, Vec2 uv, size_t order) {
    double along_u[3 * MAX_ORDER], along_v[3 * MAX_ORDER];
    bernstein_functions(surface->u.degree, uv.x, order, along_u);
    bernstein_functions(surface->v.degree, uv.y, order, along_v);
    return net_jet(&(NetBlend){surface->controls, surface->u.count, surface->v.count,
                               surface->v.count, along_u, along_v},
                   order);
}

bool frame_at(const Surface *surface, Vec2 uv, size_t order, TangentFrame *frame) {
    if (!(fabs(uv.x - 0.5) <= 0.5 + FURTHEST_EXTENSION &&
          fabs(uv.y - 0.5) <= 0.5 + FURTHEST_EXTENSION))
        return false;
    frame->jet = unit_patch_jet(surface, uv, order);
    Vec3 du = frame->jet.du, dv = frame->jet.dv, cross = vec3_cross(du, dv);
    double area = vec3_length(cross), longer = greater(vec3_dot(du, du), vec3_dot(dv, dv));
    if (!(area > ROUNDING_GAP * longer &&
          square(area) > square(LEAST_SINE) * vec3_dot(du, du) * vec3_dot(dv, dv)))
        return false;
    frame->normal = vec3_scale(cross, 1 / area);
    frame->gradients[0] = vec3_scale(vec3_cross(dv, frame->normal), 1 / area);
    frame->gradients[1] = vec3_scale(vec3_cross(frame->normal, du), 1 / area);
    return true;
}

bool pair_project(const Pair *pair, size_t which, Vec3 point, Vec2 *uv, TangentFrame *frame) {
    for (int steps = 0; steps < MAX_PROJECTION_STEPS; steps++) {
        if (!frame_at(&pair->surfaces[which], *uv, 1, frame)) return false;
        Vec3 offset = vec3_sub(point, frame->jet.point);
        Vec2 step = frame_step(frame, offset);
        double length = vec2_length(step);
        *uv = vec2_add(*uv, length > 0.5 ? vec2_scale(step, 0.5 / length) : step);
        // The height over the tangent plane errs by the square of the step.
        if (length <= sqrt(DBL_EPSILON) || vec3_length(vec3_cross(offset, frame->normal)) <=
                                               ESTIMATE_MARGIN * pair->resolution->rounding)
            return true;
    }
    return false;
}

// The second fundamental form, seen from the side of `normal`.
static double second_form(const TangentFrame *frame, Vec3 normal, Vec3 first, Vec3 second) {
    Vec2 a = frame_step(frame, first), b = frame_step(frame, second);
    return vec3_dot(normal, frame->jet.duu) * a.x * b.x +
           vec3_dot(normal, frame->jet.duv) * (a.x * b.y + a.y * b.x) +
           vec3_dot(normal, frame->jet.dvv) * a.y * b.y;
}

Clearance pair_clearance(const Pair *pair, const TangentFrame frames[2]) {
    const TangentFrame *a = &frames[0], *b = &frames[1];
    Vec3 up = a->normal, up_b = vec3_scale(b->normal, copysign(1, vec3_dot(up, b->normal)));
    Vec3 x = vec3_unit(a->jet.du), y = vec3_cross(up, x);
    double xx = second_form(a, up, x, x) - second_form(b, up_b, x, x);
    double xy = second_form(a, up, x, y) - second_form(b, up_b, x, y);
    double yy = second_form(a, up, y, y) - second_form(b, up_b, y, y);

    // The eigenvalue of larger size comes first.
    double mean = (xx + yy) / 2, half = (xx - yy) / 2;
    double radius = copysign(sqrt(square(half) + square(xy)), mean);
    Vec2 axis = half * radius > 0 ? (Vec2){half + radius, xy} : (Vec2){xy, radius - half};
    Vec3 across = radius == 0 ? x : vec3_unit(vec3_add_scaled(vec3_scale(x, axis.x), y, axis.y));

    Vec3 apart = vec3_sub(a->jet.point, b->jet.point);
    Clearance clearance = {vec3_dot(apart, up_b),
                           {across, vec3_cross(up, across)},
                           .bends = {mean + radius, mean - radius}};
    double steepest = 0;
    for (size_t i = 0; i < 2; i++) {
        Vec3 direction = clearance.directions[i];
        clearance.slopes[i] = vec3_dot(up_b, direction) - second_form(b, up_b, apart, direction);
        steepest += vec3_length(a->gradients[i]) + vec3_length(b->gradients[i]);
    }
    clearance.slope_rounding = pair->resolution->precision / 2 * steepest;
    clearance.bend_rounding = ESTIMATE_MARGIN * clearance.slope_rounding * steepest;
    return clearance;
}

bool pair_frames(const Pair *pair, const Place *place, TangentFrame frames[2]) {
    return frame_at(&pair->surfaces[0], place_uv(place, 0), 2, &frames[0]) &&
           frame_at(&pair->surfaces[1], place_uv(place, 1), 2, &frames[1]);
}

bool pair_is_transversal(const Pair *pair, const TangentFrame frames[2]) {
    double sine = vec3_length(vec3_cross(frames[0].normal, frames[1].normal));
    return square(sine) >
           8 * fabs(pair_clearance(pair, frames).bends[0]) * pair->resolution->contact;
}

Touch pair_touch(const Pair *pair, Place place) {
    const Resolution *resolution = pair->resolution;
    Vec3 a = unit_patch_point(&pair->surfaces[0], place_uv(&place, 0));
    Vec3 b = unit_patch_point(&pair->surfaces[1], place_uv(&place, 1));
    Touch touch = {vec3_lerp(a, b, 0.5), tangent_zone(resolution), vec3_distance(a, b)};
    TangentFrame frames[2];
    if (!pair_frames(pair, &place, frames)) return touch;

    Clearance clearance = pair_clearance(pair, frames);
    double sine = vec3_length(vec3_cross(frames[0].normal, frames[1].normal));
    double reach = pair_is_transversal(pair, frames)
                       ? ESTIMATE_MARGIN * resolution->contact / sine
                       : sqrt(16 * resolution->contact / fabs(clearance.bends[1]));
    touch.reach += lesser(reach, WIDEST_ZONE * resolution->size);
    touch.flaw += sine * resolution->contact;
    return touch;
}

bool pair_find_tangency(const Pair *pair, Place *place) {
    const Resolution *resolution = pair->resolution;
    double longest = WIDEST_ZONE * resolution->size;
    for (int steps = 0; steps < MAX_TANGENCY_STEPS; steps++) {
        TangentFrame frames[2];
        if (!pair_frames(pair, place, frames)) return false;
        Clearance clearance = pair_clearance(pair, frames);
        Vec3 move = {0};
        for (size_t i = 0; i < 2; i++)
            if (fabs(clearance.slopes[i]) > clearance.slope_rounding &&
                fabs(clearance.slopes[i]) < longest * fabs(clearance.bends[i]))
                move = vec3_add_scaled(move, clearance.directions[i],
                                       -clearance.slopes[i] / clearance.bends[i]);
        Vec3 across = vec3_add(vec3_sub(frames[0].jet.point, frames[1].jet.point), move);
        place_set_uv(place, 0, vec2_add(place_uv(place, 0), frame_step(&frames[0], move)));
        place_set_uv(place, 1, vec2_add(place_uv(place, 1), frame_step(&frames[1], across)));
        double slip = vec3_length(move) + vec3_length(vec3_cross(across, frames[1].normal));
        if (slip <= 2 * COMPOUNDING * resolution->rounding + DBL_EPSILON * longest)
            return fabs(clearance.height) <= resolution->contact &&
                   hypot(clearance.slopes[0], clearance.slopes[1]) * LASTING_SHARE *
                           resolution->size <=
                       resolution->contact;
    }
    return false;
}
