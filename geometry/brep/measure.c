// The divergence theorem turns a volume into an integral over its faces, and Green's theorem turns
// that into one along their borders: the integral of f over a region is that of F dv around it,
// where F(u, v) integrates f along u from any fixed start.
#include "geometry/brep/measure.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/bounds.h"
#include "geometry/math/quadrature.h"

// The inner integrals must be the more accurate, or the outer ones would chase their noise.
#define OUTER_ACCURACY 1e-10
#define INNER_ACCURACY 1e-11

enum {
    AREA,
    VOLUME,
    MOMENT_X,
    MOMENT_Y,
    MOMENT_Z,
    QUANTITIES
};

typedef struct Totals {
    double of[QUANTITIES];
} Totals;

// One piece of one border.
typedef struct Stint {
    const Sheet *sheet;
    const Surface *surface; // the sheet's, moved so that moments are about the origin
    const Path *path;
    size_t piece;
    Totals totals;
} Stint;

typedef struct Row {
    const Stint *stint;
    double v;
} Row;

static bool densities(Context *ctx, const void *data, double u, double *values) {
    const Row *row = data;
    SurfaceJet jet = surface_jet(row->stint->surface, (Vec2){u, row->v}, 1);
    Vec3 normal = vec3_cross(jet.du, jet.dv);
    double flux = vec3_dot(jet.point, normal);
    values[AREA] = vec3_length(normal);
    values[VOLUME] = flux / 3;
    for (int i = 0; i < 3; i++)
        values[MOMENT_X + i] = vec3_at(jet.point, i) * flux / 4;
    return context_poll(ctx);
}

// Errors are allowed down to what rounding in the surface's points would cause anyway.
static Integrand integrand_for(const Stint *stint, double accuracy, double per_unit) {
    Integrand integrand = {.count = QUANTITIES, .relative = accuracy};
    double size = stint->sheet->size,
           reach = size + vec3_magnitude(stint->surface->controls->point);
    integrand.absolute[AREA] = accuracy * 1e-3 * size * size * per_unit;
    integrand.absolute[VOLUME] = accuracy * 1e-2 * size * size * reach * per_unit;
    for (int i = 0; i < 3; i++)
        integrand.absolute[MOMENT_X + i] = integrand.absolute[VOLUME] * reach;
    return integrand;
}

static bool is_parallelogram(const Sheet *sheet) {
    const Control *net = sheet->surface.controls;
    if (surface_control_count(&sheet->surface) != 4 || controls_are_rational(net, 4)) return false;
    Vec3 twist =
        vec3_sub(vec3_sub(net[3].point, net[2].point), vec3_sub(net[1].point, net[0].point));
    return vec3_length(twist) <= MODEL_PRECISION * sheet->size;
}

static bool integrate_row(Context *ctx, const Row *row, Interval range, Totals *totals) {
    const Sheet *sheet = row->stint->sheet;
    if (is_parallelogram(sheet)) {
        // There the densities are linear in u, so their middle values are their means.
        if (!densities(ctx, row, interval_at(range, 0.5), totals->of)) return false;
        for (size_t k = 0; k < QUANTITIES; k++)
            totals->of[k] *= interval_width(range);
        return true;
    }
    Integrand inner = integrand_for(row->stint, INNER_ACCURACY,
                                    1 / interval_width(basis_domain(&sheet->surface.v)));
    inner.evaluate = densities;
    inner.data = row;
    PatchRange patches = sheet_patch_range(sheet, DIRECTION_U, range);
    for (size_t i = patches.first; i < patches.end; i++) {
        Interval span = sheet_patch_span(sheet, DIRECTION_U, i);
        span = (Interval){interval_clamp(range, span.low), interval_clamp(range, span.high)};
        if (!integrate(ctx, &inner, span, totals->of)) return false;
    }
    return true;
}

static bool row_totals(Context *ctx, const void *data, double t, double *values) {
    const Stint *stint = data;
    const Sheet *sheet = stint->sheet;
    Vec2 velocity, uv = path_point(stint->path, t, &velocity);
    Interval range = {sheet->box.min.x, interval_clamp(uv_range(sheet->box, DIRECTION_U), uv.x)};
    Totals totals = {0};
    if (!integrate_row(ctx, &(Row){stint, uv.y}, range, &totals)) return false;
    for (size_t k = 0; k < QUANTITIES; k++)
        values[k] = totals.of[k] * velocity.y;
    return true;
}

// The integrand is smooth only between the places where the piece crosses a knot.
static bool find_breaks(Context *ctx, const Stint *stint, Box box, NumberArray *breaks) {
    if (!ARRAY_PUSH(ctx, breaks, (double)stint->piece) ||
        !ARRAY_PUSH(ctx, breaks, (double)stint->piece + 1))
        return false;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        PatchRange patches = sheet_patch_range(stint->sheet, direction, uv_range(box, direction));
        for (size_t i = patches.first + 1; i < patches.end; i++)
            if (!path_add_crossings(ctx, stint->path, stint->piece, (int)direction,
                                    sheet_patch_span(stint->sheet, direction, i).low, breaks))
                return false;
    }
    sort_numbers(breaks->items, breaks->count);
    return true;
}

static bool integrate_stint(Context *ctx, void *job, size_t index) {
    Stint *stint = (Stint *)job + index;
    Box box = controls_box(path_piece_controls(stint->path, stint->piece), stint->path->degree + 1);
    NumberArray breaks = {0};
    if (box.min.y == box.max.y || box.max.x <= stint->sheet->box.min.x) return true;
    if (!find_breaks(ctx, stint, box, &breaks)) return false;

    Integrand outer = integrand_for(stint, OUTER_ACCURACY, 1);
    outer.evaluate = row_totals;
    outer.data = stint;
    for (size_t i = 1; i < breaks.count; i++)
        if (!integrate(ctx, &outer, (Interval){breaks.items[i - 1], breaks.items[i]},
                       stint->totals.of))
            return FAIL_WITHIN(ctx, "/%zu", stint->sheet->face);
    return true;
}

typedef ARRAY(Stint) Stints;

static bool list_stints(Context *ctx, const Sheet *sheet, Vec3 origin, Stints *stints) {
    Surface *surface = NEW(ctx, Surface, 1);
    Affine shift = affine_translation(vec3_scale(origin, -1));
    if (!surface || !surface_transform(ctx, &sheet->surface, &shift, surface)) return false;
    for (size_t i = 0; i < sheet->region.count; i++) {
        const Path *path = &sheet->region.borders[i].path;
        for (size_t piece = 0; piece < path->piece_count; piece++)
            if (!ARRAY_PUSH(ctx, stints, (Stint){sheet, surface, path, piece})) return false;
    }
    return true;
}

static void sum_up(const Stints *stints, Vec3 origin, FaceMeasures *measures) {
    Vec3 moment = {0};
    for (size_t i = 0; i < stints->count; i++) {
        const Stint *stint = &stints->items[i];
        const double *totals = stint->totals.of;
        double sign = stint->sheet->reversed ? -1 : 1;
        measures->area += totals[AREA];
        measures->areas[stint->sheet->face] += totals[AREA];
        measures->volume += sign * totals[VOLUME];
        moment = vec3_add_scaled(
            moment, (Vec3){totals[MOMENT_X], totals[MOMENT_Y], totals[MOMENT_Z]}, sign);
    }
    measures->centroid = vec3_add_scaled(origin, moment, 1 / measures->volume);
}

bool sheets_measure(Context *ctx, const SheetList *sheets, FaceMeasures *measures) {
    *measures = (FaceMeasures){.areas = NEW_ZEROED(ctx, double, sheets->face_count)};
    SCRATCH(scratch, ctx);
    Stints stints = {0};
    Box bounds = box_empty();
    bool ok = measures->areas && sheets_rough_bounds(ctx, sheets, &bounds);
    Vec3 origin = box_center(bounds);
    for (size_t i = 0; ok && i < sheets->count; i++)
        ok = list_stints(&scratch, &sheets->items[i], origin, &stints);
    ok = ok && parallel_for(&scratch, stints.count, integrate_stint, stints.items);
    if (ok) sum_up(&stints, origin, measures);
    return ok;
}

bool faces_measure(Context *ctx, const FaceList *faces, FaceMeasures *measures) {
    SCRATCH(scratch, ctx);
    SheetList sheets;
    return sheets_from_faces(&scratch, faces, &sheets) && sheets_measure(ctx, &sheets, measures);
}
