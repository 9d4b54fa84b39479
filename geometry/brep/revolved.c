// The surface's analytic form gives the axis, and two isocurves give the angles.
#include "geometry/brep/revolved.h"

double revolved_turn(const Revolved *revolved, Vec2 uv) {
    Interval range = uv_range(revolved->smooth->box, revolved->around);
    return angle_map_angle(&revolved->ring, interval_share(range, uv_at(uv, revolved->around)));
}

double revolved_bend(const Revolved *revolved, Vec2 uv) {
    if (!revolved_is_curved(revolved)) return 0;
    return angle_map_angle(&revolved->meridian, revolved_share(revolved, uv));
}

double revolved_turn_parameter(const Revolved *revolved, double turn) {
    return interval_at(uv_range(revolved->smooth->box, revolved->around),
                       angle_map_parameter(&revolved->ring, turn));
}

Meridian revolved_meridian(const Revolved *revolved, double around, double turn) {
    return (Meridian){around, turn,
                      affine_vector(&revolved->frame, (Vec3){cos(turn), sin(turn), 0})};
}

ParallelCircle revolved_parallel(const Revolved *revolved, double along) {
    Vec2 uv = uv_on_isocurve(revolved->around, 0, along), outward = revolved->normal;
    Vec2 point = vec3_xy(image_point(&revolved->profile, revolved_share(revolved, uv), NULL));
    if (revolved_is_curved(revolved)) outward = vec2_direction(vec2_sub(point, revolved->center));
    return (ParallelCircle){along, revolved_bend(revolved, uv), point,
                            vec2_scale(outward, revolved->side)};
}

RevolvedPoint revolved_evaluate(const Revolved *revolved, Vec2 uv, Vec3 *position, Vec3 *normal) {
    Meridian meridian =
        revolved_meridian(revolved, uv_at(uv, revolved->around), revolved_turn(revolved, uv));
    ParallelCircle parallel =
        revolved_parallel(revolved, uv_at(uv, direction_other(revolved->around)));
    return revolved_crossing(revolved, &meridian, &parallel, position, normal);
}

static bool is_rigid(const Affine *map) {
    return fabs(fabs(affine_determinant(map)) - 1) <= MODEL_PRECISION &&
           fabs(vec3_dot(map->x, map->x) + vec3_dot(map->y, map->y) + vec3_dot(map->z, map->z) -
                3) <= MODEL_PRECISION;
}

// Whether the net's lines in a direction each keep to one height.
static bool turns_along(const Surface *surface, Direction direction, double precision) {
    size_t stride = direction ? 1 : surface->v.count;
    for (size_t i = 0; i < surface_control_count(surface); i++) {
        if (direction ? i % surface->v.count == 0 : i < stride) continue;
        Vec3 leg = vec3_sub(surface->controls[i].point, surface->controls[i - stride].point);
        if (fabs(vec3_dot(leg, surface->analytic->frame->to_world.z)) > precision) return false;
    }
    return true;
}

static bool box_isocurve(Context *ctx, const SmoothFace *smooth, Direction along, double share,
                         Image *image) {
    Direction fixed = direction_other(along);
    Interval range = uv_range(smooth->box, along);
    return image_of_isocurve(ctx, smooth, fixed, interval_at(uv_range(smooth->box, fixed), share),
                             (double[]){range.low, range.high}, image);
}

static Vec2 in_profile(const Affine *frame, Vec3 point) {
    Vec3 offset = vec3_sub(point, frame->origin);
    return (Vec2){vec3_dot(offset, frame->x), vec3_dot(offset, frame->z)};
}

// The ring's circle runs the way that its parameter does, and so gives the sense of the axis.
static void place_profile(Revolved *revolved, Vec3 ring_start) {
    const Affine *given = &revolved->smooth->surface.analytic->frame->to_world;
    Vec3 z = vec3_scale(given->z, copysign(1, vec3_dot(given->z, revolved->ring.circle.axis)));
    Vec3 origin =
        vec3_add_scaled(given->origin, z, vec3_dot(vec3_sub(ring_start, given->origin), z));
    Vec3 x = vec3_sub(ring_start, origin);
    x = vec3_unit(vec3_add_scaled(x, z, -vec3_dot(x, z)));
    revolved->frame = (Affine){x, vec3_cross(z, x), z, origin};

    Control *controls = revolved->profile.controls;
    size_t last = revolved->profile.degree * revolved->profile.piece_count;
    for (size_t i = 0; i <= last; i++)
        controls[i].point = vec3_from_xy(in_profile(&revolved->frame, controls[i].point));
    Vec2 along = vec2_direction(vec3_xy(vec3_sub(controls[last].point, controls[0].point)));
    revolved->normal = (Vec2){along.y, -along.x};
    revolved->center = in_profile(&revolved->frame, revolved->meridian.circle.center);
    bool is_clockwise = vec3_dot(revolved->meridian.circle.axis, revolved->frame.y) > 0;
    revolved->side = is_clockwise == (revolved->around == DIRECTION_U) ? -1 : 1;
}

// Leaves the ring's map zeroed if the surface is not in the usual form.
static bool map_angles(Context *ctx, Revolved *revolved) {
    const SmoothFace *smooth = revolved->smooth;
    const Surface *surface = &smooth->surface;
    double precision = ESTIMATE_MARGIN * precision_at(box_magnitude(surface_control_box(surface)));
    revolved->around = turns_along(surface, DIRECTION_U, precision) ? DIRECTION_U : DIRECTION_V;
    if (!turns_along(surface, revolved->around, precision)) return true;
    if (!box_isocurve(ctx, smooth, direction_other(revolved->around), 0, &revolved->profile))
        return false;
    if (surface->analytic->kind == SURFACE_SPHERE || surface->analytic->kind == SURFACE_TORUS) {
        if (!angle_map_create(ctx, &revolved->profile, precision, &revolved->meridian))
            return false;
        if (!angle_map_exists(&revolved->meridian)) return true;
    }
    Image ring;
    if (!box_isocurve(ctx, smooth, revolved->around, 0.5, &ring) ||
        !angle_map_create(ctx, &ring, precision, &revolved->ring))
        return false;
    if (angle_map_exists(&revolved->ring)) place_profile(revolved, ring.controls->point);
    return true;
}

bool revolved_create(Context *ctx, const SmoothFace *smooth, const Revolved **revolved) {
    const AnalyticSurface *analytic = smooth->surface.analytic;
    *revolved = NULL;
    if (!analytic || analytic->kind == SURFACE_PLANE || analytic->kind > SURFACE_TORUS ||
        !smooth->is_unbroken || !is_rigid(&analytic->frame->to_world))
        return true;
    Revolved found = {smooth};
    if (!map_angles(ctx, &found)) return false;
    if (!angle_map_exists(&found.ring)) return true;
    *revolved = NEW_COPY(ctx, Revolved, &found, 1);
    return *revolved != NULL;
}
