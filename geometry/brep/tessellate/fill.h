// Fills one sheet with triangles, inside outlines that are already fixed.
#pragma once

#include "geometry/brep/tessellate/boundary.h"
#include "geometry/mesh/mesh.h"

typedef struct SheetMesh {
    Mesh mesh; // without groups
    double error_bound;
    Segments coarse; // those under a triangle that is flipped
} SheetMesh;

// A sliver that stitching has closed up gets no triangles.
MUST_CHECK bool sheet_fill(Context *ctx, const Mesher *mesher, size_t sheet, SheetMesh *result);
