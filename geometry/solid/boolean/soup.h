// The facets of all the leaves in one numbering, and which bodies come near each other.
//
// Each body is thought of as grown and shifted at random, by far less than the model's reach. Faces
// that coincide then lie a little apart, and no three things meet by chance: Halperin and Shelton,
// "A perturbation scheme for spherical arrangements" (1998). The perturbation is applied only
// inside the tests that need it, in wide arithmetic, so the points themselves stay as they were
// given.
#pragma once

#include "geometry/math/double_double.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/facet/body.h"

#define FACETS_PER_PAIR 16 // two bodies that meet are at least as much work as so many facets

// A body's place in the soup.
typedef struct PlacedBody {
    uint32_t first_point, point_count, first_facet, facet_count, first_support;
    uint32_t gate;
    int32_t polarity;
    bool is_cavity;
    bool has_neighbors; // only then does it have a tree, and its half-edges twins
    uint32_t run;       // of facets, to each item of the tree
    Box box;
    BoxTree tree;
    Vec3 center, shift;
    double growth;
} PlacedBody;

typedef struct BodyPair {
    uint32_t first, second;
} BodyPair;

// Bodies, none of them empty, and the circuit that combines them.
typedef struct Operands {
    const Body *bodies;
    size_t count;
    const Gate *gates;
    size_t gate_count;
    bool share_one_gate; // each adds material at gate 0, whatever its leaf does in the whole solid
} Operands;

typedef struct Soup {
    const Model *model;
    Operands operands;
    size_t point_count, facet_count, support_count, part_count;
    Vec3 *points;
    uint32_t *indices, *twins; // three to a facet
    FacetTag *facets;
    uint32_t *facet_parts;
    SupportSurface *supports;
    PlacedBody *parts;
    ARRAY(BodyPair) neighbors;
} Soup;

MUST_CHECK bool soup_create(Context *ctx, const Model *model, const Operands *operands,
                            uint64_t seed, Soup *soup);

// How many of `count` parts or pairs make a task. A small soup is all one task.
static inline size_t soup_grain(const Soup *soup, size_t count, size_t most_tasks) {
    size_t tasks = (soup->facet_count + FACETS_PER_PAIR * soup->neighbors.count) / FEW_FACETS;
    return count / size_min(size_max(tasks, 1), most_tasks) + 1;
}

static inline const uint32_t *soup_corners(const Soup *soup, uint32_t facet) {
    return &soup->indices[3 * (size_t)facet];
}

static inline const SupportSurface *soup_support(const Soup *soup, uint32_t facet) {
    return &soup->supports[soup->facets[facet].support];
}

static inline Vec3 part_perturbation(const PlacedBody *part, Vec3 point) {
    return vec3_add_scaled(part->shift, vec3_sub(point, part->center), part->growth);
}

static inline DoubleDouble3 part_nudged(const PlacedBody *part, Vec3 point) {
    return dd_vec_sum(point, part_perturbation(part, point));
}
