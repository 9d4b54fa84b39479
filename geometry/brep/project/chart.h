// A surface with the way back from its points to its parameters.
#pragma once

#include "geometry/brep/project/wire.h"
#include "geometry/surface/closest.h"

// A point with its foot on the surface.
typedef struct ChartPoint {
    double t;   // on its edge
    Vec2 uv;    // past the domain, where an edge is followed across a seam
    Vec2 speed; // of the surface along u and v
    double gap;
    bool is_cut; // an edge is divided here
} ChartPoint;

// A side of the domain that is one point in space.
typedef struct Pole {
    Vec3 point;
    Direction fixed;
    double value;
} Pole;

// Angles as curve_arc turns them into a parameter.
typedef struct ArcRange {
    double start, sweep;    // in radians
    double pieces, tangent; // their count, and the tangent of a quarter of one's sweep
} ArcRange;

typedef struct Chart {
    Surface surface;
    bool is_closed[2]; // along u and along v
    Pole poles[4];
    size_t pole_count;
    double snap;
    // On a turned analytic surface, u runs clockwise along the meridian and v round the axis.
    const AnalyticSurface *turned;
    ArcRange around, meridian;
    Interval slant; // of a straight meridian
    // On any other:
    SurfaceTree tree; // built when first needed
    double known_gap; // the widest that a global search has confirmed
} Chart;

static inline Interval chart_domain(const Chart *chart, Direction direction) {
    return basis_domain(surface_basis(&chart->surface, direction));
}

static inline void uv_set(Vec2 *uv, Direction direction, double value) {
    *(direction == DIRECTION_U ? &uv->x : &uv->y) = value;
}

// Builds as much of a cylinder, cone, sphere or torus as the wires need. If that is a whole turn,
// its seam lies where it cuts the fewest edges.
MUST_CHECK bool chart_turned(Context *ctx, const WiredFace *wired, const Wires *wires,
                             Chart *chart);
ChartPoint chart_turned_locate(const Chart *chart, Vec3 point);

// Finds the seams and poles of any surface, and makes each pole exactly one point.
MUST_CHECK bool chart_freeform(Context *ctx, const Surface *surface, double snap, Chart *chart);

// The foot of a point. Given a neighbour, it is the one nearest to that, on the same turn.
MUST_CHECK bool chart_locate(Context *ctx, Chart *chart, Vec3 point, const Vec2 *near,
                             ChartPoint *foot);

// NULL unless the point is within `snap` of one. Of two at one point, it is the nearer to `near`.
const Pole *chart_pole_at(const Chart *chart, Vec3 point, Vec2 near);

// Rising parameters that include the curve's ends and its knots.
MUST_CHECK bool chart_probes(Context *ctx, const Chart *chart, const Curve *curve, NumberArray *t);
