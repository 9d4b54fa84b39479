// Each loop's pieces are joined into one curve.
#include "geometry/solid/profile.h"

bool profile_from_outline(Context *ctx, const Outline *outline, Profile *profile) {
    const ClosedLoops *closed = &outline->closed;
    *profile = (Profile){closed->loops.count, NEW(ctx, Curve, closed->loops.count)};
    for (size_t i = 0; profile->loops && i < profile->count; i++)
        if (!borders_as_curve(ctx, loop_borders(closed, i), closed->loops.items[i].count,
                              &profile->loops[i]))
            return false;
    return profile->loops != NULL;
}
