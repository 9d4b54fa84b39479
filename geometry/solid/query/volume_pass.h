// One round of measuring a solid: cuts cells until each is settled or small, and adds them up.
#pragma once

#include "geometry/solid/query/cell.h"

typedef ARRAY(Cell) CellArray;

typedef struct VolumePassOptions {
    double cell_volume;   // larger cells are cut
    double sample_volume; // open cells get a point for each such volume or less; 0 for none at all
    uint64_t seed;
    Vec3 origin; // of moments
    bool uses_closed_forms;
    bool keeps_open_cells;
    bool probes_shells; // to find the barren cells
} VolumePassOptions;

// The part of the solid that lies in cells whose share of it is known.
typedef struct Settled {
    Mass mass;
    double area;     // of the cells that add to the mass
    double rounding; // a bound on the error in the volume
    double count;
    bool has_closed_forms;
} Settled;

// The other cells.
typedef struct Open {
    Mass mass;
    double area, count;
    double largest;       // of their volumes
    double tight_volume;  // of those that are squeezed around a few curved surfaces
    double fineness;      // 1 over the size of the smallest of those surfaces
    double spent_volume;  // of those that cutting cannot shrink
    Mass estimate;        // of the solid's part of them
    double squared_steps; // the sum of the squares of what each point could add to that
    double barren_volume; // of those in which the faces of shells have no solid on either side
} Open;

typedef struct VolumePass {
    Settled settled;
    Open open;
    CellArray open_cells; // if they are kept
} VolumePass;

Settled settled_sum(Settled a, Settled b);

// Works in parallel. Only the cells that are kept stay in the context's memory.
MUST_CHECK bool pass_cells(Context *ctx, const Implicit *implicit, const CellArray *cells,
                           const VolumePassOptions *options, VolumePass *pass);
