#include "geometry/brep/tessellate/boundary.h"

bool sheet_boundary(Context *ctx, const Mesher *mesher, size_t sheet, Boundary *boundary) {
    const IndexArray *sides = &mesher->sheet_sides[sheet];
    *boundary = (Boundary){0};
    for (size_t k = 0; k < sides->count; k++) {
        const EdgeSide *side = &mesher->stitching.sides[sides->items[k]];
        const Vec3Array *points = &mesher->outlines[side->edge].points;
        for (size_t i = 0; i < points->count; i++) {
            Vec2 uv =
                path_point(&side->rim->border->path, outline_parameter(mesher, side, i), NULL);
            if (!context_poll(ctx) ||
                !ARRAY_PUSH(ctx, boundary, (BoundaryPoint){uv, points->items[i], side, i}))
                return false;
        }
    }
    return true;
}
