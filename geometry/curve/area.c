// By Green's theorem, the area vector is half the integral of C x C'. Each section gives the
// triangle under its chord, and the sliver between the two.
#include "geometry/curve/area.h"

#include "geometry/math/quadrature.h"

#define ACCURACY 1e-12

// Controls this near a plane, as a share of their extent, lie in it.
#define PLANAR 1e-9

// The farthest control from the line through the first along a unit direction, which may be zero.
static Vec3 farthest_offset(const Curve *curve, Vec3 direction) {
    Vec3 farthest = {0};
    for (size_t i = 1; i < curve->basis.count; i++) {
        Vec3 offset = vec3_sub(curve->controls[i].point, curve->controls[0].point);
        offset = vec3_add_scaled(offset, direction, -vec3_dot(offset, direction));
        if (vec3_dot(offset, offset) > vec3_dot(farthest, farthest)) farthest = offset;
    }
    return farthest;
}

static bool is_planar(const Curve *curve) {
    Box box = curve_control_box(curve);
    double slack = PLANAR * box_diagonal(box) + 4 * rounding_noise(box_magnitude(box));
    Vec3 along = vec3_unit(farthest_offset(curve, (Vec3){0}));
    Vec3 normal = vec3_unit(vec3_cross(along, farthest_offset(curve, along)));
    for (size_t i = 1; i < curve->basis.count; i++)
        if (fabs(vec3_dot(vec3_sub(curve->controls[i].point, curve->controls[0].point), normal)) >
            slack)
            return false;
    return true;
}

static bool sweep_at(Context *ctx, const void *piece, double t, double *values) {
    (void)ctx;
    Jet jet = bezier_jet(piece, t);
    Vec3 swept = vec3_cross(jet.point, jet.velocity);
    for (int axis = 0; axis < 3; axis++)
        values[axis] = vec3_at(swept, axis);
    return true;
}

// Adds twice the area vector that the piece sweeps about the origin, and moves it to start there.
static bool add_sweep(Context *ctx, Bezier *piece, Vec3 *sum) {
    Vec3 chord = bezier_chord(piece);
    *sum = vec3_add(*sum, vec3_cross(bezier_start(piece), chord));
    if (piece->degree == 1) return context_poll(ctx);

    Affine shift = affine_translation(vec3_scale(bezier_start(piece), -1));
    controls_transform(piece->controls, piece->degree + 1, &shift);
    double least = ACCURACY * square(box_diagonal(bezier_box(piece))), sliver[3] = {0};
    Integrand integrand = {sweep_at, piece, 3, ACCURACY, {least, least, least}};
    if (!integrate(ctx, &integrand, (Interval){0, 1}, sliver)) return false;
    *sum = vec3_add(*sum, (Vec3){sliver[0], sliver[1], sliver[2]});
    return true;
}

bool curve_area(Context *ctx, const Sections *sections, double *area) {
    const Curve *curve = &sections->curve;
    *area = NAN;
    if (curve->dimension == 1 || !sections_are_closed(sections) || !is_planar(curve)) return true;
    Vec3 sum = {0};
    for (size_t i = 0; i < sections->count; i++) {
        size_t first = sections->runs[sections->items[i].run].first;
        Bezier piece;
        section_piece(sections, i, curve_span_origin(curve, sections->items[first].span), &piece);
        if (!add_sweep(ctx, &piece, &sum)) return false;
    }
    *area = (curve->dimension == 2 ? sum.z : vec3_length(sum)) / 2;
    return true;
}
