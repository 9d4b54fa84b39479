// Draws closed loops, one piece after another. Each piece starts exactly where the last one ended.
#pragma once

#include "geometry/region/outline.h"
#include "geometry/region/shape.h"

typedef struct Pen {
    Context *ctx;
    ClosedLoops *closed;
    uint32_t trim; // given to the borders that it draws
    Vec2 start, at;
    size_t first; // the first border of the loop in hand
} Pen;

static inline Pen pen_create(Context *ctx, ClosedLoops *closed) {
    return (Pen){ctx, closed, NO_INDEX};
}

// Begins a loop.
void pen_move(Pen *pen, Vec2 to);

// Ends it, with a line back to its start if it needs one.
MUST_CHECK bool pen_close(Pen *pen);

// A piece whose controls are all one point is left out.
MUST_CHECK bool pen_piece(Pen *pen, const Control *controls, size_t degree);
MUST_CHECK bool pen_line(Pen *pen, Vec2 to);

// An arc that turns through less than a whole circle, counter-clockwise if `angle` is positive.
MUST_CHECK bool pen_arc(Pen *pen, Vec2 to, double angle);

// Each of the path's pieces, at its lowest degree.
MUST_CHECK bool pen_path(Pen *pen, const Path *path);

// Whole loops.
MUST_CHECK bool pen_polygon(Pen *pen, const Vec2 *corners, size_t count);
MUST_CHECK bool pen_circle(Pen *pen, Vec2 center, double radius);
MUST_CHECK bool pen_loop(Pen *pen, const Border *borders, size_t count);
