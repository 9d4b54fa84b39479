// A stand-in for a piece is made from the piece's end derivatives, and then checked. The difference
// of two rational pieces is itself one, so its controls bound the error.
#include "geometry/curve/convert.h"

// The error of a cubic falls with this power of its width.
#define CUBIC_ORDER 4
#define MOST_PARTS_AT_ONCE 16

// Beyond this ratio of weights that rule fails, and a part is just halved.
#define UNEVEN_WEIGHTS 4

// Outside these limits an arc's radii and ends no longer pin it down to rounding.
#define MIN_ARC_WEIGHT 0.25
#define MAX_ARC_WEIGHT (1 - 1e-6)
#define MIN_RADIUS_RATIO 1e-2

// A bound on the distance between two pieces at equal parameters.
static double bezier_gap(const Bezier *a, const Bezier *b) {
    double row_a[MAX_ORDER], row_b[MAX_ORDER], gap = 0;
    binomial_row(a->degree, row_a);
    binomial_row(b->degree, row_b);
    for (size_t k = 0; k <= a->degree + b->degree; k++) {
        Vec4 sum = {0};
        for (size_t j = k > a->degree ? k - a->degree : 0; j <= size_min(k, b->degree); j++)
            sum = vec4_add_scaled(sum, control_lift(a->controls[k - j], b->controls[j].point),
                                  row_a[k - j] * row_b[j] * b->controls[j].weight);
        gap = greater(gap, vec3_length(sum.xyz) / sum.w);
    }
    return gap;
}

static double noise_of(const Bezier *piece) {
    return rounding_noise(box_magnitude(bezier_box(piece)));
}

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
    double gap = bezier_gap(&part, &cubic), noise = noise_of(&part);
    if (gap + noise > conversion->tolerance && bezier_weight_spread(&part) > UNEVEN_WEIGHTS) {
        // No cubic keeps pace with such a part, but its chord may keep to its shape.
        cubic.controls[1] = cubic.controls[0];
        cubic.controls[2] = cubic.controls[3];
        gap = bezier_deviation(&part, bezier_start(&part), bezier_end(&part));
    }
    if (gap <= noise) return conversion->sink(ctx, conversion->data, &cubic);
    if (gap + noise <= conversion->tolerance) {
        conversion->error_bound = greater(conversion->error_bound, gap + noise);
        return conversion->sink(ctx, conversion->data, &cubic);
    }
    if (conversion->tolerance < 2 * noise ||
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

void bezier_simplify(Bezier *piece) {
    size_t degree = piece->degree;
    Control start = piece->controls[0], end = piece->controls[degree];
    Bezier simple = {1, piece->range, {start, end}};
    double noise = noise_of(piece);
    if (degree > 1 && bezier_gap(piece, &simple) <= noise) *piece = simple;
    if (piece->degree <= 2) return;

    // Raising a degree moves the first inner control along a line in homogeneous space.
    double stretch = (double)degree / 2;
    Vec4 middle = vec4_add_scaled((Vec4){.w = (1 - stretch) * start.weight},
                                  control_lift(piece->controls[1], start.point), stretch);
    if (middle.w <= 0) return;
    simple = (Bezier){2, piece->range, {start, control_project(middle, start.point), end}};
    if (bezier_gap(piece, &simple) <= stretch * noise) *piece = simple;
}

// Conjugate radii follow from the middle weight, as in "The NURBS Book", section 7.6. The axes are
// their singular values, in the closed form of Blinn, "Consider the lowly 2x2 matrix" (1996).
bool bezier_as_arc(const Bezier *piece, EndpointArc *arc) {
    if (piece->degree != 2) return false;
    const Control *controls = piece->controls;
    double weight = controls[1].weight / sqrt(controls[0].weight * controls[2].weight);
    if (weight < MIN_ARC_WEIGHT || weight > MAX_ARC_WEIGHT) return false;

    double squared_sine = 1 - square(weight);
    Vec2 half = vec2_scale(vec3_xy(bezier_chord(piece)), 0.5);
    Vec2 rise = vec2_sub(vec3_xy(vec3_sub(controls[1].point, controls[0].point)), half);
    Vec2 u = vec2_scale(rise, weight / squared_sine), v = vec2_scale(half, 1 / sqrt(squared_sine));
    Vec2 turning = {(u.x + v.y) / 2, (u.y - v.x) / 2},
         mirroring = {(u.x - v.y) / 2, (u.y + v.x) / 2};
    double a = vec2_length(turning), b = vec2_length(mirroring);
    *arc = (EndpointArc){vec3_xy(bezier_start(piece)),
                         vec3_xy(bezier_end(piece)),
                         {a + b, fabs(a - b)},
                         .sweep = a > b};
    if (lesser(a, b) > noise_of(piece))
        arc->degrees = (atan2(mirroring.y, mirroring.x) + atan2(turning.y, turning.x)) * (90 / PI);
    else
        arc->radii.x = arc->radii.y = greater(a, b);
    return arc->radii.y > MIN_RADIUS_RATIO * arc->radii.x;
}
