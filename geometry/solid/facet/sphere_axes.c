// A sphere is the same about any axis, so the faces that touch it choose one. If one touches it
// along a circle, it is faceted by parallels and meridians, as many of which as can be are such
// circles. Otherwise it keeps its lattice, which has fewer facets, with a vertex where it is
// touched. If nothing touches it, its vertices may be raised.
#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/solid/facet/circle_contact.h"

// Only so many contacts of one sphere are weighed, since each is tried against the others.
#define MOST_CONTACTS 16
// Spheres whose centres and radii differ by less than this share of a radius are faceted alike, so
// that the thin wall between them is as even as it should be.
#define CLOSE 0.05

// In the order of how much they constrain the axis.
typedef enum Touch {
    AT_A_POINT,
    ALONG_A_GREAT_CIRCLE,
    ALONG_A_SMALL_CIRCLE
} Touch;

typedef struct SphereContact {
    uint32_t face;
    Touch touch;
    Vec3 axis; // in the world: toward the point, or of the circle
} SphereContact;

typedef struct AxisSearch {
    const Model *model;
    const LeafFaces *faces;
    DisjointSets alike; // of faces
    ARRAY(SphereContact) contacts;
} AxisSearch;

static bool is_sphere_leaf(const Model *model, const LeafFace *face) {
    return face->surface.kind == SURFACE_SPHERE &&
           model->leaves.items[face->leaf].surface == SURFACE_SPHERE;
}

// These three give the axis of the contact in the sphere's frame, or 0 if there is none.
static Vec3 touch_along(Vec3 axis, CircleContact contact, Touch *touch) {
    *touch = contact.count > 1 ? ALONG_A_SMALL_CIRCLE : AT_A_POINT;
    return contact.count > 0 ? axis : (Vec3){0};
}

// The other face's axis passes through the sphere's centre.
static Vec3 touch_coaxial(FaceCircle circle, const LeafFace *other, const Affine *map,
                          Touch *touch) {
    Vec3 axis = vec3_unit(map->z);
    Affine upright = affine_scaling(vec3_scale((Vec3){1, 1, 1}, vec3_length(map->z)));
    upright.origin.z = vec3_dot(map->origin, axis);
    CircleContact contact = circle_meets_meridian(circle, other, &upright);
    for (int k = 0; k < 2 && contact.count == 0; k++) {
        Vec2 end = meridian_point_seen(&upright, other->ends[k]);
        if (end.x > circle.near && circle_passes_near(circle, end))
            contact = (CircleContact){1, {vec2_direction(end)}};
    }
    bool is_great = contact.count == 1 && fabs(contact.directions[0].y) <= ALIKE;
    *touch = is_great ? ALONG_A_GREAT_CIRCLE : ALONG_A_SMALL_CIRCLE;
    return contact.count > 0 || contact.is_nested ? axis : (Vec3){0};
}

static Vec3 touch_round(FaceCircle circle, const LeafFace *sphere, const LeafFace *other,
                        Touch *touch) {
    Affine map = face_seen_from(other, sphere), back = face_seen_from(sphere, other);
    if (!keeps_shapes(&map)) return (Vec3){0};
    double scale = vec3_length(map.x);
    Vec2 center = profile_point(other->surface.kind, back.origin);
    if (center.x * scale <= circle.near && other->ring != NO_INDEX)
        return touch_coaxial(circle, other, &map, touch);
    Vec2 radial = vec2_direction(vec3_xy(back.origin));
    if (has_straight_meridian(other)) {
        Vec2 normal = other->surface.line.normal;
        double offset = scale * (other->surface.line.offset - vec2_dot(normal, center));
        Vec3 axis = affine_vector(&map, turned_toward(normal, radial));
        return circle_meets_line(circle, (Vec2){1, 0}, offset).count > 0 ? axis : (Vec3){0};
    }
    if (!has_round_meridian(other)) return (Vec3){0};
    Vec3 toward = affine_point(&map, turned_toward(other->surface.circle.center, radial));
    CircleContact contact = circle_meets_circle(circle, (Vec2){vec3_length(toward), 0},
                                                scale * other->surface.circle.radius);
    if (other->surface.kind == SURFACE_SPHERE) return touch_along(toward, contact, touch);
    if (!contact.is_nested || vec3_length(toward) > circle.near)
        return contact.count > 0 ? toward : (Vec3){0};
    *touch = ALONG_A_GREAT_CIRCLE;
    return affine_vector(&map, (Vec3){-radial.y, radial.x, 0});
}

static bool are_alike(const LeafFace *sphere, const LeafFace *other) {
    Affine map = face_seen_from(other, sphere);
    double radius = sphere->surface.circle.radius;
    return keeps_shapes(&map) && vec3_length(map.origin) <= CLOSE * radius &&
           fabs(other->surface.circle.radius * vec3_length(map.x) - radius) <= CLOSE * radius;
}

static bool find_contact(Context *ctx, void *job, uint32_t first, uint32_t second) {
    AxisSearch *search = job;
    const Model *model = search->model;
    const LeafFace *sphere = &search->faces->list.items[first];
    const LeafFace *other = &search->faces->list.items[second];
    if (!is_sphere_leaf(model, sphere)) return true;
    if (is_sphere_leaf(model, other) && are_alike(sphere, other))
        sets_join(search->alike, first, second);
    FaceCircle circle = meridian_circle(model, sphere);
    Touch touch = AT_A_POINT;
    Vec3 axis = {0};
    if (other->surface.kind == SURFACE_PLANE) {
        Plane plane = plane_seen_from(other->surface.plane, sphere);
        axis = touch_along(plane.normal, circle_meets_line(circle, (Vec2){1, 0}, plane.offset),
                           &touch);
    } else if (is_about_an_axis(other)) {
        axis = touch_round(circle, sphere, other, &touch);
    }
    return vec3_magnitude(axis) == 0 ||
           ARRAY_PUSH(ctx, &search->contacts,
                      (SphereContact){first, touch,
                                      affine_vector(&sphere->surface.frame->to_world, axis)});
}

// The contacts of some spheres that are alike, in the frame of the first.
typedef struct Contacts {
    SphereContact items[MOST_CONTACTS];
    size_t count;
} Contacts;

static bool are_parallel(Vec3 a, Vec3 b) {
    return vec3_length(vec3_cross(a, b)) <= ALIKE;
}

// Circles come first, and each only once.
static Contacts gather_contacts(const AxisSearch *search, Buckets buckets, uint32_t first) {
    const LocalFrame *frame = search->faces->list.items[first].surface.frame;
    Contacts contacts = {0};
    for (int touch = ALONG_A_SMALL_CIRCLE; touch >= AT_A_POINT; touch--)
        for (size_t i = 0; i < bucket_size(buckets, first) && contacts.count < MOST_CONTACTS; i++) {
            SphereContact contact = search->contacts.items[bucket_items(buckets, first)[i]];
            contact.axis = vec3_unit(affine_vector(&frame->to_local, contact.axis));
            bool is_new = (int)contact.touch == touch;
            for (size_t k = 0; k < contacts.count; k++)
                is_new &= !are_parallel(contacts.items[k].axis, contact.axis);
            if (is_new) contacts.items[contacts.count++] = contact;
        }
    return contacts;
}

// How many of the circles would be parallels or meridians.
static size_t count_circles(const Contacts *contacts, Vec3 axis) {
    size_t count = 0;
    for (const SphereContact *at = contacts->items; at < contacts->items + contacts->count; at++)
        count += at->touch != AT_A_POINT &&
                 (are_parallel(at->axis, axis) ||
                  (at->touch == ALONG_A_GREAT_CIRCLE && fabs(vec3_dot(at->axis, axis)) <= ALIKE));
    return count;
}

static Affine choose_axes(const Contacts *contacts) {
    if (contacts->count == 0) return affine_identity();
    Vec3 first = contacts->items->axis, z = first;
    for (size_t i = 1; i < contacts->count; i++) {
        Vec3 axis = contacts->items[i].axis, normal = vec3_unit(vec3_cross(first, axis));
        if (count_circles(contacts, axis) > count_circles(contacts, z)) z = axis;
        if (count_circles(contacts, normal) > count_circles(contacts, z)) z = normal;
    }
    Vec3 y = vec3_perpendicular(z);
    for (size_t i = contacts->count; i-- > 0;)
        if (!are_parallel(contacts->items[i].axis, z))
            y = vec3_unit(vec3_cross(z, contacts->items[i].axis));
    return (Affine){vec3_cross(y, z), y, z};
}

// Gives a sphere the axes that `axes` has in the world, as nearly as a turn of its own frame can.
static void turn_sphere(Leaf *leaf, const Affine *axes) {
    Affine seen = affine_then(axes, &leaf->frame.to_local), turn = {0};
    turn.z = vec3_unit(seen.z);
    turn.y = vec3_unit(vec3_cross(turn.z, seen.x));
    turn.x = vec3_cross(turn.y, turn.z);
    leaf->frame = frame_of(affine_then(&turn, &leaf->frame.to_world));
}

// Whether every face that could touch a sphere is one that the search for contacts knows.
static bool knows_all_faces(const Model *model) {
    for (size_t i = 0; i < model->leaves.count; i++) {
        const Leaf *leaf = &model->leaves.items[i];
        bool is_box = leaf->has_flat_ends[0];
        if (leaf->surface == SURFACE_PLANE ? !is_box : leaf->surface >= SURFACE_REVOLVED)
            return false;
        if (!is_box && !keeps_shapes(&leaf->frame.to_world)) return false;
    }
    return true;
}

static bool turn_spheres(Context *ctx, const AxisSearch *search, Buckets buckets, Model *model,
                         LeafFaces *faces) {
    bool may_raise = model->may_raise && knows_all_faces(model);
    for (uint32_t i = 0; i < faces->curved_count; i++) {
        LeafFace *face = &faces->list.items[i];
        if (!is_sphere_leaf(model, face)) continue;
        uint32_t first = sets_find(search->alike, i);
        Leaf *leaf = &model->leaves.items[face->leaf];
        const Leaf *leader = &model->leaves.items[faces->list.items[first].leaf];
        bool has_circle = leaf_is_turned(leader);
        Affine axes = leader->frame.to_world;
        if (first == i) {
            Contacts contacts = gather_contacts(search, buckets, i);
            Affine turn = choose_axes(&contacts);
            axes = affine_then(&turn, &axes);
            has_circle = contacts.count > 0 && contacts.items->touch != AT_A_POINT &&
                         !leaf_is_huge_sphere(model, leaf);
        }
        if (first != i || bucket_size(buckets, i) > 0) turn_sphere(leaf, &axes);
        leaf->family = leader->family;
        leaf->is_raised =
            may_raise && bucket_size(buckets, first) == 0 && !leaf_is_huge_sphere(model, leader);
        if (!context_poll(ctx) || (has_circle && !sphere_add_rings(ctx, model, face))) return false;
    }
    return true;
}

bool choose_sphere_axes(Context *ctx, Model *model, LeafFaces *faces) {
    SCRATCH(scratch, ctx);
    AxisSearch search = {model, faces};
    if (!sets_create(&scratch, faces->curved_count, &search.alike) ||
        !leaf_faces_pair(&scratch, faces, find_contact, &search))
        return false;
    uint32_t *keys = NEW(&scratch, uint32_t, search.contacts.count);
    if (!keys) return false;
    for (size_t i = 0; i < search.contacts.count; i++)
        keys[i] = sets_find(search.alike, search.contacts.items[i].face);
    Buckets buckets;
    return buckets_create(&scratch, keys, search.contacts.count, faces->curved_count, &buckets) &&
           turn_spheres(ctx, &search, buckets, model, faces);
}
