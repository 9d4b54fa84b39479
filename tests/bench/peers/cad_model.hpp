// A CAD file as Open CASCADE reads it, and in the service's wire format.
#pragma once

#include <TopoDS_Shape.hxx>
#include <jansson.h>
#include <string>

// STEP or IGES by the name's ending, else BREP. Throws if the file cannot be read.
TopoDS_Shape read_model(const std::string &path);

// IGES has no shared edges, so its faces are left to be matched by position.
bool names_edges(const std::string &path);

// The diagonal of the tight bounding box.
double model_diagonal(const TopoDS_Shape &shape);

// {faces, diagonal} for a shape whose surfaces are NURBS.
json_t *describe_model(const TopoDS_Shape &shape, bool with_edges);
