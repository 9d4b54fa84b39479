// The table of kinds.
#include "geometry/solid/kinds/kinds.h"

const LeafKind *leaf_kind(const Solid *leaf) {
    static const LeafKind *const KINDS[] = {
        [SOLID_BOX] = &BOX_KIND,         [SOLID_SPHERE] = &SPHERE_KIND,
        [SOLID_CONE] = &CONE_KIND,       [SOLID_TORUS] = &TORUS_KIND,
        [SOLID_EXTRUDE] = &EXTRUDE_KIND, [SOLID_REVOLVE] = &REVOLVE_KIND,
        [SOLID_MESH] = &MESH_KIND,       [SOLID_SHELL] = &SHELL_KIND,

        [SOLID_SWEEP] = &SWEEP_KIND,     [SOLID_FACETED_SWEEP] = &FACETED_SWEEP_KIND,
        [SOLID_HULL] = &HULL_KIND,       [SOLID_MINKOWSKI] = &MINKOWSKI_KIND,
    };
    return KINDS[leaf->kind];
}
