// Each loop's pieces are joined into one curve.
#include "geometry/solid/profile.h"

#include "geometry/region/subpath.h"

bool profile_from_outline(Context *ctx, const Outline *outline, Profile *profile) {
    const ClosedLoops *closed = &outline->closed;
    *profile = (Profile){closed->loops.count, NEW(ctx, Curve, closed->loops.count)};
    for (size_t i = 0; profile->loops && i < profile->count; i++)
        if (!borders_as_curve(ctx, loop_borders(closed, i), closed->loops.items[i].count,
                              &profile->loops[i]))
            return false;
    return profile->loops != NULL;
}

bool profile_add_to_outline(Context *ctx, const Profile *profile, Outline *outline) {
    SubpathArray subpaths = {0};
    for (size_t i = 0; i < profile->count; i++)
        if (!subpaths_from_curve(ctx, &profile->loops[i], &subpaths)) return false;
    return outline_add_subpaths(ctx, &subpaths, outline);
}
