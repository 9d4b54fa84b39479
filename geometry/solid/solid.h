// Solids: trees of regularised set operations over exact primitives.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/mesh/mesh.h"

typedef enum SolidKind {
    SOLID_BOX,
    SOLID_SPHERE,
    SOLID_CONE, // cylinders too
    SOLID_TORUS,
    SOLID_EXTRUDE,
    SOLID_REVOLVE,
    SOLID_MESH,
    SOLID_SHELL,
    SOLID_UNION,
    SOLID_INTERSECTION,
    SOLID_DIFFERENCE, // the first child less all the others
} SolidKind;

// Closed 2D curves that keep what they enclose by the even-odd rule. Each is clamped, has no gap,
// and ends exactly where it starts. They run either way, and may cross or touch.
typedef struct Profile {
    size_t count;
    Curve *loops;
} Profile;

typedef struct Solid Solid;

// Boxes, spheres, cones and tori are centred on their own origin, with z as their axis.
struct Solid {
    SolidKind kind;
    Affine transform; // into the parent's space; invertible, and may mirror
    union {
        struct {
            Vec3 size;
        } box;
        struct {
            double radius;
        } sphere;
        struct {
            double bottom_radius, top_radius, height;
            size_t segments; // the sides of a regular prism or pyramid; 0 for a round one
        } cone;
        struct {
            double major_radius, minor_radius; // the minor is at most the major
        } torus;
        struct {
            Profile profile;
            double height;
        } extrude;
        struct {
            Profile profile; // x is the radius, at least 0 to rounding, and y becomes z
            double degrees;  // above 0, and at most 360
        } revolve;
        Mesh mesh; // welded, closed and facing outward
        FaceList shell;
        struct {
            size_t count;
            Solid *items;
        } children;
    };
};

static inline bool solid_is_leaf(const Solid *solid) {
    return solid->kind < SOLID_UNION;
}

// A box that holds the leaf's image under `map`, which stands in for the leaf's own transform.
Box leaf_bounds(const Solid *leaf, const Affine *map);

// A box that holds the solid, from those of its leaves: a difference has its first child's. It is
// empty only if the solid is.
MUST_CHECK bool solid_bounds(Context *ctx, const Solid *solid, Box *bounds);
