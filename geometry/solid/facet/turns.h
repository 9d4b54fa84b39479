// Turns whose matrices were written with six digits, as OpenSCAD saves them.
#pragma once

#include "geometry/solid/solid.h"

// A copy of the tree in which such matrices are the turns that were meant, so that faces which were
// drawn to coincide or touch do. No point within `bounds` moves by more than `allowance`.
MUST_CHECK bool solid_restore_turns(Context *ctx, const Solid *solid, Box bounds, double allowance,
                                    const Solid **restored);
