// Facets are paired by their parts' trees and sorted out in doubles. Only an edge that may really
// pass through a facet is tested in wide arithmetic.
#include "geometry/solid/boundary/crossings.h"

#include <string.h>

#include "geometry/base/box_pairs.h"
#include "geometry/base/parallel.h"

#define MOST_TASKS 256
#define LONGEST_RUN 8

// Facets abut if one is within this many reaches of the other's plane. That is more than
// the distance from which points merge, so no two faces are flattened onto each other unnoticed.
#define ABUT_REACHES 3
#define ABUT_COSINE (1 - 1e-6)

bool fail_to_resolve(Context *ctx, Vec3 near) {
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the surfaces near (%g, %g, %g) could not be resolved; does a mesh or shell there "
                "cross itself?",
                near.x, near.y, near.z);
}

// A facet in doubles, without its nudge.
typedef struct Plain {
    uint32_t facet;
    Vec3 corners[3], normal;
    Box box;
    double size;   // bounds the terms of the normal
    double margin; // the height of a point that is within reach
} Plain;

typedef struct Search {
    const Soup *soup;
    const Part *parts[2];
    Crossings found;
    IndexMap seams; // by their facets
} Search;

static double vec3_sum_of_sizes(Vec3 a) {
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

// Lists the facets of a tree's item that come near a box.
static size_t plain_facets(const Soup *soup, const Part *part, uint32_t item, Box near,
                           Plain *plains) {
    size_t count = 0, end = size_min((size_t)(item + 1) * part->run, part->facet_count);
    for (uint32_t i = item * part->run; i < end; i++) {
        Plain *plain = &plains[count];
        plain->facet = part->first_facet + i;
        const uint32_t *corners = soup_corners(soup, plain->facet);
        plain->box = box_inflate(triangle_box(soup->points, corners), soup->model->reach);
        if (!box_overlaps(plain->box, near)) continue;
        for (int k = 0; k < 3; k++)
            plain->corners[k] = soup->points[corners[k]];
        Vec3 first = vec3_sub(plain->corners[1], plain->corners[0]);
        Vec3 second = vec3_sub(plain->corners[2], plain->corners[0]);
        plain->normal = vec3_cross(first, second);
        plain->size = vec3_magnitude(first) * vec3_magnitude(second);
        plain->margin = soup->model->reach * vec3_sum_of_sizes(plain->normal);
        count++;
    }
    return count;
}

// The corners of one facet against the plane of another.
typedef struct Heights {
    double values[3];
    int signs[3]; // 0 where rounding or the nudge could decide
    bool is_level;
} Heights;

// False if the facet is surely clear of the plane.
static bool measure_heights(const Plain *plain, const Plain *plane, Heights *heights) {
    double highest = 0;
    for (int k = 0; k < 3; k++) {
        Vec3 offset = vec3_sub(plain->corners[k], plane->corners[0]);
        double height = heights->values[k] = vec3_dot(plane->normal, offset);
        double doubt = plane->margin + 16 * DBL_EPSILON * plane->size * vec3_sum_of_sizes(offset);
        heights->signs[k] = (height > doubt) - (height < -doubt);
        highest = greater(highest, fabs(height));
    }
    heights->is_level = highest <= ABUT_REACHES * plane->margin;
    int sum = heights->signs[0] + heights->signs[1] + heights->signs[2];
    return heights->is_level || (sum != 3 && sum != -3);
}

// Whether the line from a to b surely misses the facet: it passes two of its sides on different
// hands.
static bool surely_misses(const Plain *plain, Vec3 a, Vec3 b, double reach) {
    Vec3 along = vec3_sub(b, a), spokes[3];
    double farthest = 0, low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 3; k++) {
        spokes[k] = vec3_sub(plain->corners[k], a);
        farthest = greater(farthest, vec3_sum_of_sizes(spokes[k]));
    }
    for (uint32_t k = 0; k < 3; k++) {
        double volume = vec3_dot(along, vec3_cross(spokes[k], spokes[half_edge_next(k)]));
        low = lesser(low, volume);
        high = greater(high, volume);
    }
    double doubt = vec3_sum_of_sizes(along) * farthest * (2 * reach + 16 * DBL_EPSILON * farthest);
    return low < -doubt && high > doubt;
}

// A puncture is an end of the seam in each of the two facets beside its edge.
static bool attach_seam(Context *ctx, Search *search, uint32_t edge, bool enters) {
    Crossings *found = &search->found;
    Puncture *puncture = &ARRAY_LAST(&found->punctures);
    bool is_first = edge / 3 < puncture->facet;
    Seam seam = {{is_first ? edge / 3 : puncture->facet, is_first ? puncture->facet : edge / 3},
                 {NO_INDEX, NO_INDEX}};
    uint32_t *index =
        index_map_entry(ctx, &search->seams, index_pair(seam.facets[0], seam.facets[1]));
    if (!index) return false;
    if (*index == NO_INDEX) {
        *index = (uint32_t)found->seams.count;
        if (!ARRAY_PUSH(ctx, &found->seams, seam)) return false;
    }
    uint32_t *end = &found->seams.items[*index].ends[enters == is_first];
    if (*end != NO_INDEX) return fail_to_resolve(ctx, puncture->position);
    *end = (uint32_t)found->punctures.count - 1;
    if (enters != is_first) puncture->seam = *index;
    return true;
}

static bool cross_edges(Context *ctx, Search *search, const Plain *plain, const Plain *other,
                        const Heights *heights) {
    const Soup *soup = search->soup;
    const Part *part = &soup->parts[soup->facet_parts[plain->facet]];
    WideFacet wide;
    bool has_wide = false;
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t edge = 3 * plain->facet + k, next = half_edge_next(k);
        Vec3 a = plain->corners[k], b = plain->corners[next];
        if (soup->twins[edge] < edge || heights->signs[k] * heights->signs[next] > 0 ||
            !box_overlaps(box_between(a, b), other->box) ||
            surely_misses(other, a, b, soup->model->reach))
            continue;
        if (!has_wide) wide = wide_facet(soup, other->facet);
        has_wide = true;
        WideVec from = part_nudged(part, a), to = part_nudged(part, b);
        Puncture puncture = {.edge = edge, .facet = other->facet};
        if (!pierce_facet(&wide, &from, &to, &puncture.piercing)) continue;

        double drop = heights->values[k] - heights->values[next];
        Vec3 position = vec3_lerp(a, b, drop != 0 ? heights->values[k] / drop : 0);
        position = settle_position(soup, wide_vec_round(&puncture.piercing.point), position);
        position = pin_to_flat_box(position, box_between(a, b));
        puncture.position =
            pin_to_flat_box(position, triangle_box(soup->points, soup_corners(soup, other->facet)));
        if (!ARRAY_PUSH(ctx, &search->found.punctures, puncture) ||
            !attach_seam(ctx, search, edge, puncture.piercing.enters) ||
            !attach_seam(ctx, search, soup->twins[edge], !puncture.piercing.enters))
            return false;
    }
    return true;
}

static bool cross_facets(Context *ctx, Search *search, const Plain *a, const Plain *b) {
    Heights of_a, of_b;
    if (!box_overlaps(a->box, b->box) || !measure_heights(a, b, &of_a) ||
        !measure_heights(b, a, &of_b))
        return true;
    if (of_a.is_level || of_b.is_level) {
        double cosine = vec3_dot(vec3_unit(a->normal), vec3_unit(b->normal));
        if (cosine * search->parts[0]->polarity * search->parts[1]->polarity < -ABUT_COSINE &&
            !ARRAY_PUSH(ctx, &search->found.abutments, (Abutment){{a->facet, b->facet}}))
            return false;
    }
    return cross_edges(ctx, search, a, b, &of_a) && cross_edges(ctx, search, b, a, &of_b);
}

static bool cross_runs(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Search *search = job;
    Plain a[LONGEST_RUN], b[LONGEST_RUN];
    size_t a_count = plain_facets(search->soup, search->parts[0], first, search->parts[1]->box, a);
    Box near = box_empty();
    for (size_t i = 0; i < a_count; i++)
        near = box_union(near, a[i].box);
    size_t b_count = plain_facets(search->soup, search->parts[1], second, near, b);
    for (size_t i = 0; i < a_count; i++)
        for (size_t k = 0; k < b_count; k++)
            if (!cross_facets(ctx, search, &a[i], &b[k])) return false;
    return true;
}

typedef struct Searches {
    const Soup *soup;
    size_t grain;
    Search *items;
} Searches;

static bool search_pairs(Context *ctx, void *job, size_t begin, size_t end) {
    const Searches *searches = job;
    const Soup *soup = searches->soup;
    Search *search = &searches->items[begin / searches->grain];
    search->soup = soup;
    for (size_t i = begin; i < end; i++) {
        const Part *first = search->parts[0] = &soup->parts[soup->neighbors.items[i].first];
        const Part *second = search->parts[1] = &soup->parts[soup->neighbors.items[i].second];
        if (!box_tree_pairs(ctx, &first->tree, &second->tree, cross_runs, search)) return false;
    }
    return true;
}

static bool append_found(Context *ctx, const Crossings *found, Crossings *all) {
    uint32_t first_puncture = (uint32_t)all->punctures.count;
    uint32_t first_seam = (uint32_t)all->seams.count;
    for (size_t i = 0; i < found->punctures.count; i++) {
        Puncture puncture = found->punctures.items[i];
        puncture.seam += first_seam;
        if (!ARRAY_PUSH(ctx, &all->punctures, puncture)) return false;
    }
    for (size_t i = 0; i < found->seams.count; i++) {
        Seam seam = found->seams.items[i];
        if (seam.ends[0] == NO_INDEX || seam.ends[1] == NO_INDEX)
            return fail_to_resolve(
                ctx, found->punctures.items[size_min(seam.ends[0], seam.ends[1])].position);
        seam.ends[0] += first_puncture;
        seam.ends[1] += first_puncture;
        if (!ARRAY_PUSH(ctx, &all->seams, seam)) return false;
    }
    for (size_t i = 0; i < found->abutments.count; i++)
        if (!ARRAY_PUSH(ctx, &all->abutments, found->abutments.items[i])) return false;
    return context_poll(ctx);
}

static bool search_all(Context *ctx, Context *scratch, const Soup *soup, Crossings *all) {
    size_t pair_count = soup->neighbors.count, grain = pair_count / MOST_TASKS + 1;
    size_t task_count = (pair_count + grain - 1) / grain, puncture_count = 0;
    Searches searches = {soup, grain, NEW_ZEROED(scratch, Search, task_count)};
    if (!searches.items || !parallel_ranges(scratch, pair_count, grain, search_pairs, &searches))
        return false;
    for (size_t i = 0; i < task_count; i++)
        puncture_count += searches.items[i].found.punctures.count;
    if (!ARRAY_RESERVE(ctx, &all->punctures, puncture_count) ||
        !ARRAY_RESERVE(ctx, &all->seams, puncture_count))
        return false;
    for (size_t i = 0; i < task_count; i++)
        if (!append_found(ctx, &searches.items[i].found, all)) return false;
    return true;
}

bool soup_crossings(Context *ctx, const Soup *soup, Crossings *crossings) {
    *crossings = (Crossings){0};
    Context scratch = context_scratch(ctx);
    bool ok = search_all(ctx, &scratch, soup, crossings);
    context_release(&scratch);
    return ok && find_junctions(ctx, soup, crossings);
}
