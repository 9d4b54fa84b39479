// A face reaches furthest either on its boundary, or at a level point inside. Both are found by
// branch and bound, starting from a box of sampled points that prunes most of the search.
#include "geometry/brep/bounds.h"

#include "geometry/brep/enclosure.h"
#include "geometry/surface/bounds.h"

#define SLACK 2e-10      // of the diagonal
#define GRID_STEPS 8     // samples that give the search a good start
#define MAX_HALVINGS 100 // in two directions, down to rounding

static Box include_samples(const SmoothFace *smooth, Box bounds) {
    const Surface *surface = &smooth->surface;
    bool is_bilinear = surface_control_count(surface) == 4;
    for (size_t i = 0; i < smooth->region.count; i++) {
        const Path *path = &smooth->region.borders[i].path;
        size_t steps = is_bilinear && path->degree == 1 ? 1 : GRID_STEPS;
        for (size_t k = 0; k < steps; k++) {
            double t = interval_at(path_range(path), (double)k / (double)steps);
            bounds = box_include(bounds, surface_point(surface, path_point(path, t, NULL)));
        }
    }
    for (int i = 1; i < GRID_STEPS && !is_bilinear; i++) {
        for (int j = 1; j < GRID_STEPS; j++) {
            Vec2 uv = {interval_at(uv_range(smooth->box, DIRECTION_U), (double)i / GRID_STEPS),
                       interval_at(uv_range(smooth->box, DIRECTION_V), (double)j / GRID_STEPS)};
            Vec3 point = surface_point(surface, uv);
            if (box_distance(bounds, point) > 0 && region_contains(&smooth->region, uv))
                bounds = box_include(bounds, point);
        }
    }
    return bounds;
}

static bool may_reach_past(Box hull, Box bounds) {
    return box_distance(bounds, hull.min) > 0 || box_distance(bounds, hull.max) > 0;
}

bool smooth_faces_rough_bounds(Context *ctx, const SmoothFaceList *smooth_faces, Box *bounds) {
    *bounds = box_empty();
    for (const SmoothFace *smooth = smooth_faces->items;
         smooth < smooth_faces->items + smooth_faces->count; smooth++) {
        if (!context_poll(ctx)) return false;
        if (may_reach_past(surface_control_box(&smooth->surface), *bounds))
            *bounds = include_samples(smooth, *bounds);
    }
    return true;
}

// The search for one side of the box, on one smooth face.
typedef struct Search {
    Context *ctx;
    const SmoothFace *smooth;
    Vec3 outward;
    double highest, slack;
} Search;

static double top_of(const Search *search, Box box) {
    return greater(vec3_dot(box.min, search->outward), vec3_dot(box.max, search->outward));
}

// How the height changes from each control to the next along an axis.
typedef struct Slope {
    double variation;
    bool is_strict; // the surface surely has no level point, nor a ridge along a side, in the patch
} Slope;

static bool has_inner_side(const Search *search, const Patch *patch, Direction direction) {
    Interval range = patch_range(patch, direction),
             domain = uv_range(search->smooth->box, direction);
    Interval span = smooth_face_patch_span(
        search->smooth, direction, smooth_face_patch_range(search->smooth, direction, range).first);
    return (range.low == span.low && span.low > domain.low) ||
           (range.high == span.high && span.high < domain.high);
}

// With h = H / W, the sign of h' is that of H' W - H W'.
static Slope slope_along(const Search *search, const Patch *patch, Direction direction) {
    size_t columns = patch->degree_v + 1, stride = direction ? 1 : columns;
    Vec3 origin = patch->controls[0].point;
    Interval rises = interval_empty();
    double height = 0, lightest = INFINITY, weight_change = 0, longest = 0;
    for (size_t k = 0; k < patch_control_count(patch); k++) {
        Vec4 here = control_lift(patch->controls[k], origin);
        height = greater(height, fabs(vec3_dot(here.xyz, search->outward)));
        lightest = lesser(lightest, here.w);
        if (direction ? k % columns == 0 : k < columns) continue;
        Vec4 step = vec4_add_scaled(here, control_lift(patch->controls[k - stride], origin), -1);
        double rise = vec3_dot(step.xyz, search->outward);
        rises = interval_include(rises, rise);
        weight_change = greater(weight_change, fabs(step.w));
        longest = greater(longest, vec3_length(step.xyz));
    }
    double margin = height * weight_change / lightest;
    if (has_inner_side(search, patch, direction)) margin += 2 * CREASE_ANGLE * longest;
    return (Slope){greater(rises.high, -rises.low) / lightest,
                   rises.low > margin || rises.high < -margin};
}

static bool search_inside(Search *search, const Patch *patch) {
    PatchKnots knots;
    Surface surface = patch_surface(patch, &knots);
    Box bounds;
    if (!surface_bounds(search->ctx, &surface, &bounds)) return false;
    search->highest = greater(search->highest, top_of(search, bounds));
    return true;
}

static bool search_patch(Search *search, const Patch *patch, int halvings) {
    if (top_of(search, patch_box(patch)) <= search->highest + search->slack) return true;
    Slope slopes[] = {slope_along(search, patch, DIRECTION_U),
                      slope_along(search, patch, DIRECTION_V)};
    if (slopes[0].is_strict || slopes[1].is_strict) return true;

    const Region *region = &search->smooth->region;
    Box box = {{patch->u.low, patch->v.low, 0}, {patch->u.high, patch->v.high, 0}};
    Direction direction = slopes[1].variation > slopes[0].variation;
    bool is_level =
        slopes[direction].variation * MAX_DEGREE <= search->slack || halvings == MAX_HALVINGS;
    if (is_level || !region_may_cross(region, box))
        return !region_contains(region, vec3_xy(box_center(box))) || search_inside(search, patch);

    SCRATCH(scratch, search->ctx);
    Control *room = NEW(&scratch, Control, patch_control_count(patch));
    Interval range = uv_range(box, direction);
    Interval halves[] = {{range.low, interval_at(range, 0.5)},
                         {interval_at(range, 0.5), range.high}};
    bool ok = room && context_poll(search->ctx);
    for (int i = 0; ok && i < 2 && interval_width(halves[i]) > 0; i++) {
        Patch half = patch_narrow(patch, direction ? patch->u : halves[i],
                                  direction ? halves[i] : patch->v, room);
        ok = search_patch(search, &half, halvings + 1);
    }
    return ok;
}

static bool search_smooth(Search *search, Workspace *workspace) {
    const SmoothFace *smooth = search->smooth;
    if (top_of(search, surface_control_box(&smooth->surface)) <= search->highest) return true;
    Peak peak = {gauge_height(search->outward), -INFINITY, search->slack, INFINITY,
                 search->highest};
    for (size_t i = 0; i < smooth->region.count; i++) {
        const Path *path = &smooth->region.borders[i].path;
        Vec3 corner = surface_point(&smooth->surface, path_start(path));
        peak.reached = greater(peak.reached, vec3_dot(corner, search->outward));
    }
    for (size_t i = 0; i < smooth->region.count; i++) {
        const Path *path = &smooth->region.borders[i].path;
        if (!smooth_face_search_path(workspace, smooth, path, path_range(path), &peak))
            return false;
    }
    search->highest = peak.reached;
    for (size_t i = 0; i < smooth->grid.count_u * smooth->grid.count_v; i++)
        if (!search_patch(search, &smooth->grid.patches[i], 0)) return false;
    return true;
}

bool smooth_faces_bounds(Context *ctx, const SmoothFaceList *smooth_faces, Box *bounds) {
    static const Vec3 OUTWARD[] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                   {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    if (!smooth_faces_rough_bounds(ctx, smooth_faces, bounds)) return false;
    if (box_is_empty(*bounds)) return true;
    double slack = SLACK * box_diagonal(*bounds) + ROUNDING_GAP * box_magnitude(*bounds);
    double reaches[COUNT_OF(OUTWARD)] = {0};
    Context scratch = context_scratch(ctx);
    Workspace workspace = {&scratch};
    bool ok = true;
    for (size_t side = 0; side < COUNT_OF(OUTWARD); side++) {
        Search search = {&scratch, smooth_faces->items, OUTWARD[side], .slack = slack};
        search.highest = top_of(&search, *bounds);
        for (; ok && search.smooth < smooth_faces->items + smooth_faces->count; search.smooth++)
            ok = search_smooth(&search, &workspace);
        reaches[side] = search.highest;
    }
    context_release(&scratch);
    *bounds = (Box){{-reaches[3], -reaches[4], -reaches[5]}, {reaches[0], reaches[1], reaches[2]}};
    return ok;
}
