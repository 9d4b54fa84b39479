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
    Box box;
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

static inline void plain_facet(const Soup *soup, uint32_t facet, PlainFacet *plain) {
    const uint32_t *corners = soup_corners(soup, facet);
    const PlacedBody *part = &soup->parts[soup->facet_parts[facet]];
    plain->facet = facet;
    plain->box = box_inflate(triangle_box(soup->points, corners), soup->model->snap);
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
    heights->is_level = true;
    for (int k = 0; k < 3; k++) {
        Vec3 offset = vec3_sub(plain->corners[k], plane->corners[0]);
        double height = heights->values[k] = vec3_dot(plane->normal, offset);
        double error_bound = VOLUME_ROUNDING * vec3_dot(plane->terms, vec3_sizes(offset));
        heights->is_level &= fabs(height) <= plane->level;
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

// Whether the line of an edge passes two of the other facet's sides on different hands.
static inline bool edge_surely_misses(const PlainFacet *plain, uint32_t edge,
                                      const PlainFacet *other) {
    uint32_t next = half_edge_next(edge);
    if (!box_overlaps(box_between(plain->corners[edge], plain->corners[next]), other->box))
        return true;
    Vec3 along = plain_step(plain, edge, plain, next), spokes[3], sizes[3];
    double least = vec3_magnitude(vec3_sub(plain->perturbations[edge], other->perturbations[0]));
    for (uint32_t k = 0; k < 3; k++) {
        spokes[k] = plain_step(plain, edge, other, k);
        sizes[k] = vec3_add(vec3_sizes(spokes[k]), (Vec3){least, least, least});
    }
    Vec3 length = vec3_add(vec3_sizes(along), (Vec3){least, least, least});
    bool passes_left = false, passes_right = false;
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t after = half_edge_next(k);
        double volume = vec3_dot(along, vec3_cross(spokes[k], spokes[after]));
        double error_bound =
            VOLUME_ROUNDING * vec3_dot(length, cross_terms(sizes[k], sizes[after]));
        passes_left |= volume > error_bound;
        passes_right |= volume < -error_bound;
    }
    return passes_left && passes_right;
}
