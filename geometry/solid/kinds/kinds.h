// The kinds of leaf, and what their files build on.
#pragma once

#include "geometry/solid/facet/body.h"
#include "geometry/solid/implicit/builder.h"

extern const LeafKind BOX_KIND, SPHERE_KIND, CONE_KIND, TORUS_KIND, EXTRUDE_KIND, REVOLVE_KIND,
    MESH_KIND, SHELL_KIND;
