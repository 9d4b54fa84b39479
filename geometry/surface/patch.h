// Rational Bezier patches: the pieces of a surface between its knots.
#pragma once

#include "geometry/base/array.h"
#include "geometry/surface/surface.h"

typedef struct Patch {
    size_t degree_u, degree_v;
    Interval u, v;     // of its surface's parameters
    Control *controls; // control (i, j) is at i * (degree_v + 1) + j
} Patch;

static inline size_t patch_control_count(const Patch *patch) {
    return (patch->degree_u + 1) * (patch->degree_v + 1);
}

static inline Interval patch_range(const Patch *patch, Direction direction) {
    return direction == DIRECTION_U ? patch->u : patch->v;
}

static inline Box patch_box(const Patch *patch) {
    return controls_box(patch->controls, patch_control_count(patch));
}

// The copy keeps its controls in `room`.
Patch patch_copy(const Patch *patch, Control *room);

// The part of a patch over `u` and `v` of its surface's parameters, within its own. The part keeps
// its controls in `room`, which may be the patch's.
Patch patch_narrow(const Patch *patch, Interval u, Interval v, Control *room);

// Corner 0 to 3, in the order of the controls.
static inline Control patch_corner(const Patch *patch, size_t corner) {
    size_t row = corner / 2 * patch->degree_u, column = corner % 2 * patch->degree_v;
    return patch->controls[row * (patch->degree_v + 1) + column];
}

static inline Vec2 patch_corner_uv(const Patch *patch, size_t corner) {
    return (Vec2){corner / 2 ? patch->u.high : patch->u.low,
                  corner % 2 ? patch->v.high : patch->v.low};
}

static inline Vec2 patch_middle_uv(const Patch *patch) {
    return (Vec2){interval_at(patch->u, 0.5), interval_at(patch->v, 0.5)};
}

// Cuts a patch where the parameter `direction` is `share` of the way across. The patch becomes the
// lower part. Returns the upper, which keeps its controls in `room`.
Patch patch_split(Patch *patch, Direction direction, double share, Control *room);

// Whether rounding leaves a parameter between the two ends of the patch.
bool patch_can_halve(const Patch *patch, Direction direction);

// Moves the patch so that `origin` comes to (0, 0, 0).
void patch_recenter(Patch *patch, Vec3 origin);

// Room for the knots of one patch.
typedef struct PatchKnots {
    double u[2 * MAX_ORDER], v[2 * MAX_ORDER];
} PatchKnots;

// The patch as a surface of its own, on the same parameters. It shares the patch's controls.
Surface patch_surface(const Patch *patch, PatchKnots *knots);

// Patches of equal degrees that wait their turn in a depth-first subdivision. A zeroed one is
// empty. Lowering `count` pops a patch, whose room the next push uses again.
typedef struct PatchStack {
    ARRAY(Patch) slots;
    size_t count;
} PatchStack;

static inline Patch *patch_stack_top(const PatchStack *stack) {
    return &stack->slots.items[stack->count - 1];
}

// Pushes a copy.
MUST_CHECK bool patch_stack_push(Context *ctx, PatchStack *stack, const Patch *patch);

// Replaces the top patch by its halves, with the upper or the lower one on top.
MUST_CHECK bool patch_stack_halve(Context *ctx, PatchStack *stack, Direction direction,
                                  bool upper_first);

typedef struct PatchGrid {
    size_t count_u, count_v;
    Patch *patches; // patch (i, j) is at i * count_v + j
} PatchGrid;

MUST_CHECK bool surface_patches(Context *ctx, const Surface *surface, PatchGrid *grid);
