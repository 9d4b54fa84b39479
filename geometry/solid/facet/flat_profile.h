// A leaf's profile as a polygon, and the triangles that fill it.
#pragma once

#include "geometry/mesh/polygon_mesh.h"
#include "geometry/solid/facet/model.h"

// A straight piece of a flattened loop, as it was drawn.
typedef struct Chord {
    Vec2 from, to;
    const ProfileSegment *segment;
    double t;         // near its middle, on a curve
    bool ends_freely; // within an arc, at a step that no other face shares
} Chord;

typedef struct FlatProfile {
    Vec3Array points;        // z is 0; not all are used
    TriangleArray triangles; // counter-clockwise
    DirectedEdgeArray
        edges; // of the triangles' outline, in the order of their sources, which are chords
    ARRAY(Chord) chords;
} FlatProfile;

MUST_CHECK bool section_create(Context *ctx, const Model *model, const Leaf *leaf,
                               FlatProfile *section);
