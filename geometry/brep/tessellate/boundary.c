#include "geometry/brep/tessellate/boundary.h"

bool smooth_face_boundary(Context *ctx, const Mesher *mesher, size_t smooth, Boundary *boundary) {
    const IndexArray *sides = &mesher->smooth_sides[smooth];
    size_t count = 0;
    for (size_t k = 0; k < sides->count; k++)
        count += mesher->outlines[mesher->stitching.sides[sides->items[k]].edge].points.count;
    *boundary = (Boundary){0};
    if (!ARRAY_RESERVE(ctx, boundary, count)) return false;
    for (size_t k = 0; k < sides->count; k++) {
        const Coedge *side = &mesher->stitching.sides[sides->items[k]];
        const Vec3Array *points = &mesher->outlines[side->edge].points;
        for (size_t i = 0; i < points->count; i++) {
            Vec2 uv =
                path_point(&side->lifted->border->path, outline_parameter(mesher, side, i), NULL);
            if (!context_poll(ctx) ||
                !ARRAY_PUSH(ctx, boundary, (BoundaryPoint){uv, points->items[i], side, i}))
                return false;
        }
    }
    return true;
}
