// Each edge is tested once against each triangle that it may pass through, in wide arithmetic.
// Triple points are found as two segments that cross within the lowest of their three triangles.
#include "geometry/mesh/self_crossings.h"

#include <stdlib.h>

#include "geometry/base/buckets.h"
#include "geometry/base/random.h"
#include "geometry/math/box_pairs.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/triangle.h"

// The most that a coordinate moves, in snaps: far above wide rounding, and well within snapping.
#define PERTURBATION (1.0 / 32)
// Triangles lie on each other within this many snaps, which is beyond where points merge.
#define LEVEL_SNAPS 3

bool fail_self_crossing(Context *ctx, Vec3 near) {
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "a mesh crosses itself near (%g, %g, %g) in a way that could not be resolved",
                near.x, near.y, near.z);
}

DoubleDouble3 perturbed_point(const SelfCrossings *crossings, uint32_t point) {
    const Mesh *mesh = crossings->mesh;
    if (point >= mesh->vertex_count) return crossings->hits.items[point - mesh->vertex_count];
    Random random = {hash_bits(point)};
    double most = PERTURBATION * crossings->snap;
    Vec3 offset;
    offset.x = random_between(&random, -most, most);
    offset.y = random_between(&random, -most, most);
    offset.z = random_between(&random, -most, most);
    return dd_vec_sum(mesh->positions[point], offset);
}

static const uint32_t *corners_of(const SelfCrossings *crossings, uint32_t triangle) {
    return &crossings->mesh->indices[3 * (size_t)triangle];
}

PreciseFacet perturbed_triangle(const SelfCrossings *crossings, uint32_t triangle) {
    const uint32_t *corners = corners_of(crossings, triangle);
    return precise_facet(perturbed_point(crossings, corners[0]),
                         perturbed_point(crossings, corners[1]),
                         perturbed_point(crossings, corners[2]));
}

typedef struct CrossingSearch {
    SelfCrossings *found;
    IndexMap segments; // by their triangles
} CrossingSearch;

static Vec3 pin_to_triangle(const SelfCrossings *found, Vec3 point, uint32_t triangle) {
    return pin_to_flat_box(point,
                           triangle_box(found->mesh->positions, corners_of(found, triangle)));
}

// The newest point is an end of the segment between the triangle of a half-edge and another.
static bool attach_segment(Context *ctx, CrossingSearch *search, uint32_t edge, uint32_t other,
                           bool enters) {
    SelfCrossings *found = search->found;
    bool is_first = edge / 3 < other;
    TrianglePair pair = {is_first ? edge / 3 : other, is_first ? other : edge / 3};
    uint32_t *index = index_map_entry(ctx, &search->segments, edge_key(edge / 3, other));
    if (!index) return false;
    if (*index == NO_INDEX) {
        *index = (uint32_t)found->segments.count;
        if (!ARRAY_PUSH(ctx, &found->segments, (SelfSegment){pair, {NO_INDEX, NO_INDEX}}))
            return false;
    }
    uint32_t *end = &found->segments.items[*index].ends[enters == is_first];
    if (*end != NO_INDEX) return fail_self_crossing(ctx, ARRAY_LAST(&found->points));
    *end = (uint32_t)found->points.count - 1;
    return true;
}

static bool pierce_with_edges(Context *ctx, CrossingSearch *search, uint32_t triangle,
                              uint32_t other) {
    SelfCrossings *found = search->found;
    const Mesh *mesh = found->mesh;
    PreciseFacet facet = perturbed_triangle(found, other);
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        uint32_t twin = found->twins[edge], a = mesh->indices[edge], b = mesh->indices[twin];
        if (twin < edge || triangle_has_corner(corners_of(found, other), a) ||
            triangle_has_corner(corners_of(found, other), b))
            continue;
        DoubleDouble3 from = perturbed_point(found, a), to = perturbed_point(found, b);
        Piercing piercing;
        if (!pierce_facet(&facet, &from, &to, &piercing)) continue;
        Vec3 point = vec3_lerp(mesh->positions[a], mesh->positions[b], piercing.t.high);
        Division division = {edge, (uint32_t)found->points.count, piercing.t, piercing.enters};
        if (!ARRAY_PUSH(ctx, &found->points, pin_to_triangle(found, point, other)) ||
            !ARRAY_PUSH(ctx, &found->hits, piercing.point) ||
            !ARRAY_PUSH(ctx, &found->divisions, division) ||
            !attach_segment(ctx, search, edge, other, piercing.enters) ||
            !attach_segment(ctx, search, twin, other, !piercing.enters))
            return false;
    }
    return context_poll(ctx);
}

// A segment with only one edge hit ends at the vertex that its triangles share.
static bool complete_segment(Context *ctx, const SelfCrossings *found, SelfSegment *segment) {
    int missing = segment->ends[1] == NO_INDEX;
    if (segment->ends[missing] != NO_INDEX) return true;
    const uint32_t *corners = corners_of(found, segment->triangles.first);
    for (size_t k = 0; k < 3; k++)
        if (triangle_has_corner(corners_of(found, segment->triangles.second), corners[k]))
            segment->ends[missing] = corners[k];
    return segment->ends[missing] != NO_INDEX ||
           fail_self_crossing(ctx, found->points.items[segment->ends[!missing]]);
}

// A triangle that is thinner than the snap has no plane, and lies on nothing.
static bool lies_on(const SelfCrossings *found, uint32_t triangle, uint32_t other) {
    const Vec3 *points = found->mesh->positions;
    const uint32_t *corners = corners_of(found, triangle), *base = corners_of(found, other);
    Vec3 cross = triangle_cross(points, corners), normal = triangle_cross(points, base);
    double level = LEVEL_SNAPS * found->snap;
    if (vec3_dot(cross, normal) >= 0 || vec3_length(cross) > vec3_length(normal) ||
        vec3_length(cross) <= level * box_diagonal(triangle_box(points, corners)))
        return false;
    normal = vec3_unit(normal);
    for (size_t k = 0; k < 3; k++)
        if (fabs(vec3_dot(normal, vec3_sub(points[corners[k]], points[*base]))) > level)
            return false;
    return true;
}

// Whether a segment passes through the plane of a triangle; `division` then says where.
static bool divide_segment(const SelfCrossings *found, uint32_t segment, uint32_t triangle,
                           Division *division) {
    const uint32_t *ends = found->segments.items[segment].ends;
    DoubleDouble3 from = perturbed_point(found, ends[0]), to = perturbed_point(found, ends[1]);
    PreciseFacet facet = perturbed_triangle(found, triangle);
    Piercing piercing;
    if (!pierce_plane(&facet, &from, &to, &piercing)) return false;
    *division = (Division){(uint32_t)(3 * found->mesh->triangle_count) + segment,
                           (uint32_t)found->points.count, piercing.t, piercing.enters};
    return true;
}

// The segments that have one triangle as their first.
typedef struct TripleSearch {
    const CrossingSearch *search;
    const uint32_t *segments;
} TripleSearch;

static bool cross_segments(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const TripleSearch *within = job;
    SelfCrossings *found = within->search->found;
    uint32_t numbers[] = {within->segments[first], within->segments[second]};
    SelfSegment a = found->segments.items[numbers[0]], b = found->segments.items[numbers[1]];
    uint32_t triangles[] = {b.triangles.second, a.triangles.second, a.triangles.first};
    uint32_t third = index_map_get(&within->search->segments, edge_key(triangles[0], triangles[1]));
    Division divisions[3];
    for (size_t k = 0; k < 4; k++)
        if (a.ends[k / 2] == b.ends[k % 2]) return true;
    if (third == NO_INDEX || !divide_segment(found, numbers[0], triangles[0], &divisions[0]) ||
        !divide_segment(found, numbers[1], triangles[1], &divisions[1]))
        return true;

    Vec3 point = vec3_lerp(found->points.items[a.ends[0]], found->points.items[a.ends[1]],
                           divisions[0].t.high);
    if (!divide_segment(found, third, triangles[2], &divisions[2]))
        return fail_self_crossing(ctx, point);
    for (size_t k = 0; k < 3; k++) {
        point = pin_to_triangle(found, point, triangles[k]);
        if (!ARRAY_PUSH(ctx, &found->divisions, divisions[k])) return false;
    }
    return ARRAY_PUSH(ctx, &found->points, point);
}

static bool find_triple_points(Context *ctx, const CrossingSearch *search) {
    const SelfCrossings *found = search->found;
    size_t count = found->segments.count, triangle_count = found->mesh->triangle_count;
    uint32_t *keys = NEW(ctx, uint32_t, count);
    Box *boxes = NEW(ctx, Box, count);
    Buckets by_first;
    if (!keys || !boxes) return false;
    for (size_t i = 0; i < count; i++)
        keys[i] = found->segments.items[i].triangles.first;
    if (!buckets_create(ctx, keys, count, triangle_count, &by_first)) return false;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *ends = found->segments.items[by_first.items[i]].ends;
        boxes[i] = box_inflate(
            box_between(found->points.items[ends[0]], found->points.items[ends[1]]), found->snap);
    }
    for (size_t i = 0; i < triangle_count; i++)
        if (!box_pairs(ctx, &boxes[by_first.starts[i]], bucket_size(by_first, i), cross_segments,
                       &(TripleSearch){search, bucket_items(by_first, i)}))
            return false;
    return true;
}

static int by_line_then_time(const void *first, const void *second) {
    const Division *a = first, *b = second;
    int order = a->line != b->line ? compare_numbers(a->line, b->line) : dd_compare(a->t, b->t);
    return order ? order : compare_numbers(a->point, b->point);
}

static bool cross_pairs(Context *ctx, const TrianglePairArray *pairs, SelfCrossings *found) {
    CrossingSearch search = {found};
    for (size_t i = 0; i < pairs->count; i++) {
        TrianglePair pair = pairs->items[i];
        bool abuts =
            lies_on(found, pair.first, pair.second) || lies_on(found, pair.second, pair.first);
        if ((abuts && !ARRAY_PUSH(ctx, &found->abutments, pair)) ||
            !pierce_with_edges(ctx, &search, pair.first, pair.second) ||
            !pierce_with_edges(ctx, &search, pair.second, pair.first))
            return false;
    }
    if (found->segments.count == 0) return true;
    for (size_t i = 0; i < found->segments.count; i++)
        if (!complete_segment(ctx, found, &found->segments.items[i])) return false;
    if (!find_triple_points(ctx, &search)) return false;
    qsort(found->divisions.items, found->divisions.count, sizeof(Division), by_line_then_time);
    return true;
}

bool mesh_self_crossings(Context *ctx, const Mesh *mesh, double snap, SelfCrossings *crossings) {
    SelfContacts contacts;
    if (!mesh_self_contacts(ctx, mesh, snap, &contacts)) return false;
    *crossings = (SelfCrossings){mesh, .snap = snap, .tree = contacts.tree};
    if (contacts.pairs.count == 0) return true;

    uint32_t *twins = NEW(ctx, uint32_t, 3 * mesh->triangle_count);
    if (!twins || !mesh_find_twins(ctx, mesh, twins) ||
        !ARRAY_RESERVE(ctx, &crossings->points, mesh->vertex_count))
        return false;
    crossings->twins = twins;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        crossings->points.items[crossings->points.count++] = mesh->positions[i];
    return cross_pairs(ctx, &contacts.pairs, crossings);
}
