// Writes points, curves and surfaces as STEP. Each function gives its record's number.
#pragma once

#include "api/formats/step/records.h"
#include "geometry/brep/sew/brep.h"

uint32_t record_point(Records *records, Vec3 point);
uint32_t record_placement(Records *records, Vec3 origin, Vec3 z, Vec3 x);
// It runs the way of the edge.
uint32_t record_curve(Records *records, const EdgeShape *shape);
// Also says whether STEP's normal of that surface is the spline's, du x dv.
uint32_t record_surface(Records *records, const SmoothFace *smooth, bool *has_same_normal);
