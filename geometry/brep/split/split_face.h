// A face that is about to be cut, with its borders as they lie in space.
#pragma once

#include "geometry/brep/curve_on_surface.h"

typedef struct Blank {
    Sheet sheet;
    Box bounds;   // rough
    Rim *rims;    // for each border
    BoxTree tree; // over them, widened by twice the reach
    double reach; // points this close in space are one
    Vec2 scale;   // from parameters to shares of the domain
} Blank;

// Parameters further apart than this share of the domain are different places, even if they are one
// point in space.
#define SAME_PLACE 1e-3

// Where to probe a line: not its very middle, at which symmetric shapes have their special points.
#define OFF_MIDDLE 0.46

MUST_CHECK bool blank_create(Context *ctx, const Face *face, Blank *blank);

// Completes a blank, which must then stay where it is.
MUST_CHECK bool blank_set_reach(Context *ctx, Blank *blank, double reach);

static inline Vec2 blank_shares(const Blank *blank, Vec2 step) {
    return vec2_multiply(step, blank->scale);
}

static inline double blank_separation(const Blank *blank, Vec2 a, Vec2 b) {
    return vec2_length(blank_shares(blank, vec2_sub(a, b)));
}

static inline Vec3 blank_point(const Blank *blank, Vec2 uv) {
    return surface_point(&blank->sheet.surface, uv);
}

// Whether a border is a pole, or as good as one.
static inline bool blank_is_pole(const Blank *blank, uint32_t border) {
    return rim_length(&blank->rims[border]) <= blank->reach;
}

typedef struct BorderFoot {
    uint32_t border;
    double t, distance;
    Vec2 uv;
} BorderFoot;

// Steps through the borders that pass within the reach of a place, in space, and a little further.
// `cursor` starts at 0. On a pole, the foot is the nearest in parameters.
bool blank_next_foot(const Blank *blank, Vec2 uv, uint32_t *cursor, BorderFoot *foot);

// Of those, the nearest in parameters. False if there is none but across a seam.
bool blank_nearest_foot(const Blank *blank, Vec2 uv, BorderFoot *nearest);

// Whether one blank was found to lie on the other over some area.
MUST_CHECK bool blanks_share_area(Context *ctx, const Blank blanks[2], bool *shared);
