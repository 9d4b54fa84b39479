// Convex polyhedra in which three edges meet at every corner, so that cutting one is a local edit
// of its graph: Sugihara, "A robust and consistent algorithm for intersecting convex polyhedra"
// (1994). However rounding assigns the corners to sides, the result is a closed surface.
#pragma once

#include "geometry/math/plane.h"

#define MAX_CORNERS 80 // three times as many half-edges still fit a byte

typedef struct Polytope {
    size_t count; // of corners; 0 if it is empty
    Vec3 *corners;
    uint8_t *twins; // half-edge 3 c + k leaves corner c, and its twin runs the other way
} Polytope;

typedef struct PolytopeRoom {
    Vec3 corners[MAX_CORNERS];
    uint8_t twins[3 * MAX_CORNERS];
} PolytopeRoom;

Polytope polytope_of_box(Box box, PolytopeRoom *room);

// The part below a plane, leaving out corners that are within `rounding` of it. False if that has
// more than MAX_CORNERS, which takes a polytope with more than half as many.
bool polytope_below(const Polytope *polytope, Plane plane, double rounding, PolytopeRoom *room,
                    Polytope *part);

// Keeps its corners in `corners`. Under a mirror, its faces turn inward.
Polytope polytope_image(const Polytope *polytope, const Affine *map, Vec3 *corners);

Box polytope_box(const Polytope *polytope);

// The mean of the corners.
Vec3 polytope_middle(const Polytope *polytope);

static inline Interval polytope_range(const Polytope *polytope, Vec3 direction) {
    return points_range(polytope->corners, polytope->count, direction);
}

// Face f has corners[starts[f]] up to corners[starts[f + 1]], counter-clockwise from outside.
typedef struct PolytopeFaces {
    size_t count;
    uint8_t starts[3 * MAX_CORNERS + 1], corners[3 * MAX_CORNERS];
} PolytopeFaces;

void polytope_faces(const Polytope *polytope, PolytopeFaces *faces);

// Copies a face's corners, of which there are at most 3 MAX_CORNERS, and returns their number.
size_t polytope_face(const Polytope *polytope, const PolytopeFaces *faces, size_t face,
                     Vec3 *points);

// A planar polygon's normal, times twice its area.
Vec3 polygon_area_vector(const Vec3 *points, size_t count);

// Writes the part of a convex polygon that is below a plane, and returns how many corners it has:
// at most twice as many, whatever rounding does.
size_t polygon_below(const Vec3 *corners, size_t count, Plane plane, Vec3 *clipped);

// What adds up over the parts of a body.
typedef struct Mass {
    double volume;
    Vec3 moment; // the volume times the centroid's offset from an agreed origin
} Mass;

static inline Mass mass_add_scaled(Mass a, Mass b, double factor) {
    return (Mass){a.volume + factor * b.volume, vec3_add_scaled(a.moment, b.moment, factor)};
}

// The mass of a body's image, about `origin`, from its own about the point 0.
static inline Mass mass_image(Mass mass, const Affine *map, Vec3 origin) {
    Vec3 moment = affine_vector(map, mass.moment);
    mass.moment = vec3_add_scaled(moment, vec3_sub(map->origin, origin), mass.volume);
    return mass_add_scaled((Mass){0}, mass, fabs(affine_determinant(map)));
}

// Also gives the area of its faces.
Mass polytope_mass(const Polytope *polytope, Vec3 origin, double *area);

// Zero inside.
double polytope_distance(const Polytope *polytope, Vec3 point);
