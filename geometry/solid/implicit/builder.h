// Formulas under construction, as linked trees. Functions that give a Draft give NULL on failure,
// and accept NULL in turn, so that a whole expression needs checking only once.
#pragma once

#include "geometry/solid/implicit/implicit.h"
#include "geometry/solid/solid.h"

typedef struct Draft {
    Term term;
    Box bounds; // before negation, it is false outside them
    struct Draft *first, *last, *next;
} Draft;

typedef struct Drafter {
    Context *ctx; // holds the implicit form
    Context scratch;
    Implicit *implicit;
    Affine map;          // of the leaf in hand
    double noise, slack; // likewise
} Drafter;

// Adds a half-space to the implicit form, with the leaf's noise and slack. `box` is as in a Term.
Draft *draft_half_space(Drafter *drafter, HalfSpace half_space, uint32_t box);

// Below a plane of the leaf's own space.
Draft *draft_plane(Drafter *drafter, Vec3 normal, double offset, uint32_t box);

// Within a sphere about a point of that space, or a cylinder through it along z.
Draft *draft_sphere(Drafter *drafter, Vec3 center, double radius, uint32_t box);
Draft *draft_cylinder(Drafter *drafter, Vec3 center, double radius, uint32_t box);

// Adds to an ALL the two planes of a layer about the origin, at right angles to an axis.
Draft *draft_layer(Drafter *drafter, Draft *all, int axis, double thickness, uint32_t box);

// The world's form of that plane.
Plane drafter_plane(const Drafter *drafter, Vec3 normal, double offset);

// The leaf's own space, scaled and then moved to `origin`.
const LocalFrame *drafter_frame(Drafter *drafter, Vec3 origin, double scale);

// Adds a box to the implicit form. Gives NO_INDEX on failure, which the context remembers.
uint32_t drafter_box(Drafter *drafter, Box box);

// An operator with no operands yet.
Draft *draft_operator(Drafter *drafter, TermKind kind);

// Gives the operator, which now has one more operand.
Draft *draft_add(Draft *parent, Draft *operand);

static inline Draft *draft_pair(Drafter *drafter, TermKind kind, Draft *a, Draft *b) {
    return draft_add(draft_add(draft_operator(drafter, kind), a), b);
}

Draft *draft_not(Draft *draft);

// A second use of a half-space.
Draft *draft_again(Drafter *drafter, const Draft *half_space);

// Gives the draft, which is known to be false outside the box.
Draft *draft_within(Draft *draft, Box box);

// Nests the many operands of an ANY or an ODD by their place, so that pruning can skip most.
Draft *draft_cluster(Drafter *drafter, Draft *parent);

// Appends the draft to the implicit form's formula.
MUST_CHECK bool draft_write(Drafter *drafter, const Draft *draft);
