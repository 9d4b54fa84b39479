// Reads a mesh of triangles or polygons.
#pragma once

#include "api/read/node.h"
#include "geometry/mesh/mesh.h"

// From an object's `positions`, and its `indices` or `faces`.
MUST_CHECK bool read_mesh(Node node, Mesh *mesh);
