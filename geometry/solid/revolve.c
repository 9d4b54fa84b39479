// A profile on the left is its mirror image half a turn on, and a clockwise turn is the mirror
// image of a counter-clockwise one.
#include "geometry/solid/revolve.h"

// The share of its size by which a profile may pass the axis: more than single precision loses,
// and less than a feature that anyone means.
#define AXIS_OVERSHOOT 1e-6

static bool profile_bounds(Context *ctx, const Profile *profile, Box *bounds) {
    *bounds = box_empty();
    for (size_t i = 0; i < profile->count; i++) {
        Box box;
        if (!curve_bounds(ctx, &profile->loops[i], &box)) return false;
        *bounds = box_union(*bounds, box);
    }
    return true;
}

static void scale_first(Solid *solid, Vec3 factors) {
    Affine scaling = affine_scaling(factors);
    solid->transform = affine_then(&scaling, &solid->transform);
}

bool revolve_normalize(Context *ctx, Solid *solid) {
    Profile *profile = &solid->revolve.profile;
    Box bounds;
    if (!profile_bounds(ctx, profile, &bounds)) return false;
    double slack =
        greater(AXIS_OVERSHOOT * box_diagonal(bounds), precision_at(box_magnitude(bounds)));
    if (bounds.min.x < -slack) {
        if (bounds.max.x > slack)
            return FAIL(ctx, STATUS_INVALID,
                        "x is the radius, so the profile must keep to one side of the axis, but it "
                        "reaches from %.15g to %.15g",
                        bounds.min.x, bounds.max.x);
        Affine mirror = affine_scaling((Vec3){-1, 1, 1});
        if (!profile_transform(ctx, profile, &mirror, profile)) return false;
        scale_first(solid, (Vec3){-1, -1, 1});
    }
    if (solid->revolve.degrees < 0) scale_first(solid, (Vec3){1, -1, 1});
    solid->revolve.degrees = fabs(solid->revolve.degrees);
    return true;
}
