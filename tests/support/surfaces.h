// Surfaces with closed forms, as JSON for the test client.
#pragma once

// Centred on the origin, with z as their axis. They face outward or up.
const char *sphere_json(double radius);
const char *tube_json(double radius, double length);
const char *torus_json(double major_radius, double minor_radius);

// A square at height z that reaches `half` to each side.
const char *plane_json(double half, double z);

// The Bezier patch of z = height(x, y) over -1 to 1, for a polynomial of degree 4 at most in each.
const char *graph_json(double (*height)(double x, double y));

// The surface after one step of a transform, or several with commas between.
const char *placed(const char *surface, const char *steps);

const char *turn(double x, double y, double z, double degrees);
const char *shift(double x, double y, double z);
