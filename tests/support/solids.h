// Solids for tests, and a slow but plain way to tell what is inside them.
#pragma once

#include "geometry/base/random.h"
#include "geometry/solid/solid.h"

// Reads a solid as a request gives it, with ' for ".
Solid solid_of(Context *ctx, const char *json);

Solid combined(Context *ctx, SolidKind operation, Solid a, Solid b);

// The solid under one more map.
Solid mapped(Solid solid, Affine map);

// Leaves of every kind but shells, about the origin, whose faces often lie on multiples of 1/2.
#define SPECIMEN_COUNT 16

typedef struct Specimens {
    Solid solids[SPECIMEN_COUNT];
    double volumes[SPECIMEN_COUNT];
} Specimens;

Specimens read_specimens(Context *ctx);

// Turns about any axis, and may stretch and mirror.
Affine random_placement(Random *random);

// Quarter turns and steps of 1/2, so that surfaces coincide and touch.
Affine random_lattice_placement(Random *random);

Solid random_tree(Context *ctx, Random *random, const Specimens *specimens, int depth,
                  Affine (*place)(Random *random));

// Evaluates the tree as it is written. Curves count as polygons within 2e-4 of their size, and
// meshes must be convex. Not for shells.
bool plainly_contains(const Solid *solid, Vec3 point);

#define VOXELS 6

typedef struct Voxels {
    bool is_filled[VOXELS][VOXELS][VOXELS];
} Voxels;

// A tree of boxes with whole corners from 0 to VOXELS, and the unit cubes that it fills.
Solid random_voxel_tree(Context *ctx, Random *random, int depth, Voxels *voxels);

// False outside the lattice.
bool voxels_contain(const Voxels *voxels, Vec3 point);
