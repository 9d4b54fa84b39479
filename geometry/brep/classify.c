// A point is tested only against the borders that pass near it, and the loops that lie around it.
#include "geometry/brep/classify.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/curve_on_surface.h"
#include "geometry/planar/loops.h"

#define POINTS_PER_TASK 1024

typedef struct Classifier {
    SmoothFace smooth;
    CurveOnSurface *lifteds;
    BoxTree tree; // over those, in space
    Region *loops;
    BoxTree loop_tree;
    double tolerance;
    const Vec2 *uvs;
    Side *sides;
} Classifier;

static bool is_near_lifted(const Classifier *classifier, Vec3 point) {
    Box near = box_around(point, classifier->tolerance);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&classifier->tree, near, &cursor, &item);) {
        const CurveOnSurface *lifted = &classifier->lifteds[item];
        CurvePoint foot = curve_on_surface_nearest(lifted, point, path_range(&lifted->border->path),
                                                   classifier->tolerance);
        if (foot.distance <= classifier->tolerance) return true;
    }
    return false;
}

static bool is_kept(const Classifier *classifier, Vec2 uv) {
    Box at = box_around(vec3_from_xy(uv), 0);
    int winding = 0;
    for (uint32_t cursor = 0, loop = 0; box_tree_next(&classifier->loop_tree, at, &cursor, &loop);)
        winding += region_winding(&classifier->loops[loop], uv);
    return winding % 2 != 0;
}

static bool classify_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Classifier *classifier = job;
    for (size_t i = begin; i < end; i++) {
        Vec2 uv = surface_inner_uv(&classifier->smooth.surface, classifier->uvs[i]);
        if (!context_poll(ctx)) return false;
        if (is_near_lifted(classifier, surface_point(&classifier->smooth.surface, uv)))
            classifier->sides[i] = SIDE_BOUNDARY;
        else
            classifier->sides[i] = side_if_inside(is_kept(classifier, uv));
    }
    return true;
}

static bool index_lifteds(Context *ctx, Classifier *classifier) {
    const Region *region = &classifier->smooth.region;
    Box *boxes = NEW(ctx, Box, region->count);
    classifier->lifteds = NEW(ctx, CurveOnSurface, region->count);
    if (!boxes || !classifier->lifteds) return false;
    for (size_t i = 0; i < region->count; i++) {
        if (!curve_on_surface_create(ctx, &classifier->smooth, &region->borders[i],
                                     &classifier->lifteds[i]))
            return false;
        boxes[i] = classifier->lifteds[i].box;
    }
    return box_tree_build(ctx, boxes, region->count, &classifier->tree);
}

static bool index_loops(Context *ctx, Classifier *classifier) {
    const Region *region = &classifier->smooth.region;
    ClosedLoops closed;
    if (!borders_chain(ctx, &(BorderArray){region->borders, region->count}, &closed)) return false;
    Box *boxes = NEW(ctx, Box, closed.loops.count);
    classifier->loops = NEW(ctx, Region, closed.loops.count);
    if (!boxes || !classifier->loops) return false;
    for (size_t i = 0; i < closed.loops.count; i++) {
        ClosedLoop loop = closed.loops.items[i];
        if (!region_from_borders(ctx, closed.borders.items + loop.first, loop.count,
                                 &classifier->loops[i]))
            return false;
        boxes[i] = classifier->loops[i].box;
    }
    return box_tree_build(ctx, boxes, closed.loops.count, &classifier->loop_tree);
}

bool face_classify(Context *ctx, const SmoothFace *smooth, const Vec2Array *uvs, double tolerance,
                   Side *sides) {
    SCRATCH(scratch, ctx);
    Classifier classifier = {*smooth, .tolerance = tolerance, .uvs = uvs->items};
    classifier.sides = sides;
    return index_lifteds(&scratch, &classifier) && index_loops(&scratch, &classifier) &&
           parallel_ranges(&scratch, uvs->count, POINTS_PER_TASK, classify_range, &classifier);
}
