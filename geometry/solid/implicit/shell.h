// Shells of trimmed faces, placed in the world. A watertight mesh says what is inside and where to
// look, and the exact surfaces decide wherever the mesh is too coarse to. So the gaps between the
// faces of a CAD model are closed, as they are in the mesh.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/mesh/mesh_solid.h"
#include "geometry/surface/analytic.h"

typedef struct ShellSmoothFace {
    Surface surface; // in the world
    const Region *region;
    double outward; // 1 or -1, times the surface's normal
    double margin;  // how far it may lie from the triangles between its exact vertices
} ShellSmoothFace;

typedef struct ShellTriangle {
    const ShellSmoothFace *smooth;
    Vec2 uvs[3];
    double reach; // how far the smooth face may lie above or below the mesh's triangle
} ShellTriangle;

typedef struct Shell {
    MeshSolid mesh;
    size_t smooth_count;
    ShellSmoothFace *smooth_faces;
    ShellTriangle *triangles;
    Vec3 *exact_positions; // of the mesh's vertices, before any gap was closed
    double reach;          // the largest of any triangle
    double tolerance;      // that it was meshed to, in the world
    double rounding;
} Shell;

// Meshes to about a tolerance in the world, or finer if that is coarse for the shell. Fails, saying
// where, if the faces do not close. A failure's place starts with the index of the face at fault.
MUST_CHECK bool shell_from_faces(Context *ctx, const FaceList *faces, const Affine *map,
                                 double tolerance, Shell *shell);

// The nearest point of one smooth face's surface, which may lie beyond its trims.
typedef struct ShellFoot {
    Projection on;
    uint32_t triangle; // from which it was found
    bool is_on_face;
} ShellFoot;

#define MAX_SHELL_FEET 16 // more faces than meet at a usual corner

// Writes the feet on the smooth faces that may come within `distance` of a point, and returns how
// many.
size_t shell_feet(const Shell *shell, Vec3 point, double distance, ShellFoot *feet);

bool shell_contains(const Shell *shell, Vec3 point);

// As half_space_contacts.
MUST_CHECK bool shell_contacts(Context *ctx, const Shell *shell, Line line, double precision,
                               LineHitArray *contacts);
