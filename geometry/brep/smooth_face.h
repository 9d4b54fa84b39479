// The smooth parts of a face. Cutting a face at its surface's creases lets the same stitching that
// joins faces put mesh edges along them, with their own normals on each side. A face is
// also cut where its surface's speed jumps.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/planar/region.h"
#include "geometry/surface/patch.h"

// A knot at which the surface turns by more, in radians, is a crease.
#define CREASE_ANGLE 1e-3

typedef struct Sheet {
    Surface surface;
    PatchGrid grid;
    Region region; // not empty
    Box box;       // the part of the domain that the region may reach
    double size;   // of the surface in space, roughly
    size_t face;
    bool reversed;
} Sheet;

typedef struct SheetList {
    size_t count;
    Sheet *items; // in the order of their faces
    size_t face_count;
} SheetList;

// One sheet that takes no notice of creases.
MUST_CHECK bool sheet_create(Context *ctx, const Surface *surface, const BorderArray *borders,
                             Sheet *sheet);

// The same for a face, whose loops it heals. Its region may be empty.
MUST_CHECK bool sheet_of_face(Context *ctx, const Face *face, Sheet *sheet);

// A failure's place starts with the index of the face at fault.
MUST_CHECK bool sheets_from_faces(Context *ctx, const FaceList *faces, SheetList *sheets);

// The patches that a range of u, or of v, reaches into: from `first` up to `end`.
typedef struct PatchRange {
    size_t first, end;
} PatchRange;

PatchRange sheet_patch_range(const Sheet *sheet, Direction direction, Interval range);

// The range of u or v that the patches with this index along that axis cover.
static inline Interval sheet_patch_span(const Sheet *sheet, Direction direction, size_t index) {
    return direction ? sheet->grid.patches[index].v
                     : sheet->grid.patches[index * sheet->grid.count_v].u;
}

static inline Box box_with_range(Box box, Direction direction, Interval range) {
    *(direction ? &box.min.y : &box.min.x) = range.low;
    *(direction ? &box.max.y : &box.max.x) = range.high;
    return box;
}
