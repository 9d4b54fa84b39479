#include "geometry/brep/split/split_face.h"

#include "geometry/brep/bounds.h"
#include "geometry/math/tolerance.h"
#include "geometry/surface/closest.h"

// A cut is ended within one reach of a border, so borders are sought a little further.
#define SEARCH_SNAPS 1.5

// A border further away than this share of the domain is on the other side of a seam.
#define ACROSS_SEAM 0.05

// Each step of a lifted curve is probed this often for a shared area.
#define AREA_PROBES 8

bool split_face_create(Context *ctx, const Face *given, SplitFace *face) {
    const Surface *surface = &given->surface;

    *face = (SplitFace){.scale = {1 / interval_width(basis_domain(&surface->u)),
                                  1 / interval_width(basis_domain(&surface->v))}};
    return smooth_face_of_face(ctx, given, &face->smooth) &&
           smooth_faces_rough_bounds(
               ctx, &(SmoothFaceList){face->smooth.region.count > 0, &face->smooth, 1},
               &face->bounds);
}

bool split_face_set_snap(Context *ctx, SplitFace *face, double snap) {
    const Region *region = &face->smooth.region;
    face->snap = snap;
    face->lifteds = NEW(ctx, CurveOnSurface, region->count);
    Box *boxes = NEW(ctx, Box, region->count);
    if (!face->lifteds || !boxes) return false;
    for (size_t i = 0; i < region->count; i++) {
        if (!curve_on_surface_create(ctx, &face->smooth, &region->borders[i], &face->lifteds[i]))
            return false;
        boxes[i] = box_inflate(face->lifteds[i].box, 2 * snap);
    }
    return box_tree_build(ctx, boxes, region->count, &face->tree);
}

bool split_face_next_foot(const SplitFace *face, Vec2 uv, uint32_t *cursor, BorderFoot *foot) {
    Vec3 point = split_face_point(face, uv);
    double snap = SEARCH_SNAPS * face->snap;
    for (uint32_t border = 0; box_tree_next(&face->tree, (Box){point, point}, cursor, &border);) {
        const CurveOnSurface *lifted = &face->lifteds[border];
        const Path *path = &lifted->border->path;
        CurvePoint nearest = curve_on_surface_nearest(lifted, point, path_range(path), snap);
        if (nearest.distance > snap) continue;
        double t =
            split_face_is_pole(face, border)
                ? path_descend(path, face->scale, uv, path_range(path).high / 2, path_range(path))
                : nearest.t;
        *foot = (BorderFoot){border, t, nearest.distance, path_point(path, t, NULL)};

        // A lifted curve that is closed in space has two ends at one point.
        double far_end = 2 * t < path_range(path).high ? path_range(path).high : 0;
        if (split_face_separation(face, uv, foot->uv) <= ACROSS_SEAM) return true;
        CurvePoint other = curve_on_surface_descend(lifted, point, far_end, path_range(path));
        Vec2 other_uv = path_point(path, other.t, NULL);
        if (other.distance <= snap && split_face_separation(face, uv, other_uv) <= ACROSS_SEAM)
            *foot = (BorderFoot){border, other.t, other.distance, other_uv};
        return true;
    }
    return false;
}

bool split_face_nearest_foot(const SplitFace *face, Vec2 uv, BorderFoot *nearest) {
    double least = ACROSS_SEAM;
    BorderFoot foot;
    for (uint32_t cursor = 0; split_face_next_foot(face, uv, &cursor, &foot);) {
        double separation = split_face_separation(face, uv, foot.uv);
        if (separation >= least) continue;
        least = separation;
        *nearest = foot;
    }
    return least < ACROSS_SEAM;
}

static bool is_well_inside(const SplitFace *face, Vec2 uv) {
    BorderFoot foot;
    return region_contains(&face->smooth.region, uv) &&
           !split_face_next_foot(face, uv, &(uint32_t){0}, &foot);
}

// Whether a point just inside a border lies well inside the other face.
static bool probe_lifted(Context *ctx, const SplitFace *face, const CurveOnSurface *lifted,
                         double t, const SplitFace *other, const SurfaceTree *tree, bool *shared) {
    Vec2 velocity, uv = path_point(&lifted->border->path, t, &velocity);
    velocity = split_face_shares(face, velocity);
    if (vec2_length(velocity) == 0) return true;
    Vec2 left = vec2_scale((Vec2){-velocity.y / face->scale.x, velocity.x / face->scale.y},
                           SAME_PLACE / vec2_length(velocity));
    SurfaceFoot feet[2];
    for (size_t i = 0; i < 2; i++) {
        uv = vec2_add(uv, vec2_scale(left, 1 + 2 * (double)i));
        if (!surface_closest(ctx, tree, split_face_point(face, uv), face->snap / SIGNIFICANCE,
                             &feet[i]))
            return false;
        if (isinf(feet[i].distance) || !is_well_inside(face, uv) ||
            !is_well_inside(other, feet[i].uv))
            return true;
    }
    *shared = true;
    return true;
}

bool faces_share_area(Context *ctx, const SplitFace faces[2], bool *shared) {
    *shared = false;
    for (size_t side = 0; side < 2; side++) {
        const SplitFace *face = &faces[side], *other = &faces[1 - side];
        SurfaceTree tree;
        if (!surface_tree_build(ctx, &other->smooth.surface, &tree)) return false;
        for (const CurveOnSurface *lifted = face->lifteds;
             lifted < face->lifteds + face->smooth.region.count; lifted++) {
            for (size_t k = 0; !*shared && k < AREA_PROBES * (lifted->count - 1); k++) {
                const CurveSample *step = &lifted->samples[k / AREA_PROBES];
                double t =
                    lerp(step[0].t, step[1].t, ((double)(k % AREA_PROBES) + 0.5) / AREA_PROBES);
                if (!context_poll(ctx) || !probe_lifted(ctx, face, lifted, t, other, &tree, shared))
                    return false;
            }
        }
    }
    return true;
}
