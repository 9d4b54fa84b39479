// Round faces that coincide or touch must have the same vertices there, or their facets would weave
// through each other and leave slivers. Each pair of faces is sorted in closed form, in the frame
// of one of them. Rings that run along a contact are joined, and rings that run across it are
// marked.
#include "geometry/base/disjoint_sets.h"
#include "geometry/solid/facet/circle_contact.h"

// Where two curved faces meet, their deflections add up to as much as the square root of 2 times
// either.
#define DEFLECTION_BETWEEN_CURVES 0.7
// Polygons with the same angles nest as their circles do. A circle under this share of the other's
// radius curves away fast enough without that, and many such would each have the others' marks.
#define COMPARABLE 0.5

typedef struct ContactSearch {
    Model *model;
    const LeafFaces *faces;
    DisjointSets families; // of leaves
} ContactSearch;

// A face, and another as it is seen from the first one's frame.
typedef struct FacePair {
    Model *model;
    const LeafFace *face, *other;
    Affine map;
} FacePair;

static bool mark_contact(Context *ctx, Model *model, uint32_t ring, CircleContact contact) {
    for (size_t i = 0; i < contact.count; i++)
        if (!rings_mark(ctx, &model->rings, ring, contact.directions[i], true)) return false;
    return true;
}

// A vertex in the half-plane of `radial`, where the face's meridian has its contact.
static bool mark_point(Context *ctx, const FacePair *pair, Vec2 radial, CircleContact contact) {
    Rings *rings = &pair->model->rings;
    return contact.count == 0 ||
           (rings_mark(ctx, rings, pair->face->ring, radial, false) &&
            rings_mark(ctx, rings, pair->face->meridian, contact.directions[0], false));
}

static FaceCircle ring_circle(const FacePair *pair) {
    return face_circle(pair->model, pair->face, (Vec2){0}, pair->face->radii.high);
}

// A plane touches a cylinder or a cone along a line, and a sphere or a torus along a parallel or at
// a point.
static bool touch_plane(Context *ctx, const FacePair *pair) {
    const LeafFace *face = pair->face;
    Plane plane = plane_seen_from(pair->other->surface.plane, face);
    Vec2 across = vec3_xy(plane.normal);
    if (face->surface.kind == SURFACE_CYLINDER)
        return !is_across_z(plane.normal) ||
               mark_contact(
                   ctx, pair->model, face->ring,
                   circle_meets_line(ring_circle(pair), vec2_direction(across), plane.offset));
    if (has_round_meridian(face) && is_along_z(plane.normal))
        return mark_contact(ctx, pair->model, face->meridian,
                            circle_meets_line(meridian_circle(pair->model, face),
                                              (Vec2){0, copysign(1, plane.normal.z)},
                                              plane.offset));
    for (int side = -1; side <= 1; side += 2) {
        Vec2 normal = {side * vec2_length(across), plane.normal.z};
        CircleContact contact = {face->surface.kind == SURFACE_CONE};
        for (int k = 0; k < 2; k++)
            if (fabs(vec2_dot(normal, face->ends[k]) - plane.offset) > ring_circle(pair).near)
                contact.count = 0;
        if (has_round_meridian(face))
            contact = circle_meets_line(meridian_circle(pair->model, face), normal, plane.offset);
        if (!mark_point(ctx, pair, vec2_scale(across, side), contact)) return false;
    }
    return true;
}

// Arcs that only go on from each other stay apart, or a long chain would have one list of all its
// ends.
static bool join_overlapping(Context *ctx, Model *model, uint32_t ring, uint32_t other,
                             CircleMap map) {
    return !rings_overlap(&model->rings, ring, other, map) ||
           rings_join(ctx, &model->rings, ring, other, map);
}

static bool join_turns(Context *ctx, const FacePair *pair) {
    return join_overlapping(ctx, pair->model, pair->face->ring, pair->other->ring,
                            circle_map_of_axes(vec3_xy(pair->map.x), vec3_xy(pair->map.y)));
}

// Faces on one axis touch along parallels: where their meridians do, or where one of them ends.
static bool touch_meridians(Context *ctx, const FacePair *pair, bool *are_alike) {
    const LeafFace *face = pair->face, *other = pair->other;
    if (face->meridian == NO_INDEX) return true;
    FaceCircle circle = meridian_circle(pair->model, face);
    CircleContact contact = circle_meets_meridian(circle, other, &pair->map);
    for (int k = 0; k < 2 && !vec2_equal(other->ends[0], other->ends[1]); k++) {
        Vec2 end = meridian_point_seen(&pair->map, other->ends[k]);
        if (circle_passes_near(circle, end) && !rings_mark(ctx, &pair->model->rings, face->meridian,
                                                           vec2_sub(end, circle.center), true))
            return false;
    }
    *are_alike = contact.is_nested;
    return mark_contact(ctx, pair->model, face->meridian, contact) &&
           (!contact.is_nested ||
            join_overlapping(ctx, pair->model, face->meridian, other->meridian,
                             (CircleMap){0, copysign(1, pair->map.z.z)}));
}

static bool have_one_shape(const FacePair *pair) {
    const AnalyticSurface *a = &pair->face->surface, *b = &pair->other->surface;
    double scale = vec2_length(vec3_xy(pair->map.x));
    if (a->kind != b->kind) return false;
    if (a->kind == SURFACE_CONE)
        return fabs(a->line.normal.y * b->line.normal.x * pair->map.z.z -
                    b->line.normal.y * a->line.normal.x * scale) <= ALIKE * scale;
    return a->kind != SURFACE_TORUS ||
           fabs(a->circle.center.x - scale * b->circle.center.x) <= ALIKE * a->circle.center.x;
}

// Faces whose axes are one agree on their steps if they can meet at all. Side by side, cylinders
// touch along lines, and like faces that are all but on one axis cross along meridians.
static bool touch_parallel(Context *ctx, const FacePair *pair, bool *are_alike) {
    const LeafFace *face = pair->face, *other = pair->other;
    FaceCircle circle = ring_circle(pair);
    Vec2 center = vec3_xy(pair->map.origin);
    double scale = vec2_length(vec3_xy(pair->map.x)), radius = scale * other->radii.high;
    bool may_meet = radius + circle.near >= face->radii.low &&
                    scale * other->radii.low <= circle.radius + circle.near;
    if (vec2_length(center) <= ALIKE * circle.radius && may_meet &&
        !(join_turns(ctx, pair) && touch_meridians(ctx, pair, are_alike)))
        return false;
    if (vec2_length(center) <= circle.snap || !have_one_shape(pair) ||
        face->surface.kind == SURFACE_SPHERE)
        return true;
    if (face->surface.kind == SURFACE_CONE) radius = circle.radius;
    CircleContact contact = circle_meets_circle(circle, center, radius);
    if (face->surface.kind != SURFACE_CYLINDER && !contact.is_nested) return true;
    bool is_joined = contact.is_nested &&
                     lesser(radius, circle.radius) > COMPARABLE * greater(radius, circle.radius);
    for (size_t i = 0; i < contact.count; i++)
        if (!rings_mark(ctx, &pair->model->rings, face->ring, contact.directions[i], false))
            return false;
    return !is_joined || (join_turns(ctx, pair) && touch_meridians(ctx, pair, are_alike));
}

// Whether a point of a face's meridian plane lies on its meridian, and between the ends of a line.
static bool is_on_meridian(const Model *model, const LeafFace *face, Vec2 point) {
    if (has_round_meridian(face)) return circle_passes_near(meridian_circle(model, face), point);
    return has_straight_meridian(face) &&
           segment_distance(vec3_from_xy(face->ends[0]), vec3_from_xy(face->ends[1]),
                            vec3_from_xy(point)) <= face_circle(model, face, point, 0).near;
}

// If the face's meridian in the half-plane of `radial` is a parallel or a meridian of the other
// face, as where a pipe leaves a bend or a ball lies in a groove, both get the same polygon there.
static bool share_meridian(Context *ctx, const FacePair *pair, const Affine *back, Vec2 radial) {
    const LeafFace *face = pair->face, *other = pair->other;
    Rings *rings = &pair->model->rings;
    Vec3 center = affine_point(back, turned_toward(face->surface.circle.center, radial));
    Vec3 x = affine_vector(back, vec3_from_xy(radial)), y = back->z, normal = vec3_cross(x, y);
    double radius = face->surface.circle.radius * vec3_length(x);
    FaceCircle circle = meridian_circle(pair->model, other);
    Vec2 outward = vec2_direction(vec3_xy(center));
    CircleMap map;
    uint32_t along = other->ring, across = other->meridian;
    if (is_along_z(normal) && vec2_length(vec3_xy(center)) <= circle.near) {
        if (!is_on_meridian(pair->model, other, (Vec2){radius, center.z})) return true;
        map = circle_map_of_axes(vec3_xy(x), vec3_xy(y));
        outward = vec2_sub((Vec2){radius, center.z}, circle.center);
    } else {
        if (other->meridian == NO_INDEX || !is_across_z(normal)) return true;
        if (other->surface.kind == SURFACE_SPHERE)
            outward = vec2_direction((Vec2){-normal.y, normal.x});
        if (vec3_distance(center, turned_toward(circle.center, outward)) > circle.near ||
            fabs(radius - circle.radius) > circle.near ||
            fabs(vec2_dot(outward, vec3_xy(normal))) > ALIKE * vec3_length(normal))
            return true;
        map = circle_map_of_axes((Vec2){vec2_dot(vec3_xy(x), outward), x.z},
                                 (Vec2){vec2_dot(vec3_xy(y), outward), y.z});
        along = other->meridian;
        across = other->ring;
    }
    return rings_join(ctx, rings, along, face->meridian, map) &&
           rings_mark(ctx, rings, face->ring, radial, true) &&
           rings_mark(ctx, rings, across, outward, true);
}

// A shared meridian lies across the other face's axis, or in one plane with it.
static bool share_meridians(Context *ctx, const FacePair *pair) {
    Affine back = face_seen_from(pair->face, pair->other);
    Vec2 axis = vec3_xy(pair->map.z), origin = vec3_xy(pair->map.origin);
    bool is_beside = vec2_length(origin) > ALIKE * pair->face->radii.high;
    Vec2 radials[] = {{-axis.y, axis.x}, is_beside ? origin : axis};
    for (int k = 0; k < 4; k++) {
        Vec2 radial = vec2_scale(vec2_direction(radials[k / 2]), k % 2 ? -1 : 1);
        if (!share_meridian(ctx, pair, &back, radial)) return false;
    }
    return true;
}

// A sphere touches a face at the foot of its centre, and a cylinder touches another that lies
// across it on their common normal.
static bool touch_at_a_point(Context *ctx, const FacePair *pair) {
    const LeafFace *face = pair->face, *other = pair->other;
    double scale = vec3_length(pair->map.x);
    bool is_sphere = other->surface.kind == SURFACE_SPHERE;
    Vec3 center =
        affine_point(&pair->map, (Vec3){0, 0, is_sphere ? other->surface.circle.center.y : 0});
    Vec2 toward =
        vec2_direction(is_sphere ? vec3_xy(center) : (Vec2){-pair->map.z.y, pair->map.z.x});
    if (is_sphere ? is_along_z(center)
                  : other->surface.kind != SURFACE_CYLINDER ||
                        face->surface.kind != SURFACE_CYLINDER || is_along_z(pair->map.z))
        return true;
    double radius = scale * (is_sphere ? other->surface.circle.radius : other->radii.high);
    for (int side = -1; side <= 1; side += 2) {
        Vec2 radial = vec2_scale(toward, side),
             seen = {vec2_dot(vec3_xy(center), radial), center.z};
        CircleContact contact = {0};
        if (has_round_meridian(face))
            contact = circle_meets_circle(meridian_circle(pair->model, face), seen, radius);
        if (has_straight_meridian(face))
            contact = circle_meets_line(face_circle(pair->model, face, seen, radius),
                                        face->surface.line.normal, face->surface.line.offset);
        if (!mark_point(ctx, pair, radial, contact)) return false;
    }
    return true;
}

static bool keeps_axis(const Affine *map) {
    return is_along_z(map->z) &&
           span_a_circle((Vec3){map->x.x, map->x.y, 0}, (Vec3){map->y.x, map->y.y, 0});
}

static bool touch_round(Context *ctx, FacePair *pair, bool *are_alike) {
    pair->map = face_seen_from(pair->other, pair->face);
    bool has_rings = pair->other->ring != NO_INDEX;
    if (has_rings && keeps_axis(&pair->map)) {
        if (!touch_parallel(ctx, pair, are_alike)) return false;
        if (vec2_length(vec3_xy(pair->map.origin)) <= ALIKE * pair->face->radii.high) return true;
    }
    if (*are_alike || !keeps_shapes(&pair->map)) return true;
    return (!has_rings || pair->face->meridian == NO_INDEX || share_meridians(ctx, pair)) &&
           touch_at_a_point(ctx, pair);
}

static bool touch_faces(Context *ctx, void *job, uint32_t first, uint32_t second) {
    ContactSearch *search = job;
    Model *model = search->model;
    FacePair pair = {model, &search->faces->list.items[first], &search->faces->list.items[second]};
    const LeafFace *face = pair.face, *other = pair.other;
    if (!context_poll(ctx)) return false;
    if (other->surface.kind == SURFACE_PLANE)
        return face->leaf == other->leaf || face->ring == NO_INDEX || touch_plane(ctx, &pair);
    // A sphere with rings is mostly tangent to its neighbours, and can divide single cells if not.
    bool is_fitted_sphere = face->surface.kind == SURFACE_SPHERE && face->ring != NO_INDEX;
    if (face->leaf != other->leaf && !is_fitted_sphere)
        model->leaves.items[face->leaf].deflection = DEFLECTION_BETWEEN_CURVES * model->tolerance;
    bool are_alike =
        face->surface.kind >= SURFACE_REVOLVED && face->surface.kind == other->surface.kind;
    if (face->ring != NO_INDEX && face->ring != other->ring && is_about_an_axis(other) &&
        !touch_round(ctx, &pair, &are_alike))
        return false;
    if (are_alike) sets_join(search->families, face->leaf, other->leaf);
    return true;
}

static bool settle_families(Context *ctx, const ContactSearch *search) {
    Model *model = search->model;
    for (uint32_t i = 0; i < model->leaves.count; i++)
        sets_join(search->families, i, model->leaves.items[i].family);
    for (uint32_t i = 0; i < model->leaves.count; i++) {
        Leaf *leaf = &model->leaves.items[i];
        leaf->family = sets_find(search->families, i);
        Leaf *family = leaf_family(model, leaf);
        family->deflection = lesser(family->deflection, leaf->deflection);
        if (leaf_is_huge_sphere(model, leaf) &&
            !ARRAY_PUSH(ctx, &family->demands, (Demand){model->bounds, family->deflection}))
            return false;
    }
    return true;
}

bool model_find_contacts(Context *ctx, Model *model) {
    SCRATCH(scratch, ctx);
    LeafFaces faces;
    ContactSearch search = {model, &faces};
    return leaf_faces_create(ctx, &scratch, model, &faces) &&
           choose_sphere_axes(ctx, model, &faces) &&
           sets_create(&scratch, model->leaves.count, &search.families) &&
           leaf_faces_pair(ctx, &faces, touch_faces, &search) && settle_families(ctx, &search) &&
           refine_sharp_rims(ctx, model, &faces);
}
