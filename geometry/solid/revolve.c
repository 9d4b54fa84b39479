// A profile on the left is its mirror image half a turn on, and a clockwise turn is the mirror
// image of a counter-clockwise one.
#include "geometry/solid/revolve.h"

#include "geometry/solid/profile.h"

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

// The profile's part right of the axis, after a mirror if `side` is -1.
static bool half_outline(Context *ctx, const Profile *profile, double side, Outline *half) {
    Box box = profile_box(profile);
    box = box_inflate(box, box_magnitude(box));
    double far = box_magnitude(box);
    Vec3 corners[] = {{0, box.min.y}, {far, box.min.y}, {far, box.max.y}, {0, box.max.y}};
    Affine mirror = affine_scaling((Vec3){side, 1, 1});
    Outline operands[2] = {0};
    Profile seen;
    Curve window;
    return profile_transform(ctx, profile, &mirror, &seen) &&
           profile_add_to_outline(ctx, &seen, &operands[0]) &&
           curve_polyline(ctx, &(PointList){2, 4, corners}, true, &window) &&
           profile_add_to_outline(ctx, &(Profile){1, &window}, &operands[1]) &&
           outlines_combine(ctx, operands, 2, SET_INTERSECTION, half);
}

// A whole section through the axis, whose halves mirror each other, stands for its right half.
static bool halve_if_symmetric(Context *ctx, Profile *profile, double slack, bool *is_symmetric) {
    Outline halves[2], mismatch;
    Profile right;
    double area = 0, size = box_diagonal(profile_box(profile));
    if (!half_outline(ctx, profile, 1, &halves[0]) || !half_outline(ctx, profile, -1, &halves[1]) ||
        !profile_from_outline(ctx, &halves[0], &right) ||
        !outlines_combine(ctx, halves, 2, SET_XOR, &mismatch) ||
        !borders_area(ctx, mismatch.closed.borders.items, mismatch.closed.borders.count, &area))
        return false;
    *is_symmetric = area <= ESTIMATE_MARGIN * slack * size;
    if (*is_symmetric) *profile = right;
    return true;
}

bool revolve_normalize(Context *ctx, Solid *solid) {
    Profile *profile = &solid->revolve.profile;
    Box bounds;
    if (!profile_bounds(ctx, profile, &bounds)) return false;
    double slack =
        greater(AXIS_OVERSHOOT * box_diagonal(bounds), precision_at(box_magnitude(bounds)));
    bool is_halved = false;
    if (bounds.min.x < -slack && bounds.max.x > slack && fabs(solid->revolve.degrees) == 360 &&
        !halve_if_symmetric(ctx, profile, slack, &is_halved))
        return false;
    if (bounds.min.x < -slack && !is_halved) {
        if (bounds.max.x > slack)
            return FAIL(ctx, STATUS_INVALID,
                        "x is the radius, so the profile must keep to one side of the axis, or be "
                        "symmetric about it for a full turn, but it reaches from %.15g to %.15g",
                        bounds.min.x, bounds.max.x);
        Affine mirror = affine_scaling((Vec3){-1, 1, 1});
        if (!profile_transform(ctx, profile, &mirror, profile)) return false;
        scale_first(solid, (Vec3){-1, -1, 1});
    }
    if (solid->revolve.degrees < 0) scale_first(solid, (Vec3){1, -1, 1});
    solid->revolve.degrees = fabs(solid->revolve.degrees);
    return true;
}
