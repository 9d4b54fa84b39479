#include "geometry/solid/boundary/evaluate.h"

#define MAX_ROUNDS 8
#define MAX_NUDGES 4

typedef struct Attempt {
    Goal goal;
    int round, nudge;
    bool is_within;
} Attempt;

static bool attempt_boundary(Context *ctx, Context *scratch, Model *model, Attempt *attempt,
                             BoundaryMesh *boundary) {
    Soup soup;
    Crossings crossings;
    Selection selection;
    if (!soup_create(scratch, model, (uint64_t)attempt->nudge, &soup) ||
        !soup_crossings(scratch, &soup, &crossings) ||
        !select_boundary(scratch, &soup, &crossings, &selection) ||
        !refine_seams(ctx, &soup, &selection, attempt->goal, attempt->round, model,
                      &attempt->is_within))
        return false;
    return !attempt->is_within || mend_boundary(scratch, &soup, &crossings, &selection, boundary);
}

bool evaluate_boundary(Context *ctx, Model *model, Goal goal, BoundaryMesh *boundary) {
    for (Attempt attempt = {.goal = goal}; attempt.round < MAX_ROUNDS;) {
        for (size_t i = 0; i < model->leaves.count; i++)
            if (!tessellate_shell(ctx, model, &model->leaves.items[i])) return false;
        Context scratch = context_scratch(ctx);
        bool ok = attempt_boundary(ctx, &scratch, model, &attempt, boundary);
        if (ok && attempt.is_within) {
            context_adopt(ctx, &scratch);
            return true;
        }
        context_release(&scratch);
        if (ok)
            attempt.round++;
        else if (ctx->failure->status == STATUS_NOT_CONVERGED && ++attempt.nudge < MAX_NUDGES)
            failure_clear(ctx->failure);
        else
            return false;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "where surfaces meet, the mesh could not be brought within %g of them",
                model->tolerance);
}
