// Readers of the types of curve that pass through their points, and of the fields they share.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/curve.h"

MUST_CHECK bool read_hermite(Node node, Curve *curve);
MUST_CHECK bool read_catmull_rom(Node node, Curve *curve);
MUST_CHECK bool read_cardinal(Node node, Curve *curve);
MUST_CHECK bool read_natural(Node node, Curve *curve);
MUST_CHECK bool read_lagrange(Node node, Curve *curve);

// Between `low` and `high` numbers, each larger than the last.
MUST_CHECK bool read_rising(Node node, size_t low, size_t high, NumberArray *numbers);

// The derivatives at the start and the end, which a closed curve cannot have.
MUST_CHECK bool read_end_tangents(Node node, size_t dimension, bool closed, const Vec3 **tangents);
