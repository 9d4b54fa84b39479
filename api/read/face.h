// Reads trimmed faces.
#pragma once

#include "api/read/node.h"
#include "geometry/base/index_map.h"
#include "geometry/brep/face.h"

// The `edge` values met so far, numbers or strings. A trim's edge is its value's index here.
typedef struct EdgeNames {
    ARRAY(json_t *) values;
    IndexMap indices; // by a hash of the value
} EdgeNames;

// Faces that share `names`, which starts zeroed, can share edges.
MUST_CHECK bool read_face(Node node, EdgeNames *names, Face *face);

MUST_CHECK bool read_faces(Node node, FaceList *faces);
