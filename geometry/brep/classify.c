#include "geometry/brep/classify.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/curve_on_surface.h"

#define POINTS_PER_TASK 1024

typedef struct Classifier {
    SmoothFace smooth;
    CurveOnSurface *lifteds;
    BoxTree tree;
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

static bool classify_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Classifier *classifier = job;
    for (size_t i = begin; i < end; i++) {
        Vec2 uv = surface_inner_uv(&classifier->smooth.surface, classifier->uvs[i]);
        if (!context_poll(ctx)) return false;
        if (is_near_lifted(classifier, surface_point(&classifier->smooth.surface, uv)))
            classifier->sides[i] = SIDE_BOUNDARY;
        else
            classifier->sides[i] = side_if_inside(region_contains(&classifier->smooth.region, uv));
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

bool face_classify(Context *ctx, const SmoothFace *smooth, const Vec2Array *uvs, double tolerance,
                   Side *sides) {
    SCRATCH(scratch, ctx);
    Classifier classifier = {*smooth, .tolerance = tolerance, .uvs = uvs->items};
    classifier.sides = sides;
    return index_lifteds(&scratch, &classifier) &&
           parallel_ranges(&scratch, uvs->count, POINTS_PER_TASK, classify_range, &classifier);
}
