// A border as it lies in space, with a rough polyline that guides searches along it.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/curve/closest.h"

typedef struct RimSample {
    double t;
    double length; // along the polyline, from the rim's start
    Vec3 point;
} RimSample;

typedef struct Rim {
    const Sheet *sheet;
    const Border *border;
    size_t count; // at least 2
    RimSample *samples;
    Box box; // holds the curve, unless it has features that the samples missed
} Rim;

MUST_CHECK bool rim_create(Context *ctx, const Sheet *sheet, const Border *border, Rim *rim);

static inline double rim_length(const Rim *rim) {
    return rim->samples[rim->count - 1].length;
}

static inline Vec3 rim_point(const Rim *rim, double t) {
    return surface_point(&rim->sheet->surface, path_point(&rim->border->path, t, NULL));
}

// Between the parameter and the length along the polyline. Each undoes the other.
double rim_length_at(const Rim *rim, double t);
double rim_parameter_at(const Rim *rim, double length);

// The nearest point that can be reached by going downhill from `guess`, within a range.
CurvePoint rim_descend(const Rim *rim, Vec3 point, double guess, Interval range);

// The nearest point within a range. Its distance may be infinite if it is beyond `reach`.
CurvePoint rim_nearest(const Rim *rim, Vec3 point, Interval range, double reach);
