// A face reaches furthest either on its boundary, or at a level point inside. Both are found by
// branch and bound, starting from a box of sampled points that prunes most of the search. Exact
// images of borders, and the insides of analytic faces, need no search.
#include "geometry/brep/bounds.h"

#include "geometry/brep/revolved.h"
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
            bounds = box_include(bounds, smooth_face_point(smooth, path_point(path, t, NULL)));
        }
    }
    for (int i = 1; i < GRID_STEPS && !is_bilinear; i++) {
        for (int j = 1; j < GRID_STEPS; j++) {
            Vec2 uv = {interval_at(uv_range(smooth->box, DIRECTION_U), (double)i / GRID_STEPS),
                       interval_at(uv_range(smooth->box, DIRECTION_V), (double)j / GRID_STEPS)};
            Vec3 point = smooth_face_point(smooth, uv);
            if (box_distance(bounds, point) > 0 && region_contains(&smooth->region, uv))
                bounds = box_include(bounds, point);
        }
    }
    return bounds;
}

static bool may_reach_past(Box hull, Box bounds) {
    return box_distance(bounds, hull.min) > 0 || box_distance(bounds, hull.max) > 0;
}

// A plane's own net is often much larger than its face.
static Box smooth_face_hull(const SmoothFace *smooth) {
    if (!smooth->is_parallelogram) return surface_control_box(&smooth->surface);
    Box hull = box_empty(), box = smooth->box;
    for (int i = 0; i < 4; i++)
        hull =
            box_include(hull, parallelogram_point(smooth, (Vec2){i / 2 ? box.max.x : box.min.x,
                                                                 i % 2 ? box.max.y : box.min.y}));
    return hull;
}

// A corner of each smooth face comes first, which spares most of them the other samples.
bool smooth_faces_rough_bounds(Context *ctx, const SmoothFaceList *smooth_faces, Box *bounds) {
    *bounds = box_empty();
    for (size_t i = 0; i < smooth_faces->count; i++) {
        const SmoothFace *smooth = &smooth_faces->items[i];
        *bounds = box_include(*bounds,
                              smooth_face_point(smooth, path_start(&smooth->region.borders->path)));
        if (!context_poll(ctx)) return false;
    }
    for (const SmoothFace *smooth = smooth_faces->items;
         smooth < smooth_faces->items + smooth_faces->count; smooth++) {
        if (!context_poll(ctx)) return false;
        if (may_reach_past(smooth_face_hull(smooth), *bounds))
            *bounds = include_samples(smooth, *bounds);
    }
    return true;
}

// A sphere or a torus is level along an axis only on the meridians that face along it.
static bool include_level_points(Context *ctx, const Revolved *revolved, int axis, Box *bounds) {
    const Affine *frame = &revolved->frame;
    Vec2 across = {vec3_at(frame->x, axis), vec3_at(frame->y, axis)};
    double first = fmod(atan2(across.y, across.x) + PI, PI);
    for (size_t k = 0; first + PI * (double)k < angle_map_sweep(&revolved->ring); k++) {
        double turn = first + PI * (double)k;
        Vec3 direction = {vec2_dot(across, (Vec2){cos(turn), sin(turn)}), vec3_at(frame->z, axis),
                          0};
        for (size_t i = 0; i < revolved->profile.piece_count; i++) {
            Bezier piece;
            image_piece(&revolved->profile, i, &piece);
            double shares[2 * MAX_DEGREE] = {
                0}; // a level point on a knot is the root of neither piece
            for (size_t count = 1 + bezier_extrema(&piece, direction, shares + 1); count-- > 0;) {
                double along =
                    interval_at(revolved_along(revolved), interval_at(piece.range, shares[count]));
                Vec2 uv = uv_on_isocurve(revolved->around, revolved_turn_parameter(revolved, turn),
                                         along);
                if (region_contains(&revolved->smooth->region, uv))
                    *bounds = box_include(*bounds, smooth_face_point(revolved->smooth, uv));
            }
            if (!context_poll(ctx)) return false;
        }
    }
    return true;
}

// What closed forms leave of a smooth face to be searched.
typedef struct Remainder {
    const SmoothFace *smooth;
    PathArray paths;
    bool has_inside;
} Remainder;

static bool include_closed_forms(Context *ctx, const SmoothFace *smooth, Box *bounds,
                                 Remainder *remainder) {
    *remainder = (Remainder){smooth};
    if (!may_reach_past(surface_control_box(&smooth->surface), *bounds)) return true;
    SCRATCH(scratch, ctx);
    for (size_t i = 0; i < smooth->region.count; i++) {
        const Path *path = &smooth->region.borders[i].path;
        Image image;
        Curve curve;
        Box box = box_empty();
        if (!image_of_path(&scratch, smooth, path, &image) ||
            !(image_exists(&image)
                  ? image_as_curve(&scratch, &image, &curve) && curve_bounds(&scratch, &curve, &box)
                  : ARRAY_PUSH(ctx, &remainder->paths, *path)))
            return false;
        *bounds = box_union(*bounds, box);
    }
    const Revolved *revolved = NULL;
    if (!revolved_create(&scratch, smooth, &revolved)) return false;
    remainder->has_inside = !revolved && !smooth->is_parallelogram;
    for (int axis = 0; axis < 3 && revolved && revolved_is_curved(revolved); axis++)
        if (!include_level_points(ctx, revolved, axis, bounds)) return false;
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

static bool search_remainder(Search *search, const Remainder *remainder, Workspace *workspace) {
    const SmoothFace *smooth = search->smooth = remainder->smooth;
    const PathArray *paths = &remainder->paths;
    if ((paths->count == 0 && !remainder->has_inside) ||
        top_of(search, surface_control_box(&smooth->surface)) <= search->highest)
        return true;
    Peak peak = {gauge_height(search->outward), -INFINITY, search->slack, INFINITY,
                 search->highest};
    for (size_t i = 0; i < paths->count; i++) {
        Vec3 corner = smooth_face_point(smooth, path_start(&paths->items[i]));
        peak.reached = greater(peak.reached, vec3_dot(corner, search->outward));
    }
    for (size_t i = 0; i < paths->count; i++)
        if (!smooth_face_search_path(workspace, smooth, &paths->items[i],
                                     path_range(&paths->items[i]), &peak))
            return false;
    search->highest = peak.reached;
    for (size_t i = 0; remainder->has_inside && i < smooth->grid.count_u * smooth->grid.count_v;
         i++)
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
    SCRATCH(scratch, ctx);
    Workspace workspace = {&scratch};
    Remainder *remainders = NEW(&scratch, Remainder, smooth_faces->count);
    if (!remainders) return false;
    for (size_t i = 0; i < smooth_faces->count; i++)
        if (!context_poll(ctx) ||
            !include_closed_forms(&scratch, &smooth_faces->items[i], bounds, &remainders[i]))
            return false;
    for (size_t side = 0; side < COUNT_OF(OUTWARD); side++) {
        Search search = {&scratch, .outward = OUTWARD[side], .slack = slack};
        search.highest = top_of(&search, *bounds);
        for (size_t i = 0; i < smooth_faces->count; i++)
            if (!search_remainder(&search, &remainders[i], &workspace)) return false;
        reaches[side] = search.highest;
    }
    *bounds = (Box){{-reaches[3], -reaches[4], -reaches[5]}, {reaches[0], reaches[1], reaches[2]}};
    return true;
}
