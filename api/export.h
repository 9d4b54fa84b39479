// Replies as files that other tools open. Each function writes the whole reply, in the request's
// format, which must be one of those it names.
#pragma once

#include "api/request.h"
#include "geometry/mesh/mesh.h"

// One connected run of points.
typedef struct Stroke {
    const Vec3 *points;
    const double *t; // a parameter for each point; NULL in every stroke or in none
    size_t count;
    bool closed; // its last point repeats its first
} Stroke;

// LINE_FORMATS. The CSV's first column numbers the strokes.
MUST_CHECK bool export_polylines(Request *request, const Stroke *strokes, size_t count,
                                 size_t dimension);

// LINE_FORMATS, for the samples of one curve.
MUST_CHECK bool export_samples(Request *request, Stroke samples, size_t dimension);

// MESH_FORMATS. Fails if the format's floats would move a vertex by more than the tolerance.
MUST_CHECK bool export_mesh(Request *request, const Mesh *mesh);
