// The explicit boundary of a solid: its mesh and its edges.
//
// 1. model.c, rings.c   flatten the tree, and agree on facets for round faces that may coincide.
// 2. soup.c, body*.c    facet every leaf, and nudge each by far less than rounding.
// 3. crossings.c        finds where the leaves' facets cross, which the nudge makes unambiguous.
// 4. select.c           keeps the pieces of edge at which the tree's value changes.
// 5. refine.c           asks for finer facets where surfaces meet at a shallow angle: back to 2.
// 6. mend.c             removes what is thinner than rounding, and triangulates what was cut.
// 7. ribs.c             finds what strays from the solid where faces are tangent: back to 2.
// 8. shade.c, edges.c   give the mesh its normals, or follow its creases on the exact surfaces.
//
// evaluate.c runs steps 2 to 7, first on any crowd of leaves that all overlap (crowd.c).
#pragma once

#include "geometry/solid/solid.h"

typedef enum MeshStyle {
    MESH_SHADED, // with normals, and with vertices repeated where those differ
    MESH_WELDED, // an oriented 2-manifold by index
} MeshStyle;

// A closed mesh within `tolerance` of the solid, with a group for each leaf that shows.
MUST_CHECK bool solid_mesh(Context *ctx, const Solid *solid, double tolerance, MeshStyle style,
                           Mesh *mesh);

typedef struct SolidEdge {
    Vec3Array points;
    bool closed;           // a loop with no corner; its last point repeats its first
    IndexArray primitives; // the leaves whose faces meet along it, in ascending order
} SolidEdge;

typedef ARRAY(SolidEdge) SolidEdgeArray;

// The creases of the solid from corner to corner, within `tolerance` of the exact ones.
MUST_CHECK bool solid_edges(Context *ctx, const Solid *solid, double tolerance,
                            SolidEdgeArray *edges);
