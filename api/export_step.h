// A reply as a STEP file.
#pragma once

#include "api/request.h"
#include "geometry/brep/sew/sew.h"

typedef struct StepExport {
    Node model; // is blamed for a failure, and names the product unless the request has a `name`
    SmoothFaceList smooth_faces;
    SewOptions options;
    double known_gap;   // between the faces, before they are sewn
    double allowed_gap; // for faces that must close; otherwise INFINITY
} StepExport;

// Refuses unknown `units` before any work is done, and in any format.
MUST_CHECK bool check_step_options(const Request *request);

// Sews the faces, and writes the whole reply in the request's `units`.
MUST_CHECK bool export_step(Request *request, const StepExport *export);
