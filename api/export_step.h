// A reply as a STEP file.
#pragma once

#include "api/request.h"
#include "geometry/brep/sew/sew.h"

// Refuses unknown `units` before any work is done, and in any format.
MUST_CHECK bool check_step_options(const Request *request);

// Gives the edges their shapes, and writes the whole reply in the request's `units`. The product
// has the request's `name`, or else that of `model`, which is blamed for a failure. `gap` is any
// that is known between the faces.
MUST_CHECK bool export_step(Request *request, Node model, const SewOptions *options, double gap,
                            Brep *brep);
