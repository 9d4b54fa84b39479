// A border as it lies in space, with a rough polyline that guides searches along it.
#pragma once

#include "geometry/brep/image.h"
#include "geometry/curve/closest.h"

typedef struct CurveSample {
    double t;
    double length; // along the polyline, from the lifted curve's start
    Vec3 point;
} CurveSample;

typedef struct CurveOnSurface {
    const SmoothFace *smooth;
    const Border *border;
    size_t count; // at least 2
    CurveSample *samples;
    Box box;     // holds the curve, unless it has features that the samples missed
    Image image; // if it has one
} CurveOnSurface;

MUST_CHECK bool curve_on_surface_create(Context *ctx, const SmoothFace *smooth,
                                        const Border *border, CurveOnSurface *lifted);

static inline double curve_on_surface_length(const CurveOnSurface *lifted) {
    return lifted->samples[lifted->count - 1].length;
}

static inline Vec3 curve_on_surface_point(const CurveOnSurface *lifted, double t) {
    if (image_exists(&lifted->image)) return image_point(&lifted->image, t, NULL);
    return smooth_face_point(lifted->smooth, path_point(&lifted->border->path, t, NULL));
}

// Between the parameter and the length along the polyline. Each undoes the other.
double curve_on_surface_length_at(const CurveOnSurface *lifted, double t);
double curve_on_surface_parameter_at(const CurveOnSurface *lifted, double length);

// The nearest point that can be reached by going downhill from `guess`, within a range.
CurvePoint curve_on_surface_descend(const CurveOnSurface *lifted, Vec3 point, double guess,
                                    Interval range);

// The nearest point within a range. Its distance may be infinite if it is beyond `radius`.
CurvePoint curve_on_surface_nearest(const CurveOnSurface *lifted, Vec3 point, Interval range,
                                    double radius);
