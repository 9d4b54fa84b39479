// Random edits that leave a request JSON, and so reach past the parser into the geometry.
#pragma once

#include <jansson.h>

#include "geometry/base/random.h"

// Changes one value inside `json`. It may take a value from `donor`, which may be `json` itself.
void json_mutate(json_t *json, json_t *donor, Random *random);
