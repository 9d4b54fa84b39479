// Contacts in closed form, from the depth of the overlap and the cosine rule.
#include "geometry/solid/facet/circle_contact.h"

// A crossing under this angle (6 degrees) gets vertices of its own. That costs a few steps, where
// finding it by refinement would take a tenth of the deflection.
#define SHALLOW_SINE 0.1

FaceCircle face_circle(const Model *model, const LeafFace *face, Vec2 center, double radius) {
    double scale = model->leaves.items[face->leaf].max_scale;
    return (FaceCircle){center, radius, model->tolerance / scale, model->snap / scale};
}

// The crossings are at the angle with this cosine on each side of `middle`. The sine of the angle
// between the two curves there is `gain` times that angle's.
static CircleContact contact_about(FaceCircle circle, Vec2 middle, double depth, double cosine,
                                   double gain) {
    if (depth < -circle.near) return (CircleContact){0};
    if (depth <= circle.snap) return (CircleContact){1, {middle}};
    double sine = sqrt(greater(1 - square(cosine), 0));
    if (depth > circle.near && gain * sine > SHALLOW_SINE) return (CircleContact){0};
    Vec2 ahead = vec2_scale(middle, cosine), aside = vec2_scale((Vec2){-middle.y, middle.x}, sine);
    return (CircleContact){3, {middle, vec2_add(ahead, aside), vec2_sub(ahead, aside)}};
}

CircleContact circle_meets_line(FaceCircle circle, Vec2 normal, double offset) {
    double height = offset - vec2_dot(normal, circle.center);
    return contact_about(circle, vec2_scale(normal, copysign(1, height)),
                         circle.radius - fabs(height), fabs(height) / circle.radius, 1);
}

CircleContact circle_meets_circle(FaceCircle circle, Vec2 center, double radius) {
    double distance = vec2_distance(center, circle.center), excess = circle.radius - radius;
    if (distance <= circle.snap) return (CircleContact){.is_nested = fabs(excess) <= circle.near};
    double outer_depth = circle.radius + radius - distance, inner_depth = distance - fabs(excess);
    bool is_nested = inner_depth < outer_depth;
    double side = is_nested && excess < 0 ? -1 : 1;
    double cosine =
        (square(distance) + excess * (circle.radius + radius)) / (2 * distance * circle.radius);
    CircleContact contact =
        contact_about(circle, vec2_scale(vec2_sub(center, circle.center), side / distance),
                      lesser(inner_depth, outer_depth), side * cosine, distance / radius);
    contact.is_nested = is_nested && contact.count > 0;
    return contact;
}

CircleContact circle_meets_meridian(FaceCircle circle, const LeafFace *face, const Affine *map) {
    if (has_round_meridian(face) && keeps_shapes(map))
        return circle_meets_circle(circle, meridian_point_seen(map, face->surface.circle.center),
                                   face->surface.circle.radius * vec3_length(map->x));
    if (!has_straight_meridian(face)) return (CircleContact){0};
    Vec2 from = meridian_point_seen(map, face->ends[0]),
         to = meridian_point_seen(map, face->ends[1]);
    Vec2 along = vec2_direction(vec2_sub(to, from)), normal = {along.y, -along.x};
    CircleContact contact = circle_meets_line(circle, normal, vec2_dot(normal, from));
    double reach = circle.near;
    if (contact.count > 1) reach += circle.radius * fabs(vec2_dot(along, contact.directions[1]));
    double foot = vec2_dot(along, vec2_sub(circle.center, from));
    return foot >= -reach && foot <= vec2_distance(from, to) + reach ? contact : (CircleContact){0};
}
