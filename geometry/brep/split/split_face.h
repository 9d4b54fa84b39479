// A face that is about to be cut, with its borders as they lie in space.
#pragma once

#include "geometry/brep/curve_on_surface.h"

typedef struct SplitFace {
    SmoothFace smooth;
    Box bounds;              // rough
    CurveOnSurface *lifteds; // for each border
    BoxTree tree;            // over them, widened by twice the snap
    double snap;             // points this close in space are one
    Vec2 scale; // from parameters to shares of the domain, or of its narrowest run between gaps
} SplitFace;

// Parameters further apart than this share of the domain are different places, even if they are one
// point in space.
#define SAME_PLACE 1e-3

// Where to probe a line: not its very middle, at which symmetric shapes have their special points.
#define OFF_MIDDLE 0.46

MUST_CHECK bool split_face_create(Context *ctx, const Face *given, SplitFace *face);

// Completes a face, which must then stay where it is.
MUST_CHECK bool split_face_set_snap(Context *ctx, SplitFace *face, double snap);

static inline Vec2 split_face_shares(const SplitFace *face, Vec2 step) {
    return vec2_multiply(step, face->scale);
}

static inline double split_face_separation(const SplitFace *face, Vec2 a, Vec2 b) {
    return vec2_length(split_face_shares(face, vec2_sub(a, b)));
}

static inline Vec3 split_face_point(const SplitFace *face, Vec2 uv) {
    return surface_point(&face->smooth.surface, uv);
}

// Whether a border is a pole, or as good as one.
static inline bool split_face_is_pole(const SplitFace *face, uint32_t border) {
    return curve_on_surface_length(&face->lifteds[border]) <= face->snap;
}

typedef struct BorderFoot {
    uint32_t border;
    double t, distance;
    Vec2 uv;
} BorderFoot;

// Steps through the borders that pass within the snap of a place, in space, and a little further.
// `cursor` starts at 0. On a pole, the foot is the nearest in parameters.
bool split_face_next_foot(const SplitFace *face, Vec2 uv, uint32_t *cursor, BorderFoot *foot);

// Of those, the nearest in parameters. False if there is none but across a seam.
bool split_face_nearest_foot(const SplitFace *face, Vec2 uv, BorderFoot *nearest);

// Whether one face was found to lie on the other over some area, to within `gap`.
MUST_CHECK bool faces_share_area(Context *ctx, const SplitFace faces[2], double gap, bool *shared);
