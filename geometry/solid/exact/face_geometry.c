// A turned surface stays round under a map that keeps the circles about its axis, and its scale
// then goes into its meridian. Under any other it is elliptic, and becomes a rational spline.
#include "geometry/solid/exact/face_geometry.h"

#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
#include "geometry/surface/extrude_revolve.h"

// Coincidence is probed this share of a leaf's size from a facet.
#define PROBE_SHARE 0.25
#define SPLINE_MARGIN 0.0625 // of an elliptic cylinder's length, past its face

static bool are_equal(double a, double b) {
    return fabs(a - b) <= BOUNDARY_TOLERANCE * a;
}

static bool are_perpendicular(Vec3 a, Vec3 b) {
    return fabs(vec3_dot(vec3_unit(a), vec3_unit(b))) <= BOUNDARY_TOLERANCE;
}

static bool make_rigid(Affine map, FaceGeometry *geometry) {
    AnalyticSurface *surface = &geometry->surface;
    Vec3 axis = vec3_unit(map.z);
    if (surface->kind == SURFACE_CYLINDER) { // which a shear along its axis leaves as it is
        map.x = vec3_add_scaled(map.x, axis, -vec3_dot(map.x, axis));
        map.y = vec3_add_scaled(map.y, axis, -vec3_dot(map.y, axis));
    }
    Vec2 scale = {vec3_length(map.x), vec3_length(map.z)};
    if (!are_equal(scale.x, vec3_length(map.y)) || !are_perpendicular(map.x, map.y) ||
        !are_perpendicular(map.x, axis) || !are_perpendicular(map.y, axis) ||
        !(analytic_is_straight(surface) || are_equal(scale.x, scale.y)))
        return false;
    if (analytic_is_straight(surface)) {
        Vec2 normal = {surface->line.normal.x, surface->line.normal.y * scale.x / scale.y};
        surface->line.offset *= scale.x / vec2_length(normal);
        surface->line.normal = vec2_direction(normal);
    } else {
        map.origin = vec3_add_scaled(map.origin, map.z, surface->circle.center.y);
        surface->circle.center = (Vec2){surface->circle.center.x * scale.x, 0};
        surface->circle.radius *= scale.x;
    }
    Vec3 y = vec3_unit(vec3_cross(axis, map.x));
    geometry->frame = frame_of((Affine){vec3_cross(y, axis), y, axis, map.origin});
    return true;
}

FaceGeometry face_geometry_of(const Model *model, const SupportSurface *support, Vec3 point) {
    FaceGeometry geometry = {support, support->surface, .is_rigid = support_is_plane(support),
                             .sign = support->sign * model->leaves.items[support->leaf].polarity};
    if (geometry.is_rigid) return geometry;
    Affine map = support->surface.frame->to_world;
    const AnalyticSurface *known =
        support->surface.kind == SURFACE_FREEFORM ? support->freeform->analytic : NULL;
    if (known && known->frame) {
        geometry.surface = *known;
        map = affine_then(&known->frame->to_world, &map);
    }
    if (!face_geometry_is_analytic(&geometry)) return geometry;
    geometry.is_rigid = make_rigid(map, &geometry);
    if (!geometry.is_rigid) geometry.frame = frame_of(map);
    AnalyticSurface surface = face_geometry_analytic(&geometry);
    if (known)
        geometry.sign = copysign(1, vec3_dot(analytic_project(&surface, point).normal,
                                             support_tangent(model, support, point).normal));
    return geometry;
}

Tangent face_geometry_tangent(const Model *model, const FaceGeometry *geometry,
                              const SupportSurface *near, Vec3 point) {
    if (!face_geometry_is_analytic(geometry)) return support_tangent(model, near, point);
    AnalyticSurface surface = face_geometry_analytic(geometry);
    Projection foot = analytic_project(&surface, point);
    return (Tangent){vec3_scale(foot.normal, geometry->sign), foot.height * geometry->sign};
}

// Points of the first are tried on the second. They surround the facet, in no symmetry.
static bool turned_surfaces_coincide(const AnalyticSurface *a, const AnalyticSurface *b,
                                     Vec3 center, double distance, double snap) {
    static const Vec3 STEPS[] = {{0.9, 0.3, 0.2},   {-0.3, 0.8, -0.5},  {0.1, -0.4, 0.9},
                                 {-0.8, -0.5, 0.1}, {0.5, -0.7, -0.6},  {-0.4, 0.2, 0.7},
                                 {0.3, 0.6, -0.8},  {-0.6, -0.1, -0.7}, {0}};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        Vec3 point = analytic_project(a, vec3_add_scaled(center, STEPS[i], distance)).point;
        bool is_past_axis = fabs(analytic_project(a, point).height) > snap;
        if (!is_past_axis && fabs(analytic_project(b, point).height) > snap) return false;
    }
    return true;
}

bool face_geometries_coincide(const Model *model, const FaceGeometry *a, const FaceGeometry *b,
                              const Vec3 corners[3], double snap) {
    if (a->surface.kind != b->surface.kind) return false;
    if (!face_geometry_is_analytic(a)) // a curve and a spline surface share their field
        return a->support->leaf == b->support->leaf && a->support->curve == b->support->curve &&
               a->sign == b->sign;
    AnalyticSurface first = face_geometry_analytic(a), second = face_geometry_analytic(b);
    Vec3 center = vec3_lerp(corners[0], vec3_lerp(corners[1], corners[2], 0.5), 2.0 / 3);
    double cosine =
        vec3_dot(analytic_project(&first, center).normal, analytic_project(&second, center).normal);
    if (cosine * a->sign * b->sign < 0.5) return false;
    if (first.kind != SURFACE_PLANE)
        return turned_surfaces_coincide(
            &first, &second, center,
            PROBE_SHARE * lesser(box_diagonal(model->leaves.items[b->support->leaf].box),
                                 box_diagonal(model->bounds)),
            snap);
    for (size_t i = 0; i < 3; i++)
        if (fabs(a->sign * plane_height(first.plane, corners[i]) -
                 b->sign * plane_height(second.plane, corners[i])) > snap)
            return false;
    return true;
}

bool face_geometry_apex(const FaceGeometry *geometry, Vec3 near, Vec3 *apex) {
    const AnalyticSurface *surface = &geometry->surface;
    double height = 0;
    if (surface->kind == SURFACE_CONE) {
        height = surface->line.offset / surface->line.normal.y;
    } else if (surface->kind == SURFACE_TORUS &&
               fabs(surface->circle.center.x) <= surface->circle.radius * (1 + MODEL_PRECISION)) {
        Vec2 center = surface->circle.center;
        height =
            center.y + copysign(sqrt(greater(0, square(surface->circle.radius) - square(center.x))),
                                frame_local(&geometry->frame, near).z - center.y);
    } else {
        return false;
    }
    *apex = affine_point(&geometry->frame.to_world, (Vec3){0, 0, height});
    return true;
}

static bool straight_meridian(Context *ctx, const FaceGeometry *geometry, Box box,
                              Curve *meridian) {
    Interval heights = box_range(affine_box(&geometry->frame.to_local, box), 2);
    Vec2 normal = geometry->surface.line.normal;
    double offset = geometry->surface.line.offset;
    Vec3 ends[2];
    for (size_t i = 0; i < 2; i++) {
        double height = interval_at(heights, i ? 1 + SPLINE_MARGIN : -SPLINE_MARGIN);
        double radius = (offset - normal.y * height) / normal.x;
        ends[i] = radius > 0 ? (Vec3){radius, 0, height} : (Vec3){0, 0, offset / normal.y};
    }
    return curve_polyline(ctx, &(PointList){3, 2, ends}, false, meridian);
}

// A circle that crosses the axis is kept on its one side.
static bool round_meridian(Context *ctx, const AnalyticSurface *surface, Curve *meridian) {
    Vec2 center = surface->circle.center;
    double radius = surface->circle.radius;
    double limit = acos(clamp(-center.x / radius, -1, 1)) * (180 / PI);
    Arc arc = {3, {center.x, 0, center.y}, {radius, 0, 0}, {0, 0, radius}, -limit, limit};
    return curve_arc(ctx, &arc, meridian);
}

static bool own_spline(Context *ctx, const Leaf *leaf, const FaceGeometry *geometry, Box box,
                       Surface *spline) {
    const SupportSurface *support = geometry->support;
    Revolution revolution = {{0}, {0, 0, 1}, 360};
    Curve meridian;
    if (face_geometry_is_analytic(geometry))
        return (analytic_is_straight(&geometry->surface)
                    ? straight_meridian(ctx, geometry, box, &meridian)
                    : round_meridian(ctx, &geometry->surface, &meridian)) &&
               surface_revolve(ctx, &meridian, &revolution, spline);
    if (support->surface.kind == SURFACE_EXTRUDED)
        return surface_extrude(ctx, support->curve, (Vec3){0, 0, leaf->height}, spline);
    if (support->surface.kind == SURFACE_FREEFORM) {
        *spline = *support->freeform;
        return true;
    }
    meridian = *support->curve;
    meridian.controls = NEW_COPY(ctx, Control, meridian.controls, meridian.basis.count);
    if (!meridian.controls) return false;
    controls_transform(meridian.controls, meridian.basis.count,
                       &(Affine){{1, 0, 0}, {0, 0, 1}, {0, -1, 0}});
    revolution.degrees = leaf->degrees;
    return surface_revolve(ctx, &meridian, &revolution, spline);
}

bool face_geometry_spline(Context *ctx, const Model *model, const FaceGeometry *geometry, Box box,
                          Surface *spline) {
    SCRATCH(scratch, ctx);
    const LocalFrame *frame =
        face_geometry_is_analytic(geometry) ? &geometry->frame : geometry->support->surface.frame;
    Surface own;
    if (!own_spline(&scratch, &model->leaves.items[geometry->support->leaf], geometry, box, &own) ||
        !surface_transform(ctx, &own, &frame->to_world, spline))
        return false;
    spline->triangular = false;
    spline->u.knots = NEW_COPY(ctx, double, own.u.knots, basis_knot_count(&own.u));
    spline->v.knots = NEW_COPY(ctx, double, own.v.knots, basis_knot_count(&own.v));
    return context_ok(ctx);
}
