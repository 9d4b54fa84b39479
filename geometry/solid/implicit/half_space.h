// Half-spaces: all that lies on one side of a surface. Every solid is a formula over them.
#pragma once

#include "geometry/planar/monotone_arc.h"
#include "geometry/solid/implicit/shell.h"
#include "geometry/surface/analytic.h"

// The inside is behind the surface's normal, or left of an arc, or within a mesh. A sphere or a
// cylinder is the unit one of its frame.
typedef struct HalfSpace {
    AnalyticSurface surface;
    double rounding;  // how far arithmetic may misplace the surface
    double precision; // surfaces that come this close to it coincide with it
    union {
        struct {           // A plane of an extruded segment matters only beside the segment.
            Vec3 across;   // zero for any other plane
            Interval span; // it is inside before this range along `across`, and outside after it
        } wall;
        MonotoneArc arc; // revolved or extruded; it matters only between the heights of its ends
        struct {
            const MeshSolid *mesh;
            const Shell *shell; // whose mesh it is; NULL for a mesh
            bool is_faceted;    // cells are cut along that shell's mesh, and not its surfaces
        };
    };
} HalfSpace;

static inline bool half_space_is_flat(const HalfSpace *half_space) {
    return half_space->surface.kind == SURFACE_PLANE;
}

static inline bool half_space_is_round(const HalfSpace *half_space) {
    return half_space->surface.kind == SURFACE_SPHERE ||
           half_space->surface.kind == SURFACE_CYLINDER;
}

// At a height in its frame; 0 beyond the apex.
static inline double cone_radius(const HalfSpace *cone, double z) {
    return greater((cone->surface.line.offset - cone->surface.line.normal.y * z) /
                       cone->surface.line.normal.x,
                   0);
}

bool half_space_contains(const HalfSpace *half_space, Vec3 point);

// A point of the surface near `point`; that very point, if it lies on the surface. Not for a mesh.
Projection half_space_foot(const HalfSpace *half_space, Vec3 point);

// Appends, in any order, every place where the line crosses the surface, and perhaps some more.
// The line's direction has unit length.
MUST_CHECK bool half_space_contacts(Context *ctx, const HalfSpace *half_space, Line line,
                                    LineHitArray *contacts);
