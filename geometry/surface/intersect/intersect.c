// Every pair of patches whose boxes meet is searched alone, in parallel. The curves that they yield
// are then joined, and fitted. The steps are in intersect/, which pair.h introduces.
#include "geometry/surface/intersect/intersect.h"

#include "geometry/base/parallel.h"
#include "geometry/base/search.h"
#include "geometry/math/tolerance.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/intersect/branch_fit.h"
#include "geometry/surface/intersect/subpatch.h"
#include "geometry/surface/irregular.h"

// The contact distance is the lesser of these shares of the tolerance and of the size.
#define CONTACT_TOLERANCE_SHARE 0.125
#define CONTACT_SIZE_SHARE 1e-6

#define PAIRS_PER_TASK 4

// The pairs that share an area.
typedef struct Overlaps {
    ARRAY(Pair) pairs;
    BoxTree tree;
} Overlaps;

typedef struct Job {
    Resolution resolution;
    Vec3 origin; // the surfaces are moved to lie around it
    Surface surfaces[2];
    SurfaceTree trees[2];
    PatchKnots knots[2]; // of a patch of each
    ARRAY(Pair) pairs;
    Findings *findings;  // for each pair, and then again for those whose sides are searched later
    bool *overlapped[2]; // for each patch
    Overlaps overlaps;
    Traces traces;
    Touches touches;
    Contacts contacts;
    Branch *branches;
} Job;

static bool choose_resolution(Context *ctx, const Box boxes[2], double tolerance, Job *job) {
    Box both = box_union(boxes[0], boxes[1]);
    size_t smaller = box_diagonal(boxes[1]) < box_diagonal(boxes[0]);
    job->origin = box_center(boxes[smaller]);
    double size = box_diagonal(boxes[smaller]), unit = DBL_EPSILON * box_magnitude(both);
    double rounding = DBL_EPSILON * greater(vec3_magnitude(vec3_sub(both.max, job->origin)),
                                            vec3_magnitude(vec3_sub(both.min, job->origin)));
    double finest = greater(4 * unit, SIGNIFICANCE * rounding) / CONTACT_TOLERANCE_SHARE;
    if (tolerance < finest)
        return FAIL(
            ctx, STATUS_NOT_CONVERGED,
            "a tolerance of %.3g is lost in rounding at these coordinates; use at least %.3g",
            tolerance, finest);
    double contact = lesser(CONTACT_TOLERANCE_SHARE * tolerance,
                            greater(CONTACT_SIZE_SHARE * size, 256 * greater(unit, rounding)));
    job->resolution = (Resolution){size, tolerance, contact,
                                   lesser(greater(8 * unit, 32 * rounding), contact / 2), rounding};
    return true;
}

static bool is_listed(const NumberArray *rising, double value) {
    return rising->count > 0 &&
           rising->items[last_at_most(rising->items, rising->count, value)] == value;
}

// Draws the patches' parameters back from the gaps, so that no curve on one strays to the far side.
static bool avoid_gaps(Context *ctx, const SurfaceTree *tree, Direction direction) {
    NumberArray gaps = {0};
    if (!surface_gaps(ctx, &tree->surface, direction, &gaps)) return false;
    double margin = gap_margin(surface_basis(&tree->surface, direction));
    for (size_t i = 0; gaps.count > 0 && i < tree->grid.count_u * tree->grid.count_v; i++) {
        Patch *patch = &tree->grid.patches[i];
        Interval *range = direction == DIRECTION_U ? &patch->u : &patch->v;
        double step = lesser(margin, interval_width(*range) / 4);
        if (is_listed(&gaps, range->low)) range->low += step;
        if (is_listed(&gaps, range->high)) range->high -= step;
    }
    return true;
}

static bool prepare_surface(Context *ctx, const Surface *surface, size_t index, Job *job) {
    Surface *moved = &job->surfaces[index];
    Affine shift = affine_translation(vec3_scale(job->origin, -1));
    Surface divided;
    SurfaceTree *tree = &job->trees[index];
    if (!surface_divide_at_folds(ctx, surface, &divided) ||
        !surface_transform(ctx, &divided, &shift, moved) || !surface_tree_build(ctx, moved, tree) ||
        !avoid_gaps(ctx, tree, DIRECTION_U) || !avoid_gaps(ctx, tree, DIRECTION_V))
        return false;
    const PatchGrid *grid = &tree->grid;
    job->overlapped[index] = NEW_ZEROED(ctx, bool, grid->count_u * grid->count_v);
    return job->overlapped[index] != NULL;
}

static bool list_pairs(Context *ctx, Job *job) {
    Pair pair = {&job->resolution};
    for (size_t i = 0; i < 2; i++) {
        Patch unit = {job->surfaces[i].u.degree, job->surfaces[i].v.degree, {0, 1}, {0, 1}};
        pair.surfaces[i] = patch_surface(&unit, &job->knots[i]);
    }
    const PatchGrid *grid = &job->trees[0].grid;
    for (size_t i = 0; i < grid->count_u * grid->count_v; i++) {
        Box box = box_inflate(patch_box(&grid->patches[i]), job->resolution.contact);
        if (!context_poll(ctx)) return false;
        for (uint32_t cursor = 0, k = 0; box_tree_next(&job->trees[1].boxes, box, &cursor, &k);) {
            pair.patches[0] = &grid->patches[i];
            pair.patches[1] = &job->trees[1].grid.patches[k];
            pair.surfaces[0].controls = pair.patches[0]->controls;
            pair.surfaces[1].controls = pair.patches[1]->controls;
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &job->pairs, pair)) return false;
        }
    }
    job->findings = NEW_ZEROED(ctx, Findings, 2 * job->pairs.count);
    return job->findings != NULL;
}

static bool search_interiors(Context *ctx, void *data, size_t begin, size_t end) {
    Job *job = data;
    for (size_t i = begin; i < end; i++) {
        job->findings[i].pair = &job->pairs.items[i];
        if (!search_interior(ctx, &job->findings[i])) return false;
    }
    return true;
}

static bool *overlap_flag(const Job *job, const Pair *pair, size_t which) {
    return &job->overlapped[which][pair->patches[which] - job->trees[which].grid.patches];
}

// Patches in the midst of an overlap all meet their neighbours' twins, which is no news.
static bool search_due_sides(Context *ctx, void *data, size_t begin, size_t end) {
    Job *job = data;
    for (size_t i = begin; i < end; i++) {
        const Findings *findings = &job->findings[i];
        if (!findings->sides_due || findings->sides_done ||
            (*overlap_flag(job, findings->pair, 0) && *overlap_flag(job, findings->pair, 1)))
            continue;
        Findings *sides = &job->findings[job->pairs.count + i];
        *sides = (Findings){findings->pair, .coincident = findings->coincident};
        if (!search_sides(ctx, sides)) return false;
    }
    return true;
}

static bool search_pairs(Context *ctx, Job *job) {
    if (!parallel_ranges(ctx, job->pairs.count, PAIRS_PER_TASK, search_interiors, job))
        return false;
    for (size_t i = 0; i < job->pairs.count; i++)
        for (size_t which = 0; job->findings[i].overlap && which < 2; which++)
            *overlap_flag(job, &job->pairs.items[i], which) = true;
    return parallel_ranges(ctx, job->pairs.count, PAIRS_PER_TASK, search_due_sides, job);
}

static bool list_overlaps(Context *ctx, const Job *job, Overlaps *overlaps) {
    ARRAY(Box) boxes = {0};
    for (size_t i = 0; i < 2 * job->pairs.count; i++) {
        const Pair *pair = job->findings[i].pair;
        if (job->findings[i].overlap && !(ARRAY_PUSH(ctx, &overlaps->pairs, *pair) &&
                                          ARRAY_PUSH(ctx, &boxes, patch_box(pair->patches[0]))))
            return false;
    }
    return box_tree_build(ctx, boxes.items, boxes.count, &overlaps->tree);
}

static bool is_in_overlap(const Overlaps *overlaps, Vec3 point, double reach) {
    Box box = box_around(point, reach);
    for (uint32_t cursor = 0, i = 0; box_tree_next(&overlaps->tree, box, &cursor, &i);) {
        const Surface *surfaces = overlaps->pairs.items[i].surfaces;
        if (surface_descend(&surfaces[0], point, (Vec2){0.5, 0.5}).distance <= reach &&
            surface_descend(&surfaces[1], point, (Vec2){0.5, 0.5}).distance <= reach)
            return true;
    }
    return false;
}

static bool gather_findings(Context *ctx, Job *job, bool *overlap) {
    if (!list_overlaps(ctx, job, &job->overlaps)) return false;
    *overlap = job->overlaps.pairs.count > 0;
    double reach = coincidence_distance(&job->resolution);
    for (const Findings *found = job->findings; found < job->findings + 2 * job->pairs.count;
         found++) {
        for (size_t i = 0; !found->overlap && i < found->clipped.count; i++) {
            const Trace *trace = &found->clipped.items[i];
            if (!context_poll(ctx)) return false;
            if (!trace_is_curve(trace) ||
                (*overlap &&
                 is_in_overlap(&job->overlaps,
                               trace_sample_at(trace, trace_length(trace) / 2).point, reach)))
                continue;
            if (!ARRAY_PUSH(ctx, &job->traces, *trace)) return false;
        }
        for (size_t i = 0; !found->overlap && i < found->touches.count; i++) {
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &job->touches, found->touches.items[i]))
                return false;
        }
    }
    return true;
}

static bool fit_branch(Context *ctx, void *data, size_t index) {
    Job *job = data;
    Branch *branch = &job->branches[index];
    if (!branch_from_chain(ctx, job->surfaces, &job->contacts.chains.items[index], branch))
        return false;
    Affine shift = affine_translation(job->origin);
    controls_transform(branch->curve.controls, branch->curve.basis.count, &shift);
    return true;
}

static bool write_result(Context *ctx, Job *job, Intersection *result) {
    size_t count = job->contacts.chains.count;
    if (!ARRAY_RESERVE(ctx, &result->branches, count)) return false;
    result->branches.count = count;
    result->overlap_gap = coincidence_distance(&job->resolution);
    job->branches = result->branches.items;
    for (size_t i = 0; i < job->contacts.touches.count; i++) {
        Touch touch = job->contacts.touches.items[i];
        if (!context_poll(ctx) ||
            (!is_in_overlap(&job->overlaps, touch.point, touch.reach) &&
             !ARRAY_PUSH(ctx, &result->touches, vec3_add(touch.point, job->origin))))
            return false;
    }
    return parallel_for(ctx, count, fit_branch, job);
}

bool surfaces_intersect(Context *ctx, const Surface *a, const Surface *b, IntersectOptions options,
                        Intersection *result) {
    Box boxes[2] = {surface_control_box(a), surface_control_box(b)};
    SCRATCH(scratch, ctx);
    Job job = {0};
    *result = (Intersection){0};
    return choose_resolution(ctx, boxes, options.tolerance, &job) &&
           prepare_surface(&scratch, a, 0, &job) && prepare_surface(&scratch, b, 1, &job) &&
           list_pairs(&scratch, &job) && search_pairs(&scratch, &job) &&
           gather_findings(&scratch, &job, &result->overlap) &&
           contacts_gather(&scratch, &job.resolution, &job.traces, &job.touches,
                           options.stop_at_junctions, &job.contacts) &&
           write_result(ctx, &job, result);
}
