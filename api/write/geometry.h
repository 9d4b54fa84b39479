// Writes geometry in the forms that the readers take back.
#pragma once

#include "api/write/writer.h"
#include "geometry/brep/face.h"
#include "geometry/math/side.h"
#include "geometry/mesh/mesh.h"
#include "geometry/surface/surface.h"

// The fields of a `nurbs`, inside an object that the caller has begun. Knots and weights ignore the
// request's precision, since rounding them could leave the curve invalid.
void write_curve_fields(Writer *writer, const Curve *curve);

void write_curve(Writer *writer, const char *key, const Curve *curve);

// A surface's `points`, and its `weights` if they differ.
void write_net(Writer *writer, const Control *controls, size_t rows, size_t columns);

// As a `nurbs`. A triangular patch is written as the collapsed square that holds it.
void write_surface(Writer *writer, const char *key, const Surface *surface);

// The fields of a face that has no `holes`, inside an object that the caller has begun.
void write_face_fields(Writer *writer, const Face *face);

void write_mesh(Writer *writer, const char *key, const Mesh *mesh);

// Its parts: the arrays, the `groups` field, and one item of that, which is left open.
void write_mesh_arrays(Writer *writer, const Mesh *mesh);
void write_mesh_groups(Writer *writer, const Mesh *mesh);
void begin_mesh_group(Writer *writer, MeshGroup group);

void write_sides(Writer *writer, const char *key, const Side *sides, size_t count);
