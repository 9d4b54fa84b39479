// A solid as one Boolean formula over half-spaces in the world: the form that queries work on.
// See Requicha, "Representations for rigid solids" (1980).
#pragma once

#include "geometry/solid/implicit/formula.h"
#include "geometry/solid/implicit/half_space.h"

// A point is classified in a cube that is this many precisions wider than its radius, so that a
// sharp edge is not taken for a film.
#define CUBE_MARGIN 64

// What will be asked, as far as it matters to how meshes and shells are prepared.
typedef struct ShellUse {
    bool is_for_volume;
    double tolerance; // for a volume: to mesh them to, if that is finer than they would be anyway
    double radius;    // otherwise: of the neighbourhoods of points
    const Box *focus; // holds all those points; or NULL
} ShellUse;

// Any number of threads may query it at once.
typedef struct Implicit {
    Formula formula;
    ARRAY(HalfSpace) half_spaces; // of curved ones that coincide, the formula uses only one
    ARRAY(Box) boxes;
    Box bounds;             // holds the solid
    double rounding;        // how far arithmetic may misplace a point within the bounds
    double precision;       // the largest of any half-space
    double doubtful_volume; // the most by which stand-ins for leaves can change the volume
    ShellUse shell_use;
    double shell_tolerance; // the largest that any shell was meshed to; 0 if there are none
    bool has_faceted_shells;
} Implicit;

// The value at a point of the solid's formula, or of one pruned to a region that holds the point.
// On a surface it may go either way.
bool implicit_contains(const Implicit *implicit, const Term *formula, Vec3 point);
