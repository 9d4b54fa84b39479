// Turns a chain of traces into the three curves of a branch.
#pragma once

#include "geometry/surface/intersect/branch.h"
#include "geometry/surface/intersect/chains.h"

// `surfaces` are those that the traces lie on. Fails if the curves are measured to lie further
// apart than the tolerance.
MUST_CHECK bool branch_from_chain(Context *ctx, const Surface surfaces[2], const Chain *chain,
                                  Branch *branch);
