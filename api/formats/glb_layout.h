// The arrays, primitives and materials of a GLB file, before any is written.
#pragma once

#include "api/formats/scene_write.h"
#include "geometry/base/index_map.h"

// One array of a mesh. Its accessor and its buffer view have its number.
typedef struct Accessor {
    const char *attribute; // NULL for indices
    const char *type;
    size_t count, item_bytes;
    ItemFormatter *put; // whose items are this accessor
    const void *values;
    const GlbFrame *frame; // for positions
    double scale;          // for uvs
} Accessor;

// The groups of a part that have one colour.
typedef struct GlbPrimitive {
    Mesh mesh; // only its indices and groups
    size_t material, accessor;
    bool keeps_color; // in an instance of another colour
} GlbPrimitive;

// Its primitives share its vertices, whose accessors come before those of their indices.
typedef struct GlbMesh {
    size_t number, first_accessor;
    ARRAY(GlbPrimitive) primitives; // none if it has no triangles, since glTF has no empty arrays
} GlbMesh;

// A part in an instance's colour. It is a mesh of its own, which shares the part's accessors.
typedef struct GlbVariant {
    size_t part, material;
} GlbVariant;

typedef struct GlbLayout {
    GlbMesh *meshes;            // for each part
    uint32_t *node_meshes;      // the number of each node's, or NO_INDEX
    ARRAY(GlbVariant) variants; // numbered after the parts' meshes
    ARRAY(Accessor) accessors;
    ARRAY(Color) materials;
    IndexMap material_numbers;
    size_t buffer_bytes;
    bool recolors; // some instance has a colour
} GlbLayout;

MUST_CHECK bool glb_lay_out(Context *ctx, const Scene *scene, const GlbFrame *frames,
                            GlbLayout *layout);
