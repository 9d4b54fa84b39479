// The winding numbers of closed loops: round a point, and in each face of their arrangement.
#pragma once

#include "geometry/planar/embedding.h"
#include "geometry/planar/loops.h"

typedef struct Winding {
    uint32_t operand;
    int32_t number; // never 0
} Winding;

// Those of one point. An operand that is not listed has 0.
typedef ARRAY(Winding) WindingArray;

MUST_CHECK bool windings_add(Context *ctx, WindingArray *windings, uint32_t operand,
                             int32_t number);

// Finds the loops that may wind round a point. Zero the last two whenever the others change.
typedef struct LoopIndex {
    const ClosedLoops *closed;
    uint32_t *groups; // for each loop; those that meet have the same number
    // For each loop, its group's largest x, by which groups nest. NULL if some are not arranged.
    double *reaches;
    BoxTree tree; // these two are built when they are first needed
    Region *regions;
} LoopIndex;

// The winding numbers of all the loops that are not in `group`, round a point on none of them.
// With `reaches`, only those of the innermost group that winds round it, which is `*enclosing`.
// That is otherwise NO_INDEX.
MUST_CHECK bool loops_wind_point(Context *ctx, LoopIndex *index, uint32_t group, Vec2 point,
                                 WindingArray *windings, uint32_t *enclosing);

// Gives the winding numbers of each face, at the index that names it. Each arranged loop's group
// must be its component's rightmost node. `*agree` is false if two ways to a face give different
// numbers, as they do when the edges round some node are out of order.
MUST_CHECK bool loops_wind_faces(Context *ctx, LoopIndex *index, const Arrangement *arrangement,
                                 const Embedding *embedding, WindingArray **windings, bool *agree);
