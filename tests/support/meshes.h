// Measures the mesh in a reply, without the kernel's help.
#pragma once

#include "tests/support/client.h"

typedef struct MeshFacts {
    size_t triangles;
    double area, volume;
    double smallest; // area of a triangle
} MeshFacts;

// Also checks that no triangle is wound against its normals, if it has any.
MeshFacts mesh_facts(Response response);

Vec3 mesh_corner(Response response, const char *attribute, size_t triangle, size_t corner);
