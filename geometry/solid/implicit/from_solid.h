// From a tree of solids to its implicit form.
#pragma once

#include "geometry/solid/implicit/implicit.h"
#include "geometry/solid/solid.h"

// A failure's place is within the solid.
MUST_CHECK bool implicit_from_solid(Context *ctx, const Solid *solid, ShellUse use,
                                    Implicit *implicit);
