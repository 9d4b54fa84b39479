// Facets are paired by their parts' trees and sorted out in doubles. Only an edge that may really
// pass through a facet is tested in wide arithmetic.
#include "geometry/solid/boolean/crossings.h"

#include "geometry/base/parallel.h"
#include "geometry/math/box_pairs.h"
#include "geometry/solid/boolean/filter.h"

#define MOST_TASKS 256         // even loads, against a list of results for each
#define RUNS_KEPT 16           // a cache that fits the processor's first level
#define WIDE_FACETS_KEPT 16    // likewise
#define ABUT_COSINE (1 - 1e-6) // parallel to the six digits that people write

bool fail_to_resolve(Context *ctx, Vec3 near) {
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the surfaces near (%g, %g, %g) could not be resolved; does a mesh or shell there "
                "cross itself?",
                near.x, near.y, near.z);
}

// The facets of one item of a part's tree.
typedef struct Run {
    uint32_t first_facet, count;
    Box box;
    PlainFacet facets[LONGEST_RUN];
} Run;

typedef struct WideFacet {
    uint32_t facet;
    PreciseFacet precise;
} WideFacet;

typedef struct Search {
    const Soup *soup;
    const PlacedBody *parts[2];
    Crossings found;
    Context scratch;
    IndexMap segments;      // by their facets
    Run *runs[2];           // the last few of each part that were needed
    WideFacet *wide_facets; // and the last few of these
} Search;

// An edge hit is an end of the segment in each of the two facets beside its edge.
static bool attach_segment(Context *ctx, Search *search, uint32_t edge, bool enters) {
    Crossings *found = &search->found;
    EdgeFaceHit *edge_hit = &ARRAY_LAST(&found->edge_hits);
    bool is_first = edge / 3 < edge_hit->facet;
    IntersectionSegment segment = {
        {is_first ? edge / 3 : edge_hit->facet, is_first ? edge_hit->facet : edge / 3},
        {NO_INDEX, NO_INDEX}};
    uint32_t *index = index_map_entry(&search->scratch, &search->segments,
                                      index_pair(segment.facets[0], segment.facets[1]));
    if (!index) return false;
    if (*index == NO_INDEX) {
        *index = (uint32_t)found->segments.count;
        if (!ARRAY_PUSH(ctx, &found->segments, segment)) return false;
    }
    uint32_t *end = &found->segments.items[*index].ends[enters == is_first];
    if (*end != NO_INDEX) return fail_to_resolve(ctx, edge_hit->position);
    *end = (uint32_t)found->edge_hits.count - 1;
    if (enters != is_first) edge_hit->segment = *index;
    return true;
}

static Vec3 edge_hit_position(const Soup *soup, const PlainFacet *plain, const PlainFacet *other,
                              const Heights *heights, const EdgeFaceHit *edge_hit) {
    uint32_t from = edge_hit->edge % 3, to = half_edge_next(from);
    Vec3 a = plain->corners[from], b = plain->corners[to];
    double drop = heights->values[from] - heights->values[to];
    Vec3 position = vec3_lerp(a, b, drop != 0 ? heights->values[from] / drop : 0);
    position = settle_position(soup, dd_vec_round(&edge_hit->piercing.point), position);
    position = pin_to_flat_box(position, box_between(a, b));
    return pin_to_flat_box(position, triangle_box(soup->points, soup_corners(soup, other->facet)));
}

static const PreciseFacet *recall_wide_facet(Search *search, uint32_t facet) {
    WideFacet *wide = &search->wide_facets[facet % WIDE_FACETS_KEPT];
    if (wide->facet != facet) {
        wide->facet = facet;
        wide->precise = dd_facet(search->soup, facet);
    }
    return &wide->precise;
}

static bool cross_edges(Context *ctx, Search *search, const PlainFacet *plain,
                        const PlainFacet *other, const Heights *heights) {
    const Soup *soup = search->soup;

    for (uint32_t k = 0; k < 3; k++) {
        uint32_t edge = 3 * plain->facet + k, next = half_edge_next(k);
        if (heights->signs[k] * heights->signs[next] > 0 || soup->twins[edge] < edge) continue;
        Passage passage = edge_passage(plain, k, other, soup->model->snap);
        if (passage == PASSES_BESIDE) continue;
        const PreciseFacet *wide = recall_wide_facet(search, other->facet);
        DoubleDouble3 from = dd_vec_sum(plain->corners[k], plain->perturbations[k]);
        DoubleDouble3 to = dd_vec_sum(plain->corners[next], plain->perturbations[next]);
        EdgeFaceHit edge_hit = {.edge = edge, .facet = other->facet};
        if (!(passage == PASSES_THROUGH ? pierce_plane : pierce_facet)(wide, &from, &to,
                                                                       &edge_hit.piercing))
            continue;
        edge_hit.position = edge_hit_position(soup, plain, other, heights, &edge_hit);
        if (!ARRAY_PUSH(ctx, &search->found.edge_hits, edge_hit) ||
            !attach_segment(ctx, search, edge, edge_hit.piercing.enters) ||
            !attach_segment(ctx, search, soup->twins[edge], !edge_hit.piercing.enters))
            return false;
    }
    return true;
}

static bool abut(const Search *search, const PlainFacet *a, const PlainFacet *b) {
    double dot = vec3_dot(a->normal, b->normal);
    return dot * search->parts[0]->polarity * search->parts[1]->polarity < 0 &&
           fabs(dot) > ABUT_COSINE * vec3_length(a->normal) * vec3_length(b->normal);
}

static bool cross_facets(Context *ctx, Search *search, PlainFacet *a, PlainFacet *b) {
    if (!a->is_complete) plain_facet_complete(search->soup, search->parts[0], a);
    if (!b->is_complete) plain_facet_complete(search->soup, search->parts[1], b);
    Heights of_a, of_b;
    if (!measure_heights(a, b, &of_a) || !measure_heights(b, a, &of_b)) return true;
    if ((of_a.is_level || of_b.is_level) && abut(search, a, b) &&
        !ARRAY_PUSH(ctx, &search->found.abutments, (Abutment){{a->facet, b->facet}}))
        return false;
    return of_a.is_clear || of_b.is_clear ||
           (cross_edges(ctx, search, a, b, &of_a) && cross_edges(ctx, search, b, a, &of_b));
}

static Run *recall_run(Search *search, int side, uint32_t item) {
    const PlacedBody *part = search->parts[side];
    Run *run = &search->runs[side][item % RUNS_KEPT];
    uint32_t skipped = item * part->run;
    if (run->first_facet == part->first_facet + skipped) return run;
    run->first_facet = part->first_facet + skipped;
    run->count = (uint32_t)size_min(part->run, part->facet_count - skipped);
    run->box = box_empty();
    for (uint32_t i = 0; i < run->count; i++) {
        plain_facet_begin(search->soup, run->first_facet + i, &run->facets[i]);
        run->box = box_union(run->box, run->facets[i].box);
    }
    return run;
}

static bool cross_runs(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Search *search = job;
    Run *a = recall_run(search, 0, first), *b = recall_run(search, 1, second);
    for (size_t i = 0; i < a->count; i++) {
        if (!box_overlaps(a->facets[i].box, b->box)) continue;
        for (size_t k = 0; k < b->count; k++)
            if (box_overlaps(a->facets[i].box, b->facets[k].box) &&
                !cross_facets(ctx, search, &a->facets[i], &b->facets[k]))
                return false;
    }
    return true;
}

typedef struct Searches {
    const Soup *soup;
    size_t grain;
    Crossings *found; // by each task
} Searches;

static bool search_pairs(Context *ctx, void *job, size_t begin, size_t end) {
    const Searches *searches = job;
    const Soup *soup = searches->soup;
    Run runs[2][RUNS_KEPT];
    for (size_t i = 0; i < RUNS_KEPT; i++)
        runs[0][i].first_facet = runs[1][i].first_facet = NO_INDEX;
    WideFacet wide_facets[WIDE_FACETS_KEPT];
    for (size_t i = 0; i < WIDE_FACETS_KEPT; i++)
        wide_facets[i].facet = NO_INDEX;
    Search search = {.soup = soup,
                     .scratch = context_scratch(ctx),
                     .runs = {runs[0], runs[1]},
                     .wide_facets = wide_facets};
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++) {
        const PlacedBody *first = search.parts[0] = &soup->parts[soup->neighbors.items[i].first];
        const PlacedBody *second = search.parts[1] = &soup->parts[soup->neighbors.items[i].second];
        ok = box_tree_pairs(ctx, &first->tree, &second->tree, cross_runs, &search);
    }
    searches->found[begin / searches->grain] = search.found;
    context_release(&search.scratch);
    return ok;
}

static bool append_found(Context *ctx, const Crossings *found, Crossings *all) {
    uint32_t first_edge_hit = (uint32_t)all->edge_hits.count;
    uint32_t first_segment = (uint32_t)all->segments.count;
    for (size_t i = 0; i < found->edge_hits.count; i++) {
        EdgeFaceHit edge_hit = found->edge_hits.items[i];
        edge_hit.segment += first_segment;
        if (!ARRAY_PUSH(ctx, &all->edge_hits, edge_hit)) return false;
    }
    for (size_t i = 0; i < found->segments.count; i++) {
        IntersectionSegment segment = found->segments.items[i];
        if (segment.ends[0] == NO_INDEX || segment.ends[1] == NO_INDEX)
            return fail_to_resolve(
                ctx, found->edge_hits.items[size_min(segment.ends[0], segment.ends[1])].position);
        segment.ends[0] += first_edge_hit;
        segment.ends[1] += first_edge_hit;
        if (!ARRAY_PUSH(ctx, &all->segments, segment)) return false;
    }
    for (size_t i = 0; i < found->abutments.count; i++)
        if (!ARRAY_PUSH(ctx, &all->abutments, found->abutments.items[i])) return false;
    return context_poll(ctx);
}

static bool search_all(Context *ctx, Context *scratch, const Soup *soup, Crossings *all) {
    size_t pair_count = soup->neighbors.count, grain = soup_grain(soup, pair_count, MOST_TASKS);
    size_t task_count = (pair_count + grain - 1) / grain, edge_hit_count = 0;
    Searches searches = {soup, grain, NEW_ZEROED(scratch, Crossings, task_count)};
    if (!searches.found || !parallel_ranges(scratch, pair_count, grain, search_pairs, &searches))
        return false;
    for (size_t i = 0; i < task_count; i++)
        edge_hit_count += searches.found[i].edge_hits.count;
    if (!ARRAY_RESERVE(ctx, &all->edge_hits, edge_hit_count) ||
        !ARRAY_RESERVE(ctx, &all->segments, edge_hit_count))
        return false;
    for (size_t i = 0; i < task_count; i++)
        if (!append_found(ctx, &searches.found[i], all)) return false;
    return true;
}

bool soup_crossings(Context *ctx, const Soup *soup, Crossings *crossings) {
    *crossings = (Crossings){0};
    Context scratch = context_scratch(ctx);
    bool ok = search_all(ctx, &scratch, soup, crossings);
    context_release(&scratch);
    return ok && find_triple_points(ctx, soup, crossings);
}
