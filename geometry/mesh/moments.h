// The size and place of what a closed mesh encloses.
#pragma once

#include "geometry/mesh/mesh.h"

typedef struct MeshMoments {
    double volume, area;
    Vec3 centroid; // only if there is volume
    Box bounds;
} MeshMoments;

MeshMoments mesh_moments(const Mesh *mesh);
