// The steps of the boolean in order, repeated with finer facets or another nudge until they
// succeed.
#include "geometry/solid/boolean/evaluate.h"

#include "geometry/solid/boolean/crowd.h"
#include "geometry/solid/boolean/slivers.h"

#define MAX_ROUNDS 8
#define MAX_NUDGES 4

// How many bodies of a crowd are combined at a time.
#define HANDFUL 4

typedef struct Attempt {
    Model *model;
    Context *model_ctx;
    Goal goal;
    int round, rib_round, nudge;
    bool is_within; // every seam so far
    RibArray ribs;  // of the last mesh
} Attempt;

// The mesh of a whole solid is not made if its seams are out of tolerance.
static bool combine(Context *ctx, Attempt *attempt, const Operands *operands,
                    BoundaryMesh *result) {
    Soup soup;

    Selection selection;
    bool is_within = false;
    if (!soup_create(ctx, attempt->model, operands, (uint64_t)attempt->nudge, &soup) ||

        !select_boundary(ctx, &soup, &selection) ||
        !refine_seams(attempt->model_ctx, &soup, &selection, attempt->goal, attempt->round,
                      attempt->model, &is_within))
        return false;
    attempt->is_within &= is_within;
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
    body->carriers.count = boundary->carrier_count;
    body->carriers.items = NEW_COPY(ctx, Carrier, boundary->all_carriers, body->carriers.count);
    if (!body->points.items || !body->indices.items || !body->carriers.items) return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        uint32_t *first = index_map_entry(scratch, &firsts, boundary->polygons[i]);
        if (!first) return false;
        if (*first == NO_INDEX) *first = i;
        FacetTag tag = {(uint32_t)(boundary->carriers[i] - boundary->all_carriers), *first};
        if (!ARRAY_PUSH(ctx, &body->facets, tag)) return false;
    }
    return true;
}

static bool combine_crowd(Context *ctx, Attempt *attempt, const Body *bodies, size_t count,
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
        ok = combine_crowd(&scratch, attempt, &bodies[first], end - first, needs_all,
                           &parts[operands.count]);
        operands.count += parts[operands.count].facets.count > 0;
    }
    ok = ok && combine(&scratch, attempt, &operands, &boundary) &&
         body_from_boundary(ctx, &scratch, &boundary, result);
    return ok;
}

static bool check_ribs(Context *ctx, Attempt *attempt, const BoundaryMesh *boundary) {
    if (!find_ribs(ctx, attempt->model, boundary, &attempt->ribs)) return false;
    attempt->is_within = attempt->ribs.count == 0;
    return true;
}

// A crowd's body takes the gate of its first leaf. In an intersection, that must count for them
// all.
static bool attempt_boundary(Context *ctx, Attempt *attempt, BoundaryMesh *boundary) {
    const Model *model = attempt->model;
    Gate *gates = NEW_COPY(ctx, Gate, model->gates.items, model->gates.count);
    BodyArray bodies = {0};
    CrowdArray crowds = {0};
    attempt->is_within = true;
    attempt->ribs = (RibArray){0};
    if (!gates || !facet_leaves(ctx, model, &bodies) || !find_crowds(ctx, model, &bodies, &crowds))
        return false;
    for (size_t i = 0; i < crowds.count; i++) {
        Crowd crowd = crowds.items[i];
        Body body;
        if (!combine_crowd(ctx, attempt, crowd.bodies.items, crowd.bodies.count, crowd.needs_all,
                           &body) ||
            (body.facets.count > 0 && !ARRAY_PUSH(ctx, &bodies, body)))
            return false;
        if (crowd.needs_all)
            gates[model->leaves.items[body.leaf].gate].weight = (int32_t)crowd.bodies.count;
    }
    Operands operands = {bodies.items, bodies.count, gates, model->gates.count, false};
    if (!combine(ctx, attempt, &operands, boundary)) return false;
    if (!attempt->is_within) {
        attempt->round++;
        return true;
    }
    return drop_shards(ctx, model, boundary) &&
           (attempt->goal == GOAL_CREASES || check_ribs(ctx, attempt, boundary));
}

bool evaluate_boundary(Context *ctx, Model *model, Goal goal, BoundaryMesh *boundary) {
    for (Attempt attempt = {model, ctx, goal}; attempt.round < MAX_ROUNDS;) {
        for (size_t i = 0; i < model->leaves.count; i++)
            if (!tessellate_shell(ctx, model, &model->leaves.items[i])) return false;
        Context scratch = context_scratch(ctx);
        bool ok = attempt_boundary(&scratch, &attempt, boundary);
        if (ok && attempt.is_within) {
            context_adopt(ctx, &scratch);
            return true;
        }
        bool may_retry =
            ok ? attempt.ribs.count == 0 ||
                     avoid_ribs(ctx, &attempt.ribs, attempt.rib_round++, model)
               : ctx->failure->status == STATUS_NOT_CONVERGED && ++attempt.nudge < MAX_NUDGES;
        context_release(&scratch);
        if (!may_retry) return false;
        if (!ok) failure_clear(ctx->failure);
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "where surfaces meet, the mesh could not be brought within %g of them",
                model->tolerance);
}
