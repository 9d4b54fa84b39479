// Lines and half-planes against outlines, with which the sections of leaves are made.
#pragma once

#include "geometry/math/plane.h"
#include "geometry/region/outline.h"

// The cutting plane in a leaf's frame, with its normal upward. `*precision` is taken there too.
Plane plane_in_frame(const LocalFrame *frame, double z, double *precision);

// The points at which a profile crosses a line just above normal . p = offset. Controls within
// `precision` of that line lie on it.
MUST_CHECK bool outline_line_crossings(Context *ctx, const Outline *profile, Vec2 normal,
                                       double offset, double precision, Vec2Array *points);

// A filled outline that is the same as normal . p > offset within the box. With a zero normal it
// covers the box or is empty.
MUST_CHECK bool outline_of_half_plane(Context *ctx, Box box, Vec2 normal, double offset,
                                      Outline *outline);
