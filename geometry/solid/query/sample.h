// Estimates the solid's part of a cell from random points.
#pragma once

#include "geometry/base/random.h"
#include "geometry/solid/query/cell.h"

// Takes one independent point from each of `count` parts of equal volume. The estimate is unbiased,
// and no point moves it by more than its part's volume.
MUST_CHECK bool cell_sample(Context *ctx, const Implicit *implicit, const Cell *cell, size_t count,
                            Random *random, Vec3 origin, Mass *estimate);
