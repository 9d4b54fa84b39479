// The one form of a surface: a tensor-product NURBS, to which every other kind lowers.
#pragma once

#include "geometry/curve/curve.h"
#include "geometry/surface/analytic.h"
#include "geometry/surface/jet.h"

typedef struct Surface {
    Basis u, v;
    Control *controls; // control (i, j) is at i * v.count + j
    // A triangular patch is held as a square one whose side u = 1 is collapsed to a point. The
    // kernel works on the square; see surface_outer_uv for the parameters that callers know.
    bool triangular;
    const Control *triangle_net;     // a triangular patch's own controls: see triangle.h
    const AnalyticSurface *analytic; // what it lies on, if surface_recognize found that; or NULL
} Surface;

typedef enum Direction {
    DIRECTION_U,
    DIRECTION_V
} Direction;

static inline Direction direction_other(Direction direction) {
    return direction == DIRECTION_U ? DIRECTION_V : DIRECTION_U;
}

// The parameters whose `fixed` one is t.
static inline Vec2 uv_on_isocurve(Direction fixed, double t, double along) {
    return fixed == DIRECTION_U ? (Vec2){t, along} : (Vec2){along, t};
}

static inline double uv_at(Vec2 uv, Direction direction) {
    return direction == DIRECTION_U ? uv.x : uv.y;
}

// Of a box of parameters.
static inline Interval uv_range(Box box, Direction direction) {
    return box_range(box, (int)direction);
}

static inline const Basis *surface_basis(const Surface *surface, Direction direction) {
    return direction == DIRECTION_U ? &surface->u : &surface->v;
}

// A surface in these bases whose controls are yet to be set.
MUST_CHECK bool surface_allocate(Context *ctx, const Basis *u, const Basis *v, Surface *surface);

static inline size_t surface_control_count(const Surface *surface) {
    return surface->u.count * surface->v.count;
}

// The box of the control points, which holds the surface.
static inline Box surface_control_box(const Surface *surface) {
    return controls_box(surface->controls, surface_control_count(surface));
}

static inline Box surface_domain_box(const Surface *surface) {
    Interval u = basis_domain(&surface->u), v = basis_domain(&surface->v);
    return (Box){{u.low, v.low, 0}, {u.high, v.high, 0}};
}

static inline bool surface_is_planar(const Surface *surface) {
    return surface->analytic && surface->analytic->kind == SURFACE_PLANE;
}

static inline Vec2 surface_clamp(const Surface *surface, Vec2 uv) {
    return (Vec2){interval_clamp(basis_domain(&surface->u), uv.x),
                  interval_clamp(basis_domain(&surface->v), uv.y)};
}

// From the kernel's parameters to those of the surface as it was described, and back.
static inline Vec2 surface_outer_uv(const Surface *surface, Vec2 uv) {
    return surface->triangular ? (Vec2){uv.x, uv.y * (1 - uv.x)} : uv;
}

static inline Vec2 surface_inner_uv(const Surface *surface, Vec2 uv) {
    if (!surface->triangular) return uv;
    return (Vec2){uv.x, uv.x < 1 ? clamp(uv.y / (1 - uv.x), 0, 1) : 0};
}

// Fills in the derivatives up to `order`, at most 2, and zeroes the rest. Parameters outside the
// domain count as the nearest inside.
SurfaceJet surface_jet(const Surface *surface, Vec2 uv, size_t order);

static inline Vec3 surface_point(const Surface *surface, Vec2 uv) {
    return surface_jet(surface, uv, 0).point;
}

// The unit normal du x dv, or its limit from inside at a pole or a collapsed edge. `jet` is the
// surface's at uv, to first order. A surface with no area there gets some unit vector.
Vec3 surface_normal(const Surface *surface, Vec2 uv, const SurfaceJet *jet);

// The same, but false where du and dv do not span a plane.
bool surface_regular_normal(const Surface *surface, const SurfaceJet *jet, Vec3 *normal);

// The same surface in other bases, which must be able to hold it: see basis_transfer.
MUST_CHECK bool surface_in_bases(Context *ctx, const Surface *surface, const Basis *u,
                                 const Basis *v, Surface *result);

// A copy with controls of its own.
MUST_CHECK bool surface_transform(Context *ctx, const Surface *surface, const Affine *map,
                                  Surface *result);

// The clamped surface over part of the domain, on the kernel's same parameters.
MUST_CHECK bool surface_restrict(Context *ctx, const Surface *surface, Interval u, Interval v,
                                 Surface *result);

// The curve along which the kernel's parameter `fixed` is t. Its parameter is the other one.
MUST_CHECK bool surface_isocurve(Context *ctx, const Surface *surface, Direction fixed, double t,
                                 Curve *curve);
