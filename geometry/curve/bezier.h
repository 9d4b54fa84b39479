// Rational Bezier pieces on [0, 1]. A piece lies in the convex hull of its controls, which is what
// lets subdivision prove things about it.
#pragma once

#include "geometry/curve/basis.h"

// Large: pass it by address. Only the first degree + 1 controls are set.
typedef struct Bezier {
    size_t degree;
    Interval range; // of its curve's parameter
    Control controls[MAX_ORDER];
} Bezier;

// De Casteljau's algorithm on degree + 1 controls, `stride` apart. Either output may be the input
// or NULL, and has the same stride.
void controls_split(const Control *controls, size_t degree, size_t stride, double t, Control *left,
                    Control *right);

// Narrows such controls, in place, to the part of [0, 1] in `part`.
void controls_narrow(Control *controls, size_t degree, size_t stride, Interval part);

// Either output may be the input or NULL.
void bezier_split(const Bezier *bezier, double t, Bezier *left, Bezier *right);

// The part of the piece over `part` of [0, 1].
void bezier_narrow(const Bezier *bezier, Interval part, Bezier *narrowed);

Vec3 bezier_point(const Bezier *bezier, double t);

// A point with its first two derivatives.
typedef struct Jet {
    Vec3 point, velocity, acceleration;
} Jet;

Jet bezier_jet(const Bezier *bezier, double t);

// Turns the controls end for end. The range stays.
void bezier_reverse(Bezier *bezier);

// The unit direction in which the piece leaves its start, or reaches its end. Controls within
// `rounding` of that end are passed over; if all are, it is the zero vector.
Vec3 bezier_start_direction(const Bezier *bezier, double rounding);
Vec3 bezier_end_direction(const Bezier *bezier, double rounding);

// The sine of the widest angle between the chord and a leg of the control polygon, and so any
// tangent; 1 from a right angle on. Legs within `rounding` have no direction.
double bezier_turning(const Bezier *bezier, double rounding);

// A bound on how far the piece strays from the segment between two points. It is exact for a
// conic and its own chord.
double bezier_deviation(const Bezier *bezier, Vec3 from, Vec3 to);

static inline Vec3 bezier_start(const Bezier *bezier) {
    return bezier->controls[0].point;
}

static inline Vec3 bezier_end(const Bezier *bezier) {
    return bezier->controls[bezier->degree].point;
}

static inline Vec3 bezier_chord(const Bezier *bezier) {
    return vec3_sub(bezier_end(bezier), bezier_start(bezier));
}

static inline Box bezier_box(const Bezier *bezier) {
    return controls_box(bezier->controls, bezier->degree + 1);
}

static inline double bezier_rounding(const Bezier *bezier) {
    return rounding_at(box_magnitude(bezier_box(bezier)));
}

// A bound on the distance between two pieces at equal parameters.
double bezier_gap(const Bezier *a, const Bezier *b);

// Writes the polynomial w(t) (direction . (C(t) - origin)), of the piece's degree. Its roots are
// where the piece meets the plane through `origin` with that normal.
void bezier_height(const Bezier *bezier, Vec3 origin, Vec3 direction, double *coefficients);

// Writes a polynomial that is direction . C'(t) times a positive function, the same for every
// direction. Returns its degree, at most 2 degree - 1.
size_t bezier_rise(const Bezier *bezier, Vec3 direction, double *coefficients);

// Writes the t at which the piece turns back along a direction, and returns how many: at most
// 2 degree - 1.
size_t bezier_extrema(const Bezier *bezier, Vec3 direction, double *roots);

// The largest weight over the smallest.
double bezier_weight_spread(const Bezier *bezier);
