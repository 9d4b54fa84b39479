// Each side is divided into equal angles, as many as the most demanding side needs.
#include "geometry/brep/tessellate/arc_outline.h"

// An edge with more sides is left to the march.
#define MAX_SIDES 2

// A side may stray from its circle by this share of the tolerance, which pays for it.
#define MISFIT 1e-6

typedef struct ArcSide {
    AngleMap map;
    double start, end; // angles
} ArcSide;

static double count_segments(const Mesher *mesher, const Coedge *side, const ArcSide *arc) {
    const MeshOptions *options = mesher->options;
    double sweep = fabs(arc->end - arc->start), per_radius = 8 / arc->map.circle.radius;
    double for_shape =
        greater(widest_turn(options) * (1 - MISFIT), sqrt(per_radius * finest_detail(options)));
    double for_tolerance = sqrt(per_radius * (1 - 2 * MISFIT) * options->tolerance);
    double count = sweep / lesser(lesser(for_tolerance, for_shape), SHAPE_TURN);
    const Bands *bands = &mesher->bands[mesher_smooth_index(mesher, side->lifted->smooth)];
    if (!bands->revolved) return ceil(count);
    const Path *path = &side->lifted->border->path;
    return ceil(greater(count, bands_load(bands, path_point(path, side->start, NULL),
                                          path_point(path, side->end, NULL))));
}

// Leaves the map zeroed unless the side is an arc on an analytic face.
static bool find_arc(Context *scratch, const Mesher *mesher, const Coedge *side, ArcSide *arc) {
    const CurveOnSurface *lifted = side->lifted;
    *arc = (ArcSide){0};
    if (!lifted->smooth->is_parallelogram &&
        !mesher->bands[mesher_smooth_index(mesher, lifted->smooth)].revolved)
        return true;
    if (!angle_map_create(scratch, &lifted->image, MISFIT / 2 * mesher->options->tolerance,
                          &arc->map))
        return false;
    if (!angle_map_exists(&arc->map)) return true;
    arc->start = angle_map_angle(&arc->map, side->start);
    arc->end = angle_map_angle(&arc->map, side->end);
    return true;
}

static void add_point(const ModelEdge *edge, const ArcSide *arcs, double share,
                      EdgeOutline *outline) {
    Vec3 *point = &outline->points.items[outline->points.count++];
    bool is_end = share == 0 || share == 1;
    for (size_t i = 0; i < edge->side_count; i++) {
        const Coedge *side = &edge->sides[i];
        double t = is_end || !arcs
                       ? lerp(side->start, side->end, share)
                       : angle_map_parameter(&arcs[i].map, lerp(arcs[i].start, arcs[i].end, share));
        Vec3 own = curve_on_surface_point(side->lifted, t);
        if (i == 0) *point = is_end ? edge->ends[share == 1] : own;
        outline->max_gap = greater(outline->max_gap, vec3_distance(own, *point));
        outline->t.items[outline->t.count++] = t;
    }
}

static bool reserve_outline(Context *ctx, const ModelEdge *edge, size_t count,
                            EdgeOutline *outline) {
    return ARRAY_RESERVE(ctx, &outline->points, count) &&
           ARRAY_RESERVE(ctx, &outline->errors, count) &&
           ARRAY_RESERVE(ctx, &outline->t, count * edge->side_count);
}

// Whether each side is a segment on a plane, or a ruling of a cylinder or a cone.
static bool is_straight(const Mesher *mesher, const ModelEdge *edge) {
    for (const Coedge *side = edge->sides; side < edge->sides + edge->side_count; side++) {
        const CurveOnSurface *lifted = side->lifted;
        const Revolved *revolved =
            mesher->bands[mesher_smooth_index(mesher, lifted->smooth)].revolved;
        if (!image_is_segment(&lifted->image) ||
            !(lifted->smooth->is_parallelogram || (revolved && !revolved_is_curved(revolved))))
            return false;
    }
    return true;
}

static bool trace_straight(Context *ctx, const ModelEdge *edge, EdgeOutline *outline) {
    if (!reserve_outline(ctx, edge, 2, outline)) return false;
    add_point(edge, NULL, 0, outline);
    add_point(edge, NULL, 1, outline);
    outline->errors.items[outline->errors.count++] = 0;
    return context_poll(ctx);
}

bool arc_outline_trace(Context *ctx, const Mesher *mesher, const ModelEdge *edge,
                       EdgeOutline *outline) {
    if (edge->is_point || edge->side_count > MAX_SIDES) return true;
    if (is_straight(mesher, edge)) return trace_straight(ctx, edge, outline);
    SCRATCH(scratch, ctx);
    ArcSide arcs[MAX_SIDES];
    double segments = 1, error = 0;
    for (size_t i = 0; i < edge->side_count; i++) {
        if (!find_arc(&scratch, mesher, &edge->sides[i], &arcs[i])) return false;
        if (!angle_map_exists(&arcs[i].map)) return true;
        segments = greater(segments, count_segments(mesher, &edge->sides[i], &arcs[i]));
    }
    if (!context_allow_triangles(ctx, segments)) return false;
    for (size_t i = 0; i < edge->side_count; i++)
        error = greater(error, arcs[i].map.circle.radius *
                                   square((arcs[i].end - arcs[i].start) / segments) / 8);

    size_t count = (size_t)segments + 1;
    if (!reserve_outline(ctx, edge, count, outline)) return false;
    for (size_t i = 0; i < count; i++) {
        add_point(edge, arcs, (double)i / segments, outline);
        if (i > 0)
            outline->errors.items[outline->errors.count++] =
                error + MISFIT * mesher->options->tolerance;
        if (!context_poll(ctx)) return false;
    }
    return true;
}
