// Reads STEP: AP203, AP214 and AP242.
#pragma once

#include "api/formats/scene.h"

MUST_CHECK bool read_step(Context *ctx, Text text, const SceneOptions *options, Scene *scene);
