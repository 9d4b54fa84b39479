// Walls are whole surfaces, and a cap is a plane whose parameters are its outline's coordinates.
#include "geometry/solid/construct/faces.h"

#include "geometry/curve/area.h"
#include "geometry/curve/conic.h"
#include "geometry/curve/construct.h"
#include "geometry/solid/facet/profile_segment.h"
#include "geometry/surface/recognize.h"

// A cap's plane reaches this share of its size past its outline, so that the two never touch.
#define CAP_MARGIN 0.125

typedef ARRAY(Face) FaceArray;

static bool add_face(Context *ctx, FaceArray *faces, Face face) {
    return surface_recognize(ctx, &face.surface) && ARRAY_PUSH(ctx, faces, face);
}

static bool add_cap(Context *ctx, FaceArray *faces, const Affine *map, Box box, Face cap) {
    box = box_inflate(box, CAP_MARGIN * box_diagonal(box));
    double *knots = NEW(ctx, double, 8);
    if (!knots) return false;
    Basis u = basis_bezier(1, box_range(box, 0), knots);
    Basis v = basis_bezier(1, box_range(box, 1), knots + 4);
    if (!surface_allocate(ctx, &u, &v, &cap.surface)) return false;
    for (size_t k = 0; k < 4; k++) {
        Vec3 corner = {k / 2 ? box.max.x : box.min.x, k % 2 ? box.max.y : box.min.y, 0};
        cap.surface.controls[k] = (Control){affine_point(map, corner), 1};
    }
    return add_face(ctx, faces, cap);
}

static bool segment_curve(Context *ctx, const ProfileSegment *segment, Curve *curve) {
    Vec3 ends[] = {vec3_from_xy(segment->from), vec3_from_xy(segment->to)};
    *curve = segment->curve;
    if (segment->kind == SEGMENT_CURVE) return true;
    if (segment->kind == SEGMENT_LINE)
        return curve_bezier(ctx, &(PointList){2, 2, ends}, NULL, curve);
    double start = degrees_of(vec2_sub(segment->from, segment->center));
    Arc arc = {2,
               vec3_from_xy(segment->center),
               {segment->radius, 0, 0},
               {0, segment->radius, 0},
               start,
               start + clamp(segment->degrees, -360, 360)};
    if (!curve_arc(ctx, &arc, curve)) return false;
    curve->controls[0].point = ends[0];
    curve->controls[curve->basis.count - 1].point = ends[1];
    return true;
}

static bool profile_loops(Context *ctx, const Profile *profile, LoopList *loops) {
    ProfileSegmentArray segments = {0};
    if (!profile_segments(ctx, profile, &segments)) return false;
    Trim *trims = NEW(ctx, Trim, segments.count);
    *loops = (LoopList){0, NEW(ctx, Loop, profile->count)};
    if (!trims || !loops->items) return false;
    for (size_t i = 0, first = 0; i < segments.count; i++) {
        trims[i].edge = NO_INDEX;
        if (!segment_curve(ctx, &segments.items[i], &trims[i].curve)) return false;
        if (!segments.items[i].ends_loop) continue;
        loops->items[loops->count++] = (Loop){i + 1 - first, &trims[first]};
        first = i + 1;
    }
    return true;
}

static bool add_walls(Context *ctx, const Motion *motion, const Curve *curve, FaceArray *faces) {
    const MotionPiece *pieces = motion->pieces.items;
    for (size_t first = 0, end = 1; end <= motion->pieces.count; end++) {
        if (end < motion->pieces.count && !pieces[end].is_new) continue;
        Face wall = {0};
        if (!motion_surface(ctx, &pieces[first], end - first, curve, &wall.surface) ||
            !add_face(ctx, faces, wall))
            return false;
        first = end;
    }
    return true;
}

bool faces_of_motion(Context *ctx, const Profile *profile, const Motion *motion, FaceList *faces) {
    FaceArray list = {0};
    LoopList loops;
    if (!profile_loops(ctx, profile, &loops)) return false;
    double segments = 0;
    for (size_t i = 0; i < loops.count; i++)
        segments += (double)loops.items[i].count;
    if (!context_allow_triangles(ctx, 2 * segments * (double)motion->pieces.count)) return false;
    for (const Loop *loop = loops.items; loop < loops.items + loops.count; loop++)
        for (size_t i = 0; i < loop->count; i++)
            if (!add_walls(ctx, motion, &loop->trims[i].curve, &list)) return false;
    const MotionPiece *last = &ARRAY_LAST(&motion->pieces);
    for (int end = 0; end < 2 && !motion->is_closed; end++) {
        const Affine *map = end ? &last->controls[last->degree] : motion->pieces.items->controls;
        if (vec3_length(vec3_cross(map->x, map->y)) >
                MODEL_PRECISION * vec3_dot(map->x, map->x) +
                    MODEL_PRECISION * vec3_dot(map->y, map->y) &&
            !add_cap(ctx, &list, map, motion->reach, (Face){.loops = loops, .reversed = !end}))
            return false;
    }
    *faces = (FaceList){list.count, list.items};
    return true;
}

// Seen from outside, the wall's first rim runs clockwise round its cap, and the last one does not.
static bool add_rim_cap(Context *ctx, const Surface *wall, int end, FaceArray *faces) {
    Trim *trim = NEW_COPY(ctx, Trim, &(Trim){.edge = NO_INDEX}, 1);
    Loop *loop = NEW_COPY(ctx, Loop, &((Loop){1, trim}), 1);
    if (!trim || !loop || !surface_isocurve(ctx, wall, DIRECTION_V, end, &trim->curve))
        return false;
    Curve *rim = &trim->curve;
    Plane plane;
    if (!controls_plane(rim->controls, rim->basis.count, repeat_distance(surface_control_box(wall)),
                        &plane))
        return FAIL(ctx, STATUS_INVALID, "the %s section must be planar, so that it can be capped",
                    end ? "last" : "first");
    if (vec3_magnitude(plane.normal) == 0) return true;
    Affine map = affine_along(rim->controls->point, plane.normal);
    LocalFrame frame = frame_of(map);
    for (Control *control = rim->controls; control < rim->controls + rim->basis.count; control++)
        control->point = vec3_from_xy(vec3_xy(frame_local(&frame, control->point)));
    rim->dimension = 2;
    SimpleArcs arcs;
    double area = 0;
    return curve_arcs(ctx, rim, &arcs) && curve_area(ctx, &arcs, &area) &&
           add_cap(ctx, faces, &map, curve_control_box(rim),
                   (Face){.loops = {1, loop}, .reversed = (area < 0) == end});
}

bool faces_of_wall(Context *ctx, const Surface *wall, bool is_closed, FaceList *faces) {
    FaceArray list = {0};
    bool ok = add_face(ctx, &list, (Face){*wall}) &&
              (is_closed || (add_rim_cap(ctx, wall, 0, &list) && add_rim_cap(ctx, wall, 1, &list)));
    *faces = (FaceList){list.count, list.items};
    return ok;
}
