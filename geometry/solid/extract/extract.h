// The explicit boundary of a solid: its mesh and its edges.
//
// 1. facet/               flattens the tree, and facets each leaf so that faces which touch agree.
// 2. boolean/soup.c       perturbs each leaf by far less than the model's precision.
// 3. boolean/crossings.c  finds where facets cross, which the perturbation makes unambiguous.
// 4. boolean/select.c     keeps the pieces of edge at which the tree's value changes.
// 5. boolean/refine.c     asks for finer facets where surfaces meet at a shallow angle: back to 1.
// 6. boolean/mend.c       removes what is thinner than precision, and triangulates what was cut.
// 7. boolean/slivers.c    verifies that nothing thin strays from the solid; if it does, back to 1.
// 8. mesh.c, edges.c      give the mesh its normals, or follow its creases on the exact surfaces.
//
// boolean/evaluate.c runs steps 2 to 7, first on any group of leaves that all overlap (groups.c).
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
