// By Green's theorem, the area vector is half the integral of C x C'. Each arc gives the
// triangle under its chord, and the sliver between the two.
#include "geometry/curve/area.h"

#include "geometry/curve/conic.h"
#include "geometry/math/quadrature.h"

#define ACCURACY 1e-12 // as fine as the model's precision

// Controls this near a plane, as a share of their extent, lie in it.
#define PLANAR 1e-9

static bool is_planar(const Curve *curve) {
    Box box = curve_control_box(curve);
    double precision = PLANAR * box_diagonal(box) + COMPOUND_ROUNDING * box_magnitude(box);
    return controls_plane(curve->controls, curve->basis.count, precision, &(Plane){0});
}

static bool sweep_at(Context *ctx, const void *piece, double t, double *values) {
    (void)ctx;
    Jet jet = bezier_jet(piece, t);
    Vec3 swept = vec3_cross(jet.point, jet.velocity);
    for (int axis = 0; axis < 3; axis++)
        values[axis] = vec3_at(swept, axis);
    return true;
}

bool bezier_add_area(Context *ctx, Bezier *piece, Vec3 *sum) {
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

bool curve_area(Context *ctx, const SimpleArcs *arcs, double *area) {
    const Curve *curve = &arcs->curve;
    *area = NAN;
    if (curve->dimension == 1 || !arcs_are_closed(arcs) || !is_planar(curve)) return true;
    Vec3 sum = {0};
    for (size_t i = 0; i < arcs->count; i++) {
        size_t first = arcs->runs[arcs->items[i].run].first;
        Bezier piece;
        simple_arc_piece(arcs, i, curve_span_origin(curve, arcs->items[first].span), &piece);
        if (!bezier_add_area(ctx, &piece, &sum)) return false;
    }
    *area = (curve->dimension == 2 ? sum.z : vec3_length(sum)) / 2;
    return true;
}
