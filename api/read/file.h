// Models' files in a request: STEP, STL or OBJ, known by their content.
#pragma once

#include "api/formats/scene.h"
#include "api/read/node.h"

// The bytes may be in any encoding of Unicode, but are no longer packed.
MUST_CHECK bool scene_read(Context *ctx, Text bytes, const SceneOptions *options, Scene *scene);

// An object's file, from its `data` or its `upload`, or else the request's only one.
MUST_CHECK bool read_file_bytes(Node object, Text *bytes);

// A unit of length, as its size in millimetres and its name. They default to "mm".
MUST_CHECK bool read_units(Node node, double *unit, const char **name);
