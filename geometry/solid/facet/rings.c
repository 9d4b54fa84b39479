// Round faces that coincide, or that meet tangentially along a circle, must be faceted alike, or
// their facets would weave through each other and leave shards. So leaves that touch and share an
// axis form families, which agree on the number and the angles of their steps.
#include "geometry/base/disjoint_sets.h"
#include "geometry/math/box_pairs.h"
#include "geometry/solid/facet/model.h"

// Shapes that differ by this share count as alike. That only picks facets, so it can be generous
// enough for matrices written with six digits.
#define ALIKE 1e-4

#define FEWEST_QUARTER_STEPS 2

// A sphere this many times wider than the solid is faceted finely only near it.
#define HUGE_SPHERE 4

// Where two curved faces meet, their sags add up to as much as the square root of 2 times either.
#define SAG_BETWEEN_CURVES 0.7

typedef struct Kinship {
    Model *model;
    ARRAY(Box) boxes; // of the rings, then of the leaves that have free-form faces
    IndexArray freeform;
    DisjointSets leaves, steps, axes;
} Kinship;

static bool add_ring(Context *ctx, Kinship *kinship, Ring ring, Box box) {
    Model *model = kinship->model;
    ring.leader = (uint32_t)model->rings.count;
    return ARRAY_PUSH(ctx, &model->rings, ring) &&
           ARRAY_PUSH(ctx, &kinship->boxes, box_inflate(box, ALIKE * box_diagonal(box)));
}

static bool add_arc_rings(Context *ctx, Kinship *kinship, uint32_t index) {
    Leaf *leaf = &kinship->model->leaves.items[index];
    for (size_t i = 0; i < leaf->stretches.count; i++) {
        Stretch *arc = &leaf->stretches.items[i];
        if (arc->kind != STRETCH_ARC) continue;
        Box box = {{arc->center.x - arc->radius, arc->center.y - arc->radius, 0},
                   {arc->center.x + arc->radius, arc->center.y + arc->radius, leaf->height}};
        arc->ring = (uint32_t)kinship->model->rings.count;
        Affine centered = affine_translation(vec3_from_xy(arc->center));
        LocalFrame frame = frame_of(affine_then(&centered, &leaf->frame.to_world));
        arc->frame = NEW_COPY(ctx, LocalFrame, &frame, 1);
        Ring ring = {index, arc->center, {arc->radius, arc->radius}};
        if (!arc->frame || !add_ring(ctx, kinship, ring, affine_box(&leaf->frame.to_world, box)))
            return false;
    }
    return true;
}

static double widest_radius(const StretchArray *stretches) {
    double radius = 0;
    for (size_t i = 0; i < stretches->count; i++) {
        const Stretch *stretch = &stretches->items[i];
        radius = greater(radius, stretch->to.x);
        if (stretch->kind == STRETCH_ARC)
            radius = greater(radius, stretch->center.x + stretch->radius);
        if (stretch->kind == STRETCH_CURVE)
            radius = greater(radius, curve_control_box(&stretch->curve).max.x);
    }
    return radius;
}

static bool add_rings(Context *ctx, Kinship *kinship, uint32_t index) {
    Leaf *leaf = &kinship->model->leaves.items[index];
    if (box_is_empty(leaf->box) || leaf->surface == SURFACE_PLANE) return true;
    if (leaf->surface >= SURFACE_EXTRUDED)
        return ARRAY_PUSH(ctx, &kinship->freeform, index) && add_arc_rings(ctx, kinship, index);
    Ring ring = {index, .radii = {leaf->radii[0], leaf->radii[1]}};
    if (leaf_is_turned(leaf)) ring.radii[0] = ring.radii[1] = widest_radius(&leaf->stretches);
    leaf->ring = (uint32_t)kinship->model->rings.count;
    return add_ring(ctx, kinship, ring, leaf->box);
}

static const Leaf *leaf_of(const Model *model, const Ring *ring) {
    return &model->leaves.items[ring->leaf];
}

static bool is_sphere(const Model *model, const Ring *ring) {
    return leaf_of(model, ring)->surface == SURFACE_SPHERE;
}

// One ring's space as seen from another's, each with its centre as the origin.
static Affine seen_from(const Model *model, const Ring *ring, const Ring *viewer) {
    Affine map =
        affine_then(&leaf_of(model, ring)->frame.to_world, &leaf_of(model, viewer)->frame.to_local);
    map.origin = vec3_sub(affine_point(&map, (Vec3){ring->center.x, ring->center.y, 0}),
                          (Vec3){viewer->center.x, viewer->center.y, 0});
    return map;
}

static bool span_a_circle(Vec3 a, Vec3 b) {
    double squared = vec3_dot(a, a);
    return fabs(vec3_dot(b, b) - squared) <= ALIKE * squared &&
           fabs(vec3_dot(a, b)) <= ALIKE * squared;
}

static bool is_similarity(const Affine *map) {
    return span_a_circle(map->x, map->y) && span_a_circle(map->y, map->z) &&
           span_a_circle(map->z, map->x);
}

static bool keeps_axis(const Affine *map) {
    return vec2_length(vec3_xy(map->z)) <= ALIKE * fabs(map->z.z) &&
           span_a_circle((Vec3){map->x.x, map->x.y, 0}, (Vec3){map->y.x, map->y.y, 0});
}

static void relate_rings(Kinship *kinship, uint32_t first, uint32_t second) {
    Model *model = kinship->model;
    bool swap = is_sphere(model, &model->rings.items[first]);
    Ring *viewer = &model->rings.items[swap ? second : first];
    Ring *ring = &model->rings.items[swap ? first : second];
    Affine map = seen_from(model, ring, viewer);
    double slack = ALIKE * greater(viewer->radii[0], viewer->radii[1]);
    if (vec2_length(vec3_xy(map.origin)) > slack) return;

    if (is_sphere(model, ring) && !is_sphere(model, viewer)) {
        double radius = ring->radii[0] * vec3_length(map.x);
        if (!is_similarity(&map) ||
            lesser(fabs(radius - viewer->radii[0]), fabs(radius - viewer->radii[1])) > slack)
            return;
        ring->leader = swap ? second : first;
    } else {
        if (is_sphere(model, ring) ? !is_similarity(&map) || fabs(map.origin.z) > slack
                                   : !keeps_axis(&map))
            return;
        sets_join(kinship->axes, first, second);
        if (is_sphere(model, ring) ||
            (leaf_is_turned(leaf_of(model, ring)) && leaf_is_turned(leaf_of(model, viewer))))
            sets_join(kinship->leaves, ring->leaf, viewer->leaf);
    }
    sets_join(kinship->steps, first, second);
}

static bool relate(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Kinship *kinship = job;
    Model *model = kinship->model;
    size_t ring_count = model->rings.count;
    uint32_t a = first < ring_count ? model->rings.items[first].leaf
                                    : kinship->freeform.items[first - ring_count];
    uint32_t b = second < ring_count ? model->rings.items[second].leaf
                                     : kinship->freeform.items[second - ring_count];
    Leaf *leaves = model->leaves.items;
    if (a != b) leaves[a].sag = leaves[b].sag = SAG_BETWEEN_CURVES * model->tolerance;
    if (second < ring_count) relate_rings(kinship, first, second);
    if (first >= ring_count && leaves[a].surface == leaves[b].surface)
        sets_join(kinship->leaves, a, b);
    return context_poll(ctx);
}

static void settle_rings(Kinship *kinship) {
    Model *model = kinship->model;
    Ring *rings = model->rings.items;
    // Concentric spheres all line up with the cylinder that any one of them does.
    for (uint32_t i = 0; i < model->rings.count; i++)
        if (rings[i].leader != i)
            rings[sets_find(kinship->axes, i)].leader = sets_find(kinship->axes, rings[i].leader);
    for (uint32_t i = 0; i < model->rings.count; i++) {
        Ring *ring = &rings[i];
        ring->family = sets_find(kinship->steps, i);
        ring->leader = rings[sets_find(kinship->axes, i)].leader;
        if (ring->leader == i) continue;
        rings[ring->leader].is_followed = true;
        ring->phase = fmod(degrees_of(vec3_xy(seen_from(model, &rings[ring->leader], ring).x)), 90);
    }
}

static bool is_huge_sphere(const Model *model, const Leaf *leaf) {
    return leaf->surface == SURFACE_SPHERE &&
           box_diagonal(leaf->box) > HUGE_SPHERE * box_diagonal(model->bounds);
}

static bool settle_leaves(Context *ctx, Kinship *kinship) {
    Model *model = kinship->model;
    for (uint32_t i = 0; i < model->leaves.count; i++) {
        Leaf *leaf = &model->leaves.items[i];
        leaf->family = sets_find(kinship->leaves, i);
        Leaf *family = leaf_family(model, leaf);
        family->sag = lesser(family->sag, leaf->sag);
        if (is_huge_sphere(model, leaf) &&
            !ARRAY_PUSH(ctx, &family->demands, (Demand){model->bounds, family->sag}))
            return false;
    }
    return true;
}

bool model_find_families(Context *ctx, Model *model) {
    Kinship kinship = {.model = model};
    for (uint32_t i = 0; i < model->leaves.count; i++)
        if (!context_poll(ctx) || !add_rings(ctx, &kinship, i)) return false;
    for (size_t i = 0; i < kinship.freeform.count; i++) {
        Box box = model->leaves.items[kinship.freeform.items[i]].box;
        if (!ARRAY_PUSH(ctx, &kinship.boxes, box_inflate(box, ALIKE * box_diagonal(box))))
            return false;
    }
    if (!sets_create(ctx, model->leaves.count, &kinship.leaves) ||
        !sets_create(ctx, model->rings.count, &kinship.steps) ||
        !sets_create(ctx, model->rings.count, &kinship.axes) ||
        !box_pairs(ctx, kinship.boxes.items, kinship.boxes.count, relate, &kinship))
        return false;
    settle_rings(&kinship);
    return settle_leaves(ctx, &kinship);
}

// A chord over an angle a sags by r (1 - cos(a / 2)), which is at most r a^2 / 8.
double quarter_steps(double radius, double sag) {
    return greater(ceil(PI / 2 * sqrt(radius / (8 * sag))), FEWEST_QUARTER_STEPS);
}

static bool goes_outside(const Model *model, const Ring *ring) {
    return model->rings.items[ring->family].is_outside && !is_sphere(model, ring);
}

static double steps_needed(const Model *model, const Ring *ring) {
    const Leaf *leaf = leaf_of(model, ring);
    double sag = leaf_sag(model, leaf), radius = greater(ring->radii[0], ring->radii[1]);
    if (is_huge_sphere(model, leaf)) return FEWEST_QUARTER_STEPS;
    // A sphere's largest facets sag by r a^2 / 3.
    if (is_sphere(model, ring)) return quarter_steps(radius, sag * 3 / 8);
    if (goes_outside(model, ring)) radius *= CLEARANCE;
    if (leaf_is_turned(leaf)) return quarter_steps(radius, sag / 2);
    // Stretching a cylinder along its axis does not add to its sag.
    Affine across = leaf->frame.to_world;
    double stretch = sqrt(greater(vec3_dot(across.x, across.x), vec3_dot(across.y, across.y)) +
                          fabs(vec3_dot(across.x, across.y)));
    return quarter_steps(radius, leaf_family(model, leaf)->sag / stretch);
}

// About how many facets a ring leads to, leaving out those that are counted as they are made.
static double facets_of(const Model *model, const Ring *ring) {
    const Leaf *leaf = leaf_of(model, ring);
    double sag = leaf_sag(model, leaf);
    if (is_huge_sphere(model, leaf))
        return square(box_diagonal(model->bounds) / leaf->stretch) / (4 * sag * ring->radii[0]);
    if (leaf->surface == SURFACE_SPHERE) return 8 * square(ring->quarter);
    if (leaf->surface == SURFACE_TORUS)
        return 32 * ring->quarter * quarter_steps(leaf->stretches.items->radius, sag / 2);
    return (leaf->surface == SURFACE_CONE ? 16 : 1) * ring->quarter;
}

bool model_count_steps(Context *ctx, Model *model) {
    Ring *rings = model->rings.items;
    for (size_t i = 0; i < model->rings.count; i++) {
        Ring *first = &rings[rings[i].family];
        first->quarter = greater(first->quarter, steps_needed(model, &rings[i]));
    }
    double facets = 0;
    for (size_t i = 0; i < model->rings.count; i++) {
        rings[i].quarter = rings[rings[i].family].quarter;
        if (goes_outside(model, &rings[i]))
            rings[i].swell = CLEARANCE * square(PI / 2 / rings[i].quarter) / 8;
        facets += facets_of(model, &rings[i]);
    }
    for (size_t i = 0; i < model->leaves.count; i++)
        facets += model->leaves.items[i].known_facets;
    return context_allow_triangles(ctx, facets);
}
