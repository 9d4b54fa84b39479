// Extruded and revolved profiles as formulas.
#pragma once

#include "geometry/solid/implicit/builder.h"

Draft *draft_extrusion(Drafter *drafter, const Profile *profile, double height);
Draft *draft_revolution(Drafter *drafter, const Profile *profile, double degrees);

// The rod or cone that a segment sweeps, from `low` up to `high`: the points nearer to the axis.
Draft *draft_turned_segment(Drafter *drafter, Vec2 low, Vec2 high, uint32_t box);
