// Where facets of three parts meet. Each such triple point is found once, as two segments that
// cross in the facet of the earliest part, and is then entered on all three of its segments.
#include "geometry/base/buckets.h"
#include "geometry/base/parallel.h"
#include "geometry/math/box_pairs.h"
#include "geometry/solid/boolean/crossings.h"

#define FACETS_PER_TASK 64

typedef struct TriplePoint {
    SegmentFaceHit segment_hits[3];
    Vec3 position;
} TriplePoint;

typedef ARRAY(TriplePoint) TriplePointArray;

typedef struct TripleSearch {
    const Soup *soup;
    const Crossings *crossings;
    Buckets segments_of_facets; // by their first
    IndexMap segments_by_facets;
    IndexArray busy_facets;  // whose segments are with two parts or more
    TriplePointArray *found; // by each task
} TripleSearch;

typedef struct FacetSearch {
    const TripleSearch *search;
    const uint32_t *segments;
    TriplePointArray *found;
} FacetSearch;

static const EdgeFaceHit *segment_end(const Crossings *crossings, uint32_t segment, int end) {
    return &crossings->edge_hits.items[crossings->segments.items[segment].ends[end]];
}

// Whether the segment passes through the facet's plane.
static bool find_segment_hit(const TripleSearch *search, uint32_t segment, uint32_t facet,
                             SegmentFaceHit *segment_hit, Vec3 *perturbed) {
    PreciseFacet wide = dd_facet(search->soup, facet);
    Piercing piercing;
    if (!pierce_plane(&wide, &segment_end(search->crossings, segment, 0)->piercing.point,
                      &segment_end(search->crossings, segment, 1)->piercing.point, &piercing))
        return false;
    *segment_hit = (SegmentFaceHit){
        .segment = segment, .facet = facet, .enters = piercing.enters, .t = piercing.t};
    *perturbed = dd_vec_round(&piercing.point);
    return true;
}

// One step of Cramer's rule, from the nudged point onto the three planes.
static Vec3 triple_point_position(const Soup *soup, const SegmentFaceHit *segment_hits,
                                  Vec3 perturbed) {
    Vec3 normals[3], step = {0};
    for (int k = 0; k < 3; k++)
        normals[k] =
            vec3_unit(triangle_cross(soup->points, soup_corners(soup, segment_hits[k].facet)));
    for (int k = 0; k < 3; k++) {
        Vec3 corner = soup->points[*soup_corners(soup, segment_hits[k].facet)];
        step = vec3_add_scaled(step, vec3_cross(normals[(k + 1) % 3], normals[(k + 2) % 3]),
                               vec3_dot(normals[k], vec3_sub(corner, perturbed)));
    }
    double volume = vec3_dot(normals[0], vec3_cross(normals[1], normals[2]));
    Vec3 position = perturbed;
    if (fabs(volume) > DBL_EPSILON)
        position = settle_position(soup, perturbed, vec3_add_scaled(perturbed, step, 1 / volume));
    for (int k = 0; k < 3; k++)
        position = pin_to_flat_box(
            position, triangle_box(soup->points, soup_corners(soup, segment_hits[k].facet)));
    return position;
}

static bool cross_segments(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const FacetSearch *within = job;
    const TripleSearch *search = within->search;
    uint32_t a = within->segments[first], b = within->segments[second];
    const uint32_t *of_a = search->crossings->segments.items[a].facets;
    const uint32_t *of_b = search->crossings->segments.items[b].facets;
    TriplePoint triple_point;
    Vec3 perturbed;
    if (search->soup->facet_parts[of_a[1]] == search->soup->facet_parts[of_b[1]] ||
        !find_segment_hit(search, a, of_b[1], &triple_point.segment_hits[0], &perturbed) ||
        !find_segment_hit(search, b, of_a[1], &triple_point.segment_hits[1], &perturbed))
        return true;
    uint32_t third = index_map_get(&search->segments_by_facets, edge_key(of_a[1], of_b[1]));
    if (third == NO_INDEX ||
        !find_segment_hit(search, third, of_a[0], &triple_point.segment_hits[2], &perturbed))
        return fail_to_resolve(ctx, perturbed);
    triple_point.position =
        triple_point_position(search->soup, triple_point.segment_hits, perturbed);
    return ARRAY_PUSH(ctx, within->found, triple_point);
}

static bool search_in_facets(Context *ctx, void *job, size_t begin, size_t end) {
    const TripleSearch *search = job;
    ARRAY(Box) boxes = {0};
    for (size_t i = begin; i < end; i++) {
        uint32_t facet = search->busy_facets.items[i];
        size_t count = bucket_size(search->segments_of_facets, facet);
        FacetSearch within = {search, bucket_items(search->segments_of_facets, facet),
                              &search->found[begin / FACETS_PER_TASK]};
        if (!ARRAY_RESERVE(ctx, &boxes, count)) return false;
        for (size_t k = 0; k < count; k++) {
            Box box = box_between(segment_end(search->crossings, within.segments[k], 0)->position,
                                  segment_end(search->crossings, within.segments[k], 1)->position);
            boxes.items[k] = box_inflate(box, search->soup->model->snap);
        }
        if (!box_pairs(ctx, boxes.items, count, cross_segments, &within)) return false;
    }
    return true;
}

static bool is_busy(const TripleSearch *search, uint32_t facet) {
    const uint32_t *segments = bucket_items(search->segments_of_facets, facet);
    const uint32_t *parts = search->soup->facet_parts;
    const IntersectionSegment *all = search->crossings->segments.items;
    for (size_t i = 1; i < bucket_size(search->segments_of_facets, facet); i++)
        if (parts[all[segments[i]].facets[1]] != parts[all[segments[0]].facets[1]]) return true;
    return false;
}

// A triple point's third segment is between two facets that each have a segment with a busy facet.
static bool prepare_search(Context *ctx, TripleSearch *search) {
    const IntersectionSegment *segments = search->crossings->segments.items;
    size_t segment_count = search->crossings->segments.count,
           facet_count = search->soup->facet_count;
    uint32_t *keys = NEW(ctx, uint32_t, segment_count);
    bool *meets_busy = NEW_ZEROED(ctx, bool, facet_count);
    if (!keys || !meets_busy) return false;
    for (size_t i = 0; i < segment_count; i++)
        keys[i] = segments[i].facets[0];
    if (!buckets_create(ctx, keys, segment_count, facet_count, &search->segments_of_facets))
        return false;
    for (uint32_t facet = 0; facet < facet_count; facet++) {
        if (!is_busy(search, facet)) continue;
        if (!ARRAY_PUSH(ctx, &search->busy_facets, facet)) return false;
        for (size_t i = 0; i < bucket_size(search->segments_of_facets, facet); i++)
            meets_busy[segments[bucket_items(search->segments_of_facets, facet)[i]].facets[1]] =
                true;
    }
    for (uint32_t i = 0; i < segment_count; i++) {
        const uint32_t *facets = segments[i].facets;
        if (!meets_busy[facets[0]] || !meets_busy[facets[1]]) continue;
        uint32_t *entry =
            index_map_entry(ctx, &search->segments_by_facets, edge_key(facets[0], facets[1]));
        if (!entry) return false;
        *entry = i;
    }
    return true;
}

static bool add_triple_point(Context *ctx, Crossings *crossings, TriplePoint triple_point) {
    for (int k = 0; k < 3; k++) {
        triple_point.segment_hits[k].triple_point = (uint32_t)crossings->triple_points.count;
        if (!ARRAY_PUSH(ctx, &crossings->segment_hits, triple_point.segment_hits[k])) return false;
    }
    return context_poll(ctx) && ARRAY_PUSH(ctx, &crossings->triple_points, triple_point.position);
}

static bool search_everywhere(Context *ctx, Context *scratch, TripleSearch *search,
                              Crossings *crossings) {
    if (!prepare_search(scratch, search)) return false;
    size_t count = search->busy_facets.count, task_count = count / FACETS_PER_TASK + 1;
    search->found = NEW_ZEROED(scratch, TriplePointArray, task_count);
    if (!search->found ||
        !parallel_ranges(scratch, count, FACETS_PER_TASK, search_in_facets, search))
        return false;
    for (size_t i = 0; i < task_count; i++)
        for (size_t k = 0; k < search->found[i].count; k++)
            if (!add_triple_point(ctx, crossings, search->found[i].items[k])) return false;
    return true;
}

bool find_triple_points(Context *ctx, const Soup *soup, Crossings *crossings) {
    if (soup->part_count < 3) return true;
    SCRATCH(scratch, ctx);
    TripleSearch search = {.soup = soup, .crossings = crossings};
    return search_everywhere(ctx, &scratch, &search, crossings);
}
