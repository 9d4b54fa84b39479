// Solids built by hand, and seeded random trees of them that are full of coincidences.
#pragma once

#include "geometry/base/random.h"
#include "geometry/solid/solid.h"

Solid box_at(Vec3 size, Vec3 center);
Solid ball_at(double radius, Vec3 center);
Solid rod_at(double radius, double height, Vec3 center);
Solid operation_of(Context *ctx, SolidKind kind, const Solid *children, size_t count);
Solid pair_of(Context *ctx, SolidKind kind, Solid a, Solid b);

// The solid under a further map.
Solid mapped(Solid solid, Affine map);

// The same, but with the map given to each leaf, so that each is rounded in its own way.
Solid mapped_by_leaf(Context *ctx, Solid solid, Affine map);

Affine random_turn(Random *random);

#define LATTICE 6

// A tree of boxes with corners at whole numbers up to LATTICE, and the cells that it fills.
typedef struct LatticeTree {
    Solid solid;
    bool cells[LATTICE][LATTICE][LATTICE];
} LatticeTree;

// Each box is any kind of leaf that can be one, perhaps turned or mirrored onto itself.
LatticeTree random_lattice_tree(Context *ctx, Random *random, int depth);

double lattice_volume(const LatticeTree *tree);
double lattice_area(const LatticeTree *tree);

typedef enum Placing {
    PLACED_ON_GRID,       // equal radii, shared axes and flush ends, by quarter turns
    PLACED_TO_SIX_DIGITS, // the same by twelfths of a turn, with matrices as OpenSCAD writes them
    PLACED_ANYHOW,
} Placing;

// A tree of boxes, spheres, cylinders, cones, prisms, tori and profiles, within 8 of the origin.
Solid random_tree(Context *ctx, Random *random, Placing placing, int depth);
