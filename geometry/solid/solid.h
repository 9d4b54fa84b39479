// Solids: trees of regularised set operations over exact primitives.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/curve/construct.h"
#include "geometry/mesh/mesh.h"
#include "geometry/surface/sweep.h"

typedef enum SolidKind {
    SOLID_BOX,
    SOLID_SPHERE,
    SOLID_CONE, // cylinders too
    SOLID_TORUS,
    SOLID_EXTRUDE,
    SOLID_REVOLVE,
    SOLID_MESH,
    SOLID_SHELL, // lofts too
    SOLID_SWEEP, // extrusions with a twist or a scale too
    SOLID_FACETED_SWEEP,
    SOLID_HULL,
    SOLID_MINKOWSKI,
    SOLID_UNION,
    SOLID_INTERSECTION,
    SOLID_DIFFERENCE, // the first child less all the others
} SolidKind;

// Closed 2D curves that have the inside on their left. Each is clamped, has no gap, and ends
// exactly where it starts. They may touch, but do not cross.
typedef struct Profile {
    size_t count;
    Curve *loops;
} Profile;

typedef struct Solid Solid;

// Boxes, spheres, cones and tori are centred on their own origin, with z as their axis.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): this order suits initialisers
struct Solid {
    SolidKind kind;
    Affine transform; // into the parent's space; invertible, and may mirror
    // In the parent's space: faces this close coincide. 0 for the precision of the coordinates. The
    // root's holds for the whole tree.
    double snap;
    // In the root: how far queries' stand-ins may lie from the leaves that have no exact form. 0
    // for a default.
    double deflection;
    bool is_approximate;   // such a leaf
    bool is_one_primitive; // an operation that the user gave as one leaf, such as a file's parts
    Vec3 center; // the shift that `transform` starts with, before the map that the user wrote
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
            double major_radius, minor_radius;
        } torus;
        struct {
            Profile profile;
            double height;
        } extrude;
        struct {
            Profile profile; // x is the radius, at least 0 or very nearly, and y becomes z
            double degrees;  // above 0, and at most 360
        } revolve;
        Mesh mesh; // welded, closed and facing outward
        FaceList shell;
        struct {
            Profile profile;   // not empty
            const Sweep *path; // or NULL, for the twist
            Twist twist;
            Box box;
        } sweep;
        struct { // of a hull or a Minkowski sum
            size_t count;
            Solid *items;
            Box box;              // of the result
            PointList points;     // that a hull holds too
            uint32_t base;        // the one of a sum that may not be convex, or NO_INDEX
            uint32_t round_count; // of a sum: how many are not polyhedra
            const Solid *exact;   // the same shape in exact leaves, or NULL
        } operands;
        struct {
            size_t count;
            Solid *items;
        } children;
    };
};

static inline bool solid_is_leaf(const Solid *solid) {
    return solid->kind < SOLID_UNION;
}

typedef struct FormulaNode FormulaNode;
typedef struct FormulaBuilder FormulaBuilder;
typedef struct Leaf Leaf;
typedef struct Model Model;
typedef struct Body Body;

// All that the kernel does differently for one kind of leaf. Each has a file in kinds/.
typedef struct LeafKind {
    // A box that holds the leaf's image under `map`, which stands in for the leaf's own transform.
    Box (*bounds)(const Solid *leaf, const Affine *map);
    // Its formula over half-spaces, for queries. `box` is the number of its bounds.
    FormulaNode *(*formula)(FormulaBuilder *builder, const Solid *leaf, uint32_t box);
    // Tells the mesher how its faces curve. NULL if they are flat.
    bool (*describe)(Context *ctx, Leaf *leaf);
    // Adds its facets. NULL if `describe` gave a mesh or faces.
    bool (*facet)(Context *ctx, const Model *model, const Leaf *leaf, Body *body);
    bool is_checked_late; // only its formula finds its faults, so it is built even where it is
                          // hidden
    // For a leaf that is known only by its facets: an outward 2-manifold in its own space, which
    // does not cross itself. It is exact unless the leaf is approximate.
    bool (*approximate)(Context *ctx, const Solid *leaf, double deflection, Mesh *mesh);
    bool is_convex; // whatever its sizes
} LeafKind;

// Looks in the table of kinds.
const LeafKind *leaf_kind(const Solid *leaf);

static inline Box leaf_bounds(const Solid *leaf, const Affine *map) {
    return leaf_kind(leaf)->bounds(leaf, map);
}

// The box of a profile's controls.
Box profile_box(const Profile *profile);

// The profile's image under a map of its plane, which may mirror. `result` may be `profile`.
MUST_CHECK bool profile_transform(Context *ctx, const Profile *profile, const Affine *map,
                                  Profile *result);

// A box that holds the solid, from those of its leaves: a difference has its first child's. It is
// empty only if the solid is.
MUST_CHECK bool solid_bounds(Context *ctx, const Solid *solid, Box *bounds);
