// The faces are healed and stitched just as a caller's would be. That finds trims that
// cross, and a face that was taken on the wrong side of its edges, which it then runs backward.
#include "geometry/solid/exact/verify.h"

#include "geometry/brep/measure.h"
#include "geometry/brep/stitch/stitch.h"

// Even the smallest ball has less than this many times the area of its facets.
#define FACETED_LOSS 2

static bool check_closed(Context *ctx, const BoundaryGraph *graph, const BoundedFace *bounded,
                         const Stitching *stitching) {
    for (const ModelEdge *edge = stitching->edges; edge < stitching->edges + stitching->edge_count;
         edge++) {
        if (edge_balance(edge, NULL) == 0) continue;
        uint32_t triangles[] = {
            bounded[edge->sides->lifted->smooth->source].mesh_face.triangle,
            bounded[edge->sides[edge->side_count - 1].lifted->smooth->source].mesh_face.triangle};
        return face_map_refuse(ctx, graph->map, triangles, 2, edge->ends[0],
                               "their faces do not close there");
    }
    return true;
}

// On a closed surface, edges that run the wrong way round enclose the rest of it, and still close.
static bool check_area(Context *ctx, const FaceMap *map, const MeshFace *face, SmoothFace smooth) {
    SurfaceKind kind = face->geometry.surface.kind;
    if (kind != SURFACE_SPHERE && kind != SURFACE_TORUS) return true;
    FaceMeasures measures;
    smooth.source = 0;
    if (!smooth_faces_measure_areas(ctx, &(SmoothFaceList){1, &smooth, 1}, &measures)) return false;
    return measures.area <= FACETED_LOSS * face->area + face->perimeter * map->distances.reach ||
           face_map_refuse(ctx, map, &face->triangle, 1, box_center(face->box),
                           "its edges enclose another part of its surface");
}

bool verify_faces(Context *ctx, const BoundaryGraph *graph, const BoundedFace *bounded,
                  const FaceList *faces, double stitch_tolerance) {
    SCRATCH(scratch, ctx);
    SmoothFaceList smooth_faces;
    Stitching stitching;
    if (!smooth_faces_create(&scratch, faces, &smooth_faces)) {
        uint32_t face = face_at_fault(ctx->failure);
        if (face == NO_INDEX || ctx->failure->status != STATUS_INVALID) return false;
        failure_clear(ctx->failure);
        const MeshFace *at = &bounded[face].mesh_face;
        return face_map_refuse(ctx, graph->map, &at->triangle, 1, box_center(at->box),
                               "its edges do not close");
    }
    for (const SmoothFace *at = smooth_faces.items; at < smooth_faces.items + smooth_faces.count;
         at++)
        if (!check_area(&scratch, graph->map, &bounded[at->source].mesh_face, *at)) return false;
    return smooth_faces_stitch(&scratch, &smooth_faces, stitch_tolerance, &stitching) &&
           check_closed(ctx, graph, bounded, &stitching);
}
