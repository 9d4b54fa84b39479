// Between the parameter of a circular arc in rational quadratic pieces and the angle along it.
#pragma once

#include "geometry/brep/image.h"
#include "geometry/curve/conic.h"

typedef struct AnglePiece {
    double skew;    // the square root of its last weight over its first
    double tangent; // of a quarter of its angle
} AnglePiece;

// A zeroed one stands for a curve that is no such arc.
typedef struct AngleMap {
    size_t piece_count;
    const double *breaks;
    double *angles; // at the breaks, rising from 0
    AnglePiece *pieces;
    Circle circle;
} AngleMap;

static inline bool angle_map_exists(const AngleMap *map) {
    return map->piece_count > 0;
}

// Leaves the map zeroed unless the image is within `precision` of a circle.
MUST_CHECK bool angle_map_create(Context *ctx, const Image *image, double precision, AngleMap *map);

static inline double angle_map_sweep(const AngleMap *map) {
    return map->angles[map->piece_count];
}

// Each undoes the other.
double angle_map_angle(const AngleMap *map, double t);
double angle_map_parameter(const AngleMap *map, double angle);
