// Where facets of three parts meet. Each such junction is found once, as two seams that cross in
// the facet of the earliest part, and is then entered on all three of its seams.
#include "geometry/base/buckets.h"
#include "geometry/base/parallel.h"
#include "geometry/math/box_pairs.h"
#include "geometry/solid/boolean/crossings.h"

#define FACETS_PER_TASK 64

typedef struct Junction {
    Passage passages[3];
    Vec3 position;
} Junction;

typedef ARRAY(Junction) JunctionArray;

typedef struct Hunt {
    const Soup *soup;
    const Crossings *crossings;
    Buckets seams_of_facets; // by their first
    IndexMap seams_by_facets;
    IndexArray busy_facets; // whose seams are with two parts or more
    JunctionArray *found;   // by each task
} Hunt;

typedef struct FacetHunt {
    const Hunt *hunt;
    const uint32_t *seams;
    JunctionArray *found;
} FacetHunt;

static const Puncture *seam_end(const Crossings *crossings, uint32_t seam, int end) {
    return &crossings->punctures.items[crossings->seams.items[seam].ends[end]];
}

// Whether the seam passes through the facet's plane.
static bool find_passage(const Hunt *hunt, uint32_t seam, uint32_t facet, Passage *passage,
                         Vec3 *nudged) {
    WideFacet wide = wide_facet(hunt->soup, facet);
    Piercing piercing;
    if (!pierce_plane(&wide, &seam_end(hunt->crossings, seam, 0)->piercing.point,
                      &seam_end(hunt->crossings, seam, 1)->piercing.point, &piercing))
        return false;
    *passage = (Passage){.seam = seam, .facet = facet, .enters = piercing.enters, .t = piercing.t};
    *nudged = wide_vec_round(&piercing.point);
    return true;
}

// One step of Cramer's rule, from the nudged point onto the three planes.
static Vec3 junction_position(const Soup *soup, const Passage *passages, Vec3 nudged) {
    Vec3 normals[3], step = {0};
    for (int k = 0; k < 3; k++)
        normals[k] = vec3_unit(triangle_cross(soup->points, soup_corners(soup, passages[k].facet)));
    for (int k = 0; k < 3; k++) {
        Vec3 corner = soup->points[*soup_corners(soup, passages[k].facet)];
        step = vec3_add_scaled(step, vec3_cross(normals[(k + 1) % 3], normals[(k + 2) % 3]),
                               vec3_dot(normals[k], vec3_sub(corner, nudged)));
    }
    double volume = vec3_dot(normals[0], vec3_cross(normals[1], normals[2]));
    Vec3 position = nudged;
    if (fabs(volume) > DBL_EPSILON)
        position = settle_position(soup, nudged, vec3_add_scaled(nudged, step, 1 / volume));
    for (int k = 0; k < 3; k++)
        position = pin_to_flat_box(
            position, triangle_box(soup->points, soup_corners(soup, passages[k].facet)));
    return position;
}

static bool cross_seams(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const FacetHunt *within = job;
    const Hunt *hunt = within->hunt;
    uint32_t a = within->seams[first], b = within->seams[second];
    const uint32_t *of_a = hunt->crossings->seams.items[a].facets;
    const uint32_t *of_b = hunt->crossings->seams.items[b].facets;
    Junction junction;
    Vec3 nudged;
    if (hunt->soup->facet_parts[of_a[1]] == hunt->soup->facet_parts[of_b[1]] ||
        !find_passage(hunt, a, of_b[1], &junction.passages[0], &nudged) ||
        !find_passage(hunt, b, of_a[1], &junction.passages[1], &nudged))
        return true;
    uint32_t third = index_map_get(&hunt->seams_by_facets, edge_key(of_a[1], of_b[1]));
    if (third == NO_INDEX || !find_passage(hunt, third, of_a[0], &junction.passages[2], &nudged))
        return fail_to_resolve(ctx, nudged);
    junction.position = junction_position(hunt->soup, junction.passages, nudged);
    return ARRAY_PUSH(ctx, within->found, junction);
}

static bool hunt_in_facets(Context *ctx, void *job, size_t begin, size_t end) {
    const Hunt *hunt = job;
    ARRAY(Box) boxes = {0};
    for (size_t i = begin; i < end; i++) {
        uint32_t facet = hunt->busy_facets.items[i];
        size_t count = bucket_size(hunt->seams_of_facets, facet);
        FacetHunt within = {hunt, bucket_items(hunt->seams_of_facets, facet),
                            &hunt->found[begin / FACETS_PER_TASK]};
        if (!ARRAY_RESERVE(ctx, &boxes, count)) return false;
        for (size_t k = 0; k < count; k++) {
            Box box = box_between(seam_end(hunt->crossings, within.seams[k], 0)->position,
                                  seam_end(hunt->crossings, within.seams[k], 1)->position);
            boxes.items[k] = box_inflate(box, hunt->soup->model->reach);
        }
        if (!box_pairs(ctx, boxes.items, count, cross_seams, &within)) return false;
    }
    return true;
}

static bool is_busy(const Hunt *hunt, uint32_t facet) {
    const uint32_t *seams = bucket_items(hunt->seams_of_facets, facet);
    const uint32_t *parts = hunt->soup->facet_parts;
    const Seam *all = hunt->crossings->seams.items;
    for (size_t i = 1; i < bucket_size(hunt->seams_of_facets, facet); i++)
        if (parts[all[seams[i]].facets[1]] != parts[all[seams[0]].facets[1]]) return true;
    return false;
}

// A junction's third seam is between two facets that each have a seam with a busy facet.
static bool prepare_hunt(Context *ctx, Hunt *hunt) {
    const Seam *seams = hunt->crossings->seams.items;
    size_t seam_count = hunt->crossings->seams.count, facet_count = hunt->soup->facet_count;
    uint32_t *keys = NEW(ctx, uint32_t, seam_count);
    bool *meets_busy = NEW_ZEROED(ctx, bool, facet_count);
    if (!keys || !meets_busy) return false;
    for (size_t i = 0; i < seam_count; i++)
        keys[i] = seams[i].facets[0];
    if (!buckets_create(ctx, keys, seam_count, facet_count, &hunt->seams_of_facets)) return false;
    for (uint32_t facet = 0; facet < facet_count; facet++) {
        if (!is_busy(hunt, facet)) continue;
        if (!ARRAY_PUSH(ctx, &hunt->busy_facets, facet)) return false;
        for (size_t i = 0; i < bucket_size(hunt->seams_of_facets, facet); i++)
            meets_busy[seams[bucket_items(hunt->seams_of_facets, facet)[i]].facets[1]] = true;
    }
    for (uint32_t i = 0; i < seam_count; i++) {
        const uint32_t *facets = seams[i].facets;
        if (!meets_busy[facets[0]] || !meets_busy[facets[1]]) continue;
        uint32_t *entry =
            index_map_entry(ctx, &hunt->seams_by_facets, edge_key(facets[0], facets[1]));
        if (!entry) return false;
        *entry = i;
    }
    return true;
}

static bool add_junction(Context *ctx, Crossings *crossings, Junction junction) {
    for (int k = 0; k < 3; k++) {
        junction.passages[k].junction = (uint32_t)crossings->junctions.count;
        if (!ARRAY_PUSH(ctx, &crossings->passages, junction.passages[k])) return false;
    }
    return context_poll(ctx) && ARRAY_PUSH(ctx, &crossings->junctions, junction.position);
}

static bool hunt_everywhere(Context *ctx, Context *scratch, Hunt *hunt, Crossings *crossings) {
    if (!prepare_hunt(scratch, hunt)) return false;
    size_t count = hunt->busy_facets.count, task_count = count / FACETS_PER_TASK + 1;
    hunt->found = NEW_ZEROED(scratch, JunctionArray, task_count);
    if (!hunt->found || !parallel_ranges(scratch, count, FACETS_PER_TASK, hunt_in_facets, hunt))
        return false;
    for (size_t i = 0; i < task_count; i++)
        for (size_t k = 0; k < hunt->found[i].count; k++)
            if (!add_junction(ctx, crossings, hunt->found[i].items[k])) return false;
    return true;
}

bool find_junctions(Context *ctx, const Soup *soup, Crossings *crossings) {
    if (soup->part_count < 3) return true;
    SCRATCH(scratch, ctx);
    Hunt hunt = {.soup = soup, .crossings = crossings};
    return hunt_everywhere(ctx, &scratch, &hunt, crossings);
}
