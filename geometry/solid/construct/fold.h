// Sweeps that bend more tightly than their profile allows, so that part of it moves backward.
#pragma once

#include "geometry/solid/solid.h"

// Also true of a motion that all but stops some point of the profile.
MUST_CHECK bool motion_folds(Context *ctx, const Profile *profile, const Motion *motion,
                             bool *folds);

// The space that the profile covers, within a deflection of the motion's own.
MUST_CHECK bool mesh_of_motion(Context *ctx, const Profile *profile, const Motion *motion,
                               double deflection, Mesh *mesh);
