// Both are read from the lines of the net, each of which is a curve: the surface jumps where any of
// them does, and folds where all of them stop and one turns back.
#include "geometry/surface/irregular.h"

#include "geometry/curve/edit.h"

// A line has stopped if it moves this much slower than its span's mean. A root of its speed is
// known to about the square root of rounding where it is double.
#define STOPPED 1e-7

// The net's line `index` along a direction, over one span. It keeps its controls in `room`.
static Curve line_on_span(const Surface *surface, Direction direction, size_t index, size_t span,
                          Control *room) {
    const Basis *basis = surface_basis(surface, direction);
    size_t degree = basis->degree, columns = surface->v.count;
    for (size_t i = 0, along = span - degree; i <= degree; i++, along++)
        room[i] = surface->controls[direction == DIRECTION_U ? along * columns + index
                                                             : index * columns + along];
    return (Curve){3, {degree, degree + 1, basis->knots + span - degree}, room};
}

static void line_piece(const Surface *surface, Direction direction, size_t index, size_t span,
                       Bezier *piece) {
    Control room[MAX_ORDER];
    Curve line = line_on_span(surface, direction, index, span, room);
    curve_piece(&line, line.basis.degree, piece);
}

static size_t line_count(const Surface *surface, Direction direction) {
    return surface_basis(surface, direction_other(direction))->count;
}

bool surface_gaps(Context *ctx, const Surface *surface, Direction direction, NumberArray *gaps) {
    const Basis *basis = surface_basis(surface, direction);
    double precision = precision_at(box_magnitude(surface_control_box(surface)));
    size_t stride = direction == DIRECTION_U ? surface->v.count : 1;
    size_t step = direction == DIRECTION_U ? 1 : surface->v.count;
    for (size_t i = basis->degree + 1; i + basis->degree < basis->count; i++) {
        bool jumps = false, may_jump = basis->knots[i] == basis->knots[i + basis->degree];
        for (size_t line = 0; may_jump && !jumps && line < line_count(surface, direction); line++) {
            const Control *after = surface->controls + i * stride + line * step;
            jumps = vec3_distance(after->point, (after - stride)->point) > precision;
        }
        if (!context_poll(ctx) || (jumps && !ARRAY_PUSH(ctx, gaps, basis->knots[i]))) return false;
    }
    return true;
}

static bool all_lines_stop(const Surface *surface, Direction direction, size_t span, double share) {
    for (size_t line = 0; line < line_count(surface, direction); line++) {
        Bezier piece;
        line_piece(surface, direction, line, span, &piece);
        if (vec3_length(bezier_jet(&piece, share).velocity) >
            STOPPED * box_diagonal(bezier_box(&piece)) + bezier_rounding(&piece))
            return false;
    }
    return true;
}

static bool add_span_folds(Context *ctx, const Surface *surface, Direction direction, size_t span,
                           NumberArray *folds) {
    Bezier piece = {0};
    for (size_t line = 0; line < line_count(surface, direction); line++) {
        line_piece(surface, direction, line, span, &piece);
        if (vec3_magnitude(box_size(bezier_box(&piece))) > bezier_rounding(&piece)) break;
    }
    if (bezier_turning(&piece, bezier_rounding(&piece)) < 1) return true;

    double shares[3 * 2 * MAX_DEGREE], last = 0;
    size_t count = 0;
    for (int axis = 0; axis < 3; axis++)
        count += bezier_extrema(&piece, vec3_axis(axis), shares + count);
    sort_numbers(shares, count);
    for (size_t i = 0; i < count; i++) {
        if (lesser(shares[i] - last, 1 - shares[i]) <= sqrt(STOPPED) ||
            !all_lines_stop(surface, direction, span, shares[i]))
            continue;
        last = shares[i];
        if (!ARRAY_PUSH(ctx, folds, interval_at(piece.range, last))) return false;
    }
    return true;
}

// Leaves the basis alone if there are no folds.
static bool add_fold_knots(Context *ctx, const Surface *surface, Direction direction,
                           Basis *basis) {
    NumberArray folds = {0};
    for (size_t s = basis_span_from(basis, 0); s < basis->count; s = basis_span_from(basis, s + 1))
        if (!context_poll(ctx) || !add_span_folds(ctx, surface, direction, s, &folds)) return false;
    if (folds.count == 0) return true;

    Curve line, clamped, refined;
    Direction fixed = direction_other(direction);
    if (!surface_isocurve(ctx, surface, fixed, basis_domain(surface_basis(surface, fixed)).low,
                          &line) ||
        !curve_restrict(ctx, &line, curve_domain(&line), basis->degree, &clamped) ||
        !curve_insert_knots(ctx, &clamped, folds.items, folds.count, &refined))
        return false;
    *basis = refined.basis;
    return true;
}

bool surface_divide_at_folds(Context *ctx, const Surface *surface, Surface *divided) {
    Basis u = surface->u, v = surface->v;
    *divided = *surface;
    return add_fold_knots(ctx, surface, DIRECTION_U, &u) &&
           add_fold_knots(ctx, surface, DIRECTION_V, &v) &&
           ((u.knots == surface->u.knots && v.knots == surface->v.knots) ||
            surface_in_bases(ctx, surface, &u, &v, divided));
}
