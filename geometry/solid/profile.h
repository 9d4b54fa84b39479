// Turns a region into the profile of a solid.
#pragma once

#include "geometry/region/outline.h"
#include "geometry/solid/solid.h"

// The outline must have been filled.
MUST_CHECK bool profile_from_outline(Context *ctx, const Outline *outline, Profile *profile);

// The inverse, which appends to any loops that the outline has.
MUST_CHECK bool profile_add_to_outline(Context *ctx, const Profile *profile, Outline *outline);
