// What is kept of a mesh or a shell between rounds, for the files that prepare it.
#pragma once

#include "geometry/base/index_map.h"
#include "geometry/brep/tessellate/locate.h"
#include "geometry/solid/facet/body.h"

// How a smooth face of a shell is moved off the curved face of a leaf that it fits.
typedef struct Fit {
    int sense; // 1 out of the shell, -1 into it, and 0 if it fits nothing
    uint32_t partner;
} Fit;

// A shell's tessellation in its own space, which all its instances at one deflection share.
typedef struct ShellMesh {
    const FaceList *faces;
    double deflection;
    SmoothFaceList smooth_faces;
    Mesh mesh;
    double sign;             // -1 if it faces inward
    SmoothFacePlace *places; // of each triangle
    uint8_t *folds; // for each smooth face, a bit for u and for v: its ends meet at an angle
} ShellMesh;

typedef struct MeshBodies {
    BodyArray bodies;
    bool is_stale;          // they are yet to be made, or made again
    double deflection;      // that they were made for, if they have curved facets
    const ShellMesh *shell; // NULL for a mesh
    Fit *fits;              // of each smooth face; NULL if there are none
} MeshBodies;

// In shell.c

// Gives each shell a tessellation at its present deflection.
MUST_CHECK bool tessellate_shells(Context *ctx, Model *model);

// Adds the support surface of one of the tessellation's triangles. `faces` remembers the first of
// each face in this body.
MUST_CHECK bool shell_add_support(Context *ctx, const Leaf *leaf, uint32_t triangle,
                                  IndexMap *faces, Body *body);

// In fit.c

// Finds the fits of all shells, and lowers the deflection of the leaves that have any.
MUST_CHECK bool find_fits(Context *ctx, Model *model);

// Moves the points of a shell's body as its fits say.
MUST_CHECK bool shift_fitted_faces(Context *ctx, const Model *model, Body *body);
