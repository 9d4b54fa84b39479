// A profile's loops, cut into smooth segments of one kind each.
#pragma once

#include "geometry/solid/solid.h"

typedef enum ProfileSegmentKind {
    SEGMENT_LINE,
    SEGMENT_ARC,
    SEGMENT_CURVE
} ProfileSegmentKind;

typedef struct ProfileSegment {
    ProfileSegmentKind kind;
    Vec2 from, to;
    bool ends_loop;
    Vec2 center; // of an arc
    double radius;
    double degrees;          // that an arc turns through, counter-clockwise
    uint32_t ring;           // of an arc,
    const LocalFrame *frame; // and if it is extruded, the space of its cylinder
    Curve curve;
} ProfileSegment;

typedef ARRAY(ProfileSegment) ProfileSegmentArray;

// The angles that an arc covers about its centre, in degrees.
static inline Interval arc_span(const ProfileSegment *arc) {
    double start = degrees_of(vec2_sub(arc->from, arc->center));
    return interval_between(start, start + arc->degrees);
}

// Whether it is an arc that goes round just once.
static inline bool segment_is_circle(const ProfileSegment *segment) {
    return segment->kind == SEGMENT_ARC && vec2_equal(segment->from, segment->to) &&
           round(fabs(segment->degrees) / 360) == 1;
}

MUST_CHECK bool profile_segments(Context *ctx, const Profile *profile,
                                 ProfileSegmentArray *segments);
