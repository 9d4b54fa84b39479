#include "geometry/solid/boundary/soup.h"

#include <string.h>

#include "geometry/base/box_pairs.h"
#include "geometry/base/parallel.h"
#include "geometry/base/random.h"
#include "geometry/mesh/manifold.h"

// A nudge moves no point by much more than twice this share of the reach.
#define NUDGE (1.0 / 64)

// Bodies that take material away grow the most, so that flush cuts go through cleanly.
#define GROWTH_OF_MATERIAL 0.25
#define SHIFT_OF_NUDGE (1.0 / 32)

// Leaves that are this many reaches apart have nothing to do with each other.
#define APART_REACHES 16

typedef struct Assembly {
    Soup *soup;
    BodyArray *bodies_of_leaves;
    ARRAY(const Body *) bodies;
} Assembly;

static bool facet_one_leaf(Context *ctx, void *job, size_t leaf) {
    Assembly *assembly = job;
    return facet_leaf(ctx, assembly->soup->model, (uint32_t)leaf,
                      &assembly->bodies_of_leaves[leaf]);
}

static Part part_create(const Model *model, const Body *body, Random *random) {
    const Leaf *leaf = &model->leaves.items[body->leaf];
    Part part = {.point_count = (uint32_t)body->points.count,
                 .facet_count = (uint32_t)body->facets.count,
                 .leaf = body->leaf,
                 .gate = leaf->gate,
                 .polarity = leaf->polarity,
                 .is_cavity = body->is_cavity,
                 .run = body->run,
                 .box = box_empty()};
    for (size_t i = 0; i < body->points.count; i++)
        part.box = box_include(part.box, body->points.items[i]);
    part.box = box_inflate(part.box, model->reach);
    part.center = box_center(part.box);
    double nudge = NUDGE * model->reach, shift = SHIFT_OF_NUDGE * nudge;
    part.growth = random_between(random, 2, 4) * nudge / box_diagonal(part.box) *
                  (leaf->polarity > 0 ? GROWTH_OF_MATERIAL : 1);
    part.shift.x = random_between(random, -shift, shift);
    part.shift.y = random_between(random, -shift, shift);
    part.shift.z = random_between(random, -shift, shift);
    return part;
}

static bool lay_out(Context *ctx, Assembly *assembly, uint64_t seed) {
    Soup *soup = assembly->soup;
    Random random = {seed};
    size_t carrier_count = 0;
    soup->part_count = assembly->bodies.count;
    soup->parts = NEW(ctx, Part, soup->part_count);
    if (!soup->parts) return false;
    for (size_t i = 0; i < assembly->bodies.count; i++) {
        const Body *body = assembly->bodies.items[i];
        Part *part = &soup->parts[i];
        *part = part_create(soup->model, body, &random);
        part->first_point = (uint32_t)soup->point_count;
        part->first_facet = (uint32_t)soup->facet_count;
        part->first_carrier = (uint32_t)carrier_count;
        soup->point_count += part->point_count;
        soup->facet_count += part->facet_count;
        carrier_count += body->carriers.count;
        if (!context_poll(ctx) || !context_allow_triangles(ctx, (double)soup->facet_count))
            return false;
    }
    soup->points = NEW(ctx, Vec3, soup->point_count);
    soup->indices = NEW(ctx, uint32_t, 3 * soup->facet_count);
    soup->twins = NEW(ctx, uint32_t, 3 * soup->facet_count);
    soup->facets = NEW(ctx, FacetTag, soup->facet_count);
    soup->facet_parts = NEW(ctx, uint32_t, soup->facet_count);
    soup->carriers = NEW(ctx, Carrier, carrier_count);
    return soup->points && soup->indices && soup->twins && soup->facets && soup->facet_parts &&
           soup->carriers;
}

// Whether one leaf is beyond another's own box, which is tighter than any box round a turned leaf.
static bool is_beyond(const Model *model, const Leaf *leaf, const Leaf *other) {
    Affine map = affine_then(&leaf->map, &other->inverse);
    double margin = APART_REACHES * model->reach / other->shrink;
    return !box_overlaps(affine_box(&map, leaf->own_box), box_inflate(other->own_box, margin));
}

static bool add_neighbors(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Soup *soup = job;
    const Leaf *a = &soup->model->leaves.items[soup->parts[first].leaf];
    const Leaf *b = &soup->model->leaves.items[soup->parts[second].leaf];
    if (is_beyond(soup->model, a, b) || is_beyond(soup->model, b, a)) return true;
    soup->parts[first].has_neighbors = soup->parts[second].has_neighbors = true;
    return ARRAY_PUSH(ctx, &soup->neighbors, (PartPair){first, second});
}

static bool find_neighbors(Context *ctx, Soup *soup) {
    Box *boxes = NEW(ctx, Box, soup->part_count);
    if (!boxes) return false;
    for (size_t i = 0; i < soup->part_count; i++)
        boxes[i] = soup->parts[i].box;
    return box_pairs(ctx, boxes, soup->part_count, add_neighbors, soup);
}

static bool build_tree(Context *ctx, const Body *body, double reach, Part *part) {
    size_t count = (part->facet_count + part->run - 1) / part->run, run = 3 * (size_t)part->run;
    Context scratch = context_scratch(ctx);
    Box *boxes = NEW(&scratch, Box, count);
    for (size_t i = 0; boxes && i < count; i++) {
        Box box = box_empty();
        for (size_t k = i * run; k < size_min((i + 1) * run, body->indices.count); k++)
            box = box_include(box, body->points.items[body->indices.items[k]]);
        boxes[i] = box_inflate(box, reach);
    }
    bool ok = boxes && (body->is_ordered ? box_tree_from_order : box_tree_build)(ctx, boxes, count,
                                                                                 &part->tree);
    context_release(&scratch);
    return ok;
}

static bool install_part(Context *ctx, void *job, size_t index) {
    const Assembly *assembly = job;
    Soup *soup = assembly->soup;
    const Body *body = assembly->bodies.items[index];
    Part *part = &soup->parts[index];
    uint32_t first_edge = 3 * part->first_facet;
    memcpy(&soup->points[part->first_point], body->points.items, part->point_count * sizeof(Vec3));
    for (size_t i = 0; i < body->indices.count; i++)
        soup->indices[first_edge + i] = part->first_point + body->indices.items[i];
    for (size_t i = 0; i < part->facet_count; i++) {
        FacetTag facet = body->facets.items[i];
        soup->facets[part->first_facet + i] =
            (FacetTag){part->first_carrier + facet.carrier, part->first_facet + facet.polygon};
        soup->facet_parts[part->first_facet + i] = (uint32_t)index;
    }
    for (size_t i = 0; i < body->carriers.count; i++) {
        soup->carriers[part->first_carrier + i] = body->carriers.items[i];
        soup->carriers[part->first_carrier + i].face += part->first_carrier;
    }
    if (!part->has_neighbors) return true;

    Mesh mesh = {.vertex_count = part->point_count,
                 .triangle_count = part->facet_count,
                 .positions = body->points.items,
                 .indices = body->indices.items};
    if (!mesh_find_twins(ctx, &mesh, &soup->twins[first_edge])) return false;
    for (size_t i = 0; i < body->indices.count; i++)
        soup->twins[first_edge + i] += first_edge;
    return build_tree(ctx, body, soup->model->reach, part);
}

static bool facet_leaves(Context *ctx, Assembly *assembly) {
    size_t count = assembly->soup->model->leaves.count;
    assembly->bodies_of_leaves = NEW_ZEROED(ctx, BodyArray, count);
    if (!assembly->bodies_of_leaves || !parallel_for(ctx, count, facet_one_leaf, assembly))
        return false;
    for (size_t leaf = 0; leaf < count; leaf++)
        for (size_t i = 0; i < assembly->bodies_of_leaves[leaf].count; i++)
            if (!ARRAY_PUSH(ctx, &assembly->bodies, &assembly->bodies_of_leaves[leaf].items[i]))
                return false;
    return true;
}

bool soup_create(Context *ctx, const Model *model, uint64_t seed, Soup *soup) {
    *soup = (Soup){.model = model};
    Context scratch = context_scratch(ctx);
    Assembly assembly = {.soup = soup};
    bool ok = facet_leaves(&scratch, &assembly) && lay_out(ctx, &assembly, seed) &&
              find_neighbors(ctx, soup) &&
              parallel_for(ctx, soup->part_count, install_part, &assembly);
    context_release(&scratch);
    return ok;
}
