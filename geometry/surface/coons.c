// Coons, "Surfaces for computer-aided design of space forms" (1967).
#include "geometry/surface/coons.h"

#include "geometry/curve/construct.h"
#include "geometry/surface/blend.h"

const char *const COONS_SIDE_NAMES[SIDE_COUNT] = {"bottom", "top", "left", "right"};

static Vec3 curve_end(const Curve *curve, bool far) {
    return curve_point(curve, interval_at(curve_domain(curve), far));
}

// The derivative at an end, for the curve's domain mapped onto [0, 1].
static Vec3 end_slope(const Curve *curve, bool far) {
    Interval domain = curve_domain(curve);
    double t = interval_at(domain, far);
    Vec3 values[2];
    curve_derivatives(curve, basis_find_span(&curve->basis, t), t, 1, values);
    return vec3_scale(values[1], interval_width(domain));
}

// A choice of the sides to reverse, a bit for each, and how the corners then meet.
typedef struct SideChoice {
    unsigned reversed;
    double total_gap, widest_gap;
    size_t widest_u, widest_v; // the corner
} SideChoice;

static SideChoice arrange(const Coons *coons, unsigned reversed) {
    SideChoice result = {reversed};
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < 2; j++) {
            size_t along_u = SIDE_BOTTOM + j, along_v = SIDE_LEFT + i;
            double gap =
                vec3_distance(curve_end(&coons->sides[along_u], i != (reversed >> along_u & 1)),
                              curve_end(&coons->sides[along_v], j != (reversed >> along_v & 1)));
            result.total_gap += gap;
            if (gap > result.widest_gap)
                result = (SideChoice){reversed, result.total_gap, gap, i, j};
        }
    }
    return result;
}

// Where either direction would do, as for a closed side, the given one is kept.
static bool orient_sides(Context *ctx, Coons *coons) {
    Box box = box_empty();
    for (size_t side = 0; side < SIDE_COUNT; side++)
        box = box_union(box, curve_control_box(&coons->sides[side]));
    double allowed = meeting_distance(box);
    SideChoice best = arrange(coons, 0);
    for (unsigned reversed = 2; best.widest_gap > allowed && reversed < 1U << SIDE_COUNT;
         reversed += 2) {
        SideChoice other = arrange(coons, reversed);
        if (other.total_gap < best.total_gap || other.widest_gap <= allowed) best = other;
    }
    if (best.widest_gap > allowed) {
        const char *name = COONS_SIDE_NAMES[SIDE_LEFT + best.widest_u];
        failure_record(ctx->failure, STATUS_INVALID,
                       "%s and %s must meet at a corner, but leave a gap of %.6g; at most %.3g is "
                       "closed",
                       COONS_SIDE_NAMES[SIDE_BOTTOM + best.widest_v], name, best.widest_gap,
                       allowed);
        return FAIL_WITHIN(ctx, "/%s", name);
    }
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        if (!(best.reversed >> side & 1)) continue;
        Curve given = coons->sides[side], cross = coons->cross[side];
        if (!curve_reverse(ctx, &given, &coons->sides[side]) ||
            (coons->blend == COONS_BICUBIC && !curve_reverse(ctx, &cross, &coons->cross[side])))
            return false;
    }
    return true;
}

// The functions that weigh the values at 0 and 1, and then the derivatives there.
static bool make_blends(Context *ctx, CoonsBlend kind, Curve blends[4]) {
    static const double LINEAR[4][4] = {{1, 0}, {0, 1}};
    static const double CUBIC[4][4] = {
        {1, 1, 0, 0}, {0, 0, 1, 1}, {0, 1.0 / 3, 0, 0}, {0, 0, -1.0 / 3, 0}};
    for (size_t i = 0; i < 4; i++) {
        Vec3 points[4];
        for (size_t k = 0; k < 4; k++)
            points[k] = (Vec3){kind == COONS_LINEAR ? LINEAR[i][k] : CUBIC[i][k]};
        if (!curve_bezier(ctx, &(PointList){1, kind == COONS_LINEAR ? 2 : 4, points}, NULL,
                          &blends[i]))
            return false;
    }
    return true;
}

// Taking the corners' tangents from the cross curves keeps all four sides on the surface, even if
// the cross curves disagree with the sides there. The two versions of each twist are averaged.
static Vec3 find_crossing(const Curve *along_u, const Curve *along_v, size_t i, size_t j) {
    if (i < 2) return curve_end(&along_u[j], i);
    if (j < 2) return curve_end(&along_v[i], j);
    return vec3_lerp(end_slope(&along_u[j], i - 2), end_slope(&along_v[i], j - 2), 0.5);
}

bool surface_coons(Context *ctx, const Coons *coons, Surface *surface) {
    Coons oriented = *coons;
    Curve blends[4];
    if (!orient_sides(ctx, &oriented) || !make_blends(ctx, coons->blend, blends)) return false;

    const Curve *sides = oriented.sides, *cross = oriented.cross;
    Curve along_u[4] = {sides[SIDE_BOTTOM], sides[SIDE_TOP], cross[SIDE_BOTTOM], cross[SIDE_TOP]};
    Curve along_v[4] = {sides[SIDE_LEFT], sides[SIDE_RIGHT], cross[SIDE_LEFT], cross[SIDE_RIGHT]};
    size_t count = coons->blend == COONS_BICUBIC ? 4 : 2;
    Vec3 crossings[4 * 4];
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            crossings[i * count + j] = find_crossing(along_u, along_v, i, j);
    return surface_blend(ctx, &(Family){count, 2, along_u, blends},
                         &(Family){count, 2, along_v, blends}, crossings, surface);
}

bool surface_hermite(Context *ctx, const HermiteCorners *corners, Surface *surface) {
    static const double KNOTS[] = {0, 0, 0, 0, 1, 1, 1, 1};
    static const double STEPS[] = {0, 1.0 / 3, -1.0 / 3, 0}; // from the nearest corner
    Basis cubic = {3, 4, KNOTS};
    if (!surface_allocate(ctx, &cubic, &cubic, surface)) return false;
    for (size_t k = 0; k < surface_control_count(surface); k++) {
        size_t i = k / 4 / 2, j = k % 4 / 2;
        double step_u = STEPS[k / 4], step_v = STEPS[k % 4];
        Vec3 move =
            vec3_add_scaled(vec3_scale(corners->du[i][j], step_u), corners->dv[i][j], step_v);
        move = vec3_add_scaled(move, corners->twists[i][j], step_u * step_v);
        surface->controls[k] = (Control){vec3_add(corners->points[i][j], move), 1};
    }
    return true;
}
