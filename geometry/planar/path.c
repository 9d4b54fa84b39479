#include "geometry/planar/path.h"

#include <string.h>

#include "geometry/curve/descend.h"
#include "geometry/curve/horner.h"

void path_piece(const Path *path, size_t piece, Interval range, Bezier *bezier) {
    double start = (double)piece;
    bezier->degree = path->degree;
    bezier->range = (Interval){greater(range.low, start), lesser(range.high, start + 1)};
    memcpy(bezier->controls, path_piece_controls(path, piece),
           (path->degree + 1) * sizeof(Control));
    controls_narrow(bezier->controls, path->degree, 1,
                    (Interval){bezier->range.low - start, bezier->range.high - start});
}

Vec2 path_point(const Path *path, double t, Vec2 *velocity) {
    size_t piece = path_piece_at(path, t);
    const Control *controls = path_piece_controls(path, piece);
    if (!velocity) return vec3_xy(horner_point(controls, path->degree, t - (double)piece, NULL));
    Vec3 rate, point = horner_point(controls, path->degree, t - (double)piece, &rate);
    *velocity = vec3_xy(rate);
    return vec3_xy(point);
}

static bool is_point(const Bezier *piece) {
    return box_diagonal(bezier_box(piece)) == 0;
}

// Adds a piece to a path that has room for it, scaling its weights to suit the shared control.
static void append_piece(Path *path, const Bezier *piece) {
    Control *controls = path_piece_controls(path, path->piece_count);
    if (path->piece_count++ == 0) controls[0] = piece->controls[0];
    double scale = controls[0].weight / piece->controls[0].weight;
    for (size_t i = 1; i <= path->degree; i++)
        controls[i] = (Control){piece->controls[i].point, scale * piece->controls[i].weight};
}

bool paths_from_curve(Context *ctx, const Curve *curve, PathArray *paths) {
    const Basis *basis = &curve->basis;
    Path run = {basis->degree, 0,
                NEW(ctx, Control, basis_piece_count(basis) * (basis->degree + 1))};
    if (!run.controls) return false;
    double magnitude = box_magnitude(curve_control_box(curve));
    Bezier piece;
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        if (!context_poll(ctx)) return false;
        curve_piece(curve, s, &piece);
        if (is_point(&piece)) continue;
        Control *last = path_piece_controls(&run, run.piece_count);
        if (run.piece_count && !points_coincide(last->point, bezier_start(&piece), magnitude)) {
            if (!ARRAY_PUSH(ctx, paths, run)) return false;
            run = (Path){run.degree, 0, last + 1};
        }
        append_piece(&run, &piece);
    }
    return run.piece_count == 0 || ARRAY_PUSH(ctx, paths, run);
}

bool path_as_curve(Context *ctx, const Path *path, Curve *curve) {
    *curve = (Curve){2, .controls = path->controls};
    return basis_of_pieces(ctx, path->degree, NULL, path->piece_count, &curve->basis);
}

bool path_line(Context *ctx, Vec2 from, Vec2 to, Path *line) {
    Control ends[] = {{{from.x, from.y, 0}, 1}, {{to.x, to.y, 0}, 1}};
    *line = (Path){1, 1, NEW_COPY(ctx, Control, ends, 2)};
    return line->controls != NULL;
}

bool path_part(Context *ctx, const Path *path, Interval range, Path *part) {
    size_t first = path_piece_at(path, range.low), end = (size_t)ceil(range.high);
    Path copy = {path->degree, 0, NEW(ctx, Control, (end - first) * path->degree + 1)};
    if (!copy.controls) return false;
    for (size_t i = first; i < end; i++) {
        Bezier piece;
        path_piece(path, i, range, &piece);
        append_piece(&copy, &piece);
    }
    *part = copy;
    return context_poll(ctx);
}

void path_reverse(Path *path) {
    REVERSE(path->controls, path_control_count(path));
}

void path_move_ends(Path *path, Vec2 start, Vec2 end) {
    path->controls[0].point = vec3_from_xy(start);
    path_piece_controls(path, path->piece_count)->point = vec3_from_xy(end);
}

bool path_add_crossings(Context *ctx, const Path *path, size_t piece, int axis, double value,
                        NumberArray *t) {
    const Control *controls = path_piece_controls(path, piece);
    double heights[MAX_ORDER], roots[MAX_DEGREE];
    for (size_t i = 0; i <= path->degree; i++)
        heights[i] = (vec3_at(controls[i].point, axis) - value) * controls[i].weight;
    size_t count = bernstein_roots(heights, path->degree, roots);
    for (size_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(ctx, t, (double)piece + roots[i])) return false;
    return context_poll(ctx);
}

typedef struct ScaledPath {
    const Path *path;
    Vec2 scale;
} ScaledPath;

static Jet scaled_jet(const void *data, double t) {
    const ScaledPath *scaled = data;
    Vec2 velocity, point = path_point(scaled->path, t, &velocity);
    return (Jet){vec3_from_xy(vec2_multiply(point, scaled->scale)),
                 vec3_from_xy(vec2_multiply(velocity, scaled->scale))};
}

double path_descend(const Path *path, Vec2 scale, Vec2 point, double start, Interval range) {
    CurveFunction curve = {scaled_jet, &(ScaledPath){path, scale}, range};
    return curve_descend(curve, vec3_from_xy(vec2_multiply(point, scale)), start, 0).t;
}
