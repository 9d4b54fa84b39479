// The image of each piece of the given curve is sampled, and interpolated by a quintic spline.
#include "api/formats/step/lift.h"

#include "api/formats/step/curve.h"
#include "api/formats/step/space.h"
#include "api/formats/step/spline.h"
#include "geometry/curve/construct.h"
#include "geometry/curve/spline_fit.h"

#define LIFT_DEGREE 5
#define LIFT_POINTS 97 // follow a whole circle to a billionth of its radius

typedef struct Parametric {
    Value entity;
    Surface spline; // if it has controls
    Affine frame;
    double first, second; // its two numbers, as the file gives them
} Parametric;

static bool read_parametric(Value entity, Parametric *surface) {
    *surface = (Parametric){entity};
    if (step_is_spline_surface(entity)) return step_spline_surface(entity, &surface->spline);
    bool has_two = step_is_any(entity, "CONICAL_SURFACE TOROIDAL_SURFACE");
    bool has_one = has_two || step_is_any(entity, "CYLINDRICAL_SURFACE SPHERICAL_SURFACE");
    if (!has_one && !step_is(entity, "PLANE"))
        return STEP_REFUSE(entity, "is read only where curves in space bound it");
    surface->frame = step_placement(step_link(entity, 1));
    if (has_one) surface->first = step_number(step_field(entity, 2));
    if (has_two) surface->second = step_number(step_field(entity, 3));
    return value_ok(entity);
}

static Vec3 parametric_point(const Parametric *surface, Vec2 uv) {
    if (surface->spline.controls) return surface_point(&surface->spline, uv);
    Value entity = surface->entity;
    double unit = entity.reader->angle, first = surface->first, second = surface->second;
    Vec2 latitude = {cos(uv.y * unit), sin(uv.y * unit)},
         profile = {first + uv.y * tan(second * unit), uv.y};
    if (step_is(entity, "SPHERICAL_SURFACE")) profile = vec2_scale(latitude, first);
    if (step_is(entity, "TOROIDAL_SURFACE"))
        profile = (Vec2){first + second * latitude.x, second * latitude.y};
    Vec3 local = step_is(entity, "PLANE")
                     ? vec3_from_xy(uv)
                     : turned_toward(profile, (Vec2){cos(uv.x * unit), sin(uv.x * unit)});
    return affine_point(&surface->frame, vec3_scale(local, entity.reader->length));
}

// Where the point at t of a piece of the given curve goes.
typedef Vec3 Lift(const void *data, const Bezier *piece, double t);

static Vec3 point_on_surface(const void *surface, const Bezier *piece, double t) {
    return parametric_point(surface, vec3_xy(bezier_point(piece, t)));
}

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

static bool lift_piece(Context *ctx, Lift *lift, const void *data, const Bezier *piece,
                       Curve *curve) {
    Vec4 values[LIFT_POINTS], coefficients[LIFT_POINTS];
    double t[LIFT_POINTS];
    for (size_t i = 0; i < LIFT_POINTS; i++) {
        t[i] = (double)i / (LIFT_POINTS - 1);
        values[i] = (Vec4){lift(data, piece, t[i]), 1};
    }
    SplineData samples = {LIFT_POINTS, t, 1, values, ENDS_FREE};
    *curve = (Curve){3, .controls = NEW(ctx, Control, LIFT_POINTS)};
    if (!curve->controls ||
        !spline_fit_basis(ctx, &samples, LIFT_DEGREE, LIFT_POINTS, &curve->basis) ||
        !spline_fit(ctx, &samples, &curve->basis, coefficients))
        return false;
    for (size_t i = 0; i < LIFT_POINTS; i++)
        curve->controls[i] = (Control){coefficients[i].xyz, 1};
    return curve_check_magnitude(ctx, curve);
}

static bool lift_curve(Context *ctx, Lift *lift, const void *data, const Curve *given,
                       Curve *curve) {
    const Basis *basis = &given->basis;
    ARRAY(Curve) pieces = {0};
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        Curve lifted;
        curve_piece(given, s, &piece);
        if (!lift_piece(ctx, lift, data, &piece, &lifted) || !ARRAY_PUSH(ctx, &pieces, lifted))
            return false;
    }
    return curve_join(ctx, pieces.items, pieces.count, curve);
}

bool step_lift_curve(Value surface, const Curve *pcurve, Curve *curve) {
    Parametric parametric;
    return read_parametric(surface, &parametric) &&
           lift_curve(value_context(surface), point_on_surface, &parametric, pcurve, curve);
}

bool step_offset_curve(Value entity, double reach, Curve *curve) {
    CurveOffset offset = {step_direction(step_link(entity, 4)), step_length(step_field(entity, 2))};
    Curve basis;
    return value_ok(entity) && step_whole_curve(step_link(entity, 1), reach, &basis) &&
           lift_curve(value_context(entity), point_at_offset, &offset, &basis, curve);
}

bool step_lift_pcurve(Value entity, Curve *curve) {
    StepReader plain = {value_context(entity), entity.reader->file, 1, entity.reader->angle};
    Value flat = step_follow(step_first(step_field(step_link(entity, 2), 1)));
    flat.reader = &plain;
    Curve pcurve;
    return step_whole_curve(flat, 0, &pcurve) &&
           step_lift_curve(step_link(entity, 1), &pcurve, curve);
}
