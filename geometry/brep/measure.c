// The divergence theorem turns a volume into an integral over its faces, and Green's theorem turns
// that into one along their borders: the integral of f over a region is that of F dv around it,
// where F(u, v) integrates f along u from any fixed start. The region is cut at the knots of u, so
// that F never reaches past one patch, and the work is linear in the patches and the borders. On a
// revolved face F runs about the axis instead, in closed form.
#include "geometry/brep/measure.h"

#include <stdlib.h>

#include "geometry/base/parallel.h"
#include "geometry/brep/bounds.h"
#include "geometry/brep/densities.h"

#define ACCURACY 1e-10
#define STRETCHES_PER_TASK 4

// A part of a border within one patch, or of the knot line on that patch's high side.
typedef struct BorderRange {
    Densities densities;
    const Path *path; // NULL for a knot line
    Interval range;   // of the path's parameter, or of v
    double totals[QUANTITIES];
} BorderRange;

typedef ARRAY(BorderRange) StretchArray;

// Where the boundary crosses the knot line that ends a column of patches.
typedef struct Crossing {
    size_t column;
    double v;
    int change; // in the winding number, going up the line
} Crossing;

typedef struct Cutter {
    Context *ctx;
    Densities densities; // of the smooth face in hand
    StretchArray stretches;
    ARRAY(Crossing) crossings;
    NumberArray breaks;
} Cutter;

static bool add_stretch(Cutter *cutter, size_t column, size_t row, const Path *path,
                        Interval range) {
    cutter->densities.patch = smooth_face_patch(cutter->densities.smooth, column, row);
    return context_poll(cutter->ctx) && ARRAY_PUSH(cutter->ctx, &cutter->stretches,
                                                   (BorderRange){cutter->densities, path, range});
}

// Takes the boundary from `*column` to that of the parameter u, at the height v.
static bool enter_column(Cutter *cutter, size_t *column, double u, double v) {
    size_t next = smooth_face_patch_index(cutter->densities.smooth, DIRECTION_U, u);
    for (size_t i = size_min(*column, next); i < size_max(*column, next); i++)
        if (!ARRAY_PUSH(cutter->ctx, &cutter->crossings, (Crossing){i, v, next > *column ? 1 : -1}))
            return false;
    *column = next;
    return context_poll(cutter->ctx);
}

static bool find_breaks(Cutter *cutter, const Path *path, size_t piece, Box box) {
    const SmoothFace *smooth = cutter->densities.smooth;
    NumberArray *breaks = &cutter->breaks;
    breaks->count = 0;
    if (!ARRAY_PUSH(cutter->ctx, breaks, (double)piece) ||
        !ARRAY_PUSH(cutter->ctx, breaks, (double)piece + 1))
        return false;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        PatchRange patches = smooth_face_patch_range(smooth, direction, uv_range(box, direction));
        for (size_t i = patches.first + 1; i < patches.end; i++)
            if (!path_add_crossings(cutter->ctx, path, piece, (int)direction,
                                    smooth_face_patch_span(smooth, direction, i).low, breaks))
                return false;
    }
    sort_numbers(breaks->items, breaks->count);
    return true;
}

static bool cut_piece(Cutter *cutter, const Path *path, size_t piece, size_t *column) {
    Box box = controls_box(path_piece_controls(path, piece), path->degree + 1);
    const Revolved *revolved = cutter->densities.revolved;
    bool is_level = interval_width(uv_range(box, revolved ? direction_other(revolved->around)
                                                          : DIRECTION_V)) == 0;
    if (!find_breaks(cutter, path, piece, box)) return false;
    for (size_t i = 1; i < cutter->breaks.count; i++) {
        Interval range = {cutter->breaks.items[i - 1], cutter->breaks.items[i]};
        // Not the very middle, where a symmetric curve may touch a knot line.
        Vec2 inside = path_point(path, interval_at(range, 0.46), NULL);
        size_t row = smooth_face_patch_index(cutter->densities.smooth, DIRECTION_V, inside.y);
        if (!enter_column(cutter, column, inside.x, path_point(path, range.low, NULL).y) ||
            (!is_level && !add_stretch(cutter, *column, row, path, range)))
            return false;
    }
    return true;
}

// Borders that meet agree on the column of their common end, so the crossings of each line balance.
static bool cut_border(Cutter *cutter, const Path *path) {
    size_t column =
        smooth_face_patch_index(cutter->densities.smooth, DIRECTION_U, path_start(path).x);
    for (size_t piece = 0; piece < path->piece_count; piece++)
        if (!cut_piece(cutter, path, piece, &column)) return false;
    return enter_column(cutter, &column, path_end(path).x, path_end(path).y);
}

static int by_place(const void *a, const void *b) {
    const Crossing *first = a, *second = b;
    if (first->column != second->column) return first->column < second->column ? -1 : 1;
    return compare_numbers(first->v, second->v);
}

// Where noise has turned a scrap of the face inside out, the line runs downward.
static bool add_knot_line(Cutter *cutter, size_t column, Interval v, int winding) {
    const SmoothFace *smooth = cutter->densities.smooth;
    PatchRange rows = smooth_face_patch_range(smooth, DIRECTION_V, v);
    for (size_t row = rows.first; row < rows.end; row++) {
        Interval span = smooth_face_patch_span(smooth, DIRECTION_V, row);
        Interval part = {interval_clamp(span, v.low), interval_clamp(span, v.high)};
        for (int i = 0; i < abs(winding); i++)
            if (!add_stretch(cutter, column, row, NULL,
                             winding > 0 ? part : (Interval){part.high, part.low}))
                return false;
    }
    return true;
}

static bool cut_smooth(Cutter *cutter, const SmoothFace *smooth) {
    cutter->densities.smooth = smooth;
    cutter->crossings.count = 0;
    if (!revolved_create(cutter->ctx, smooth, &cutter->densities.revolved)) return false;
    for (size_t i = 0; i < smooth->region.count; i++)
        if (!cut_border(cutter, &smooth->region.borders[i].path)) return false;
    if (cutter->densities.revolved) return true;
    Crossing *crossings = cutter->crossings.items;
    if (cutter->crossings.count > 0)
        qsort(crossings, cutter->crossings.count, sizeof *crossings, by_place);
    int winding = 0;
    for (size_t i = 1; i < cutter->crossings.count; i++) {
        Interval v = {crossings[i - 1].v, crossings[i].v};
        winding += crossings[i - 1].change;
        if (winding != 0 && v.low < v.high &&
            !add_knot_line(cutter, crossings[i].column, v, winding))
            return false;
    }
    return true;
}

static bool stretch_values(Context *ctx, const void *data, double t, double *values) {
    const BorderRange *stretch = data;
    const Densities *densities = &stretch->densities;
    Interval span = densities->patch->u;
    Vec2 velocity = {0, 1},
         uv = stretch->path ? path_point(stretch->path, t, &velocity) : (Vec2){span.high, t};
    if (densities->revolved) {
        densities_along_ring(densities, uv, velocity, values);
        return true;
    }
    Interval u = {interval_clamp(span, densities->smooth->box.min.x), interval_clamp(span, uv.x)};
    if (!densities_along_row(ctx, densities, u, uv.y, values)) return false;
    for (size_t k = 0; k < densities->count; k++)
        values[k] *= velocity.y;
    return true;
}

static bool integrate_stretches(Context *ctx, void *job, size_t begin, size_t end) {
    for (BorderRange *stretch = (BorderRange *)job + begin; stretch < (BorderRange *)job + end;
         stretch++) {
        Integrand integrand = densities_integrand(&stretch->densities, ACCURACY, 1);
        integrand.evaluate = stretch_values;
        integrand.data = stretch;
        if (!integrate(ctx, &integrand, stretch->range, stretch->totals))
            return FAIL_WITHIN(ctx, "/%zu", stretch->densities.smooth->source);
    }
    return true;
}

// The parallel axis theorem moves the second moments from the origin to the centroid.
static void set_moments(const double *totals, Vec3 origin, FaceMeasures *measures) {
    double volume = totals[VOLUME];
    Vec3 c = vec3_scale((Vec3){totals[MOMENT_X], totals[MOMENT_Y], totals[MOMENT_Z]}, 1 / volume);
    double xx = totals[SQUARE_X] - volume * c.x * c.x, yz = volume * c.y * c.z - totals[PRODUCT_YZ];
    double yy = totals[SQUARE_Y] - volume * c.y * c.y, zx = volume * c.z * c.x - totals[PRODUCT_ZX];
    double zz = totals[SQUARE_Z] - volume * c.z * c.z, xy = volume * c.x * c.y - totals[PRODUCT_XY];
    measures->volume = volume;
    measures->centroid = vec3_add(origin, c);
    measures->inertia[0] = (Vec3){yy + zz, xy, zx};
    measures->inertia[1] = (Vec3){xy, zz + xx, yz};
    measures->inertia[2] = (Vec3){zx, yz, xx + yy};
}

static void sum_up(const StretchArray *stretches, Vec3 origin, FaceMeasures *measures) {
    double whole[QUANTITIES] = {0};
    for (size_t i = 0; i < stretches->count; i++) {
        const BorderRange *stretch = &stretches->items[i];
        const SmoothFace *smooth = stretch->densities.smooth;
        measures->area += stretch->totals[AREA];
        measures->areas[smooth->source] += stretch->totals[AREA];
        for (size_t k = VOLUME; k < QUANTITIES; k++)
            whole[k] += smooth->reversed ? -stretch->totals[k] : stretch->totals[k];
    }
    set_moments(whole, origin, measures);
}

static bool measure(Context *ctx, const SmoothFaceList *smooth_faces, size_t quantities,
                    FaceMeasures *measures) {
    *measures = (FaceMeasures){.areas = NEW_ZEROED(ctx, double, smooth_faces->face_count)};
    Box bounds;
    if (!measures->areas || !smooth_faces_rough_bounds(ctx, smooth_faces, &bounds)) return false;
    SCRATCH(scratch, ctx);
    Cutter cutter = {&scratch, {.origin = box_center(bounds), .count = quantities}};
    for (size_t i = 0; i < smooth_faces->count; i++)
        if (!cut_smooth(&cutter, &smooth_faces->items[i])) return false;
    if (!parallel_ranges(&scratch, cutter.stretches.count, STRETCHES_PER_TASK, integrate_stretches,
                         cutter.stretches.items))
        return false;
    sum_up(&cutter.stretches, cutter.densities.origin, measures);
    return true;
}

bool smooth_faces_measure(Context *ctx, const SmoothFaceList *smooth_faces,
                          FaceMeasures *measures) {
    return measure(ctx, smooth_faces, QUANTITIES, measures);
}

bool smooth_faces_measure_areas(Context *ctx, const SmoothFaceList *smooth_faces,
                                FaceMeasures *measures) {
    return measure(ctx, smooth_faces, 1, measures);
}

bool faces_measure(Context *ctx, const FaceList *faces, FaceMeasures *measures) {
    SCRATCH(scratch, ctx);
    SmoothFaceList smooth_faces;
    return smooth_faces_create(&scratch, faces, &smooth_faces) &&
           smooth_faces_measure_areas(ctx, &smooth_faces, measures);
}
