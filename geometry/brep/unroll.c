#include "geometry/brep/unroll.h"

#include <string.h>

#include "geometry/brep/heal.h"
#include "geometry/planar/loops.h"

// How many times the domain must be repeated below itself and above, to hold a range.
typedef struct Turns {
    double below, above;
} Turns;

// A little overshoot is noise if the range is that much too wide. Otherwise the face starts past
// the seam, however slightly.
static Turns turns_to_hold(Interval domain, Interval range) {
    Interval shares = interval_shares(domain, range);
    double noise = clamp(2 * (interval_width(shares) - 1), SIDE_ROUNDING, MAX_GAP);
    return (Turns){greater(ceil(-shares.low - noise), 0),
                   greater(ceil(shares.high - 1 - noise), 0)};
}

// False too once the time has run out.
static bool is_closed(Context *ctx, const Surface *surface, Direction direction) {
    const Basis *other = surface_basis(surface, direction_other(direction));
    Interval domain = basis_domain(surface_basis(surface, direction));
    double allowed = DEFAULT_STITCH_TOLERANCE * box_diagonal(surface_control_box(surface));
    for (size_t s = basis_span_from(other, 0); s < other->count;
         s = basis_span_from(other, s + 1)) {
        for (size_t i = 0; i <= other->degree; i++) {
            double t = interval_at(basis_span_range(other, s), (double)i / (double)other->degree);
            Vec3 start = surface_point(surface, uv_on_isocurve(direction, domain.low, t));
            Vec3 end = surface_point(surface, uv_on_isocurve(direction, domain.high, t));
            if (!context_poll(ctx) || vec3_distance(start, end) > allowed) return false;
        }
    }
    return true;
}

// The copies of a clamped basis share their end knots, but no function.
static bool repeat_basis(Context *ctx, const Basis *basis, Turns turns, Basis *repeated) {
    size_t copies = (size_t)(turns.below + 1 + turns.above);
    Interval domain = basis_domain(basis);
    double *knots = NEW(ctx, double, copies * basis->count + basis->degree + 1);
    for (size_t i = 0; knots && i < copies; i++) {
        double turn = (double)i - turns.below;
        Basis copy;
        if (!context_poll(ctx) ||
            !basis_remap(ctx, basis,
                         (Interval){interval_at(domain, turn), interval_at(domain, turn + 1)},
                         &copy))
            return false;
        memcpy(knots + i * basis->count, copy.knots, basis_knot_count(basis) * sizeof *knots);
    }
    *repeated = (Basis){basis->degree, copies * basis->count, knots};
    return knots != NULL;
}

static bool repeat_surface(Context *ctx, Direction direction, Turns turns, Surface *surface) {
    Surface once;
    if (!surface_restrict(ctx, surface, basis_domain(&surface->u), basis_domain(&surface->v),
                          &once))
        return false;
    Basis bases[] = {once.u, once.v};
    if (!context_allow_points(ctx, (turns.below + 1 + turns.above) *
                                       (double)surface_control_count(&once)) ||
        !repeat_basis(ctx, surface_basis(&once, direction), turns, &bases[direction]) ||
        !surface_allocate(ctx, &bases[DIRECTION_U], &bases[DIRECTION_V], surface))
        return false;
    surface->analytic = once.analytic;
    Control *control = surface->controls;
    for (size_t i = 0; i < surface->u.count; i++)
        for (size_t j = 0; j < surface->v.count; j++)
            *control++ = once.controls[i % once.u.count * once.v.count + j % once.v.count];
    return context_check_time(ctx);
}

// `all` is the box of every trim's controls. `numbered` is that of the numbered trims, and is exact
// where it leaves the domain.
static bool find_reach(Context *ctx, const Face *face, Box *numbered, Box *all) {
    Box domain = surface_domain_box(&face->surface);
    *numbered = *all = box_empty();
    for (const Loop *loop = face->loops.items; loop < face->loops.items + face->loops.count;
         loop++) {
        for (const Trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            Box box = curve_control_box(&trim->curve);
            *all = box_union(*all, box);
            if (trim->edge == NO_INDEX) continue;
            bool is_inside =
                box_distance(domain, box.min) == 0 && box_distance(domain, box.max) == 0;
            if (!is_inside && !curve_bounds(ctx, &trim->curve, &box)) return false;
            *numbered = box_union(*numbered, box);
        }
    }
    return true;
}

bool face_unroll(Context *ctx, Face *face) {
    Surface *surface = &face->surface;
    Box numbered, all;
    if (surface->triangular || face->loops.count == 0) return true;
    if (!find_reach(ctx, face, &numbered, &all)) return false;
    if (box_is_empty(numbered)) return true;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        Interval ranges[] = {basis_domain(&surface->u), basis_domain(&surface->v)};
        Turns turns = turns_to_hold(ranges[direction], uv_range(numbered, direction));
        if (turns.below + turns.above == 0 || !is_closed(ctx, surface, direction)) continue;
        if (!repeat_surface(ctx, direction, turns, surface)) return false;

        Interval domain = basis_domain(surface_basis(surface, direction));
        Interval spanned = uv_range(all, direction);
        double period = interval_width(ranges[direction]);
        ranges[direction] =
            (Interval){interval_clamp(domain, spanned.low), interval_clamp(domain, spanned.high)};
        face->is_wound |= interval_width(ranges[direction]) > (1 + SIDE_ROUNDING) * period;
        if (interval_width(ranges[direction]) > 0 &&
            !surface_restrict(ctx, surface, ranges[DIRECTION_U], ranges[DIRECTION_V], surface))
            return false;
    }
    return context_ok(ctx);
}
