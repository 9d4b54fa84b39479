// What the handlers of the curve routes share.
#pragma once

#include "api/routes/handlers.h"
#include "geometry/curve/curve.h"

// Reads `tolerance`, by default the usual share of the curve's own diagonal.
MUST_CHECK bool read_curve_tolerance(const Request *request, const Curve *curve, double *tolerance);

// Reads `t`, or spaces `count` parameters evenly. Each will add `cost` points to the answer.
MUST_CHECK bool read_samples(const Request *request, Interval domain, size_t cost, NumberArray *t);

// Turns parameters, in place, into those that the request addresses the domain by.
void address_parameters(const Request *request, Interval domain, double *t, size_t count);
