// At a pole all the net's lines pass through one point. The candidates are where the difference
// between two of those lines crosses zero or turns back, and each is tried on the whole isocurve.
#include "geometry/brep/singular.h"

// Below this share of a range, a pole is as good as on its end, or on the pole before.
#define POLE_SPACING 1e-6

// A surface that turns inside out through a waist this narrow, as a share of its width, is as good
// as pinched there. A profile written with six digits misses its axis by less.
#define NARROW_WAIST 3e-3

typedef struct PoleSearch {
    Context *ctx;
    const Surface *surface;
    Direction direction;
    double size; // an isocurve no larger is a point
    double waist;
} PoleSearch;

static Control line_control(const PoleSearch *search, size_t line, size_t index) {
    size_t columns = search->surface->v.count;
    return search->surface
        ->controls[search->direction ? line * columns + index : index * columns + line];
}

static size_t line_count(const PoleSearch *search) {
    return surface_basis(search->surface, direction_other(search->direction))->count;
}

// From the first line to the one that is furthest from it anywhere.
static bool find_difference(PoleSearch *search, Curve *difference) {
    *difference = (Curve){3, *surface_basis(search->surface, search->direction)};
    size_t count = difference->basis.count, furthest = 0;
    double widest = 0;
    for (size_t line = 1; line < line_count(search); line++) {
        for (size_t i = 0; i < count; i++) {
            double apart = vec3_magnitude(
                vec3_sub(line_control(search, line, i).point, line_control(search, 0, i).point));
            if (apart > widest) furthest = line;
            widest = greater(widest, apart);
        }
        if (!context_poll(search->ctx)) return false;
    }
    search->waist = greater(NARROW_WAIST * widest, search->size);
    difference->controls = NEW(search->ctx, Control, count);
    for (size_t i = 0; difference->controls && i < count; i++) {
        Control first = line_control(search, 0, i);
        difference->controls[i] =
            (Control){vec3_sub(line_control(search, furthest, i).point, first.point), first.weight};
    }
    return difference->controls != NULL;
}

// The direction of a span's longest control, or zero if all of them lie well along it.
static Vec3 doubtful_direction(const PoleSearch *search, const Curve *difference, size_t span) {
    const Control *controls = difference->controls + span - difference->basis.degree;
    Vec3 longest = {0};
    for (size_t i = 0; i <= difference->basis.degree; i++)
        if (vec3_magnitude(controls[i].point) > vec3_magnitude(longest))
            longest = controls[i].point;
    longest = vec3_unit(longest);
    for (size_t i = 0; i <= difference->basis.degree; i++)
        if (vec3_dot(controls[i].point, longest) <= search->size) return longest;
    return (Vec3){0};
}

static bool add_span_poles(const PoleSearch *search, const Curve *difference, size_t span,
                           NumberArray *poles) {
    Vec3 direction = doubtful_direction(search, difference, span);
    if (vec3_magnitude(direction) == 0) return true;
    Bezier piece;
    curve_piece(difference, span, &piece);
    double heights[MAX_ORDER], shares[3 * MAX_ORDER] = {0}; // the span's start is one
    bezier_height(&piece, (Vec3){0}, direction, heights);
    size_t touches = 1 + bezier_extrema(&piece, direction, shares + 1);
    size_t count = touches + bernstein_roots(heights, piece.degree, shares + touches);
    for (size_t i = 0; i < count; i++) {
        double size = i < touches ? search->size : search->waist;
        if (vec3_length(bezier_point(&piece, shares[i])) > size) continue;
        double t = interval_at(piece.range, shares[i]);
        SCRATCH(scratch, search->ctx);
        Curve isocurve;
        if (!surface_isocurve(&scratch, search->surface, search->direction, t, &isocurve) ||
            (box_diagonal(curve_control_box(&isocurve)) <= size &&
             !ARRAY_PUSH(search->ctx, poles, t)))
            return false;
    }
    return true;
}

bool surface_add_poles(Context *ctx, const Surface *surface, Direction direction, Interval range,
                       NumberArray *poles) {
    SCRATCH(scratch, ctx);
    Box extent = surface_control_box(surface);
    PoleSearch search = {&scratch, surface, direction,
                         BOUNDARY_TOLERANCE * box_diagonal(extent) +
                             COMPOUND_ROUNDING * box_magnitude(extent)};
    const Basis *basis = surface_basis(surface, direction);
    Curve difference;
    NumberArray found = {0};
    if (!find_difference(&search, &difference)) return false;
    for (size_t s = basis_span_from(basis, 0); s < basis->count; s = basis_span_from(basis, s + 1))
        if (!context_poll(ctx) || !add_span_poles(&search, &difference, s, &found)) return false;
    if (found.count == 0) return true;
    sort_numbers(found.items, found.count);
    double spacing = POLE_SPACING * interval_width(range), last = range.low;
    for (size_t i = 0; i < found.count && found.items[i] < range.high - spacing; i++) {
        if (found.items[i] <= last + spacing) continue;
        last = found.items[i];
        if (!ARRAY_PUSH(ctx, poles, last)) return false;
    }
    return true;
}
