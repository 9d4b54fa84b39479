// The divergence theorem turns a volume into an integral over its faces, and Green's theorem turns
// that into one along their borders: the integral of f over a region is that of F dv around it,
// where F(u, v) integrates f along u from any fixed start.
#include "geometry/brep/measure.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/bounds.h"
#include "geometry/math/quadrature.h"

// The inner integrals must be the more accurate, or the outer ones would chase their noise.
#define OUTER_ACCURACY 1e-10
#define INNER_ACCURACY 1e-11 // finer, or its error would look like detail to the outer one

enum {
    AREA,
    VOLUME,
    MOMENT_X,
    MOMENT_Y,
    MOMENT_Z,
    SQUARE_X,
    SQUARE_Y,
    SQUARE_Z,
    PRODUCT_YZ,
    PRODUCT_ZX,
    PRODUCT_XY,
    QUANTITIES
};

typedef struct Totals {
    double of[QUANTITIES];
} Totals;

// One piece of one border.
typedef struct BoundaryPiece {
    const SmoothFace *smooth;
    const Surface *surface; // the smooth face's, moved so that moments are about the origin
    const Path *path;
    size_t piece;
    Totals totals;
} BoundaryPiece;

typedef struct Row {
    const BoundaryPiece *boundary_piece;
    double v;
} Row;

static bool densities(Context *ctx, const void *data, double u, double *values) {
    const Row *row = data;
    SurfaceJet jet = surface_jet(row->boundary_piece->surface, (Vec2){u, row->v}, 1);
    Vec3 normal = vec3_cross(jet.du, jet.dv);
    double flux = vec3_dot(jet.point, normal);
    values[AREA] = vec3_length(normal);
    values[VOLUME] = flux / 3;
    for (int i = 0; i < 3; i++) {
        values[MOMENT_X + i] = vec3_at(jet.point, i) * flux / 4;
        values[SQUARE_X + i] = square(vec3_at(jet.point, i)) * flux / 5;
        values[PRODUCT_YZ + i] =
            vec3_at(jet.point, (i + 1) % 3) * vec3_at(jet.point, (i + 2) % 3) * flux / 5;
    }
    return context_poll(ctx);
}

// Errors are allowed down to what rounding in the surface's points would cause anyway.
static Integrand integrand_for(const BoundaryPiece *boundary_piece, double accuracy,
                               double per_unit) {
    Integrand integrand = {.count = QUANTITIES, .relative = accuracy};
    double size = boundary_piece->smooth->size,
           reach = size + vec3_magnitude(boundary_piece->surface->controls->point);
    integrand.absolute[AREA] = accuracy * 1e-3 * size * size * per_unit;
    integrand.absolute[VOLUME] = accuracy * 1e-2 * size * size * reach * per_unit;
    for (size_t k = MOMENT_X; k < QUANTITIES; k++)
        integrand.absolute[k] = integrand.absolute[VOLUME] * (k < SQUARE_X ? reach : square(reach));
    return integrand;
}

static bool is_parallelogram(const SmoothFace *smooth) {
    const Control *net = smooth->surface.controls;
    if (surface_control_count(&smooth->surface) != 4 || controls_are_rational(net, 4)) return false;
    Vec3 twist =
        vec3_sub(vec3_sub(net[3].point, net[2].point), vec3_sub(net[1].point, net[0].point));
    return vec3_length(twist) <= MODEL_PRECISION * smooth->size;
}

static bool integrate_row(Context *ctx, const Row *row, Interval range, Totals *totals) {
    const SmoothFace *smooth = row->boundary_piece->smooth;
    if (is_parallelogram(smooth)) {
        // There the densities are quadratic in u, so Gauss's two points give their means.
        for (int side = -1; side <= 1; side += 2) {
            Totals at;
            if (!densities(ctx, row, interval_at(range, 0.5 + side / sqrt(12)), at.of))
                return false;
            for (size_t k = 0; k < QUANTITIES; k++)
                totals->of[k] += at.of[k] * interval_width(range) / 2;
        }
        return true;
    }
    Integrand inner = integrand_for(row->boundary_piece, INNER_ACCURACY,
                                    1 / interval_width(basis_domain(&smooth->surface.v)));
    inner.evaluate = densities;
    inner.data = row;
    PatchRange patches = smooth_face_patch_range(smooth, DIRECTION_U, range);
    for (size_t i = patches.first; i < patches.end; i++) {
        Interval span = smooth_face_patch_span(smooth, DIRECTION_U, i);
        span = (Interval){interval_clamp(range, span.low), interval_clamp(range, span.high)};
        if (!integrate(ctx, &inner, span, totals->of)) return false;
    }
    return true;
}

static bool row_totals(Context *ctx, const void *data, double t, double *values) {
    const BoundaryPiece *boundary_piece = data;
    const SmoothFace *smooth = boundary_piece->smooth;
    Vec2 velocity, uv = path_point(boundary_piece->path, t, &velocity);
    Interval range = {smooth->box.min.x, interval_clamp(uv_range(smooth->box, DIRECTION_U), uv.x)};
    Totals totals = {0};
    if (!integrate_row(ctx, &(Row){boundary_piece, uv.y}, range, &totals)) return false;
    for (size_t k = 0; k < QUANTITIES; k++)
        values[k] = totals.of[k] * velocity.y;
    return true;
}

// The integrand is smooth only between the places where the piece crosses a knot.
static bool find_breaks(Context *ctx, const BoundaryPiece *boundary_piece, Box box,
                        NumberArray *breaks) {
    if (!ARRAY_PUSH(ctx, breaks, (double)boundary_piece->piece) ||
        !ARRAY_PUSH(ctx, breaks, (double)boundary_piece->piece + 1))
        return false;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        PatchRange patches =
            smooth_face_patch_range(boundary_piece->smooth, direction, uv_range(box, direction));
        for (size_t i = patches.first + 1; i < patches.end; i++)
            if (!path_add_crossings(
                    ctx, boundary_piece->path, boundary_piece->piece, (int)direction,
                    smooth_face_patch_span(boundary_piece->smooth, direction, i).low, breaks))
                return false;
    }
    sort_numbers(breaks->items, breaks->count);
    return true;
}

static bool integrate_boundary_piece(Context *ctx, void *job, size_t index) {
    BoundaryPiece *boundary_piece = (BoundaryPiece *)job + index;
    Box box = controls_box(path_piece_controls(boundary_piece->path, boundary_piece->piece),
                           boundary_piece->path->degree + 1);
    NumberArray breaks = {0};
    if (box.min.y == box.max.y || box.max.x <= boundary_piece->smooth->box.min.x) return true;
    if (!find_breaks(ctx, boundary_piece, box, &breaks)) return false;

    Integrand outer = integrand_for(boundary_piece, OUTER_ACCURACY, 1);
    outer.evaluate = row_totals;
    outer.data = boundary_piece;
    for (size_t i = 1; i < breaks.count; i++)
        if (!integrate(ctx, &outer, (Interval){breaks.items[i - 1], breaks.items[i]},
                       boundary_piece->totals.of))
            return FAIL_WITHIN(ctx, "/%zu", boundary_piece->smooth->source);
    return true;
}

typedef ARRAY(BoundaryPiece) BoundaryPieces;

static bool list_boundary_pieces(Context *ctx, const SmoothFace *smooth, Vec3 origin,
                                 BoundaryPieces *boundary_pieces) {
    Surface *surface = NEW(ctx, Surface, 1);
    Affine shift = affine_translation(vec3_scale(origin, -1));
    if (!surface || !surface_transform(ctx, &smooth->surface, &shift, surface)) return false;
    for (size_t i = 0; i < smooth->region.count; i++) {
        const Path *path = &smooth->region.borders[i].path;
        for (size_t piece = 0; piece < path->piece_count; piece++)
            if (!ARRAY_PUSH(ctx, boundary_pieces, (BoundaryPiece){smooth, surface, path, piece}))
                return false;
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

static void sum_up(const BoundaryPieces *boundary_pieces, Vec3 origin, FaceMeasures *measures) {
    Totals whole = {0};
    for (size_t i = 0; i < boundary_pieces->count; i++) {
        const BoundaryPiece *boundary_piece = &boundary_pieces->items[i];
        const double *totals = boundary_piece->totals.of;
        measures->area += totals[AREA];
        measures->areas[boundary_piece->smooth->source] += totals[AREA];
        for (size_t k = VOLUME; k < QUANTITIES; k++)
            whole.of[k] += boundary_piece->smooth->reversed ? -totals[k] : totals[k];
    }
    set_moments(whole.of, origin, measures);
}

bool smooth_faces_measure(Context *ctx, const SmoothFaceList *smooth_faces,
                          FaceMeasures *measures) {
    *measures = (FaceMeasures){.areas = NEW_ZEROED(ctx, double, smooth_faces->face_count)};
    SCRATCH(scratch, ctx);
    BoundaryPieces boundary_pieces = {0};
    Box bounds = box_empty();
    bool ok = measures->areas && smooth_faces_rough_bounds(ctx, smooth_faces, &bounds);
    Vec3 origin = box_center(bounds);
    for (size_t i = 0; ok && i < smooth_faces->count; i++)
        ok = list_boundary_pieces(&scratch, &smooth_faces->items[i], origin, &boundary_pieces);
    ok = ok && parallel_for(&scratch, boundary_pieces.count, integrate_boundary_piece,
                            boundary_pieces.items);
    if (ok) sum_up(&boundary_pieces, origin, measures);
    return ok;
}

bool faces_measure(Context *ctx, const FaceList *faces, FaceMeasures *measures) {
    SCRATCH(scratch, ctx);
    SmoothFaceList smooth_faces;
    return smooth_faces_create(&scratch, faces, &smooth_faces) &&
           smooth_faces_measure(ctx, &smooth_faces, measures);
}
