// STEP's faces, and the bounded surfaces that stand for faces in a geometric set.
#pragma once

#include "api/formats/step/value.h"
#include "geometry/brep/project/orient.h"
#include "geometry/brep/project/project.h"

typedef struct FaceOptions {
    double uncertainty; // that the file states
    double tolerance;   // as in SceneOptions
} FaceOptions;

typedef struct StepFace {
    ProjectedFace projected;
    ARRAY(EdgeRun) runs; // as the file gives them, without their face
    Box box;             // of its edges' controls
} StepFace;

// Whether an item of a geometric set is a surface with a boundary.
bool step_is_bounded_surface(Value entity);

// The face is made in `ctx`, and the reader's own context may be released afterwards. Edges are
// numbered as their entities, and seams past those.
MUST_CHECK bool step_face(Context *ctx, Value entity, FaceOptions options, StepFace *face);
