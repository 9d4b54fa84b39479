// Round faces that coincide, or that meet tangentially along a circle, must be faceted alike, or
// their facets would weave through each other and leave slivers. So leaves that touch and share an
// axis form families, which agree on the number and the angles of their steps.
#include "geometry/base/disjoint_sets.h"
#include "geometry/math/box_pairs.h"
#include "geometry/solid/facet/model.h"

// Shapes that differ by this share count as alike. That only picks facets, so it can be generous
// enough for matrices written with six digits.
#define ALIKE 1e-4

#define FEWEST_QUARTER_STEPS 2 // so that the smallest hole is still round to the eye

// A sphere this many times wider than the solid is faceted finely only near it.
#define HUGE_SPHERE 4

// Where two curved faces meet, their deflections add up to as much as the square root of 2 times
// either.
#define DEFLECTION_BETWEEN_CURVES 0.7

typedef struct RingGrouping {
    Model *model;
    ARRAY(Box) boxes; // of the rings, then of the leaves that have free-form faces
    IndexArray freeform;
    DisjointSets leaves, steps, axes;
} RingGrouping;

static bool add_ring(Context *ctx, RingGrouping *grouping, Ring ring, Box box) {
    Model *model = grouping->model;
    ring.leader = (uint32_t)model->rings.count;
    return ARRAY_PUSH(ctx, &model->rings, ring) &&
           ARRAY_PUSH(ctx, &grouping->boxes, box_inflate(box, ALIKE * box_diagonal(box)));
}

static bool add_arc_rings(Context *ctx, RingGrouping *grouping, uint32_t index) {
    Leaf *leaf = &grouping->model->leaves.items[index];
    for (size_t i = 0; i < leaf->segments.count; i++) {
        ProfileSegment *arc = &leaf->segments.items[i];
        if (arc->kind != SEGMENT_ARC) continue;
        Box box = {{arc->center.x - arc->radius, arc->center.y - arc->radius, 0},
                   {arc->center.x + arc->radius, arc->center.y + arc->radius, leaf->height}};
        arc->ring = (uint32_t)grouping->model->rings.count;
        Affine centered = affine_translation(vec3_from_xy(arc->center));
        LocalFrame frame = frame_of(affine_then(&centered, &leaf->frame.to_world));
        arc->frame = NEW_COPY(ctx, LocalFrame, &frame, 1);
        Ring ring = {index, arc->center, {arc->radius, arc->radius}};
        if (!arc->frame || !add_ring(ctx, grouping, ring, affine_box(&leaf->frame.to_world, box)))
            return false;
    }
    return true;
}

static double widest_radius(const ProfileSegmentArray *segments) {
    double radius = 0;
    for (size_t i = 0; i < segments->count; i++) {
        const ProfileSegment *segment = &segments->items[i];
        radius = greater(radius, segment->to.x);
        if (segment->kind == SEGMENT_ARC)
            radius = greater(radius, segment->center.x + segment->radius);
        if (segment->kind == SEGMENT_CURVE)
            radius = greater(radius, curve_control_box(&segment->curve).max.x);
    }
    return radius;
}

static bool add_rings(Context *ctx, RingGrouping *grouping, uint32_t index) {
    Leaf *leaf = &grouping->model->leaves.items[index];
    if (box_is_empty(leaf->box) || leaf->surface == SURFACE_PLANE) return true;
    if (leaf->surface >= SURFACE_EXTRUDED)
        return ARRAY_PUSH(ctx, &grouping->freeform, index) && add_arc_rings(ctx, grouping, index);
    Ring ring = {index, .radii = {leaf->radii[0], leaf->radii[1]}};
    if (leaf_is_turned(leaf)) ring.radii[0] = ring.radii[1] = widest_radius(&leaf->segments);
    leaf->ring = (uint32_t)grouping->model->rings.count;
    return add_ring(ctx, grouping, ring, leaf->box);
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

static void relate_rings(RingGrouping *grouping, uint32_t first, uint32_t second) {
    Model *model = grouping->model;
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
        sets_join(grouping->axes, first, second);
        if (is_sphere(model, ring) ||
            (leaf_is_turned(leaf_of(model, ring)) && leaf_is_turned(leaf_of(model, viewer))))
            sets_join(grouping->leaves, ring->leaf, viewer->leaf);
    }
    sets_join(grouping->steps, first, second);
}

static bool relate(Context *ctx, void *job, uint32_t first, uint32_t second) {
    RingGrouping *grouping = job;
    Model *model = grouping->model;
    size_t ring_count = model->rings.count;
    uint32_t a = first < ring_count ? model->rings.items[first].leaf
                                    : grouping->freeform.items[first - ring_count];
    uint32_t b = second < ring_count ? model->rings.items[second].leaf
                                     : grouping->freeform.items[second - ring_count];
    Leaf *leaves = model->leaves.items;
    if (a != b)
        leaves[a].deflection = leaves[b].deflection = DEFLECTION_BETWEEN_CURVES * model->tolerance;
    if (second < ring_count) relate_rings(grouping, first, second);
    if (first >= ring_count && leaves[a].surface == leaves[b].surface)
        sets_join(grouping->leaves, a, b);
    return context_poll(ctx);
}

static void settle_rings(RingGrouping *grouping) {
    Model *model = grouping->model;
    Ring *rings = model->rings.items;
    // Concentric spheres all line up with the cylinder that any one of them does.
    for (uint32_t i = 0; i < model->rings.count; i++)
        if (rings[i].leader != i)
            rings[sets_find(grouping->axes, i)].leader = sets_find(grouping->axes, rings[i].leader);
    for (uint32_t i = 0; i < model->rings.count; i++) {
        Ring *ring = &rings[i];
        ring->family = sets_find(grouping->steps, i);
        ring->leader = rings[sets_find(grouping->axes, i)].leader;
        if (ring->leader == i) continue;
        rings[ring->leader].is_followed = true;
        ring->phase = fmod(degrees_of(vec3_xy(seen_from(model, &rings[ring->leader], ring).x)), 90);
    }
}

static bool is_huge_sphere(const Model *model, const Leaf *leaf) {
    return leaf->surface == SURFACE_SPHERE &&
           box_diagonal(leaf->box) > HUGE_SPHERE * box_diagonal(model->bounds);
}

static bool settle_leaves(Context *ctx, RingGrouping *grouping) {
    Model *model = grouping->model;
    for (uint32_t i = 0; i < model->leaves.count; i++) {
        Leaf *leaf = &model->leaves.items[i];
        leaf->family = sets_find(grouping->leaves, i);
        Leaf *family = leaf_family(model, leaf);
        family->deflection = lesser(family->deflection, leaf->deflection);
        if (is_huge_sphere(model, leaf) &&
            !ARRAY_PUSH(ctx, &family->demands, (Demand){model->bounds, family->deflection}))
            return false;
    }
    return true;
}

bool model_find_families(Context *ctx, Model *model) {
    RingGrouping grouping = {.model = model};
    for (uint32_t i = 0; i < model->leaves.count; i++)
        if (!context_poll(ctx) || !add_rings(ctx, &grouping, i)) return false;
    for (size_t i = 0; i < grouping.freeform.count; i++) {
        Box box = model->leaves.items[grouping.freeform.items[i]].box;
        if (!ARRAY_PUSH(ctx, &grouping.boxes, box_inflate(box, ALIKE * box_diagonal(box))))
            return false;
    }
    if (!sets_create(ctx, model->leaves.count, &grouping.leaves) ||
        !sets_create(ctx, model->rings.count, &grouping.steps) ||
        !sets_create(ctx, model->rings.count, &grouping.axes) ||
        !box_pairs(ctx, grouping.boxes.items, grouping.boxes.count, relate, &grouping))
        return false;
    settle_rings(&grouping);
    return settle_leaves(ctx, &grouping);
}

// A chord over an angle a deflections by r (1 - cos(a / 2)), which is at most r a^2 / 8.
double quarter_steps(double radius, double deflection) {
    return greater(ceil(PI / 2 * sqrt(radius / (8 * deflection))), FEWEST_QUARTER_STEPS);
}

static bool goes_outside(const Model *model, const Ring *ring) {
    return model->rings.items[ring->family].is_outside && !is_sphere(model, ring);
}

static double steps_needed(const Model *model, const Ring *ring) {
    const Leaf *leaf = leaf_of(model, ring);
    double deflection = leaf_deflection(model, leaf),
           radius = greater(ring->radii[0], ring->radii[1]);
    if (is_huge_sphere(model, leaf)) return FEWEST_QUARTER_STEPS;
    // A sphere's largest facets deflection by r a^2 / 3.
    if (is_sphere(model, ring)) return quarter_steps(radius, deflection * 3 / 8);
    if (goes_outside(model, ring)) radius *= CLEARANCE;
    if (leaf_is_turned(leaf)) return quarter_steps(radius, deflection / 2);
    // Stretching a cylinder along its axis does not add to its deflection.
    Affine across = leaf->frame.to_world;
    double scale = sqrt(greater(vec3_dot(across.x, across.x), vec3_dot(across.y, across.y)) +
                        fabs(vec3_dot(across.x, across.y)));
    return quarter_steps(radius, leaf_family(model, leaf)->deflection / scale);
}

// About how many facets a ring leads to, leaving out those that are counted as they are made.
static double facets_of(const Model *model, const Ring *ring) {
    const Leaf *leaf = leaf_of(model, ring);
    double deflection = leaf_deflection(model, leaf);
    if (is_huge_sphere(model, leaf))
        return square(box_diagonal(model->bounds) / leaf->max_scale) /
               (4 * deflection * ring->radii[0]);
    if (leaf->surface == SURFACE_SPHERE) return 8 * square(ring->quarter);
    if (leaf->surface == SURFACE_TORUS)
        return 32 * ring->quarter * quarter_steps(leaf->segments.items->radius, deflection / 2);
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
