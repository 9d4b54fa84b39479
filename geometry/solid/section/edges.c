// The leaf is intersected with a box that stands on the plane, and the edges on that box's floor
// are chained into loops. Their points lie on the exact surfaces, so circles can be told from the
// rest.
#include "geometry/base/buckets.h"
#include "geometry/region/polyline.h"
#include "geometry/solid/extract/extract.h"
#include "geometry/solid/section/leaf.h"

// The floor is raised by this many precisions, clear of any face or edge that lies in the plane.
#define LIFT 64

// Of the tolerance, for the edges' chords; the rest is for the fit.
#define CHORD_SHARE 0.25

static bool find_floor_edges(Context *ctx, const LeafCut *cut, const Solid *leaf,
                             SolidEdgeArray *edges) {
    double lift = LIFT * cut->precision, floor = cut->z + lift, size = 2 * box_diagonal(cut->box);
    Vec3 center = box_center(cut->box);
    Solid children[] = {*leaf,
                        {SOLID_BOX,
                         affine_translation((Vec3){center.x, center.y, floor + size / 2}),
                         .box.size = {size, size, size}}};
    children[0].transform = cut->frame.to_world;
    Solid above = {SOLID_INTERSECTION, affine_identity(), .children = {2, children}};
    if (!solid_edges(ctx, &above, CHORD_SHARE * cut->tolerance, edges)) return false;
    size_t count = 0;
    for (size_t i = 0; i < edges->count; i++) {
        const Vec3Array *points = &edges->items[i].points;
        Interval heights = points_range(points->items, points->count, vec3_axis(2));
        if (heights.high <= floor + lift / 2) edges->items[count++] = edges->items[i];
    }
    edges->count = count;
    return true;
}

typedef struct Chainer {
    const LeafCut *cut;
    bool is_polyhedron;
    SolidEdgeArray edges;
    const uint32_t *nodes; // at end 2 i, the start of edge i, and at its end 2 i + 1
    Buckets ends;
    bool *is_used;
    Pen pen;
    double fit_error;
} Chainer;

static Vec2 point_from(const Chainer *chainer, uint32_t end, size_t index) {
    const Vec3Array *points = &chainer->edges.items[end / 2].points;
    return vec3_xy(points->items[end % 2 ? points->count - 1 - index : index]);
}

static bool draw_edge(Context *ctx, Chainer *chainer, uint32_t end) {
    size_t count = chainer->edges.items[end / 2].points.count;
    Vec2 *points = NEW(ctx, Vec2, count);
    if (!points) return false;
    for (size_t i = 0; i < count; i++) {
        points[i] = point_from(chainer, end, i);
        if (chainer->is_polyhedron && !pen_line(&chainer->pen, points[i])) return false;
    }
    chainer->is_used[end / 2] = true;
    return chainer->is_polyhedron ||
           pen_fit_polyline(&chainer->pen, points, count,
                            (1 - CHORD_SHARE) * chainer->cut->tolerance, &chainer->fit_error);
}

static uint32_t unused_end(const Chainer *chainer, uint32_t node) {
    for (uint32_t i = 0; i < bucket_size(chainer->ends, node); i++)
        if (!chainer->is_used[bucket_items(chainer->ends, node)[i] / 2])
            return bucket_items(chainer->ends, node)[i];
    return NO_INDEX;
}

static bool draw_loop(Context *ctx, Chainer *chainer, uint32_t first) {
    pen_move(&chainer->pen, point_from(chainer, first, 0));
    for (uint32_t end = first; end != NO_INDEX; end = unused_end(chainer, chainer->nodes[end ^ 1]))
        if (!draw_edge(ctx, chainer, end)) return false;
    Vec2 at = chainer->pen.at;
    if (vec2_distance(at, chainer->pen.start) > LIFT * chainer->cut->precision)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "the plane only grazes the solid near [%.9g, %.9g]; move it a little", at.x,
                    at.y);
    return pen_close(&chainer->pen);
}

bool cut_by_edges(const LeafCut *cut, const Solid *leaf, bool is_polyhedron, Outline *outline) {
    SCRATCH(scratch, cut->ctx);
    Chainer chainer = {cut, is_polyhedron, .pen = pen_create(&scratch, &outline->closed)};
    if (!find_floor_edges(&scratch, cut, leaf, &chainer.edges)) return false;
    size_t count = 2 * chainer.edges.count;
    Vec3 *ends = NEW(&scratch, Vec3, count);
    for (uint32_t i = 0; ends && i < count; i++)
        ends[i] = vec3_from_xy(point_from(&chainer, i, 0));
    chainer.nodes = ends ? points_first_equal(&scratch, ends, count) : NULL;
    chainer.is_used = NEW_ZEROED(&scratch, bool, chainer.edges.count);
    if (!chainer.nodes || !chainer.is_used ||
        !buckets_create(&scratch, chainer.nodes, count, count, &chainer.ends))
        return false;
    for (uint32_t i = 0; i < chainer.edges.count; i++)
        if (!chainer.is_used[i] && !draw_loop(&scratch, &chainer, 2 * i)) return false;
    if (!is_polyhedron) outline->error_bound = CHORD_SHARE * cut->tolerance + chainer.fit_error;
    return outline_fill(cut->ctx, outline, FILL_BY_EVEN_ODD);
}
