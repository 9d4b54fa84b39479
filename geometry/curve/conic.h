// Recognises lines, circles and ellipses by their shape, whatever form of curve holds them.
#pragma once

#include "geometry/curve/arc.h"
#include "geometry/math/plane.h"

// A shape is recognised to the model's precision over this. Two that stand for the same one, each
// moved once more, then still coincide.
#define RECOGNITION_MARGIN 4

typedef struct Circle {
    Vec3 center;
    Vec3 axis; // of unit length; the curve runs counter-clockwise about it
    double radius;
} Circle;

// False if the points are all but on a line.
bool circle_through(Vec3 first, Vec3 middle, Vec3 last, Circle *circle);

// In these, a curve may stray from the shape by `precision`.

// Whether the controls lie on the segment between the first and the last.
bool controls_are_straight(const Control *controls, size_t count, double precision);

// Whether they lie in one plane. Its normal is zero if they lie on a line.
bool controls_plane(const Control *controls, size_t count, double precision, Plane *plane);

static inline bool bezier_is_line(const Bezier *piece, double precision) {
    return controls_are_straight(piece->controls, piece->degree + 1, precision);
}

bool bezier_as_circle(const Bezier *piece, double precision, Circle *circle);
bool curve_as_circle(const Curve *curve, double precision, Circle *circle);

// Lowers the degree of a piece that is a line or a conic to rounding. Others are left alone.
void bezier_simplify(Bezier *piece);

// Whether a piece in the xy plane is an elliptical arc that SVG's form can hold to full accuracy.
bool bezier_as_arc(const Bezier *piece, EndpointArc *arc);
