// The circle or the ellipse that points lie on, if there is one.
#pragma once

#include "geometry/curve/arc.h"

// These take at least seven points in order, of which none may be more than `precision` off. The
// arc runs their way round, with x as its major radius. Its angles are not set.
bool points_on_circle(const Vec3 *points, size_t count, double precision, Arc *arc);
bool points_on_ellipse(const Vec3 *points, size_t count, double precision, Arc *arc);

// The angle of a point near an arc whose radii are at right angles, between -180 and 180.
double arc_degrees_at(const Arc *arc, Vec3 point);
// How far such a point is from the whole conic, or a little more.
double arc_distance(const Arc *arc, Vec3 point);
