#include "geometry/brep/split/split_face.h"

#include "geometry/brep/bounds.h"
#include "geometry/brep/heal.h"
#include "geometry/math/tolerance.h"
#include "geometry/planar/clip.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/irregular.h"

// A cut is ended within one snap of a border, so borders are sought a little further.
#define SEARCH_SNAPS 1.5

// A border further away than this share of the domain is on the other side of a seam.
#define ACROSS_SEAM 0.05

// Each step of a lifted curve is probed this often for a shared area.
#define AREA_PROBES 8

// Gives the runs on both sides of each gap a border along it. Starting with the middle gap keeps
// the work near-linear.
static bool part_at_gaps(Context *ctx, const Surface *surface, Direction direction,
                         NumberArray gaps, BorderArray *borders) {
    if (gaps.count == 0 || borders->count == 0) return true;
    size_t middle = gaps.count / 2;
    double gap = gaps.items[middle], margin = gap_margin(surface_basis(surface, direction));
    BorderArray low = *borders, high = *borders;
    if (!borders_clip(ctx, &low, (HalfPlane){(int)direction, gap - margin, -1}) ||
        !borders_clip(ctx, &high, (HalfPlane){(int)direction, gap + margin, 1}) ||
        !part_at_gaps(ctx, surface, direction, (NumberArray){gaps.items, middle}, &low) ||
        !part_at_gaps(ctx, surface, direction,
                      (NumberArray){gaps.items + middle + 1, gaps.count - middle - 1}, &high))
        return false;
    *borders = (BorderArray){0};
    for (size_t i = 0; i < low.count + high.count; i++)
        if (!ARRAY_PUSH(ctx, borders, i < low.count ? low.items[i] : high.items[i - low.count]))
            return false;
    return true;
}

static double narrowest_run(Interval domain, const NumberArray *gaps) {
    double narrowest = INFINITY, start = domain.low;
    for (size_t i = 0; i < gaps->count; start = gaps->items[i++])
        narrowest = lesser(narrowest, gaps->items[i] - start);
    return lesser(narrowest, domain.high - start);
}

bool split_face_create(Context *ctx, const Face *given, SplitFace *face) {
    const Surface *surface = &given->surface;
    BorderArray borders;
    double widths[2];
    if (!face_borders(ctx, given, &borders)) return false;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        NumberArray gaps = {0};
        if (!surface_gaps(ctx, surface, direction, &gaps) ||
            !part_at_gaps(ctx, surface, direction, gaps, &borders))
            return false;
        widths[direction] = narrowest_run(basis_domain(surface_basis(surface, direction)), &gaps);
    }
    *face = (SplitFace){.scale = {1 / widths[0], 1 / widths[1]}};
    return smooth_face_create(ctx, surface, &borders, &face->smooth) &&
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

// The face that another's points are sought on.
typedef struct Target {
    const SplitFace *face;
    SurfaceTree tree;
    double gap;
} Target;

// Whether a point just inside a border lies well inside the other face.
static bool probe_lifted(Context *ctx, const SplitFace *face, const CurveOnSurface *lifted,
                         double t, const Target *target, bool *shared) {
    Vec2 velocity, uv = path_point(&lifted->border->path, t, &velocity);
    velocity = split_face_shares(face, velocity);
    if (vec2_length(velocity) == 0) return true;
    Vec2 left = vec2_scale((Vec2){-velocity.y / face->scale.x, velocity.x / face->scale.y},
                           SAME_PLACE / vec2_length(velocity));
    SurfaceFoot feet[2];
    for (size_t i = 0; i < 2; i++) {
        uv = vec2_add(uv, vec2_scale(left, 1 + 2 * (double)i));
        if (!surface_closest(ctx, &target->tree, split_face_point(face, uv), target->gap, &feet[i]))
            return false;
        if (isinf(feet[i].distance) || !is_well_inside(face, uv) ||
            !is_well_inside(target->face, feet[i].uv))
            return true;
    }
    *shared = true;
    return true;
}

bool faces_share_area(Context *ctx, const SplitFace faces[2], double gap, bool *shared) {
    *shared = false;
    for (size_t side = 0; side < 2; side++) {
        const SplitFace *face = &faces[side];
        Target target = {&faces[1 - side], .gap = gap};
        if (!surface_tree_build(ctx, &target.face->smooth.surface, &target.tree)) return false;
        for (const CurveOnSurface *lifted = face->lifteds;
             lifted < face->lifteds + face->smooth.region.count; lifted++) {
            for (size_t k = 0; !*shared && k < AREA_PROBES * (lifted->count - 1); k++) {
                const CurveSample *step = &lifted->samples[k / AREA_PROBES];
                double t =
                    lerp(step[0].t, step[1].t, ((double)(k % AREA_PROBES) + 0.5) / AREA_PROBES);
                if (!context_poll(ctx) || !probe_lifted(ctx, face, lifted, t, &target, shared))
                    return false;
            }
        }
    }
    return true;
}
