#include "geometry/solid/boolean/soup.h"

#include <string.h>

#include "geometry/base/pace.h"
#include "geometry/base/parallel.h"
#include "geometry/base/random.h"
#include "geometry/math/box_pairs.h"
#include "geometry/mesh/manifold.h"

// A perturbation moves no point by much more than twice this share of the reach.
#define PERTURBATION (1.0 / 64)

// Bodies that take material away grow the most, so that flush cuts go through cleanly.
#define GROWTH_OF_MATERIAL 0.25
#define SHIFT_OF_PERTURBATION (1.0 / 32)

// Leaves that are this many reaches apart have nothing to do with each other.
#define APART_REACHES 16

static PlacedBody part_create(const Soup *soup, const Body *body, Random *random) {
    const Model *model = soup->model;
    const Leaf *leaf = &model->leaves.items[body->leaf];
    PlacedBody part = {.point_count = (uint32_t)body->points.count,
                       .facet_count = (uint32_t)body->facets.count,

                       .gate = soup->operands.share_one_gate ? 0 : leaf->gate,
                       .polarity = soup->operands.share_one_gate ? 1 : leaf->polarity,
                       .is_cavity = body->is_cavity,
                       .run = body->run,
                       .box = box_empty()};
    for (size_t i = 0; i < body->points.count; i++)
        part.box = box_include(part.box, body->points.items[i]);
    part.box = box_inflate(part.box, model->snap);
    part.center = box_center(part.box);
    double perturbation = PERTURBATION * model->snap, shift = SHIFT_OF_PERTURBATION * perturbation;
    part.growth = random_between(random, 2, 4) * perturbation / box_diagonal(part.box) *
                  (part.polarity > 0 ? GROWTH_OF_MATERIAL : 1);
    part.shift.x = random_between(random, -shift, shift);
    part.shift.y = random_between(random, -shift, shift);
    part.shift.z = random_between(random, -shift, shift);
    return part;
}

static bool lay_out(Context *ctx, Soup *soup, uint64_t seed) {
    Random random = {seed};

    soup->parts = NEW(ctx, PlacedBody, soup->part_count);
    if (!soup->parts) return false;
    for (size_t i = 0; i < soup->part_count; i++) {
        const Body *body = &soup->operands.bodies[i];
        PlacedBody *part = &soup->parts[i];
        *part = part_create(soup, body, &random);
        part->first_point = (uint32_t)soup->point_count;
        part->first_facet = (uint32_t)soup->facet_count;
        part->first_support = (uint32_t)soup->support_count;
        soup->point_count += part->point_count;
        soup->facet_count += part->facet_count;
        soup->support_count += body->supports.count;
        if (!context_poll(ctx) || !context_allow_triangles(ctx, (double)soup->facet_count))
            return false;
    }
    soup->points = NEW(ctx, Vec3, soup->point_count);
    soup->indices = NEW(ctx, uint32_t, 3 * soup->facet_count);
    soup->twins = NEW(ctx, uint32_t, 3 * soup->facet_count);
    soup->facets = NEW(ctx, FacetTag, soup->facet_count);
    soup->facet_parts = NEW(ctx, uint32_t, soup->facet_count);
    soup->supports = NEW(ctx, SupportSurface, soup->support_count);
    return soup->points && soup->indices && soup->twins && soup->facets && soup->facet_parts &&
           soup->supports;
}

// Whether one leaf is beyond another's own box, which is tighter than any box round a turned leaf.
static bool is_beyond(const Model *model, const Leaf *leaf, const Leaf *other) {
    Affine map = affine_then(&leaf->frame.to_world, &other->frame.to_local);
    double margin = APART_REACHES * model->snap / other->min_scale;
    return !box_overlaps(affine_box(&map, leaf->own_box), box_inflate(other->own_box, margin));
}

static bool add_neighbors(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Soup *soup = job;
    const Body *bodies = soup->operands.bodies;
    const Leaf *a = &soup->model->leaves.items[bodies[first].leaf];
    const Leaf *b = &soup->model->leaves.items[bodies[second].leaf];
    if (!bodies[first].is_compound && !bodies[second].is_compound &&
        (is_beyond(soup->model, a, b) || is_beyond(soup->model, b, a)))
        return true;
    soup->parts[first].has_neighbors = soup->parts[second].has_neighbors = true;
    return ARRAY_PUSH(ctx, &soup->neighbors, (BodyPair){first, second});
}

static bool find_neighbors(Context *ctx, Soup *soup) {
    Box *boxes = NEW(ctx, Box, soup->part_count);
    if (!boxes) return false;
    for (size_t i = 0; i < soup->part_count; i++)
        boxes[i] = soup->parts[i].box;
    return box_pairs(ctx, boxes, soup->part_count, add_neighbors, soup);
}

static bool build_tree(Context *ctx, const Body *body, double reach, PlacedBody *part) {
    size_t count = (part->facet_count + part->run - 1) / part->run, run = 3 * (size_t)part->run;
    SCRATCH(scratch, ctx);
    Box *boxes = NEW(&scratch, Box, count);
    bool ok = boxes;
    for (size_t i = 0; ok && i < count; i++) {
        Box box = box_empty();
        for (size_t k = i * run; k < size_min((i + 1) * run, body->indices.count); k++)
            box = box_include(box, body->points.items[body->indices.items[k]]);
        boxes[i] = box_inflate(box, reach);
        ok = context_pace(ctx, i);
    }
    ok = ok &&
         (body->is_ordered ? box_tree_from_order : box_tree_build)(ctx, boxes, count, &part->tree);
    return ok;
}

static bool install_part(Context *ctx, void *job, size_t index) {
    Soup *soup = job;
    const Body *body = &soup->operands.bodies[index];
    PlacedBody *part = &soup->parts[index];
    uint32_t first_edge = 3 * part->first_facet;
    memcpy(&soup->points[part->first_point], body->points.items, part->point_count * sizeof(Vec3));
    for (size_t i = 0; i < body->indices.count; i++) {
        if (!context_pace(ctx, i)) return false;
        soup->indices[first_edge + i] = part->first_point + body->indices.items[i];
    }
    for (size_t i = 0; i < part->facet_count; i++) {
        if (!context_pace(ctx, i)) return false;
        FacetTag facet = body->facets.items[i];
        soup->facets[part->first_facet + i] =
            (FacetTag){part->first_support + facet.support, part->first_facet + facet.polygon};
        soup->facet_parts[part->first_facet + i] = (uint32_t)index;
    }
    for (size_t i = 0; i < body->supports.count; i++) {
        if (!context_pace(ctx, i)) return false;
        soup->supports[part->first_support + i] = body->supports.items[i];
        soup->supports[part->first_support + i].face += part->first_support;
    }
    if (!context_check_time(ctx)) return false;
    if (!part->has_neighbors) return true;

    Mesh mesh = {.vertex_count = part->point_count,
                 .triangle_count = part->facet_count,
                 .positions = body->points.items,
                 .indices = body->indices.items};
    if (!mesh_find_twins(ctx, &mesh, &soup->twins[first_edge])) return false;
    for (size_t i = 0; i < body->indices.count; i++)
        soup->twins[first_edge + i] += first_edge;
    return build_tree(ctx, body, soup->model->snap, part);
}

static bool install_parts(Context *ctx, void *job, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        if (!install_part(ctx, job, i)) return false;
    return true;
}

bool soup_create(Context *ctx, const Model *model, const Operands *operands, uint64_t seed,
                 Soup *soup) {
    *soup = (Soup){.model = model, .operands = *operands, .part_count = operands->count};
    return lay_out(ctx, soup, seed) && find_neighbors(ctx, soup) &&
           parallel_ranges(ctx, soup->part_count, soup_grain(soup, soup->part_count, SIZE_MAX),
                           install_parts, soup);
}
