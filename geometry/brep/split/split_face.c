#include "geometry/brep/split/split_face.h"

#include "geometry/brep/bounds.h"
#include "geometry/surface/closest.h"

// A cut is ended within one reach of a border, so borders are sought a little further.
#define SEARCH_REACHES 1.5

// A border further away than this share of the domain is on the other side of a seam.
#define ACROSS_SEAM 0.05

// Each step of a rim is probed this often for a shared area.
#define AREA_PROBES 8

bool blank_create(Context *ctx, const Face *face, Blank *blank) {
    const Surface *surface = &face->surface;

    *blank = (Blank){.scale = {1 / interval_width(basis_domain(&surface->u)),
                               1 / interval_width(basis_domain(&surface->v))}};
    return sheet_of_face(ctx, face, &blank->sheet) &&
           sheets_rough_bounds(ctx, &(SheetList){blank->sheet.region.count > 0, &blank->sheet, 1},
                               &blank->bounds);
}

bool blank_set_reach(Context *ctx, Blank *blank, double reach) {
    const Region *region = &blank->sheet.region;
    blank->reach = reach;
    blank->rims = NEW(ctx, Rim, region->count);
    Box *boxes = NEW(ctx, Box, region->count);
    if (!blank->rims || !boxes) return false;
    for (size_t i = 0; i < region->count; i++) {
        if (!rim_create(ctx, &blank->sheet, &region->borders[i], &blank->rims[i])) return false;
        boxes[i] = box_inflate(blank->rims[i].box, 2 * reach);
    }
    return box_tree_build(ctx, boxes, region->count, &blank->tree);
}

bool blank_next_foot(const Blank *blank, Vec2 uv, uint32_t *cursor, BorderFoot *foot) {
    Vec3 point = blank_point(blank, uv);
    double reach = SEARCH_REACHES * blank->reach;
    for (uint32_t border = 0; box_tree_next(&blank->tree, (Box){point, point}, cursor, &border);) {
        const Rim *rim = &blank->rims[border];
        const Path *path = &rim->border->path;
        CurvePoint nearest = rim_nearest(rim, point, path_range(path), reach);
        if (nearest.distance > reach) continue;
        double t =
            blank_is_pole(blank, border)
                ? path_descend(path, blank->scale, uv, path_range(path).high / 2, path_range(path))
                : nearest.t;
        *foot = (BorderFoot){border, t, nearest.distance, path_point(path, t, NULL)};

        // A rim that is closed in space has two ends at one point.
        double far_end = 2 * t < path_range(path).high ? path_range(path).high : 0;
        if (blank_separation(blank, uv, foot->uv) <= ACROSS_SEAM) return true;
        CurvePoint other = rim_descend(rim, point, far_end, path_range(path));
        Vec2 other_uv = path_point(path, other.t, NULL);
        if (other.distance <= reach && blank_separation(blank, uv, other_uv) <= ACROSS_SEAM)
            *foot = (BorderFoot){border, other.t, other.distance, other_uv};
        return true;
    }
    return false;
}

bool blank_nearest_foot(const Blank *blank, Vec2 uv, BorderFoot *nearest) {
    double least = ACROSS_SEAM;
    BorderFoot foot;
    for (uint32_t cursor = 0; blank_next_foot(blank, uv, &cursor, &foot);) {
        double separation = blank_separation(blank, uv, foot.uv);
        if (separation >= least) continue;
        least = separation;
        *nearest = foot;
    }
    return least < ACROSS_SEAM;
}

static bool is_well_inside(const Blank *blank, Vec2 uv) {
    BorderFoot foot;
    return region_contains(&blank->sheet.region, uv) &&
           !blank_next_foot(blank, uv, &(uint32_t){0}, &foot);
}

// Whether a point just inside a border lies well inside the other blank.
static bool probe_rim(Context *ctx, const Blank *blank, const Rim *rim, double t,
                      const Blank *other, const SurfaceTree *tree, bool *shared) {
    Vec2 velocity, uv = path_point(&rim->border->path, t, &velocity);
    velocity = blank_shares(blank, velocity);
    if (vec2_length(velocity) == 0) return true;
    Vec2 left = vec2_scale((Vec2){-velocity.y / blank->scale.x, velocity.x / blank->scale.y},
                           SAME_PLACE / vec2_length(velocity));
    SurfaceFoot feet[2];
    for (size_t i = 0; i < 2; i++) {
        uv = vec2_add(uv, vec2_scale(left, 1 + 2 * (double)i));
        if (!surface_closest(ctx, tree, blank_point(blank, uv), blank->reach / 64, &feet[i]))
            return false;
        if (isinf(feet[i].distance) || !is_well_inside(blank, uv) ||
            !is_well_inside(other, feet[i].uv))
            return true;
    }
    *shared = true;
    return true;
}

bool blanks_share_area(Context *ctx, const Blank blanks[2], bool *shared) {
    *shared = false;
    for (size_t side = 0; side < 2; side++) {
        const Blank *blank = &blanks[side], *other = &blanks[1 - side];
        SurfaceTree tree;
        if (!surface_tree_build(ctx, &other->sheet.surface, &tree)) return false;
        for (const Rim *rim = blank->rims; rim < blank->rims + blank->sheet.region.count; rim++) {
            for (size_t k = 0; !*shared && k < AREA_PROBES * (rim->count - 1); k++) {
                const RimSample *step = &rim->samples[k / AREA_PROBES];
                double t =
                    lerp(step[0].t, step[1].t, ((double)(k % AREA_PROBES) + 0.5) / AREA_PROBES);
                if (!context_poll(ctx) || !probe_rim(ctx, blank, rim, t, other, &tree, shared))
                    return false;
            }
        }
    }
    return true;
}
