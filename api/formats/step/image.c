// The image of each piece is sampled, and interpolated by a quintic spline.
#include "api/formats/step/image.h"

#include "geometry/curve/construct.h"
#include "geometry/curve/spline_fit.h"

#define IMAGE_DEGREE 5
#define IMAGE_POINTS 97 // follow a whole circle to a billionth of its radius

typedef struct CurveOffset {
    Vec3 reference;
    double distance;
} CurveOffset;

static Vec3 point_at_offset(const void *data, const Bezier *piece, double t) {
    const CurveOffset *offset = data;
    Jet jet = bezier_jet(piece, t);
    return vec3_add_scaled(jet.point, vec3_unit(vec3_cross(offset->reference, jet.velocity)),
                           offset->distance);
}

static bool piece_image(Context *ctx, PointMap *map, const void *data, const Bezier *piece,
                        Curve *curve) {
    Vec4 values[IMAGE_POINTS], coefficients[IMAGE_POINTS];
    double t[IMAGE_POINTS];
    for (size_t i = 0; i < IMAGE_POINTS; i++) {
        t[i] = (double)i / (IMAGE_POINTS - 1);
        values[i] = (Vec4){map(data, piece, t[i]), 1};
    }
    SplineData samples = {IMAGE_POINTS, t, 1, values, ENDS_FREE};
    *curve = (Curve){3, .controls = NEW(ctx, Control, IMAGE_POINTS)};
    if (!curve->controls ||
        !spline_fit_basis(ctx, &samples, IMAGE_DEGREE, IMAGE_POINTS, &curve->basis) ||
        !spline_fit(ctx, &samples, &curve->basis, coefficients))
        return false;
    for (size_t i = 0; i < IMAGE_POINTS; i++)
        curve->controls[i] = (Control){coefficients[i].xyz, 1};
    return curve_check_magnitude(ctx, curve);
}

bool curve_image(Context *ctx, PointMap *map, const void *data, const Curve *given, Curve *curve) {
    const Basis *basis = &given->basis;
    ARRAY(Curve) pieces = {0};
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        Curve image;
        curve_piece(given, s, &piece);
        if (!piece_image(ctx, map, data, &piece, &image) || !ARRAY_PUSH(ctx, &pieces, image))
            return false;
    }
    return curve_join(ctx, pieces.items, pieces.count, curve);
}

bool curve_offset_in_space(Context *ctx, const Curve *basis, Vec3 reference, double distance,
                           Curve *curve) {
    return curve_image(ctx, point_at_offset, &(CurveOffset){reference, distance}, basis, curve);
}
