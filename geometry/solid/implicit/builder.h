// Formulas under construction, as linked trees. Functions that give a FormulaNode give NULL on
// failure, and accept NULL in turn, so that a whole expression needs checking only once.
#pragma once

#include "geometry/solid/implicit/implicit.h"
#include "geometry/solid/solid.h"

typedef struct FormulaNode {
    Term term;
    Box bounds; // before negation, it is false outside them
    struct FormulaNode *first, *last, *next;
} FormulaNode;

typedef struct FormulaBuilder {
    Context *ctx; // holds the implicit form
    Context scratch;
    Implicit *implicit;
    double snap;                // the whole solid's
    double deflection;          // likewise, and not 0
    Affine map;                 // of the leaf in hand
    double rounding, precision; // likewise
} FormulaBuilder;

// Adds a half-space to the implicit form, with the leaf's noise and slack. `box` is as in a Term.
FormulaNode *node_half_space(FormulaBuilder *builder, HalfSpace half_space, uint32_t box);

// Below a plane of the leaf's own space.
FormulaNode *node_plane(FormulaBuilder *builder, Vec3 normal, double offset, uint32_t box);

// Within a sphere about a point of that space, or a cylinder through it along z.
FormulaNode *node_sphere(FormulaBuilder *builder, Vec3 center, double radius, uint32_t box);
FormulaNode *node_cylinder(FormulaBuilder *builder, Vec3 center, double radius, uint32_t box);

// Adds to an ALL the two planes of a layer about the origin, at right angles to an axis.
FormulaNode *node_layer(FormulaBuilder *builder, FormulaNode *all, int axis, double thickness,
                        uint32_t box);

// The world's form of that plane.
Plane builder_plane(const FormulaBuilder *builder, Vec3 normal, double offset);

// The leaf's own space, scaled and then moved to `origin`.
const LocalFrame *builder_frame(FormulaBuilder *builder, Vec3 origin, double scale);

// Adds a box to the implicit form. Gives NO_INDEX on failure, which the context remembers.
uint32_t builder_box(FormulaBuilder *builder, Box box);

// An operator with no operands yet.
FormulaNode *node_operator(FormulaBuilder *builder, TermKind kind);

// Gives the operator, which now has one more operand.
FormulaNode *node_add(FormulaNode *parent, FormulaNode *operand);

static inline FormulaNode *node_pair(FormulaBuilder *builder, TermKind kind, FormulaNode *a,
                                     FormulaNode *b) {
    return node_add(node_add(node_operator(builder, kind), a), b);
}

FormulaNode *node_not(FormulaNode *node);

// A second use of a half-space.
FormulaNode *node_again(FormulaBuilder *builder, const FormulaNode *half_space);

// Gives the node, which is known to be false outside the box.
FormulaNode *node_within(FormulaNode *node, Box box);

// Nests the many operands of an ANY or an ODD by their place, so that pruning can skip most.
FormulaNode *node_cluster(FormulaBuilder *builder, FormulaNode *parent);

// Appends the node to the implicit form's formula.
MUST_CHECK bool node_write(FormulaBuilder *builder, const FormulaNode *node);
