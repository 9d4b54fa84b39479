// A distance from a point or from an axis is a convex function. It lies above its tangent at the
// region's centre, by an excess that is greatest at a corner. A swept surface takes two such steps:
// from space to the plane of its profile, and then to the line of the profile's normal.
#include "geometry/solid/implicit/slab.h"

static Slab slab_in_world(const LocalFrame *frame, Vec3 normal, Interval between, Plane halving) {
    Vec3 gradient = frame_gradient(frame, normal);
    double shift = vec3_dot(normal, frame->to_local.origin), scale = 1 / vec3_length(gradient);
    return (Slab){vec3_scale(gradient, scale),
                  {(between.low - shift) * scale, (between.high - shift) * scale},
                  frame_plane(frame, halving.normal, halving.offset)};
}

// A rod is a ball that ignores z.
static Side round_slab(const HalfSpace *half_space, const Polytope *region, Slab *slab) {
    Vec3 points[MAX_CORNERS];
    Box box = box_empty();
    double farthest = 0;
    for (size_t i = 0; i < region->count; i++) {
        points[i] = affine_point(&half_space->surface.frame->to_local, region->corners[i]);
        if (half_space->surface.kind == SURFACE_CYLINDER) points[i].z = 0;
        box = box_include(box, points[i]);
        farthest = greater(farthest, vec3_dot(points[i], points[i]));
    }
    if (farthest <= 1) return SIDE_INSIDE;
    if (box_distance(box, (Vec3){0}) >= 1) return SIDE_OUTSIDE;

    Vec3 center = box_center(box), widest = {0};
    Vec3 normal = vec3_dot(center, center) > 0 ? vec3_unit(center) : (Vec3){1, 0, 0};
    double excess = 0;
    for (size_t i = 0; i < region->count; i++) {
        double height = vec3_dot(normal, points[i]);
        Vec3 aside = vec3_add_scaled(points[i], normal, -height);
        excess = greater(excess, vec3_length(points[i]) - height);
        if (vec3_dot(aside, aside) > vec3_dot(widest, widest)) widest = aside;
    }
    if (vec3_dot(widest, widest) == 0) widest = normal;
    *slab = slab_in_world(half_space->surface.frame, normal, (Interval){1 - excess, 1},
                          (Plane){widest, 0});
    return SIDE_BOUNDARY;
}

// A region as the plane of a profile sees it.
typedef struct Footprint {
    size_t count;
    Vec2 points[2 * MAX_CORNERS]; // their hull holds the region's image
    Box box;
    Vec2 radial;   // when turning, the radius is at least the distance along this,
    double excess; // and at most this much more
} Footprint;

static void add_to_footprint(Footprint *footprint, Vec2 point) {
    footprint->points[footprint->count++] = point;
    footprint->box = box_include(footprint->box, vec3_from_xy(point));
}

static void find_footprint(const HalfSpace *half_space, const Polytope *region,
                           Footprint *footprint) {
    Vec3 points[MAX_CORNERS];
    Polytope local = polytope_image(region, &half_space->surface.frame->to_local, points);
    footprint->count = 0;
    footprint->box = box_empty();
    footprint->radial = vec2_direction(vec3_xy(box_center(polytope_box(&local))));
    footprint->excess = 0;
    for (size_t i = 0; i < region->count; i++) {
        Vec2 level = vec3_xy(points[i]);
        if (half_space->surface.kind == SURFACE_EXTRUDED) {
            add_to_footprint(footprint, level);
            continue;
        }
        double along = vec2_dot(footprint->radial, level), radius = vec2_length(level);
        add_to_footprint(footprint, (Vec2){along, points[i].z});
        add_to_footprint(footprint, (Vec2){radius, points[i].z});
        footprint->excess = greater(footprint->excess, radius - along);
    }
}

static Interval footprint_range(const Footprint *footprint, Vec2 direction) {
    Interval range = interval_empty();
    for (size_t i = 0; i < footprint->count; i++)
        range = interval_include(range, vec2_dot(direction, footprint->points[i]));
    return range;
}

static Side cone_strip(const HalfSpace *cone, const Footprint *footprint, Strip *strip) {
    *strip =
        (Strip){cone->surface.line.normal, {cone->surface.line.offset, cone->surface.line.offset}};
    bool is_inside = footprint_range(footprint, strip->normal).high <= cone->surface.line.offset;
    return is_inside ? SIDE_INSIDE : SIDE_BOUNDARY;
}

static Side torus_strip(const HalfSpace *torus, const Footprint *footprint, Strip *strip) {
    Vec2 center = torus->surface.circle.center;
    double radius = torus->surface.circle.radius, farthest = 0, excess = 0;
    if (box_distance(footprint->box, (Vec3){center.x, center.y, 0}) >= radius) return SIDE_OUTSIDE;
    Vec2 normal = vec2_direction(vec2_sub(vec3_xy(box_center(footprint->box)), center));
    for (size_t i = 0; i < footprint->count; i++) {
        Vec2 offset = vec2_sub(footprint->points[i], center);
        double distance = vec2_length(offset);
        farthest = greater(farthest, distance);
        excess = greater(excess, distance - vec2_dot(normal, offset));
    }
    double tangent = vec2_dot(normal, center) + radius;
    *strip = (Strip){normal, {tangent - excess, tangent}};
    return farthest <= radius ? SIDE_INSIDE : SIDE_BOUNDARY;
}

static Side curve_strip(MonotoneArc arc, const Footprint *footprint, Strip *strip) {
    if (monotone_arc_strip(arc, footprint->box, strip)) return SIDE_BOUNDARY;
    return side_if_inside(monotone_arc_has_on_left(arc, vec3_xy(box_center(footprint->box))));
}

static Slab swept_slab(const HalfSpace *half_space, const Footprint *footprint, Strip strip) {
    Vec2 normal = strip.normal, tangent = {-normal.y, normal.x}, radial = footprint->radial;
    Interval along = footprint_range(footprint, tangent);
    double middle = interval_at(along, 0.5);
    if (half_space->surface.kind == SURFACE_EXTRUDED)
        return slab_in_world(half_space->surface.frame, (Vec3){normal.x, normal.y, 0},
                             strip.between, (Plane){{tangent.x, tangent.y, 0}, middle});

    // Cut through the axis if it is the turning, more than the profile, that bends the surface.
    double turning = normal.x * footprint->excess;
    bool is_wide = fabs(turning) >= interval_width(strip.between) ||
                   2 * footprint->excess >= interval_width(along);
    Plane halving = is_wide ? (Plane){{-radial.y, radial.x, 0}, 0}
                            : (Plane){turned_toward(tangent, radial), middle};
    Interval between = {strip.between.low - greater(turning, 0),
                        strip.between.high - lesser(turning, 0)};
    return slab_in_world(half_space->surface.frame, turned_toward(normal, radial), between,
                         halving);
}

static Side flat_slab(const HalfSpace *half_space, const Polytope *region, Slab *slab) {
    if (vec3_magnitude(half_space->wall.across) > 0) {
        Interval range = polytope_range(region, half_space->wall.across);
        if (range.high <= half_space->wall.span.low) return SIDE_INSIDE;
        if (range.low >= half_space->wall.span.high) return SIDE_OUTSIDE;
    }
    Plane plane = half_space->surface.plane;
    *slab = (Slab){plane.normal, {plane.offset, plane.offset}, plane};
    return SIDE_BOUNDARY;
}

Side half_space_slab(const HalfSpace *half_space, const Polytope *region, Slab *slab) {
    if (half_space_is_flat(half_space)) return flat_slab(half_space, region, slab);
    if (half_space_is_round(half_space)) return round_slab(half_space, region, slab);
    Footprint footprint;
    Strip strip;
    find_footprint(half_space, region, &footprint);
    Side side = half_space->surface.kind == SURFACE_CONE
                    ? cone_strip(half_space, &footprint, &strip)
                : half_space->surface.kind == SURFACE_TORUS
                    ? torus_strip(half_space, &footprint, &strip)
                    : curve_strip(half_space->arc, &footprint, &strip);
    if (side == SIDE_BOUNDARY) *slab = swept_slab(half_space, &footprint, strip);
    return side;
}
