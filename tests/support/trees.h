// Solids built by hand, and ways to make their coincidences harder to see.
#pragma once

#include "tests/support/solids.h"

Solid box_at(Vec3 size, Vec3 center);
Solid ball_at(double radius, Vec3 center);
Solid rod_at(double radius, double height, Vec3 center);
Solid operation_of(Context *ctx, SolidKind kind, const Solid *children, size_t count);

// A copy with all the maps, and one more, given to its leaves, so that each is rounded in its own
// way.
Solid mapped_by_leaf(Context *ctx, Solid solid, Affine map);

Affine random_turn(Random *random);

// Makes each box any kind of leaf that can be one, perhaps turned or mirrored onto itself. In
// place.
Solid disguise_boxes(Context *ctx, Random *random, Solid solid);

// Rounds each matrix as OpenSCAD does when it writes one. In place.
Solid written_with_six_digits(Solid solid);

void measure_voxels(const Voxels *voxels, double *volume, double *area);
