// Faces are stitched, chained into loops, turned to agree, and gathered into shells.
#include "geometry/brep/sew/sew.h"

#include "geometry/base/disjoint_sets.h"
#include "geometry/brep/project/orient.h"
#include "geometry/brep/sew/loops.h"
#include "geometry/brep/sew/voids.h"

typedef ARRAY(EdgeRun) EdgeRuns;

static bool list_runs(Context *ctx, const Brep *brep, EdgeRuns *runs) {
    for (uint32_t i = 0; i < brep->faces.count; i++) {
        const BrepFace *face = &brep->faces.items[i];
        for (const BrepLoop *loop = face->loops.items; loop < face->loops.items + face->loops.count;
             loop++)
            for (const Coedge *at = loop->coedges; at < loop->coedges + loop->count; at++)
                if (!brep->stitching.edges[at->edge].is_point &&
                    !ARRAY_PUSH(ctx, runs,
                                (EdgeRun){i, at->edge, coedge_is_forward(at) != face->reversed}))
                    return false;
    }
    return context_poll(ctx);
}

static bool turn_faces(Context *ctx, EdgeRuns *runs, Brep *brep) {
    bool *turned = NEW(ctx, bool, brep->faces.count);
    if (!turned || !faces_to_turn(ctx, runs->items, runs->count, brep->faces.count, turned))
        return false;
    for (size_t i = 0; i < brep->faces.count; i++)
        brep->faces.items[i].reversed ^= turned[i];
    for (size_t i = 0; i < runs->count; i++)
        runs->items[i].is_forward ^= turned[runs->items[i].face];
    return true;
}

// Sets are of the faces, and then of the edges.
static bool gather_shells(Context *ctx, Context *scratch, const EdgeRuns *runs, Brep *brep) {
    uint32_t face_count = (uint32_t)brep->faces.count;
    int *balances = NEW_ZEROED(scratch, int, brep->stitching.edge_count);
    DisjointSets sets;
    if (!balances || !sets_create(scratch, face_count + brep->stitching.edge_count, &sets))
        return false;
    for (size_t i = 0; i < runs->count; i++) {
        EdgeRun run = runs->items[i];
        sets_join(sets, run.face, face_count + run.edge);
        balances[run.edge] += run.is_forward ? 1 : -1;
    }
    BrepFace *faces = brep->faces.items;
    for (uint32_t i = 0; i < face_count; i++) {
        uint32_t first = sets_find(sets, i);
        faces[i].shell = first == i ? (uint32_t)brep->shells.count : faces[first].shell;
        if ((first == i && !ARRAY_PUSH(ctx, &brep->shells, (BrepShell){{0}, true, NO_INDEX})) ||
            !ARRAY_PUSH(ctx, &brep->shells.items[faces[i].shell].faces, i))
            return false;
    }
    for (size_t i = 0; i < runs->count; i++)
        if (balances[runs->items[i].edge] != 0)
            brep->shells.items[faces[runs->items[i].face].shell].is_closed = false;
    return true;
}

bool brep_sew(Context *ctx, const SmoothFaceList *smooth_faces, const SewOptions *options,
              Brep *brep) {
    SCRATCH(scratch, ctx);
    EdgeRuns runs = {0};
    *brep = (Brep){0};
    return smooth_faces->count == 0 ||
           (smooth_faces_stitch(ctx, smooth_faces, options->stitch_tolerance, &brep->stitching) &&
            brep_find_faces(ctx, smooth_faces, brep) && list_runs(&scratch, brep, &runs) &&
            (options->is_oriented || turn_faces(&scratch, &runs, brep)) &&
            gather_shells(ctx, &scratch, &runs, brep) &&
            brep_find_voids(ctx, options->is_oriented, brep));
}

bool brep_is_closed(const Brep *brep) {
    for (size_t i = 0; i < brep->shells.count; i++)
        if (!brep->shells.items[i].is_closed) return false;
    return brep->shells.count > 0;
}

static bool trimmed_loop(Context *ctx, const Brep *brep, const BrepLoop *loop, Loop *trimmed) {
    *trimmed = (Loop){loop->count, NEW(ctx, Trim, loop->count)};
    for (size_t i = 0; trimmed->trims && i < loop->count; i++) {
        const Coedge *coedge = &loop->coedges[i];
        Trim *trim = &trimmed->trims[i];
        Path path;
        trim->edge = brep->stitching.edges[coedge->edge].is_point ? NO_INDEX : coedge->edge;
        if (!coedge_path(ctx, coedge, &path) || !path_as_curve(ctx, &path, &trim->curve))
            return false;
    }
    return trimmed->trims != NULL;
}

bool brep_trimmed_face(Context *ctx, const Brep *brep, const BrepFace *face, Face *trimmed) {
    *trimmed = (Face){face->smooth->surface,
                      {face->loops.count, NEW(ctx, Loop, face->loops.count)},
                      .reversed = face->reversed};
    trimmed->surface.triangular = false; // the loops are on the square that holds it
    for (size_t i = 0; trimmed->loops.items && i < face->loops.count; i++)
        if (!trimmed_loop(ctx, brep, &face->loops.items[i], &trimmed->loops.items[i])) return false;
    return trimmed->loops.items != NULL;
}
