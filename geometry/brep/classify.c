#include "geometry/brep/classify.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/curve_on_surface.h"

typedef struct Classifier {
    Sheet sheet; // the whole face, since its creases are no boundaries
    Rim *rims;
    BoxTree tree;
    double tolerance;
    const Vec2 *uvs;
    Placement *placements;
} Classifier;

static bool is_near_rim(const Classifier *classifier, Vec3 point) {
    Box near = box_inflate(box_between(point, point), classifier->tolerance);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&classifier->tree, near, &cursor, &item);) {
        const Rim *rim = &classifier->rims[item];
        Foot foot = rim_nearest(rim, point, path_range(&rim->border->path), classifier->tolerance);
        if (foot.distance <= classifier->tolerance) return true;
    }
    return false;
}

static bool classify_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Classifier *classifier = job;
    for (size_t i = begin; i < end; i++) {
        Vec2 uv = surface_inner_uv(&classifier->sheet.surface, classifier->uvs[i]);
        if (!context_poll(ctx)) return false;
        if (is_near_rim(classifier, surface_point(&classifier->sheet.surface, uv)))
            classifier->placements[i] = PLACED_ON_BOUNDARY;
        else
            classifier->placements[i] =
                region_contains(&classifier->sheet.region, uv) ? PLACED_INSIDE : PLACED_OUTSIDE;
    }
    return true;
}

static bool index_rims(Context *ctx, Classifier *classifier) {
    const Region *region = &classifier->sheet.region;
    Box *boxes = NEW(ctx, Box, region->count);
    classifier->rims = NEW(ctx, Rim, region->count);
    if (!boxes || !classifier->rims) return false;
    for (size_t i = 0; i < region->count; i++) {
        if (!rim_create(ctx, &classifier->sheet, &region->borders[i], &classifier->rims[i]))
            return false;
        boxes[i] = classifier->rims[i].box;
    }
    return box_tree_build(ctx, boxes, region->count, &classifier->tree);
}

bool face_classify(Context *ctx, const Face *face, const Vec2Array *uvs, double tolerance,
                   Placement *placements) {
    Context scratch = context_scratch(ctx);
    Classifier classifier = {.tolerance = tolerance, .uvs = uvs->items};
    classifier.placements = placements;
    BorderArray borders;
    bool ok = face_borders(&scratch, face, &borders) &&
              sheet_create(&scratch, &face->surface, &borders, &classifier.sheet) &&
              index_rims(&scratch, &classifier) &&
              parallel_ranges(&scratch, uvs->count, 1024, classify_range, &classifier);
    context_release(&scratch);
    return ok;
}
