// Reads any type of curve into the kernel's one form.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/curve.h"

MUST_CHECK bool read_curve(Node node, Curve *curve);

// The same for a curve that may also carry an `edge`, which is left for the caller to read.
MUST_CHECK bool read_trim_curve(Node node, Curve *curve);
