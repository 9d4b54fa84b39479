// Gordon, "Spline-blended surface interpolation through curve networks" (1969). Once the curves and
// blends along each parameter share a basis and weights, his formula holds control by control, so
// the result is exact for rational curves too.
#include "geometry/surface/blend.h"

#include <string.h>

#include "geometry/curve/compatible.h"

// The blends that count at one control. A cardinal spline falls below rounding some 30 curves away.
typedef struct Band {
    size_t first, end;
} Band;

// Everything that is a function of one parameter, in one basis.
typedef struct CurveSet {
    size_t count, point_count;
    Curve *curves;
    Curve *blends; // those of the other family
    Band *bands;   // of those, for each control
} CurveSet;

static bool prepare_side(Context *ctx, const Family *family, const Family *other, CurveSet *side) {
    size_t total = family->count + other->count;
    Curve *curves = NEW(ctx, Curve, total);
    if (!curves) return false;
    memcpy(curves, family->curves, family->count * sizeof *curves);
    memcpy(curves + family->count, other->blends, other->count * sizeof *curves);
    *side = (CurveSet){family->count, family->point_count, curves, curves + family->count};
    bool shared = false;
    return curves_share_weights(ctx, curves, total, &shared) &&
           (shared ||
            FAIL(ctx, STATUS_INVALID,
                 "the exact surface through these rational curves would have a degree above %d; "
                 "use fewer, or curves that share their weights",
                 MAX_DEGREE));
}

static bool find_bands(Context *ctx, size_t blend_count, CurveSet *side) {
    size_t count = side->curves->basis.count;
    side->bands = NEW_ZEROED(ctx, Band, count);
    for (size_t i = 0; side->bands && i < blend_count; i++) {
        if (!context_poll(ctx)) return false;
        for (size_t k = 0; k < count; k++) {
            Band *band = &side->bands[k];
            if (fabs(side->blends[i].controls[k].point.x) > DBL_EPSILON / SIGNIFICANCE)
                *band = (Band){band->end ? band->first : i, i + 1};
        }
    }
    return side->bands != NULL;
}

// Points are measured from `origin`, and derivatives from zero.
static Vec3 side_offset(const CurveSet *side, size_t curve, size_t control, Vec3 origin) {
    Vec3 point = side->curves[curve].controls[control].point;
    return curve < side->point_count ? vec3_sub(point, origin) : point;
}

// Row k: the curves along v, blended, plus what they leave unmatched of each curve along u.
static bool blend_row(Context *ctx, const CurveSet *u, const CurveSet *v, const Vec3 *crossings,
                      size_t k, Vec3 *residuals, Control *row) {
    Vec3 origin = crossings[0];
    for (size_t j = 0; j < u->count; j++) {
        if (!context_poll(ctx)) return false;
        residuals[j] = side_offset(u, j, k, origin);
        for (size_t i = u->bands[k].first; i < u->bands[k].end; i++) {
            Vec3 crossing = crossings[i * u->count + j];
            if (i < v->point_count && j < u->point_count) crossing = vec3_sub(crossing, origin);
            residuals[j] =
                vec3_add_scaled(residuals[j], crossing, -u->blends[i].controls[k].point.x);
        }
    }
    for (size_t l = 0; l < v->curves->basis.count; l++) {
        if (!context_poll(ctx)) return false;
        Vec3 sum = {0};
        for (size_t i = u->bands[k].first; i < u->bands[k].end; i++)
            sum = vec3_add_scaled(sum, side_offset(v, i, l, origin),
                                  u->blends[i].controls[k].point.x);
        for (size_t j = v->bands[l].first; j < v->bands[l].end; j++)
            sum = vec3_add_scaled(sum, residuals[j], v->blends[j].controls[l].point.x);
        double weight = u->curves->controls[k].weight * v->curves->controls[l].weight;
        row[l] = (Control){vec3_add(origin, sum), weight};
    }
    return true;
}

// The sums give the sides only to rounding, which would open up poles and seams.
static void copy_sides(const CurveSet *u, const CurveSet *v, Surface *surface) {
    size_t rows = surface->u.count, columns = surface->v.count;
    for (size_t end = 0; end < 2; end++) {
        const Control *side = v->curves[end * (v->point_count - 1)].controls;
        for (size_t l = 0; l < columns; l++)
            surface->controls[end * (rows - 1) * columns + l].point = side[l].point;
    }
    for (size_t end = 0; end < 2; end++) {
        const Control *side = u->curves[end * (u->point_count - 1)].controls;
        for (size_t k = 0; k < rows; k++)
            surface->controls[k * columns + end * (columns - 1)].point = side[k].point;
    }
}

bool surface_blend(Context *ctx, const Family *along_u, const Family *along_v,
                   const Vec3 *crossings, Surface *surface) {
    CurveSet u, v;
    Vec3 *residuals = NEW(ctx, Vec3, along_u->count);
    if (!residuals || !prepare_side(ctx, along_u, along_v, &u) ||
        !prepare_side(ctx, along_v, along_u, &v) || !find_bands(ctx, v.count, &u) ||
        !find_bands(ctx, u.count, &v) ||
        !surface_allocate(ctx, &u.curves->basis, &v.curves->basis, surface))
        return false;
    for (size_t k = 0; k < surface->u.count; k++)
        if (!blend_row(ctx, &u, &v, crossings, k, residuals,
                       surface->controls + k * surface->v.count))
            return false;
    copy_sides(&u, &v, surface);
    return true;
}
