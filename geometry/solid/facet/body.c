// Building facets, and running each leaf's way of doing so.
#include "geometry/solid/facet/body.h"

#include "geometry/base/parallel.h"

bool body_add_support(Context *ctx, Body *body, SupportSurface support) {
    support.leaf = body->leaf;
    support.face = (uint32_t)body->supports.count;
    return context_poll(ctx) && ARRAY_PUSH(ctx, &body->supports, support);
}

bool body_add_plane(Context *ctx, Body *body, const Leaf *leaf, Vec3 point, Vec3 normal) {
    Plane plane = plane_through(affine_point(&leaf->frame.to_world, point),
                                affine_normal(&leaf->frame.to_world, normal));
    return body_add_support(ctx, body,
                            (SupportSurface){analytic_plane(plane), 1, .ring = NO_INDEX});
}

bool body_add_turned_line(Context *ctx, Body *body, const Leaf *leaf, Vec2 point, Vec2 direction) {
    double sign = copysign(1, direction.y);
    Vec2 normal = vec2_scale(vec2_direction((Vec2){direction.y, -direction.x}), sign);
    AnalyticSurface surface = analytic_turned_line(&leaf->frame, normal, vec2_dot(normal, point));
    return body_add_support(ctx, body, (SupportSurface){surface, sign, .ring = leaf->ring});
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
                 .is_mirrored = affine_determinant(&leaf->frame.to_world) < 0,
                 .run = LONGEST_RUN};
    const LeafKind *kind = leaf_kind(leaf->solid);
    if (!kind->facet) return facet_mesh(ctx, leaf, &body, bodies);
    return kind->facet(ctx, model, leaf, &body) &&
           (body.facets.count == 0 || ARRAY_PUSH(ctx, bodies, body));
}

static bool facet_range(Context *ctx, void *job, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        if (!context_poll(ctx) || !facet_leaf(ctx, job, i)) return false;
    return true;
}

// How many leaves make a task, so that it has about FEW_FACETS. A profile may have any number.
static size_t leaves_per_task(const Model *model) {
    for (size_t i = 0; i < model->leaves.count; i++)
        if (model->leaves.items[i].segments.count > 0) return 1;
    double count = (double)model->leaves.count;
    return (size_t)(FEW_FACETS * count / (model->facet_estimate + count + 1)) + 1;
}

bool facet_leaves(Context *ctx, const Model *model, BodyArray *bodies) {
    Faceting faceting = {model, NEW_ZEROED(ctx, BodyArray, model->leaves.count)};
    if (!faceting.bodies ||
        !parallel_ranges(ctx, model->leaves.count, leaves_per_task(model), facet_range, &faceting))
        return false;
    for (size_t leaf = 0; leaf < model->leaves.count; leaf++)
        for (size_t i = 0; i < faceting.bodies[leaf].count; i++)
            if (!ARRAY_PUSH(ctx, bodies, faceting.bodies[leaf].items[i])) return false;
    return true;
}
