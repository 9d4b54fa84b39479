// Tells the closed shells that bound bodies from those that bound voids in them.
#pragma once

#include "geometry/brep/sew/brep.h"

// Sets each void's container. Unless they are oriented already, it also turns the closed shells to
// face out of the material.
MUST_CHECK bool brep_find_voids(Context *ctx, bool is_oriented, Brep *brep);
