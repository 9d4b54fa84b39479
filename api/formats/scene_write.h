// Writers for scenes whose parts all have their meshes. Failures are recorded in the output's
// context.
#pragma once

#include "api/formats/scene.h"
#include "api/text/output.h"

// A part's positions are stored relative to an origin, which its nodes add again.
typedef struct GlbFrame {
    Box bounds; // of the part's vertices
    Vec3 origin;
} GlbFrame;

// `root`, unless it is NULL, is the map of one more node, which holds the scene's own roots.
void write_glb_scene(Output *output, const Scene *scene, const GlbFrame *frames,
                     const Affine *root);

// A run of a mesh's groups, up to the next object's first.
typedef struct ObjObject {
    const char *name;
    size_t first_group;
} ObjObject;

void write_obj_objects(Output *output, const Mesh *mesh, const ObjObject *objects,
                       size_t object_count, int precision);
