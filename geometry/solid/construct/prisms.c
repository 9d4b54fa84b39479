// The operation is done on the outlines, in a frame whose z is the axis of a round operand.
#include "geometry/solid/construct/prisms.h"

#include "geometry/curve/arc.h"
#include "geometry/region/hull.h"
#include "geometry/region/offset.h"
#include "geometry/solid/construct/operands.h"
#include "geometry/solid/profile.h"

// A prism with more sides is left to the hull in space, which is quicker at that.
#define MOST_SIDES 256

typedef struct Prism {
    Affine map; // into the frame, with z along the frame's
    Interval heights;
} Prism;

static bool is_cylinder(const Solid *solid) {
    return solid->kind == SOLID_CONE && solid->cone.bottom_radius == solid->cone.top_radius &&
           solid->cone.segments <= MOST_SIDES;
}

static Affine frame_along(const Solid *solid) {
    return affine_along((Vec3){0}, vec3_unit(solid->transform.z));
}

static bool stands_upright(const Affine *map) {
    return fabs(map->x.z) <= precision_at(vec3_length(map->x)) &&
           fabs(map->y.z) <= precision_at(vec3_length(map->y)) &&
           vec2_length(vec3_xy(map->z)) <= precision_at(fabs(map->z.z));
}

// A box is taken as a unit cube, on whichever of its sides stands upright.
static bool find_prism(const Solid *solid, const Affine *frame, Prism *prism) {
    Affine inverse = affine_inverse(frame), map = affine_then(&solid->transform, &inverse);
    Interval own = {-0.5, 0.5};
    if (solid->kind == SOLID_BOX) {
        Affine size = affine_scaling(solid->box.size);
        map = affine_then(&size, &map);
        for (int turn = 0; turn < 2 && !stands_upright(&map); turn++)
            map = (Affine){map.y, map.z, map.x, map.origin};
    } else if (is_cylinder(solid)) {
        own = (Interval){-solid->cone.height / 2, solid->cone.height / 2};
    } else if (solid->kind == SOLID_EXTRUDE) {
        own = (Interval){0, solid->extrude.height};
    } else {
        return false;
    }
    *prism = (Prism){
        {vec3_from_xy(vec3_xy(map.x)), vec3_from_xy(vec3_xy(map.y)), vec3_axis(2),
         vec3_from_xy(vec3_xy(map.origin))},
        interval_between(map.origin.z + own.low * map.z.z, map.origin.z + own.high * map.z.z)};
    return stands_upright(&map);
}

// Whether all the parts are prisms between the same two heights.
static bool find_heights(const Solid *parts, size_t count, const Affine *frame, Interval *heights) {
    for (size_t i = 0; i < count; i++) {
        Prism prism;
        if (!find_prism(&parts[i], frame, &prism)) return false;
        if (i == 0) *heights = prism.heights;
        if (fabs(prism.heights.low - heights->low) + fabs(prism.heights.high - heights->high) >
            precision_at(interval_magnitude(*heights)))
            return false;
    }
    return count > 0;
}

// That of a box or a cylinder, as find_prism takes them.
static bool base_curve(Context *ctx, const Solid *solid, Curve *curve) {
    Vec3 corners[MOST_SIDES] = {{-0.5, -0.5, 0}, {0.5, -0.5, 0}, {0.5, 0.5, 0}, {-0.5, 0.5, 0}};
    if (solid->kind == SOLID_BOX)
        return curve_polyline(ctx, &(PointList){2, 4, corners}, true, curve);
    double radius = solid->cone.top_radius;
    size_t count = solid->cone.segments;
    if (count == 0)
        return curve_arc(ctx, &(Arc){2, .x.x = radius, .y.y = radius, .end_degrees = 360}, curve);
    for (size_t i = 0; i < count; i++)
        corners[i] =
            vec3_from_xy(vec2_scale(vec2_from_degrees(360 * (double)i / (double)count), radius));
    return curve_polyline(ctx, &(PointList){2, count, corners}, true, curve);
}

// Every loop has its part on the left, so the parts' union is what they wind round.
static bool prisms_outline(Context *ctx, const Solid *parts, size_t count, const Affine *frame,
                           Outline *outline) {
    *outline = (Outline){0};
    for (const Solid *part = parts; part < parts + count; part++) {
        Prism prism = {0};
        Curve base;
        Profile profile = part->kind == SOLID_EXTRUDE ? part->extrude.profile : (Profile){1, &base};
        find_prism(part, frame, &prism);
        if ((part->kind != SOLID_EXTRUDE && !base_curve(ctx, part, &base)) ||
            !profile_transform(ctx, &profile, &prism.map, &profile) ||
            !profile_add_to_outline(ctx, &profile, outline))
            return false;
    }
    return outline_fill(ctx, outline, FILL_BY_POSITIVE);
}

static bool become_extrusion(Context *ctx, const Outline *outline, Affine frame, Interval heights,
                             Solid *solid) {
    frame.origin = vec3_scale(frame.z, heights.low);
    *solid = (Solid){SOLID_EXTRUDE, affine_then(&frame, &solid->transform), solid->snap,
                     .center.z = heights.low, .extrude.height = interval_width(heights)};
    return profile_from_outline(ctx, outline, &solid->extrude.profile);
}

bool hull_to_extrusion(Context *ctx, Solid *hull) {
    const Solid *parts = hull->operands.items;
    size_t count = hull->operands.count, first = 0;
    while (first < count && parts[first].kind == SOLID_BOX)
        first++;
    if (first == count || hull->operands.points.count > 0) return true;
    Affine frame = frame_along(&parts[first]);
    Interval heights;
    Outline outline;
    return !find_heights(parts, count, &frame, &heights) ||
           (prisms_outline(ctx, parts, count, &frame, &outline) && outline_hull(ctx, &outline) &&
            become_extrusion(ctx, &outline, frame, heights, hull));
}

// An offset that has to be fitted is of no use, since the tolerance is not yet known.
static bool offset_by_rod(Context *ctx, const SolidArray *parts, const Solid *rod, Solid *sum) {
    Affine frame = frame_along(rod);
    Prism disc;
    Interval heights;
    Outline outline;
    if (!find_prism(rod, &frame, &disc) ||
        !find_heights(parts->items, parts->count, &frame, &heights))
        return true;
    double scale = vec3_length(disc.map.x), radius = scale * rod->cone.top_radius;
    if (fabs(vec3_length(disc.map.y) - scale) + fabs(vec3_dot(disc.map.x, disc.map.y)) / scale >
        precision_at(scale))
        return true;
    if (!prisms_outline(ctx, parts->items, parts->count, &frame, &outline) ||
        !outline_offset(ctx, &outline, (OffsetStyle){radius, {JOIN_ROUND}},
                        DEFAULT_TOLERANCE * radius))
        return false;
    if (outline.error_bound > 0) return true;
    Affine shift = affine_translation(disc.map.origin);
    outline_transform(&outline, &shift);
    heights = (Interval){heights.low + disc.heights.low, heights.high + disc.heights.high};
    return become_extrusion(ctx, &outline, frame, heights, sum);
}

bool minkowski_to_extrusion(Context *ctx, Solid *sum) {
    Affine identity = affine_identity();
    SolidArray parts[2] = {0};
    if (sum->operands.count != 2) return true;
    for (size_t k = 0; k < 2; k++)
        if (!operand_add_parts(ctx, &sum->operands.items[k], &identity, &parts[k])) return false;
    for (size_t k = 0; k < 2; k++)
        if (parts[k].count == 1 && is_cylinder(parts[k].items) &&
            parts[k].items->cone.segments == 0)
            return offset_by_rod(ctx, &parts[1 - k], parts[k].items, sum);
    return true;
}
