// A profile's loops, cut into smooth stretches of one kind each.
#pragma once

#include "geometry/solid/solid.h"

typedef enum StretchKind {
    STRETCH_LINE,
    STRETCH_ARC,
    STRETCH_CURVE
} StretchKind;

typedef struct Stretch {
    StretchKind kind;
    Vec2 from, to;
    bool ends_loop;
    Vec2 center; // of an arc
    double radius;
    double degrees;          // that an arc turns through, counter-clockwise
    uint32_t ring;           // of an extruded arc,
    const LocalFrame *frame; // and the space of its cylinder
    Curve curve;
} Stretch;

typedef ARRAY(Stretch) StretchArray;

MUST_CHECK bool profile_stretches(Context *ctx, const Profile *profile, StretchArray *stretches);
