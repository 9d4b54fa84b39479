// Building facets, and those of boxes and cones.
#include "geometry/solid/facet/body.h"

#include "geometry/base/parallel.h"

bool body_add_carrier(Context *ctx, Body *body, Carrier carrier) {
    carrier.leaf = body->leaf;
    carrier.face = (uint32_t)body->carriers.count;
    return context_poll(ctx) && ARRAY_PUSH(ctx, &body->carriers, carrier);
}

bool body_add_plane(Context *ctx, Body *body, const Leaf *leaf, Vec3 point, Vec3 normal) {
    Carrier carrier = {
        .kind = CARRIER_PLANE,
        .sign = 1,
        .plane = {affine_point(&leaf->map, point), affine_normal(&leaf->map, normal)}};
    return body_add_carrier(ctx, body, carrier);
}

bool body_add_facet(Context *ctx, Body *body, FacetTag facet, uint32_t a, uint32_t b, uint32_t c) {
    if (a == b || b == c || c == a) return true;
    if (!context_poll(ctx) || !ARRAY_RESERVE(ctx, &body->indices, 3)) return false;
    uint32_t *corners = &body->indices.items[body->indices.count];
    body->indices.count += 3;
    corners[0] = a;
    corners[1] = body->is_mirrored ? c : b;
    corners[2] = body->is_mirrored ? b : c;
    return ARRAY_PUSH(ctx, &body->facets, facet);
}

bool body_add_quad(Context *ctx, Body *body, const uint32_t corners[4]) {
    FacetTag facet = body_next_polygon(body);
    return body_add_facet(ctx, body, facet, corners[0], corners[1], corners[2]) &&
           body_add_facet(ctx, body, facet, corners[0], corners[2], corners[3]);
}

static bool facet_box(Context *ctx, const Leaf *leaf, Body *body) {
    // Bits 0, 1 and 2 of a corner's number say if it is on the far side in x, y and z.
    static const uint32_t FACES[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                         {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    static const Vec3 NORMALS[6] = {{-1, 0, 0}, {1, 0, 0},  {0, -1, 0},
                                    {0, 1, 0},  {0, 0, -1}, {0, 0, 1}};
    Vec3 half = vec3_scale(leaf->solid->box.size, 0.5), corners[8];
    for (unsigned i = 0; i < 8; i++) {
        corners[i] =
            (Vec3){i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, i & 4 ? half.z : -half.z};
        if (!ARRAY_PUSH(ctx, &body->points, affine_point(&leaf->map, corners[i]))) return false;
    }
    body->run = 2;
    for (int i = 0; i < 6; i++)
        if (!body_add_plane(ctx, body, leaf, corners[FACES[i][0]], NORMALS[i]) ||
            !body_add_quad(ctx, body, FACES[i]))
            return false;
    return true;
}

// One end of a cone: a polygon, or a single point.
typedef struct Rim {
    double radius, z;
    uint32_t first, count;
} Rim;

static uint32_t rim_point(Rim rim, uint32_t step) {
    return rim.first + step % rim.count;
}

// Halving the rim again and again keeps most facets small, as a fan would not.
static bool cover_rim(Context *ctx, Body *body, FacetTag facet, uint32_t from, uint32_t to) {
    uint32_t middle = (from + to) / 2;
    if (middle == from || middle == to) return true;
    return cover_rim(ctx, body, facet, from, middle) &&
           body_add_facet(ctx, body, facet, from, middle, to) &&
           cover_rim(ctx, body, facet, middle, to);
}

static bool add_cap(Context *ctx, const Leaf *leaf, Rim rim, Body *body) {
    uint32_t last = rim.first + rim.count - 1;
    return body_add_plane(ctx, body, leaf, (Vec3){0, 0, rim.z}, (Vec3){0, 0, rim.z}) &&
           cover_rim(ctx, body, body_next_polygon(body), rim.z > 0 ? rim.first : last,
                     rim.z > 0 ? last : rim.first);
}

static bool add_prism_side(Context *ctx, const Leaf *leaf, const Rim *rims, uint32_t step,
                           Body *body) {
    double degrees = 180 / (double)leaf->solid->cone.segments;
    Vec2 middle = vec2_from_degrees((2 * step + 1) * degrees);
    double inset = vec2_from_degrees(degrees).x, height = rims[1].z - rims[0].z;
    Vec2 base = vec2_scale(middle, inset * rims[0].radius);
    Vec3 normal = {middle.x * height, middle.y * height, inset * (rims[0].radius - rims[1].radius)};
    return body_add_plane(ctx, body, leaf, (Vec3){base.x, base.y, rims[0].z}, normal);
}

static bool add_mantle(Context *ctx, const Rim *rims, Body *body) {
    Vec2 slant = {rims[1].radius - rims[0].radius, rims[1].z - rims[0].z};
    Carrier carrier = {
        .kind = CARRIER_TURNED,
        .section = STRETCH_LINE,
        .sign = 1,
        .line = {{rims[0].radius, rims[0].z}, vec2_scale(slant, 1 / vec2_length(slant))}};
    return body_add_carrier(ctx, body, carrier);
}

static bool facet_cone(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    const Solid *solid = leaf->solid;
    bool is_prism = solid->cone.segments > 0;
    Ring ring = is_prism ? (Ring){.quarter = (double)solid->cone.segments / 4}
                         : model->rings.items[leaf->ring];
    uint32_t count = (uint32_t)(4 * ring.quarter);
    Rim rims[] = {{solid->cone.bottom_radius, -solid->cone.height / 2, 0, 1},
                  {solid->cone.top_radius, solid->cone.height / 2, 0, 1}};
    for (int i = 0; i < 2; i++)
        if (rims[i].radius > 0) rims[i].count = count;
    rims[1].first = rims[0].count;
    if (!ARRAY_RESERVE(ctx, &body->points, rims[0].count + rims[1].count) ||
        !ARRAY_RESERVE(ctx, &body->facets, 4 * (size_t)count) ||
        !ARRAY_RESERVE(ctx, &body->indices, 12 * (size_t)count) ||
        (!is_prism && !add_mantle(ctx, rims, body)))
        return false;
    body->points.count = rims[0].count + rims[1].count;
    for (uint32_t step = 0; step < count; step++) {
        Vec2 direction = ring_direction(&ring, step);
        for (const Rim *rim = rims; rim < rims + 2; rim++)
            body->points.items[rim_point(*rim, step)] = affine_point(
                &leaf->map, (Vec3){rim->radius * direction.x, rim->radius * direction.y, rim->z});
        uint32_t quad[] = {rim_point(rims[0], step), rim_point(rims[0], step + 1),
                           rim_point(rims[1], step + 1), rim_point(rims[1], step)};
        if ((is_prism && !add_prism_side(ctx, leaf, rims, step, body)) ||
            !body_add_quad(ctx, body, quad))
            return false;
    }
    return add_cap(ctx, leaf, rims[0], body) && add_cap(ctx, leaf, rims[1], body);
}

static bool facet_primitive(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    switch (leaf->solid->kind) {
    case SOLID_BOX:
        return facet_box(ctx, leaf, body);
    case SOLID_SPHERE:
        return facet_sphere(ctx, model, leaf, body);
    case SOLID_CONE:
        return facet_cone(ctx, model, leaf, body);
    default:
        return facet_profile(ctx, model, leaf, body);
    }
}

typedef struct Faceting {
    const Model *model;
    BodyArray *bodies; // of each leaf
} Faceting;

static bool facet_leaf(Context *ctx, void *job, size_t index) {
    const Faceting *faceting = job;
    const Model *model = faceting->model;
    BodyArray *bodies = &faceting->bodies[index];
    const Leaf *leaf = &model->leaves.items[index];
    if (box_is_empty(leaf->box)) return true;
    Body body = {.leaf = (uint32_t)index,
                 .is_mirrored = affine_determinant(&leaf->map) < 0,
                 .run = LONGEST_RUN,
                 .is_ordered = leaf->solid->kind <= SOLID_CONE};
    if (leaf->solid->kind == SOLID_MESH || leaf->solid->kind == SOLID_SHELL)
        return facet_mesh(ctx, leaf, &body, bodies);
    return facet_primitive(ctx, model, leaf, &body) &&
           (body.facets.count == 0 || ARRAY_PUSH(ctx, bodies, body));
}

bool facet_leaves(Context *ctx, const Model *model, BodyArray *bodies) {
    Faceting faceting = {model, NEW_ZEROED(ctx, BodyArray, model->leaves.count)};
    if (!faceting.bodies || !parallel_for(ctx, model->leaves.count, facet_leaf, &faceting))
        return false;
    for (size_t leaf = 0; leaf < model->leaves.count; leaf++)
        for (size_t i = 0; i < faceting.bodies[leaf].count; i++)
            if (!ARRAY_PUSH(ctx, bodies, faceting.bodies[leaf].items[i])) return false;
    return true;
}
