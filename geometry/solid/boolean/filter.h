// Tests in doubles that spare most pairs of facets the wide ones. Each says nothing when in doubt,
// by error bounds like those of Shewchuk's filters. They are inline because they run the most.
#pragma once

#include "geometry/solid/boolean/soup.h"

// A facet is level with a plane within this many reaches. That is more than the distance from which
// points merge, so no two faces are flattened onto each other unnoticed.
#define LEVEL_REACHES 3

// Bounds the relative error in the terms of a volume.
#define VOLUME_ROUNDING (6 * DBL_EPSILON)

typedef struct PlainFacet {
    uint32_t facet;
    Box box;          // with room for the perturbation
    bool is_complete; // the fields below are set
    Vec3 corners[3], perturbations[3];
    Vec3 normal;  // which the perturbation does not turn
    Vec3 terms;   // the sizes of the products in each coordinate of the normal
    double level; // the greatest height that counts as level
} PlainFacet;

static inline Vec3 vec3_sizes(Vec3 a) {
    return (Vec3){fabs(a.x), fabs(a.y), fabs(a.z)};
}

// The cross product, with sums for its differences.
static inline Vec3 cross_terms(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x};
}

// Most facets are ruled out by their boxes, and never need the rest.
static inline void plain_facet_begin(const Soup *soup, uint32_t facet, PlainFacet *plain) {
    plain->facet = facet;
    plain->box =
        box_inflate(triangle_box(soup->points, soup_corners(soup, facet)), soup->model->snap);
    plain->is_complete = false;
}

static inline void plain_facet_complete(const Soup *soup, const PlacedBody *part,
                                        PlainFacet *plain) {
    const uint32_t *corners = soup_corners(soup, plain->facet);
    plain->is_complete = true;
    for (int k = 0; k < 3; k++) {
        plain->corners[k] = soup->points[corners[k]];
        plain->perturbations[k] = part_perturbation(part, plain->corners[k]);
    }
    Vec3 first = vec3_sub(plain->corners[1], plain->corners[0]);
    Vec3 second = vec3_sub(plain->corners[2], plain->corners[0]);
    plain->normal = vec3_cross(first, second);
    plain->terms = cross_terms(vec3_sizes(first), vec3_sizes(second));
    Vec3 sizes = vec3_sizes(plain->normal);
    plain->level = LEVEL_REACHES * soup->model->snap * (sizes.x + sizes.y + sizes.z);
}

// The corners of one facet against the plane of another.
typedef struct Heights {
    double values[3]; // without the perturbation
    int signs[3];     // with it; 0 when in doubt
    bool is_level, is_clear;
} Heights;

// False if the facet is clear of the plane, and not level with it either.
static inline bool measure_heights(const PlainFacet *plain, const PlainFacet *plane,
                                   Heights *heights) {
    for (int k = 0; k < 3; k++)
        heights->values[k] =
            vec3_dot(plane->normal, vec3_sub(plain->corners[k], plane->corners[0]));
    const double *values = heights->values;
    double lowest = lesser(lesser(values[0], values[1]), values[2]);
    double highest = greater(greater(values[0], values[1]), values[2]);
    Vec3 span = box_size(box_union(plain->box, plane->box));
    double doubt = plane->level + VOLUME_ROUNDING * vec3_dot(plane->terms, span);
    if (lowest > doubt || highest < -doubt) return false;

    heights->is_level = highest <= plane->level && lowest >= -plane->level;
    for (int k = 0; k < 3; k++) {
        double height = values[k];
        if (fabs(height) > doubt) {
            heights->signs[k] = height > 0 ? 1 : -1;
            continue;
        }
        Vec3 offset = vec3_sub(plain->corners[k], plane->corners[0]);

        double error_bound = VOLUME_ROUNDING * vec3_dot(plane->terms, vec3_sizes(offset));

        if (fabs(height) <= plane->level + error_bound) {
            Vec3 perturbation = vec3_sub(plain->perturbations[k], plane->perturbations[0]);
            height += vec3_dot(plane->normal, perturbation);
            error_bound += VOLUME_ROUNDING * vec3_dot(plane->terms, vec3_sizes(perturbation)) +
                           MODEL_PRECISION * plane->level;
        }
        heights->signs[k] = (height > error_bound) - (height < -error_bound);
    }
    int sum = heights->signs[0] + heights->signs[1] + heights->signs[2];
    heights->is_clear = sum == 3 || sum == -3;
    return heights->is_level || !heights->is_clear;
}

// From one nudged corner to another.
static inline Vec3 plain_step(const PlainFacet *from, uint32_t i, const PlainFacet *to,
                              uint32_t k) {
    return vec3_add(vec3_sub(to->corners[k], from->corners[i]),
                    vec3_sub(to->perturbations[k], from->perturbations[i]));
}

typedef enum Passage {
    PASSES_BESIDE,
    PASSES_THROUGH,
    PASSES_IN_DOUBT
} Passage;

static inline Passage passage_from_hands(int lefts, int rights) {
    if (lefts > 0 && rights > 0) return PASSES_BESIDE;
    return lefts + rights == 3 ? PASSES_THROUGH : PASSES_IN_DOUBT;
}

// As below, but with the perturbation left to the error bound. A volume has six terms of three
// factors, each of which is at most `size` and is nudged by under a ninth of the reach.
static inline Passage rough_passage(const PlainFacet *plain, uint32_t edge, const PlainFacet *other,
                                    double reach) {
    Vec3 from = plain->corners[edge], along = vec3_sub(plain->corners[half_edge_next(edge)], from);
    Vec3 a = vec3_sub(other->corners[0], from), b = vec3_sub(other->corners[1], from),
         c = vec3_sub(other->corners[2], from);
    Vec3 across = vec3_cross(along, a);
    double volumes[] = {vec3_dot(across, b), vec3_dot(along, vec3_cross(b, c)),
                        -vec3_dot(across, c)};
    double size = vec3_magnitude(box_size(box_union(plain->box, other->box)));
    double doubt = square(size) * (2 * reach + 6 * VOLUME_ROUNDING * size);
    return passage_from_hands((volumes[0] > doubt) + (volumes[1] > doubt) + (volumes[2] > doubt),
                              (volumes[0] < -doubt) + (volumes[1] < -doubt) +
                                  (volumes[2] < -doubt));
}

// The line of an edge goes through the other facet if it passes all three sides on the same hand.
static inline Passage edge_passage(const PlainFacet *plain, uint32_t edge, const PlainFacet *other,
                                   double reach) {
    uint32_t next = half_edge_next(edge);
    if (!box_overlaps(box_between(plain->corners[edge], plain->corners[next]), other->box))
        return PASSES_BESIDE;
    Passage rough = rough_passage(plain, edge, other, reach);
    if (rough != PASSES_IN_DOUBT) return rough;

    Vec3 along = plain_step(plain, edge, plain, next), spokes[3], sizes[3];
    double least = vec3_magnitude(vec3_sub(plain->perturbations[edge], other->perturbations[0]));
    for (uint32_t k = 0; k < 3; k++) {
        spokes[k] = plain_step(plain, edge, other, k);
        sizes[k] = vec3_add(vec3_sizes(spokes[k]), (Vec3){least, least, least});
    }
    Vec3 length = vec3_add(vec3_sizes(along), (Vec3){least, least, least});
    int lefts = 0, rights = 0;
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t after = half_edge_next(k);
        double volume = vec3_dot(along, vec3_cross(spokes[k], spokes[after]));
        double error_bound =
            VOLUME_ROUNDING * vec3_dot(length, cross_terms(sizes[k], sizes[after]));
        lefts += volume > error_bound;
        rights += volume < -error_bound;
    }
    return passage_from_hands(lefts, rights);
}
