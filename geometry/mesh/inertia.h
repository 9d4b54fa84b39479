// Inertia tensors, as three rows, at a density of 1.
#pragma once

#include "geometry/math/affine.h"
#include "geometry/mesh/mesh.h"

// Of what a closed mesh encloses, about a point.
void mesh_inertia(const Mesh *mesh, Vec3 about, Vec3 inertia[3]);

// Adds that of a mass at an offset.
void inertia_add_mass(Vec3 inertia[3], Vec3 offset, double mass);

// Adds a body's own tensor after a map that keeps its shape, though not perhaps its size.
void inertia_add_mapped(Vec3 inertia[3], const Vec3 own[3], const Affine *map);
