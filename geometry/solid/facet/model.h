// A solid as a flat list of leaves in one space, with how finely each is to be faceted.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/math/box_tree.h"
#include "geometry/solid/facet/circuit.h"
#include "geometry/solid/facet/profile_segment.h"

// Facets that go outside their surface are moved out by this many times their deflection, to clear
// it.
#define CLEARANCE 1.25

// A region in which a sphere's facets must deflection less than elsewhere.
typedef struct Demand {
    Box box;
    double deflection;
} Demand;

// A circle that is cut into equal steps: about the axis of a round leaf, or in an extruded profile.
// Rings on one axis have their steps at the same angles, so faces that coincide have equal facets.
typedef struct Ring {
    uint32_t leaf;
    Vec2 center;
    double radii[2];  // a cone's two; otherwise both the same
    uint32_t family;  // the first ring that must have as many steps
    uint32_t leader;  // the ring that this one lines up with, perhaps itself
    double phase;     // the angle of a step, in degrees
    double quarter;   // the steps in a quarter turn
    bool is_followed; // by another ring
    bool is_outside;  // its family's polygons go round their circles, not within them
    double swell;     // the share of the radius by which its polygon's corners stand out
} Ring;

// Leaves are in depth-first order.
typedef struct Leaf {
    const Solid *solid;
    LocalFrame frame;
    double max_scale; // the map lengthens nothing by more
    double min_scale; // nor shortens anything to less
    Box own_box;      // in the leaf's own space
    Box box;          // empty for a leaf that cannot matter
    uint32_t gate;
    int32_t polarity; // -1 if it takes material away, so that its faces show their backs

    // Its kind's `describe` sets as many of these as it has.
    SurfaceKind surface;          // the most general among its faces
    double radii[2];              // of a sphere, or of a cone's two ends
    ProfileSegmentArray segments; // of a profile,
    double height, degrees;       // and how far that is extruded or revolved
    const FaceList *faces;        // of a shell
    Mesh mesh;                    // a mesh's own
    double known_facets;          // flat ones that its size as JSON does not bound

    uint32_t ring;   // about its own axis, or NO_INDEX
    uint32_t family; // the first leaf that may have a curved face in common with it
    bool is_outside; // a torus whose facets go round it

    // These count in the first leaf of a family, for all of it.
    double deflection; // how far facets may lie from the exact surface
    ARRAY(Demand) demands;

    struct MeshBodies *bodies; // of a mesh or a shell, which are kept from round to round
} Leaf;

typedef struct Model {
    const Solid *solid;
    double tolerance;
    double snap; // features that are nearer to each other than this coincide
    Box bounds;
    ARRAY(Gate) gates;
    ARRAY(Leaf) leaves;
    ARRAY(Ring) rings;
} Model;

MUST_CHECK bool model_create(Context *ctx, const Solid *solid, double tolerance, Model *model);

// Finds the rings, and the families of rings and leaves.
MUST_CHECK bool model_find_families(Context *ctx, Model *model);

// Sets every ring's steps from the deflections. Fails if the facets would be too many.
MUST_CHECK bool model_count_steps(Context *ctx, Model *model);

// Whether facets of different leaves may overlap where the leaves do not, and the exact solid can
// tell. It cannot if it has a shell, whose inside is known only from facets.
bool model_may_have_slivers(const Model *model);

// The steps in a quarter turn that keep a circle's chords within `deflection` of it.
double quarter_steps(double radius, double deflection);

static inline Leaf *leaf_family(const Model *model, const Leaf *leaf) {
    return &model->leaves.items[leaf->family];
}

// In the leaf's own units.
static inline double leaf_deflection(const Model *model, const Leaf *leaf) {
    return leaf_family(model, leaf)->deflection / leaf->max_scale;
}

// Whether the leaf is a profile turned about its axis, which shares its deflection between the two.
static inline bool leaf_is_turned(const Leaf *leaf) {
    return leaf->surface == SURFACE_TORUS || leaf->surface == SURFACE_REVOLVED;
}
