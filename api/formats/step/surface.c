// After ISO 10303-42, 4.4. A swept line or circle that makes a plane, a quadric or a torus is read
// as one, and so is the offset of any of those.
#include "api/formats/step/surface.h"

#include "api/formats/step/curve.h"
#include "api/formats/step/space.h"
#include "api/formats/step/spline.h"
#include "geometry/curve/conic.h"
#include "geometry/surface/extrude_revolve.h"
#include "geometry/surface/offset.h"
#include "geometry/surface/recognize.h"

// A swept or a spline surface is analytic if it is so to this share of its size, which is what
// files keep of their directions.
#define SHAPE_SHARE 1e-9
// Another reading of a surface replaces the stated one if the edges lie this much nearer to it.
#define BETTER_FIT 16
#define SWEEP_MARGIN 0.125   // of an extrusion's length, past its edges
#define OFFSET_ACCURACY 1e-6 // of an offset spline, as a share of its size

// The sum of the distances from the start and the middle of each edge.
static double misfit(const AnalyticSurface *surface, const Wires *wires) {
    double sum = 0;
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++)
        for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++)
            for (int i = 0; i < 2; i++)
                sum +=
                    fabs(analytic_project(
                             surface, curve_point(&edge->curve,
                                                  interval_at(curve_domain(&edge->curve), i / 2.0)))
                             .height);
    return sum;
}

static Box wires_box(const Wires *wires, const LocalFrame *frame) {
    Box box = box_empty();
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++)
        for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++)
            for (size_t i = 0; i < edge->curve.basis.count; i++)
                box = box_include(box, frame_local(frame, edge->curve.controls[i].point));
    return box;
}

// Edges that lie on the stated surface keep it, though they may lie on the other too.
static bool prefer(Support *support, AnalyticSurface other, const Wires *wires) {
    double stated = misfit(&support->analytic, wires);
    if (stated <= DEFAULT_TOLERANCE * box_diagonal(wires_box(wires, &support->frame)) ||
        !(BETTER_FIT * misfit(&other, wires) < stated))
        return false;
    support->analytic = other;
    return true;
}

// The meridian through (radius, 0) at an angle to the axis, or its image beyond the apex.
static AnalyticSurface cone_of(const Support *support, double radius, double angle, double sheet) {
    Vec2 normal = {cos(angle), -sheet * sin(angle)};
    return analytic_turned_line(&support->frame, normal, sheet * radius * normal.x);
}

// Some files give the angle in degrees and say radians, or the reverse.
static bool read_cone(Value entity, const Wires *wires, Support *support) {
    double radius = step_length(step_field(entity, 2)), number = step_number(step_field(entity, 3));
    double angles[] = {number * entity.reader->angle,
                       entity.reader->angle == 1 ? number * (PI / 180) : number};
    bool is_found = false;
    for (size_t i = 0; i < 2; i++) {
        if (fabs(angles[i]) >= PI / 2) continue;
        if (is_found)
            prefer(support, cone_of(support, radius, angles[i], 1), wires);
        else
            support->analytic = cone_of(support, radius, angles[i], 1);
        is_found = true;
        if (angles[i] != 0) prefer(support, cone_of(support, radius, angles[i], -1), wires);
    }
    return is_found || STEP_REFUSE(entity, "opens by a right angle or more");
}

// The part of a circle that lies across the axis sweeps a lemon, which is the surface of its mirror
// image with the normal reversed.
static void set_torus(Support *support, Vec2 center, double radius, const Wires *wires) {
    support->analytic = analytic_turned_circle(&support->frame, center, radius);
    if (fabs(center.x) < radius && center.x != 0)
        support->reversed ^= prefer(
            support, analytic_turned_circle(&support->frame, (Vec2){-center.x, center.y}, radius),
            wires);
}

static bool read_elementary(Value entity, const Wires *wires, Support *support) {
    Affine frame = step_placement(step_link(entity, 1));
    support->is_analytic = true;
    if (step_is(entity, "PLANE")) {
        support->analytic = analytic_plane(plane_through(frame.origin, frame.z));
        return true;
    }
    support->frame = frame_of(frame);
    if (step_is(entity, "CONICAL_SURFACE")) return read_cone(entity, wires, support);
    double first = step_length(step_field(entity, 2)), radius = fabs(first);
    if (step_is(entity, "CYLINDRICAL_SURFACE")) {
        support->analytic = analytic_turned_line(&support->frame, (Vec2){1, 0}, radius);
    } else if (step_is(entity, "SPHERICAL_SURFACE")) {
        support->analytic = analytic_turned_circle(&support->frame, (Vec2){0}, radius);
    } else {
        bool is_inner =
            step_is(entity, "DEGENERATE_TOROIDAL_SURFACE") && !step_flag(step_field(entity, 4));
        radius = fabs(step_length(step_field(entity, 3)));
        support->reversed = first <= -radius;
        set_torus(support, (Vec2){is_inner || support->reversed ? -first : first, 0}, radius,
                  wires);
    }
    return radius > 0 || STEP_REFUSE(entity, "has no radius");
}

// Takes an analytic surface in place of a spline, with STEP's normal `normal` at `point`.
static void set_analytic(Support *support, AnalyticSurface analytic, Vec3 point, Vec3 normal) {
    support->is_analytic = true;
    support->analytic = analytic;
    support->reversed = vec3_dot(analytic_project(&analytic, point).normal, normal) < 0;
}

// The curve of a swept surface, long enough for the wires if it has no ends.
static bool read_profile(Value entity, const Wires *wires, Vec3 pivot, Curve *profile) {
    Value curve = step_link(entity, 1);
    LocalFrame frame = frame_of(affine_translation(pivot));
    if (!step_whole_curve(curve, 1, profile)) return false;
    double reach = 2 * (box_magnitude(wires_box(wires, &frame)) +
                        box_distance(curve_control_box(profile), pivot) + 1);
    return !step_is_any(step_space_curve(curve), "LINE PARABOLA HYPERBOLA") ||
           step_whole_curve(curve, reach, profile);
}

static Jet profile_jet(const Curve *profile, double share) {
    double t = interval_at(curve_domain(profile), share);
    Vec3 values[2];
    curve_derivatives(profile, basis_find_span(&profile->basis, t), t, 1, values);
    return (Jet){values[0], values[1]};
}

static bool read_extrusion(Value entity, const Wires *wires, Support *support) {
    Context *ctx = value_context(entity);
    Vec3 along = step_direction(step_link(step_link(entity, 2), 1));
    Curve profile;
    Circle circle;
    if (wires->count == 0) return STEP_REFUSE(entity, "has no edges to bound it");
    if (!read_profile(entity, wires, wires->items->items->curve.controls->point, &profile))
        return false;
    double precision = SHAPE_SHARE * box_diagonal(curve_control_box(&profile));
    Jet jet = profile_jet(&profile, 0.5);
    Vec3 normal = vec3_unit(vec3_cross(jet.velocity, along));
    if (controls_are_straight(profile.controls, profile.basis.count, precision) &&
        vec3_magnitude(normal) > 0) {
        set_analytic(support, analytic_plane(plane_through(jet.point, normal)), jet.point, normal);
        return true;
    }
    if (curve_as_circle(&profile, precision, &circle) &&
        vec3_length(vec3_cross(circle.axis, along)) <= SHAPE_SHARE) {
        support->frame = frame_of(affine_along(circle.center, along));
        set_analytic(support, analytic_turned_line(&support->frame, (Vec2){1, 0}, circle.radius),
                     jet.point, normal);
        return true;
    }
    LocalFrame frame = frame_of(affine_along(jet.point, along));
    Interval own = interval_empty(), needed = box_range(wires_box(wires, &frame), 2);
    for (size_t i = 0; i < profile.basis.count; i++)
        own = interval_include(own, frame_local(&frame, profile.controls[i].point).z);
    needed = (Interval){needed.low - own.high, needed.high - own.low};
    Affine shift = affine_translation(vec3_scale(along, interval_at(needed, -SWEEP_MARGIN)));
    controls_transform(profile.controls, profile.basis.count, &shift);
    return surface_extrude(ctx, &profile,
                           vec3_scale(along, (1 + 2 * SWEEP_MARGIN) * interval_width(needed)),
                           &support->surface);
}

// Whether the profile is a line or a circle in a plane through the axis. `jet` is one of it off the
// axis, toward which the frame's x points.
static bool find_turned(const Curve *profile, Jet jet, const Wires *wires, Support *support) {
    const LocalFrame *frame = &support->frame;
    double precision = SHAPE_SHARE * box_diagonal(curve_control_box(profile));
    for (size_t i = 0; i < profile->basis.count; i++)
        if (fabs(frame_local(frame, profile->controls[i].point).y) > precision) return false;
    Vec3 normal = vec3_unit(vec3_cross(frame->to_world.y, jet.velocity));
    Vec3 at = frame_local(frame, jet.point), facing = affine_vector(&frame->to_local, normal);
    Circle circle;
    if (controls_are_straight(profile->controls, profile->basis.count, precision)) {
        Vec2 outward = vec2_scale((Vec2){facing.x, fabs(facing.z) > SHAPE_SHARE ? facing.z : 0},
                                  copysign(1, facing.x));
        double offset = vec2_dot(outward, (Vec2){at.x, at.z});
        bool is_flat = outward.x <= SHAPE_SHARE;
        set_analytic(support,
                     is_flat ? analytic_plane(plane_through(jet.point, normal))
                             : analytic_turned_line(frame, outward, offset),
                     jet.point, normal);
        if (!is_flat)
            prefer(support, analytic_turned_line(frame, (Vec2){outward.x, -outward.y}, -offset),
                   wires);
        return true;
    }
    if (!curve_as_circle(profile, precision, &circle)) return false;
    Vec3 local = frame_local(frame, circle.center);
    Vec2 center = {fabs(local.x) > precision ? local.x : 0, local.z};
    set_analytic(support, analytic_turned_circle(frame, center, circle.radius), jet.point, normal);
    set_torus(support, center, circle.radius, wires);
    return true;
}

// STEP's u is the angle, where surface_revolve's v is.
static bool read_revolution(Value entity, const Wires *wires, Support *support) {
    Affine axis = step_placement(step_link(entity, 2));
    Curve profile;
    if (!read_profile(entity, wires, axis.origin, &profile)) return false;
    Jet jet = {0};
    Vec3 y = {0};
    for (int i = 1; i < 4; i++) {
        Jet other = profile_jet(&profile, i / 4.0);
        Vec3 across = vec3_cross(axis.z, vec3_sub(other.point, axis.origin));
        if (vec3_length(across) <= vec3_length(y)) continue;
        y = across;
        jet = other;
    }
    if (vec3_length(y) == 0) return STEP_REFUSE(entity, "turns a curve that lies on its axis");
    y = vec3_unit(y);
    support->frame = frame_of((Affine){vec3_cross(y, axis.z), y, axis.z, axis.origin});
    if (find_turned(&profile, jet, wires, support)) return true;
    support->reversed = true;
    return surface_revolve(value_context(entity), &profile, &(Revolution){axis.origin, axis.z, 360},
                           &support->surface);
}

// A flat spline is read as its plane, on which edges stay exact, if they bound it.
static bool read_spline(Value entity, const Wires *wires, Support *support) {
    Surface *surface = &support->surface;
    if (!step_spline_surface(entity, surface) || !surface_recognize(value_context(entity), surface))
        return false;
    if (!surface_is_planar(surface) || wires->count == 0) return true;
    Vec2 middle = vec3_xy(box_center(surface_domain_box(surface)));
    SurfaceJet jet = surface_jet(surface, middle, 1);
    set_analytic(support, *surface->analytic, jet.point, surface_normal(surface, middle, &jet));
    return true;
}

static bool read_offset(Value entity, const Wires *wires, Support *support) {
    if (!step_surface(step_link(entity, 1), wires, support)) return false;
    double distance = step_length(step_field(entity, 2)) * (support->reversed ? -1 : 1);
    AnalyticSurface *analytic = &support->analytic;
    if (!support->is_analytic) {
        Surface basis = support->surface;
        double tolerance = OFFSET_ACCURACY * box_diagonal(surface_control_box(&basis));
        return surface_offset(value_context(entity), &basis, distance, tolerance,
                              &support->surface);
    }
    if (analytic->kind == SURFACE_PLANE) {
        analytic->plane.offset += distance;
        return true;
    }
    bool is_round = analytic->kind == SURFACE_SPHERE || analytic->kind == SURFACE_TORUS;
    double *size = is_round ? &analytic->circle.radius : &analytic->line.offset;
    *size += distance;
    return *size > 0 || analytic->kind == SURFACE_CONE ||
           STEP_REFUSE(entity, "is offset past its centre");
}

bool step_surface(Value entity, const Wires *wires, Support *support) {
    *support = (Support){0};
    if (step_is_any(entity, "PLANE CYLINDRICAL_SURFACE CONICAL_SURFACE TOROIDAL_SURFACE "
                            "SPHERICAL_SURFACE DEGENERATE_TOROIDAL_SURFACE"))
        return read_elementary(entity, wires, support) && value_ok(entity);
    if (step_is_spline_surface(entity)) return read_spline(entity, wires, support);
    if (step_is(entity, "SURFACE_OF_LINEAR_EXTRUSION"))
        return read_extrusion(entity, wires, support);
    if (step_is(entity, "SURFACE_OF_REVOLUTION")) return read_revolution(entity, wires, support);
    Replica replica;
    if (step_is(entity, "SURFACE_REPLICA"))
        return step_surface(step_replica_parent(entity, &replica), wires, support);
    if (step_is(entity, "OFFSET_SURFACE")) return read_offset(entity, wires, support);
    if (!step_is_any(entity, "RECTANGULAR_TRIMMED_SURFACE CURVE_BOUNDED_SURFACE"))
        return STEP_REFUSE(entity, "is no kind of surface that is read");
    if (!step_surface(step_link(entity, 1), wires, support)) return false;
    if (step_is(entity, "RECTANGULAR_TRIMMED_SURFACE"))
        support->reversed ^= step_flag(step_field(entity, 6)) != step_flag(step_field(entity, 7));
    return value_ok(entity);
}
