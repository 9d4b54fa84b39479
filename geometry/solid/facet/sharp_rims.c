// Where a plane leaves a sharp rim on a sphere, the facets' deflection moves the rim by more than
// itself. The rim is a circle and its angle is known, so finer facets are asked for at once, which
// spares the boolean a round of refinement. Every rim is still measured afterwards.
#include "geometry/solid/facet/leaf_face.h"

// A rim of more chords is left to refinement, since its sphere may have too many facets anyway.
#define MOST_CHORDS 4096
// The share of the tolerance by which a rim may move. The rest is for its curvature.
#define RIM_ERROR 0.9

typedef struct RimSearch {
    Model *model;
    const LeafFaces *faces;
} RimSearch;

typedef struct Rim {
    Vec3 center, normal;
    double radius;
    Box box;           // of the flat face
    double deflection; // that the sphere may have there
} Rim;

// Covers the rim with the boxes of chords that are within the tolerance of it.
static bool demand_along(Context *ctx, const Rim *rim, double tolerance, DemandArray *demands) {
    double count = ceil(360 / step_for_deflection(rim->radius, tolerance));
    if (count > MOST_CHORDS) return true;
    Vec3 x = vec3_scale(vec3_unit(vec3_perpendicular(rim->normal)), rim->radius);
    Affine map = {x, vec3_cross(rim->normal, x), rim->normal, rim->center};
    Vec3 from = vec3_add(rim->center, x);
    for (int i = 1; i <= (int)count; i++) {
        Vec3 to = affine_point(&map, vec3_from_xy(vec2_from_degrees(360 * i / count)));
        Demand demand = {box_inflate(box_between(from, to), tolerance), rim->deflection};
        if (!context_poll(ctx) ||
            (box_overlaps(demand.box, rim->box) && !ARRAY_PUSH(ctx, demands, demand)))
            return false;
        from = to;
    }
    return true;
}

// A flat face is taken to look away from the middle of its leaf.
static bool find_rim(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const RimSearch *search = job;
    Model *model = search->model;
    const LeafFace *flat = &search->faces->list.items[second];
    const Leaf *sphere = &model->leaves.items[search->faces->list.items[first].leaf];
    if (!sphere->is_raised || flat->surface.kind != SURFACE_PLANE) return true;

    const Leaf *other = &model->leaves.items[flat->leaf];
    Plane plane = flat->surface.plane;
    Vec3 center = sphere->frame.to_world.origin;
    double radius = sphere->radii[0] * sphere->max_scale;
    double height = plane.offset - vec3_dot(plane.normal, center);
    double side = copysign(1, plane.offset - vec3_dot(plane.normal, box_center(other->box)));
    double cosine = side * sphere->polarity * other->polarity * height / radius;
    if (cosine >= 0 || cosine <= -1) return true;

    double sine = sqrt(1 - square(cosine));
    Leaf *family = leaf_family(model, sphere);
    Rim rim = {vec3_add_scaled(center, plane.normal, height), plane.normal, radius * sine,
               flat->box, RIM_ERROR * sine * model->tolerance};
    return family->deflection <= sine * model->tolerance ||
           demand_along(ctx, &rim, model->tolerance, &family->demands);
}

bool refine_sharp_rims(Context *ctx, Model *model, const LeafFaces *faces) {
    for (size_t i = 0; i < model->leaves.count; i++)
        if (model->leaves.items[i].is_raised)
            return leaf_faces_pair(ctx, faces, find_rim, &(RimSearch){model, faces});
    return true;
}
