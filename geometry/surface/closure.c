// Once the surface is clamped, its first and last rows of controls are its sides.
#include "geometry/surface/closure.h"

#include "geometry/curve/construct.h"

static Control *control_at(const Surface *surface, Direction direction, size_t along, size_t line) {
    return direction == DIRECTION_U ? &surface->controls[along * surface->v.count + line]
                                    : &surface->controls[line * surface->v.count + along];
}

static double seam_gap(const Surface *clamped, Direction direction) {
    size_t last = surface_basis(clamped, direction)->count - 1;
    double gap = 0;
    for (size_t line = 0; line < surface_basis(clamped, direction_other(direction))->count; line++)
        gap = greater(gap, vec3_distance(control_at(clamped, direction, 0, line)->point,
                                         control_at(clamped, direction, last, line)->point));
    return gap;
}

// A clamped basis with one more Bezier piece, as wide as its mean span.
static bool extend_basis(Context *ctx, const Basis *given, Basis *basis) {
    size_t degree = given->degree, count = given->count + degree;
    Interval domain = basis_domain(given);
    double *knots = NEW(ctx, double, count + degree + 1);
    double end = domain.high + interval_width(domain) / (double)basis_piece_count(given);
    for (size_t i = 0; knots && i <= count + degree; i++)
        knots[i] = i < count ? given->knots[i] : end;
    *basis = (Basis){degree, count, knots};
    return knots != NULL;
}

static bool add_strip(Context *ctx, const Surface *clamped, Direction direction, Surface *surface) {
    const Basis *given = surface_basis(clamped, direction);
    Basis bases[2] = {clamped->u, clamped->v};
    if (!extend_basis(ctx, given, &bases[direction]) ||
        !surface_allocate(ctx, &bases[0], &bases[1], surface))
        return false;
    size_t last = given->count - 1;
    for (size_t line = 0; line < bases[direction_other(direction)].count; line++) {
        for (size_t i = 0; i <= last; i++)
            *control_at(surface, direction, i, line) = *control_at(clamped, direction, i, line);
        for (size_t i = 1; i <= given->degree; i++)
            *control_at(surface, direction, last + i, line) = control_mix(
                *control_at(clamped, direction, last, line),
                *control_at(clamped, direction, 0, line), (double)i / (double)given->degree);
    }
    return true;
}

bool surface_close(Context *ctx, Surface *surface, Direction direction) {
    Box box = surface_control_box(surface);
    Surface clamped;
    if (!surface_restrict(ctx, surface, basis_domain(&surface->u), basis_domain(&surface->v),
                          &clamped))
        return false;
    double gap = seam_gap(&clamped, direction);
    if (gap <= precision_at(box_magnitude(box))) return true;
    if (gap > repeat_distance(box)) return add_strip(ctx, &clamped, direction, surface);

    size_t last = surface_basis(&clamped, direction)->count - 1;
    for (size_t line = 0; line < surface_basis(&clamped, direction_other(direction))->count; line++)
        control_at(&clamped, direction, last, line)->point =
            control_at(&clamped, direction, 0, line)->point;
    *surface = clamped;
    return true;
}
