// The closed faces of solids that have a wall and two flat ends.
#pragma once

#include "geometry/solid/solid.h"

// What a motion makes of a profile: a face for each of its segments in each smooth part of the
// motion, and a cap at each end that has an area.
MUST_CHECK bool faces_of_motion(Context *ctx, const Profile *profile, const Motion *motion,
                                FaceList *faces);

// A wall that is closed in u, with caps at the ends of v unless they are points or `is_closed`.
MUST_CHECK bool faces_of_wall(Context *ctx, const Surface *wall, bool is_closed, FaceList *faces);
