// Leads from the triangles of a tessellation back to its sheets, by their uvs.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/mesh/mesh.h"

// Where the centre of a triangle lies on a shell.
typedef struct SheetPlace {
    size_t sheet;
    Vec2 uv;
} SheetPlace;

// The place of each triangle in a tessellation of these sheets, or NULL on failure.
SheetPlace *polyhedron_find_sheets(Context *ctx, const Mesh *mesh, const SheetList *sheets);
