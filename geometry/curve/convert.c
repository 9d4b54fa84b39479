// A cubic is made from the piece's end derivatives, checked by bezier_gap, and divided if it errs.
#include "geometry/curve/convert.h"

// The error of a cubic falls with this power of its width.
#define CUBIC_ORDER 4
#define MOST_PARTS_AT_ONCE 16

// Beyond this ratio of weights that rule fails, and a part is just halved.
#define UNEVEN_WEIGHTS 4

static Vec3 cubic_handle(const Bezier *piece, size_t end, size_t next) {
    Control from = piece->controls[end], toward = piece->controls[next];
    return vec3_lerp(from.point, toward.point,
                     (double)piece->degree / 3 * (toward.weight / from.weight));
}

static bool convert_part(Context *ctx, const Bezier *whole, Interval share,
                         Conversion *conversion) {
    Bezier part;
    bezier_narrow(whole, share, &part);
    size_t last = part.degree;
    Bezier cubic = {3,
                    part.range,
                    {{bezier_start(&part), 1},
                     {cubic_handle(&part, 0, 1), 1},
                     {cubic_handle(&part, last, last - 1), 1},
                     {bezier_end(&part), 1}}};
    if (!context_poll(ctx)) return false;
    double gap = bezier_gap(&part, &cubic), rounding = bezier_rounding(&part);
    if (gap + rounding > conversion->tolerance && bezier_weight_spread(&part) > UNEVEN_WEIGHTS) {
        // No cubic keeps pace with such a part, but its chord may keep to its shape.
        cubic.controls[1] = cubic.controls[0];
        cubic.controls[2] = cubic.controls[3];
        gap = bezier_deviation(&part, bezier_start(&part), bezier_end(&part));
    }
    if (gap <= rounding) return conversion->sink(ctx, conversion->data, &cubic);
    if (gap + rounding <= conversion->tolerance) {
        conversion->error_bound = greater(conversion->error_bound, gap + rounding);
        return conversion->sink(ctx, conversion->data, &cubic);
    }
    if (conversion->tolerance < 2 * rounding ||
        interval_width(share) <= MOST_PARTS_AT_ONCE * DBL_EPSILON)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding near t = %.15g", conversion->tolerance,
                    part.range.low);

    double needed = ceil(pow(gap / conversion->tolerance, 1.0 / CUBIC_ORDER));
    size_t count = (size_t)clamp(
        needed, 2, bezier_weight_spread(&part) > UNEVEN_WEIGHTS ? 2 : MOST_PARTS_AT_ONCE);
    for (size_t i = 0; i < count; i++) {
        Interval narrower = {interval_at(share, (double)i / (double)count),
                             interval_at(share, (double)(i + 1) / (double)count)};
        if (!convert_part(ctx, whole, narrower, conversion)) return false;
    }
    return true;
}

bool convert_to_cubics(Context *ctx, const Bezier *piece, Conversion *conversion) {
    return convert_part(ctx, piece, (Interval){0, 1}, conversion);
}
