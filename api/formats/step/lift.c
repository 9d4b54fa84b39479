// Surfaces are evaluated in STEP's own parameters, which are not those of the faces made from them.
#include "api/formats/step/lift.h"

#include "api/formats/step/curve.h"
#include "api/formats/step/image.h"
#include "api/formats/step/space.h"
#include "api/formats/step/spline.h"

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

static Vec3 point_on_surface(const void *surface, const Bezier *piece, double t) {
    return parametric_point(surface, vec3_xy(bezier_point(piece, t)));
}

bool step_lift_curve(Value surface, const Curve *pcurve, Curve *curve) {
    Parametric parametric;
    return read_parametric(surface, &parametric) &&
           curve_image(value_context(surface), point_on_surface, &parametric, pcurve, curve);
}

bool step_lift_pcurve(Value entity, Curve *curve) {
    StepReader plain = {value_context(entity), entity.reader->file, 1, entity.reader->angle};
    Value flat = step_follow(step_first(step_field(step_link(entity, 2), 1)));
    flat.reader = &plain;
    Curve pcurve;
    return step_whole_curve(flat, 0, &pcurve) &&
           step_lift_curve(step_link(entity, 1), &pcurve, curve);
}
