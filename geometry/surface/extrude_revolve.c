// Piegl and Tiller, "The NURBS Book", sections 8.3 and 8.5.
#include "geometry/surface/extrude_revolve.h"

#include "geometry/curve/arc.h"

static bool allocate_sweep(Context *ctx, const Curve *curve, const Basis *v, Surface *surface) {
    Basis u;
    return basis_remap(ctx, &curve->basis, (Interval){0, 1}, &u) &&
           surface_allocate(ctx, &u, v, surface);
}

bool surface_extrude(Context *ctx, const Curve *curve, Vec3 direction, Surface *surface) {
    static const double KNOTS[] = {0, 0, 1, 1};
    if (!allocate_sweep(ctx, curve, &(Basis){1, 2, KNOTS}, surface)) return false;
    for (size_t i = 0; i < curve->basis.count; i++) {
        Control control = curve->controls[i];
        surface->controls[2 * i] = control;
        surface->controls[2 * i + 1] =
            (Control){vec3_add(control.point, direction), control.weight};
    }
    return true;
}

bool surface_revolve(Context *ctx, const Curve *curve, const Revolution *revolution,
                     Surface *surface) {
    Arc unit_arc = {2, .x = {1, 0, 0}, .y = {0, 1, 0}, .end_degrees = revolution->degrees};
    Curve turn;
    if (!curve_arc(ctx, &unit_arc, &turn) || !allocate_sweep(ctx, curve, &turn.basis, surface))
        return false;

    Vec3 axis = revolution->axis;
    double magnitude = box_magnitude(box_include(curve_control_box(curve), revolution->origin));
    Control *swept = surface->controls;
    for (size_t i = 0; i < curve->basis.count; i++) {
        Control control = curve->controls[i];
        Vec3 offset = vec3_sub(control.point, revolution->origin);
        Vec3 outward = vec3_add_scaled(offset, axis, -vec3_dot(offset, axis));
        if (vec3_magnitude(outward) <= ROUNDING_GAP * magnitude) outward = (Vec3){0};
        Vec3 sideways = vec3_cross(axis, outward);
        for (size_t j = 0; j < turn.basis.count; j++) {
            if (!context_poll(ctx)) return false;
            Control at = turn.controls[j];
            Vec3 move = vec3_add_scaled(vec3_scale(outward, at.point.x - 1), sideways, at.point.y);
            *swept++ = (Control){vec3_add(control.point, move), control.weight * at.weight};
        }
    }
    return true;
}
