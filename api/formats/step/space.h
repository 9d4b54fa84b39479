// STEP's units, points and frames. All come out in the scene's units.
#pragma once

#include "api/formats/step/value.h"

// A reader for the items of a representation. `unit` is the scene's, in millimetres. Raises
// `uncertainty` to the one that the representation states.
StepReader step_reader_for(Value representation, double unit, double *uncertainty);

// The fields of a representation, whether or not it is complex.
Value step_representation(Value representation);

// A CARTESIAN_POINT, or the VERTEX_POINT at one.
Vec3 step_point(Value point);

// Of unit length.
Vec3 step_direction(Value direction);

// A VECTOR, with its magnitude.
Vec3 step_vector(Value vector);

// An AXIS1 or AXIS2 placement, which is rigid, or a transformation operator, which may not be.
Affine step_placement(Value placement);

// It points into itself, and must not move.
typedef struct Replica {
    StepReader reader;
    Affine motion;
} Replica;

// The parent of a curve's or a surface's replica, which then reads as if it stood in its place.
Value step_replica_parent(Value entity, Replica *replica);
