// Replies as files that other tools open. Each function writes the whole reply, in the request's
// format, which must be one of those it names.
#pragma once

#include "api/formats/formats.h"
#include "api/formats/scene.h"
#include "api/request.h"

// LINE_FORMATS. The CSV's first column numbers the strokes.
MUST_CHECK bool export_polylines(Request *request, const Stroke *strokes, size_t count,
                                 size_t dimension);

// LINE_FORMATS, for the samples of one curve.
MUST_CHECK bool export_samples(Request *request, Stroke samples, size_t dimension);

// MESH_FORMATS. Fails if the format's floats would move a vertex by more than the tolerance.
MUST_CHECK bool export_mesh(Request *request, const Mesh *mesh);

// The same for a scene whose parts have their meshes. `unit` is its own, in millimetres. A GLB
// keeps its nodes, and the other formats hold every instance in place.
MUST_CHECK bool export_scene(Request *request, const Scene *scene, double unit, double tolerance);
