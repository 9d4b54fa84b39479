// Closes loops whose curves run either way, overshoot each other or fall short.
#pragma once

#include "geometry/planar/region.h"

// The widest gap that is bridged, as a share of the size: a percent on both axes at once, and a
// little to spare. Hand-drawn outlines miss by less; a missing side is far more.
#define MAX_GAP 0.015

typedef struct ClosedLoop {
    size_t first, count; // its borders, which follow each other end to end
    uint32_t operand;    // loops of one operand add up to one winding number
} ClosedLoop;

// They may cross, and run either way round.
typedef struct ClosedLoops {
    BorderArray borders;
    ARRAY(ClosedLoop) loops;
} ClosedLoops;

static inline Border *loop_borders(const ClosedLoops *closed, size_t loop) {
    return closed->borders.items + closed->loops.items[loop].first;
}

typedef struct Healer {
    Context *ctx;
    Vec2 scale; // from coordinates to shares of the size
    // Allows a gap wider than MAX_GAP to be bridged, or else fails and says why.
    bool (*allow_gap)(const struct Healer *healer, Vec2 from, Vec2 to);
    const void *data;
    ClosedLoops closed;
} Healer;

static inline double gap_between(const Healer *healer, Vec2 a, Vec2 b) {
    return vec2_length(vec2_multiply(vec2_sub(a, b), healer->scale));
}

// How many runs, from the first, form one loop: up to where it is nearer to closing than to going
// on.
size_t loop_length(const Healer *healer, const Border *runs, size_t count);

// Adds the loop that the runs form, which it changes.
MUST_CHECK bool close_loop(Healer *healer, Border *runs, size_t count, uint32_t operand);

// Sorts the borders of a region into loops, each of which ends when it first returns to its start.
MUST_CHECK bool borders_chain(Context *ctx, const BorderArray *borders, ClosedLoops *closed);
