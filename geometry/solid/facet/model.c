// Flattens a solid's tree into leaves and gates, with a stack of its own.
#include "geometry/solid/facet/model.h"

#include "geometry/solid/facet/turns.h"

// A leaf may be this many times larger than the solid before its own rounding sets the reach.
#define OVERSIZE 100

// The reach is at most this share of the tolerance, and at least this many units of rounding.
#define SNAP_OF_TOLERANCE (1.0 / 16)
#define LEAST_SNAP (ROUNDING_GAP)

// The share of the tolerance that facets use at first. The rest is for rounding and snapping.
#define FIRST_DEFLECTION 0.9
// The share that restoring turns may use, out of that rest.
#define TURNS_OF_TOLERANCE (1.0 / 32)

// A subtree still to be visited, as an input to a gate.
typedef struct Input {
    const Solid *solid;
    Affine outer;
    uint32_t gate;
    int32_t weight, polarity;
    bool needs_all; // the gate is on only if all its inputs of weight 1 are, and none of the others
} Input;

typedef ARRAY(Input) InputArray;

static bool add_gate(Context *ctx, Model *model, const Input *input, int32_t threshold) {
    if (input->needs_all && input->weight > 0) model->gates.items[input->gate].threshold++;
    return ARRAY_PUSH(ctx, &model->gates, (Gate){input->gate, threshold, input->weight});
}

static bool add_leaf(Context *ctx, Model *model, const Input *input, const Affine *map) {
    Affine identity = affine_identity();
    LocalFrame frame = frame_of(*map);
    Leaf leaf = {.solid = input->solid,
                 .frame = frame,
                 .max_scale = affine_max_scale(map),
                 .min_scale = 1 / affine_max_scale(&frame.to_local),
                 .own_box = leaf_bounds(input->solid, &identity),
                 .box = leaf_bounds(input->solid, map),
                 .gate = (uint32_t)model->gates.count,
                 .polarity = input->polarity,
                 .ring = NO_INDEX,
                 .family = (uint32_t)model->leaves.count,
                 .deflection = FIRST_DEFLECTION * model->tolerance};
    if (!box_overlaps(leaf.box, model->bounds)) leaf.box = box_empty();
    const LeafKind *kind = leaf_kind(leaf.solid);
    return add_gate(ctx, model, input, 1) && (!kind->describe || kind->describe(ctx, &leaf)) &&
           ARRAY_PUSH(ctx, &model->leaves, leaf);
}

// An operation feeds its children straight to the gate above it where that means the same.
static bool add_operation(Context *ctx, Model *model, Input input, InputArray *pending) {
    const Solid *solid = input.solid;
    bool needs_all = solid->kind != SOLID_UNION && solid->children.count > 0;
    if (solid->children.count != 1 && needs_all != (input.needs_all && input.weight > 0)) {
        if (!add_gate(ctx, model, &input, needs_all ? 0 : 1)) return false;
        input.gate = (uint32_t)model->gates.count - 1;
        input.weight = 1;
        input.needs_all = needs_all;
    }
    for (size_t i = solid->children.count; i-- > 0;) {
        Input child = input;
        child.solid = &solid->children.items[i];
        if (solid->kind == SOLID_DIFFERENCE && i > 0) {
            child.weight = -1;
            child.polarity = -input.polarity;
        }
        if (!ARRAY_PUSH(ctx, pending, child)) return false;
    }
    return true;
}

static bool flatten(Context *ctx, const Solid *solid, Model *model) {
    InputArray pending = {0};
    if (!ARRAY_PUSH(ctx, &model->gates, (Gate){NO_INDEX, 1, 1}) ||
        !ARRAY_PUSH(ctx, &pending, (Input){solid, affine_identity(), 0, 1, 1, false}))
        return false;
    while (pending.count > 0) {
        Input input = ARRAY_POP(&pending);
        input.outer = affine_then(&input.solid->transform, &input.outer);
        if (!context_poll(ctx) ||
            !(solid_is_leaf(input.solid) ? add_leaf(ctx, model, &input, &input.outer)
                                         : add_operation(ctx, model, input, &pending)))
            return false;
    }
    return true;
}

static bool choose_reach(Context *ctx, Model *model) {
    double magnitude = box_magnitude(model->bounds), largest = 0;
    for (size_t i = 0; i < model->leaves.count; i++)
        largest = greater(largest, box_magnitude(model->leaves.items[i].box));
    model->snap = model->solid->snap;
    if (model->snap > LEAST_SNAP * largest) return true;
    double snap = 2 * MODEL_PRECISION * greater(magnitude, largest / OVERSIZE);
    model->snap = greater(lesser(snap, SNAP_OF_TOLERANCE * model->tolerance), LEAST_SNAP * largest);
    return model->snap <= model->tolerance / 4 ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "a tolerance of %g is finer than rounding at coordinates of %g; %.2g would do",
                model->tolerance, largest, 5 * model->snap);
}

static bool fill_model(Context *ctx, const Solid *solid, Model *model) {
    return solid_bounds(ctx, solid, &model->bounds) &&
           solid_restore_turns(ctx, solid, model->bounds, TURNS_OF_TOLERANCE * model->tolerance,
                               &model->solid) &&
           solid_bounds(ctx, model->solid, &model->bounds) && flatten(ctx, model->solid, model) &&
           choose_reach(ctx, model) && model_find_contacts(ctx, model) &&
           model_count_steps(ctx, model);
}

bool model_create(Context *ctx, const Solid *solid, double tolerance, Model *model) {
    *model = (Model){.tolerance = tolerance};
    return fill_model(ctx, solid, model);
}

bool model_create_raised(Context *ctx, const Solid *solid, double tolerance, Model *model) {
    *model = (Model){.tolerance = tolerance, .may_raise = true};
    return fill_model(ctx, solid, model);
}

bool model_may_have_slivers(const Model *model) {
    bool is_curved = false;
    for (size_t i = 0; i < model->leaves.count; i++) {
        SurfaceKind kind = model->leaves.items[i].surface;
        if (kind == SURFACE_FREEFORM) return false;
        is_curved |= kind != SURFACE_PLANE;
    }
    return is_curved && model->leaves.count > 1;
}
