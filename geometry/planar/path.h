// Unbroken curves in the plane, as chains of Bezier pieces. Neighbouring pieces share
// their end control, so that a path has no crack even at the last bit. Piece i is on [i, i + 1].
#pragma once

#include "geometry/base/array.h"
#include "geometry/curve/curve.h"

typedef struct Path {
    size_t degree, piece_count;
    Control *controls; // degree * piece_count + 1 of them
} Path;

typedef ARRAY(Path) PathArray;

static inline size_t path_control_count(const Path *path) {
    return path->degree * path->piece_count + 1;
}

static inline Interval path_range(const Path *path) {
    return (Interval){0, (double)path->piece_count};
}

static inline Control *path_piece_controls(const Path *path, size_t piece) {
    return path->controls + piece * path->degree;
}

static inline Vec2 path_start(const Path *path) {
    return vec3_xy(path->controls[0].point);
}

static inline Vec2 path_end(const Path *path) {
    return vec3_xy(path_piece_controls(path, path->piece_count)->point);
}

static inline Box path_box(const Path *path) {
    return controls_box(path->controls, path_control_count(path));
}

// The piece that holds t: at a joint the later one.
static inline size_t path_piece_at(const Path *path, double t) {
    return size_min((size_t)t, path->piece_count - 1);
}

// The part of a piece that lies within `range` of the path's parameter.
void path_piece(const Path *path, size_t piece, Interval range, Bezier *bezier);

// `velocity` may be NULL.
Vec2 path_point(const Path *path, double t, Vec2 *velocity);

// Appends the curve's unbroken runs.
MUST_CHECK bool paths_from_curve(Context *ctx, const Curve *curve, PathArray *paths);

// The same points on the same parameter. The curve shares the path's controls.
MUST_CHECK bool path_as_curve(Context *ctx, const Path *path, Curve *curve);

MUST_CHECK bool path_line(Context *ctx, Vec2 from, Vec2 to, Path *line);

// A copy of the part over a range that is not empty.
MUST_CHECK bool path_part(Context *ctx, const Path *path, Interval range, Path *part);

// These work in place.
void path_reverse(Path *path);
void path_move_ends(Path *path, Vec2 start, Vec2 end);

// Appends the parameters, in rising order, at which a piece meets the line where coordinate `axis`
// has the given value.
MUST_CHECK bool path_add_crossings(Context *ctx, const Path *path, size_t piece, int axis,
                                   double value, NumberArray *t);

// The parameter within `range` of the nearest point downhill from `start`, with distances along
// each axis multiplied by `scale`.
double path_descend(const Path *path, Vec2 scale, Vec2 point, double start, Interval range);
