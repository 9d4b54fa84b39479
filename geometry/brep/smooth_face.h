// The smooth parts of a face. Cutting a face at its surface's creases lets the same stitching that
// joins faces put mesh edges along them, with their own normals on each side. A face is
// also cut where its surface's speed jumps, and at poles inside its domain.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/planar/region.h"
#include "geometry/surface/patch.h"

// A knot at which the surface turns by more, in radians, is a crease.
#define CREASE_ANGLE 1e-3

typedef struct SmoothFace {
    Surface surface;
    PatchGrid grid;
    Region region; // not empty
    Box box;       // the part of the domain that the region may reach
    double size;   // of the surface in space, roughly
    size_t source; // the index of the face that it is part of
    bool reversed;
    bool is_parallelogram; // its points are an affine function of its parameters
    bool is_unbroken;      // it was cut at any break in its surface
} SmoothFace;

typedef struct SmoothFaceList {
    size_t count;
    SmoothFace *items; // in the order of their faces
    size_t face_count;
} SmoothFaceList;

// One smooth face that takes no notice of creases.
MUST_CHECK bool smooth_face_create(Context *ctx, const Surface *surface, const BorderArray *borders,
                                   SmoothFace *smooth);

// The same for a face, whose loops it heals. Its region may be empty.
MUST_CHECK bool smooth_face_of_face(Context *ctx, const Face *face, SmoothFace *smooth);

// Gaps in loops are closed up to the default stitch tolerance at least. A failure's place starts
// with the index of the face at fault.
MUST_CHECK bool smooth_faces_create(Context *ctx, const FaceList *faces,
                                    SmoothFaceList *smooth_faces);

// The patches that a range of u, or of v, reaches into: from `first` up to `end`.
typedef struct PatchRange {
    size_t first, end;
} PatchRange;

static inline const Patch *smooth_face_patch(const SmoothFace *smooth, size_t along_u,
                                             size_t along_v) {
    return &smooth->grid.patches[along_u * smooth->grid.count_v + along_v];
}

// Exact at the corners. Parameters may lie outside the domain.
static inline Vec3 parallelogram_point(const SmoothFace *smooth, Vec2 uv) {
    const Patch *patch = smooth->grid.patches;
    const Control *net = patch->controls;
    double v = interval_share(patch->v, uv.y);
    return vec3_lerp(vec3_lerp(net[0].point, net[1].point, v),
                     vec3_lerp(net[2].point, net[3].point, v), interval_share(patch->u, uv.x));
}

// The range of u or v that the patches with this index along that axis cover.
static inline Interval smooth_face_patch_span(const SmoothFace *smooth, Direction direction,
                                              size_t index) {
    return direction ? smooth->grid.patches[index].v
                     : smooth->grid.patches[index * smooth->grid.count_v].u;
}

// The first patch that ends past `value`, or at it if `or_at`; the last if there is none.
static inline size_t first_patch_past(const SmoothFace *smooth, Direction direction, double value,
                                      bool or_at) {
    size_t low = 0, high = (direction ? smooth->grid.count_v : smooth->grid.count_u) - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        double end = smooth_face_patch_span(smooth, direction, middle).high;
        if (end > value || (or_at && end == value))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

// At a knot it is the later patch.
static inline size_t smooth_face_patch_index(const SmoothFace *smooth, Direction direction,
                                             double value) {
    return first_patch_past(smooth, direction, value, false);
}

static inline PatchRange smooth_face_patch_range(const SmoothFace *smooth, Direction direction,
                                                 Interval range) {
    size_t first = smooth_face_patch_index(smooth, direction, range.low);
    return (PatchRange){first,
                        size_max(first, first_patch_past(smooth, direction, range.high, true)) + 1};
}

static inline Box box_with_range(Box box, Direction direction, Interval range) {
    *(direction ? &box.min.y : &box.min.x) = range.low;
    *(direction ? &box.max.y : &box.max.x) = range.high;
    return box;
}
