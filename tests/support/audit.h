// Examines a solid's welded mesh, without the help of the code that made it.
#pragma once

#include "geometry/solid/solid.h"

typedef struct Audit {
    const char *fault; // NULL for a closed, oriented 2-manifold by index with no unused vertex
    double volume, area;
    double thinnest; // height of a triangle
    long euler;      // vertices - edges + triangles
} Audit;

Audit audit_mesh(Context *ctx, const Mesh *mesh);

// How many of the corners, edge middles and centres of up to `most` triangles are farther than
// `tolerance` from the exact solid's boundary.
size_t count_strays(Context *ctx, const Solid *solid, const Mesh *mesh, double tolerance,
                    size_t most);
