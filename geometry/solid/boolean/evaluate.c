// The steps of the boolean in order, repeated with finer facets or another perturbation until they
// succeed.
#include "geometry/solid/boolean/evaluate.h"

#include "geometry/solid/boolean/groups.h"
#include "geometry/solid/boolean/slivers.h"

#define MAX_ROUNDS 16       // of refinement; nearly every solid takes one or two
#define MAX_PERTURBATIONS 4 // a second is rare already

// How many bodies of a group are combined at a time.
#define HANDFUL 4

typedef struct Attempt {
    Model *model;
    Context *model_ctx;
    Goal goal;
    int round, perturbation;
    bool is_within; // every segment so far, and then the mesh
    Vec3 stray;     // a place where it was not
} Attempt;

// The mesh of a whole solid is not made if its segments are out of tolerance.
static bool combine(Context *ctx, Attempt *attempt, const Operands *operands,
                    BoundaryMesh *result) {
    Soup soup;

    Selection selection;
    uint32_t stray = NO_INDEX;
    if (!soup_create(ctx, attempt->model, operands, (uint64_t)attempt->perturbation, &soup) ||

        !select_boundary(ctx, &soup, &selection) ||
        !refine_segments(attempt->model_ctx, &soup, &selection, attempt->goal, attempt->round,
                         attempt->model, &stray))
        return false;
    if (stray != NO_INDEX) {
        attempt->is_within = false;
        attempt->stray = selection_point(&soup, &selection, stray);
    }
    return (!attempt->is_within && !operands->share_one_gate) ||
           mend_boundary(ctx, &soup, &selection, result);
}

static bool body_from_boundary(Context *ctx, Context *scratch, const BoundaryMesh *boundary,
                               Body *body) {
    const Mesh *mesh = &boundary->mesh;
    IndexMap firsts = {0};
    if (mesh->triangle_count == 0) return true;
    body->points.count = mesh->vertex_count;
    body->points.items = NEW_COPY(ctx, Vec3, mesh->positions, body->points.count);
    body->indices.count = 3 * mesh->triangle_count;
    body->indices.items = NEW_COPY(ctx, uint32_t, mesh->indices, body->indices.count);
    body->supports.count = boundary->support_count;
    body->supports.items =
        NEW_COPY(ctx, SupportSurface, boundary->all_supports, body->supports.count);
    if (!body->points.items || !body->indices.items || !body->supports.items) return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        uint32_t *first = index_map_entry(scratch, &firsts, boundary->polygons[i]);
        if (!first) return false;
        if (*first == NO_INDEX) *first = i;
        FacetTag tag = {(uint32_t)(boundary->supports[i] - boundary->all_supports), *first};
        if (!ARRAY_PUSH(ctx, &body->facets, tag)) return false;
    }
    return true;
}

static bool combine_group(Context *ctx, Attempt *attempt, const Body *bodies, size_t count,
                          bool needs_all, Body *result) {
    *result = *bodies;
    if (count == 1) return true;
    *result = (Body){.leaf = bodies->leaf, .is_compound = true, .run = 1};
    SCRATCH(scratch, ctx);
    Body parts[HANDFUL];
    size_t part_count = size_min(count, HANDFUL);
    Gate gate = {NO_INDEX, needs_all ? (int32_t)part_count : 1, 1};
    Operands operands = {parts, 0, &gate, 1, true};
    BoundaryMesh boundary;
    bool ok = true;
    for (size_t i = 0; ok && i < part_count; i++) {
        size_t first = count * i / part_count, end = count * (i + 1) / part_count;
        ok = combine_group(&scratch, attempt, &bodies[first], end - first, needs_all,
                           &parts[operands.count]);
        operands.count += parts[operands.count].facets.count > 0;
    }
    ok = ok && combine(&scratch, attempt, &operands, &boundary) &&
         body_from_boundary(ctx, &scratch, &boundary, result);
    return ok;
}

static bool check_slivers(Context *ctx, Attempt *attempt, const BoundaryMesh *boundary) {
    SliverArray slivers;
    if (!find_slivers(ctx, attempt->model, boundary, &slivers)) return false;
    attempt->is_within = slivers.count == 0;
    if (attempt->is_within) return true;
    attempt->stray = slivers.items->point;
    return refine_slivers(attempt->model_ctx, boundary, &slivers, attempt->model);
}

// A group's body takes the gate of its first leaf. In an intersection, that must count for them
// all.
static bool attempt_boundary(Context *ctx, Attempt *attempt, BoundaryMesh *boundary) {
    const Model *model = attempt->model;
    Gate *gates = NEW_COPY(ctx, Gate, model->gates.items, model->gates.count);
    BodyArray bodies = {0};
    BodyGroupArray groups = {0};
    attempt->is_within = true;

    if (!gates || !facet_leaves(ctx, model, &bodies) || !find_groups(ctx, model, &bodies, &groups))
        return false;
    for (size_t i = 0; i < groups.count; i++) {
        BodyGroup group = groups.items[i];
        Body body;
        if (!combine_group(ctx, attempt, group.bodies.items, group.bodies.count, group.needs_all,
                           &body) ||
            (body.facets.count > 0 && !ARRAY_PUSH(ctx, &bodies, body)))
            return false;
        if (group.needs_all)
            gates[model->leaves.items[body.leaf].gate].weight = (int32_t)group.bodies.count;
    }
    Operands operands = {bodies.items, bodies.count, gates, model->gates.count, false};
    if (!combine(ctx, attempt, &operands, boundary)) return false;
    attempt->round += !attempt->is_within;
    return !attempt->is_within ||
           (drop_slivers(ctx, model, boundary) && check_slivers(ctx, attempt, boundary));
}

bool evaluate_boundary(Context *ctx, Model *model, Goal goal, BoundaryMesh *boundary) {
    Attempt attempt = {model, ctx, goal};
    for (int i = 0; i < MAX_ROUNDS; i++) {
        if (!prepare_meshes(ctx, model)) return false;
        Context scratch = context_scratch(ctx);
        bool ok = attempt_boundary(&scratch, &attempt, boundary);
        if (ok && attempt.is_within) {
            context_adopt(ctx, &scratch);
            return release_meshes(ctx, model);
        }
        bool may_retry = ok || (ctx->failure->status == STATUS_NOT_CONVERGED &&
                                ++attempt.perturbation < MAX_PERTURBATIONS);
        context_release(&scratch);
        if (!may_retry) return false;
        if (!ok) failure_clear(ctx->failure);
    }
    return FAIL(
        ctx, STATUS_NOT_CONVERGED,
        "near (%g, %g, %g), where surfaces meet, the mesh could not be brought within %g of them",
        attempt.stray.x, attempt.stray.y, attempt.stray.z, model->tolerance);
}
