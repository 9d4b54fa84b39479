// The faces of all the leaves before they are faceted, and how pairs of them touch.
#pragma once

#include "geometry/math/box_pairs.h"
#include "geometry/solid/facet/model.h"

// Shapes that differ by this share count as alike. That only picks facets, so it can be generous
// enough for matrices written with six digits.
#define ALIKE 1e-4

typedef struct LeafFace {
    uint32_t leaf;
    AnalyticSurface surface;
    Box box;
    uint32_t ring, meridian; // about its axis, and along its arc; either may be NO_INDEX
    Vec2 ends[2];            // of its meridian
    Interval radii;          // its distances from its axis
} LeafFace;

typedef struct LeafFaces {
    ARRAY(LeafFace) list; // the curved ones come first
    size_t curved_count;
    Box *boxes;
} LeafFaces;

// Also gives the model the rings of all but its spheres.
MUST_CHECK bool leaf_faces_create(Context *ctx, Context *scratch, Model *model, LeafFaces *faces);

// Makes a sphere a turned semicircle, which has rings.
MUST_CHECK bool sphere_add_rings(Context *ctx, Model *model, LeafFace *face);

// Visits each curved face with each other face whose box meets its own, so some pairs both ways.
MUST_CHECK bool leaf_faces_pair(Context *ctx, const LeafFaces *faces, PairVisitor *visit,
                                void *job);

// Turns each sphere's axis to suit the faces that touch it. In sphere_axes.c.
MUST_CHECK bool choose_sphere_axes(Context *ctx, Model *model, LeafFaces *faces);

// Asks for finer facets where planes cut raised spheres at a sharp angle. In sharp_rims.c.
MUST_CHECK bool refine_sharp_rims(Context *ctx, Model *model, const LeafFaces *faces);

static inline bool has_straight_meridian(const LeafFace *face) {
    return analytic_is_straight(&face->surface);
}

static inline bool has_round_meridian(const LeafFace *face) {
    return face->surface.kind == SURFACE_SPHERE || face->surface.kind == SURFACE_TORUS;
}

static inline bool is_about_an_axis(const LeafFace *face) {
    return face->surface.kind != SURFACE_PLANE && face->surface.kind <= SURFACE_REVOLVED;
}

// The map from one curved face's frame to another's.
static inline Affine face_seen_from(const LeafFace *face, const LeafFace *viewer) {
    return affine_then(&face->surface.frame->to_world, &viewer->surface.frame->to_local);
}

// A plane in a curved face's frame.
static inline Plane plane_seen_from(Plane plane, const LeafFace *viewer) {
    const LocalFrame *frame = viewer->surface.frame;
    return frame_plane(&(LocalFrame){frame->to_local, frame->to_world}, plane.normal, plane.offset);
}

static inline bool span_a_circle(Vec3 a, Vec3 b) {
    double squared = vec3_dot(a, a);
    return fabs(vec3_dot(b, b) - squared) <= ALIKE * squared &&
           fabs(vec3_dot(a, b)) <= ALIKE * squared;
}

static inline bool keeps_shapes(const Affine *map) {
    return span_a_circle(map->x, map->y) && span_a_circle(map->y, map->z) &&
           span_a_circle(map->z, map->x);
}

static inline bool is_along_z(Vec3 direction) {
    return vec2_length(vec3_xy(direction)) <= ALIKE * fabs(direction.z);
}

static inline bool is_across_z(Vec3 direction) {
    return fabs(direction.z) <= ALIKE * vec2_length(vec3_xy(direction));
}
