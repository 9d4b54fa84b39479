// A face is clipped at an isoline near the middle, which keeps clear of its corners and of the
// places where its borders turn back.
#include "geometry/brep/sew/halve.h"

#include "geometry/planar/clip.h"

#define BAND_BORDERS 4
#define SEAM_PROBES 3

typedef ARRAY(SmoothFace) Parts;

static bool is_plain_band(const SmoothFace *smooth) {
    for (size_t i = 0; i < smooth->region.count; i++)
        if (path_control_count(&smooth->region.borders[i].path) > 2) return false;
    return smooth->region.count == BAND_BORDERS;
}

static bool has_seam(const SmoothFace *smooth, Direction fixed) {
    const Surface *surface = &smooth->surface;
    Interval domain = basis_domain(surface_basis(surface, fixed)),
             own = uv_range(smooth->box, fixed);
    if (surface_is_planar(surface) || own.low > domain.low || own.high < domain.high) return false;
    for (int i = 1; i <= SEAM_PROBES; i++) {
        double along =
            interval_at(uv_range(smooth->box, direction_other(fixed)), i / (SEAM_PROBES + 1.0));
        if (vec3_distance(surface_point(surface, uv_on_isocurve(fixed, domain.low, along)),
                          surface_point(surface, uv_on_isocurve(fixed, domain.high, along))) >
            DEFAULT_STITCH_TOLERANCE * smooth->size)
            return false;
    }
    return true;
}

static double clearance(const Region *region, int axis, double value) {
    double least = INFINITY;
    for (const Border *border = region->borders; border < region->borders + region->count;
         border++) {
        const Control *controls = border->path.controls;
        for (size_t i = 0; i + 1 < path_control_count(&border->path); i++) {
            double at = vec3_at(controls[i].point, axis);
            if (i == 0 || !signs_differ(vec3_at(controls[i - 1].point, axis) - at,
                                        vec3_at(controls[i + 1].point, axis) - at))
                least = lesser(least, fabs(at - value));
        }
    }
    return least;
}

static double choose_cut(const SmoothFace *smooth, Direction fixed) {
    static const double SHARES[] = {0.47, 0.53, 0.43, 0.57, 0.39, 0.61};
    double best = 0, widest = -1;
    for (size_t i = 0; i < COUNT_OF(SHARES); i++) {
        double value = interval_at(uv_range(smooth->box, fixed), SHARES[i]);
        double clear = clearance(&smooth->region, (int)fixed, value);
        if (clear > widest) best = value;
        widest = greater(widest, clear);
    }
    return best;
}

static bool add_parts(Context *ctx, const SmoothFace *smooth, Direction fixed, Parts *parts) {
    while (fixed <= DIRECTION_V && !has_seam(smooth, fixed))
        fixed++;
    if (fixed > DIRECTION_V) return ARRAY_PUSH(ctx, parts, *smooth);
    double value = choose_cut(smooth, fixed);
    for (int side = -1; side <= 1; side += 2) {
        size_t count = smooth->region.count;
        BorderArray borders = {NEW_COPY(ctx, Border, smooth->region.borders, count), count, count};
        SmoothFace half = *smooth;
        if (!borders.items || !borders_clip(ctx, &borders, (HalfPlane){(int)fixed, value, side}) ||
            !region_from_borders(ctx, borders.items, borders.count, &half.region))
            return false;
        half.box = box_intersection(half.region.box, smooth->box);
        if (borders.count > 0 && !add_parts(ctx, &half, fixed + 1, parts)) return false;
    }
    return true;
}

bool smooth_faces_halve(Context *ctx, const SmoothFaceList *whole, SmoothFaceList *parts) {
    Parts all = {0};
    for (const SmoothFace *smooth = whole->items; smooth < whole->items + whole->count; smooth++)
        if (!context_poll(ctx) ||
            !(is_plain_band(smooth) ? ARRAY_PUSH(ctx, &all, *smooth)
                                    : add_parts(ctx, smooth, DIRECTION_U, &all)))
            return false;
    *parts = (SmoothFaceList){all.count, all.items, whole->face_count};
    return true;
}
