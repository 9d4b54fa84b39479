// A writer for each format of file. Failures are recorded in the output's context.
#pragma once

#include "api/text/output.h"
#include "geometry/mesh/mesh.h"

// One connected run of points.
typedef struct Stroke {
    const Vec3 *points;
    const double *t; // a parameter for each point; NULL in every stroke or in none
    size_t count;
    bool closed; // its last point repeats its first
} Stroke;

typedef struct Drawing {
    const Stroke *strokes;
    size_t count, dimension;
    bool numbered; // rows say which stroke they belong to
} Drawing;

// An SVG has y upward, as a graph does, unless `y_down`.
void write_svg(Output *output, const Drawing *drawing, int precision, bool y_down);
void write_filled_svg(Output *output, const char *path_data, Box bounds, bool y_down);

void write_csv(Output *output, const Drawing *drawing, int precision);
void write_obj(Output *output, const Mesh *mesh, int precision);
void write_stl(Output *output, const Mesh *mesh);

// Positions are stored relative to `origin`. `bounds` are those of the mesh's vertices.
void write_glb(Output *output, const Mesh *mesh, Box bounds, Vec3 origin);
