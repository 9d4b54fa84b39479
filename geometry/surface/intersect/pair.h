// A patch of each surface, and how the two lie against each other at a point.
//
// Surfaces are intersected one pair of Bezier patches at a time. Within a pair all is analytic, and
// carries on a little past the patches' sides. Knots, creases, seams and borders are then all the
// same thing: the place where a curve leaves its pair.
#pragma once

#include "geometry/surface/patch.h"

// The distances that matter, from the largest down.
typedef struct Resolution {
    double size;      // of the smaller surface
    double tolerance; // of the curves in the answer
    double contact;   // surfaces this near each other touch
    double precision; // of the input: a crossing no deeper than this is a tangency
    double rounding;  // of one evaluation
} Resolution;

// Contact counts as lasting, along a curve or over an area, if at its present rate of change it
// would last for this share of the size.
#define LASTING_SHARE 0.01

// No zone of contact around a point or a curve is taken to be wider than this share of the size.
#define WIDEST_ZONE 0.05

// How far contact reaches around a tangency, at a curvature that suits the size.
static inline double tangent_zone(const Resolution *resolution) {
    return sqrt(resolution->contact * resolution->size);
}

// Patches that are in contact somewhere, and nowhere further apart than this, are one surface whose
// two versions were rounded differently.
static inline double coincidence_distance(const Resolution *resolution) {
    return ESTIMATE_MARGIN * resolution->contact;
}

typedef struct Pair {
    const Resolution *resolution;
    const Patch *patches[2];
    Surface surfaces[2]; // the same patches, on the unit square
} Pair;

// Parameters on both patches: u and v on the first, then on the second.
#define AXES 4

typedef struct Place {
    double at[AXES];
} Place;

// The part of its surface's parameter that an axis stands for.
static inline Interval pair_range(const Pair *pair, size_t axis) {
    return axis % 2 ? pair->patches[axis / 2]->v : pair->patches[axis / 2]->u;
}

static inline Vec2 place_uv(const Place *place, size_t which) {
    return (Vec2){place->at[2 * which], place->at[2 * which + 1]};
}

static inline void place_set_uv(Place *place, size_t which, Vec2 uv) {
    place->at[2 * which] = uv.x;
    place->at[2 * which + 1] = uv.y;
}

// Like surface_jet, but the patch carries on outside the unit square. Far out, it may not be
// finite.
SurfaceJet unit_patch_jet(const Surface *surface, Vec2 uv, size_t order);

// The nearest parameters within the unit square count.
static inline Vec3 unit_patch_point(const Surface *surface, Vec2 uv) {
    return unit_patch_jet(surface, (Vec2){clamp(uv.x, 0, 1), clamp(uv.y, 0, 1)}, 0).point;
}

// A patch near one point.
typedef struct TangentFrame {
    SurfaceJet jet;
    Vec3 normal;
    Vec3 gradients[2]; // in space, of u and of v
} TangentFrame;

// False where the patch has no tangent plane, and far outside the unit square.
bool frame_at(const Surface *surface, Vec2 uv, size_t order, TangentFrame *frame);

// Both patches' frames, to second order.
bool pair_frames(const Pair *pair, const Place *place, TangentFrame frames[2]);

// The change of parameters that comes nearest to a move in space.
static inline Vec2 frame_step(const TangentFrame *frame, Vec3 move) {
    return (Vec2){vec3_dot(frame->gradients[0], move), vec3_dot(frame->gradients[1], move)};
}

// Moves `uv` to the foot of the perpendicular from a point that is near the patch. The frame is of
// first order. Unlike surface_descend, it follows the patch past its sides and needs no second
// derivatives: its step is read off the frame, which its callers need anyway.
bool pair_project(const Pair *pair, size_t which, Vec3 point, Vec2 *uv, TangentFrame *frame);

// The height of the first patch over the second, to second order, where they are nearly parallel.
// It bends most along the first of its two principal directions.
typedef struct Clearance {
    double height;
    Vec3 directions[2];
    double slopes[2], bends[2];
    double slope_rounding, bend_rounding;
} Clearance;

// The frames must be of second order, and near each other.
Clearance pair_clearance(const Pair *pair, const TangentFrame frames[2]);

// Whether patches in contact part by the angle between them, sooner than by their curvature. The
// frames are as for pair_clearance.
bool pair_is_transversal(const Pair *pair, const TangentFrame frames[2]);

// A point where the patches are in contact, and how far from it they may stay so.
typedef struct Touch {
    Vec3 point;
    double reach;
    double flaw; // of two touches in one zone of contact, the one with less is the more exact
} Touch;

// The touch at a place where the patches are in contact.
Touch pair_touch(const Pair *pair, Place place);

// Moves a place to a point nearby where the patches are parallel, and says if they touch there.
bool pair_find_tangency(const Pair *pair, Place *place);
