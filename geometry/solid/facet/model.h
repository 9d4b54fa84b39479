// A solid as a flat list of leaves in one space, with how finely each is to be faceted.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/solid/facet/circuit.h"
#include "geometry/solid/facet/demand.h"
#include "geometry/solid/facet/profile_segment.h"
#include "geometry/solid/facet/ring.h"

// A sphere this many times wider than the solid is faceted finely only near it.
#define HUGE_SPHERE 4

// The share of a facet's depth by which a raised sphere's vertices stand outside it. That is under
// half the tolerance, so two such spheres that are a tolerance apart stay apart.
#define RAISED_SHARE (1.0 / 3)

// Fewer facets than this are dealt with sooner than another thread wakes.
#define FEW_FACETS 512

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
    bool has_flat_ends[3];        // its own box's two sides across that axis are faces of it
    ProfileSegmentArray segments; // of a profile,
    double height, degrees;       // and how far that is extruded or revolved
    const FaceList *faces;        // of a shell
    Mesh mesh;                    // a mesh's own
    double known_facets;          // flat ones that its size as JSON does not bound

    uint32_t ring;        // about its own axis, or NO_INDEX
    uint32_t family;      // the first leaf that may have a curved face in common with it
    double lattice_steps; // in a quarter turn, of a sphere that has no rings
    bool is_raised;       // such a sphere's facets err to both sides of it, and so are fewer

    // These count in the first leaf of a family, for all of it.
    double deflection; // how far facets may lie from the exact surface
    DemandArray demands;
    Vec3Array crests; // points of other leaves at which an extruded curve must have an edge

    struct MeshBodies *bodies; // of a mesh or a shell, which are kept from round to round
} Leaf;

typedef struct Model {
    const Solid *solid; // with its turns restored
    double tolerance;
    bool may_raise; // vertices need not lie on the surfaces
    double snap;    // features that are nearer to each other than this coincide
    Box bounds;
    ARRAY(Gate) gates;
    ARRAY(Leaf) leaves;
    Rings rings;
    double facet_estimate; // without those that are counted as they are made
} Model;

MUST_CHECK bool model_create(Context *ctx, const Solid *solid, double tolerance, Model *model);

// The same for a mesh whose vertices need only be within the tolerance.
MUST_CHECK bool model_create_raised(Context *ctx, const Solid *solid, double tolerance,
                                    Model *model);

// Finds the rings, joins and marks those of faces that touch, and finds the families of leaves. In
// contacts.c.
MUST_CHECK bool model_find_contacts(Context *ctx, Model *model);

// Sets every ring's steps from the deflections. Fails if the facets would be too many. In steps.c.
MUST_CHECK bool model_count_steps(Context *ctx, Model *model);

// Whether facets of different leaves may overlap where the leaves do not, and the exact solid can
// tell. It cannot if it has a shell, whose inside is known only from facets.
bool model_may_have_slivers(const Model *model);

static inline Leaf *leaf_family(const Model *model, const Leaf *leaf) {
    return &model->leaves.items[leaf->family];
}

// In the leaf's own units.
static inline double leaf_deflection(const Model *model, const Leaf *leaf) {
    return leaf_family(model, leaf)->deflection / leaf->max_scale;
}

// Whether the leaf is a profile turned about its axis, which shares its deflection between the two.
static inline bool leaf_is_turned(const Leaf *leaf) {
    return leaf->degrees > 0;
}

static inline bool leaf_turns_fully(const Leaf *leaf) {
    return leaf->degrees >= 360 * (1 - MODEL_PRECISION);
}

static inline bool leaf_is_huge_sphere(const Model *model, const Leaf *leaf) {
    return leaf->surface == SURFACE_SPHERE &&
           box_diagonal(leaf->box) > HUGE_SPHERE * box_diagonal(model->bounds);
}
