// Each extruded profile is first turned in its own plane, and its leaf the other way. The whole is
// then turned into the axes that the most leaves have. Both choices are weighted majority votes:
// Boyer and Moore, "MJRTY: a fast majority vote algorithm" (1991).
#include "geometry/solid/query/upright.h"

// Axes agree within this sine. That only picks a frame, so it can allow for six written digits.
#define SAME_AXES 1e-5
// A profile with no more controls is quick at any slant, and keeps its exact coordinates.
#define FEW_CONTROLS 16

// Among rotations, of which those that only exchange axes count as one.
typedef struct Vote {
    Affine leader;
    double lead;
} Vote;

static bool lies_along_an_axis(const Affine *rotation, Vec3 unit) {
    Vec3 seen = {vec3_dot(unit, rotation->x), vec3_dot(unit, rotation->y),
                 vec3_dot(unit, rotation->z)};
    return fabs(seen.x) + fabs(seen.y) + fabs(seen.z) <= 1 + SAME_AXES;
}

static bool have_same_axes(const Affine *a, const Affine *b) {
    return lies_along_an_axis(a, b->x) && lies_along_an_axis(a, b->z);
}

// For the rotation that has this z axis, and its x axis toward `x`.
static void cast_vote(Vote *vote, Vec3 x, Vec3 z, double weight) {
    Affine rotation = {.z = vec3_unit(z), .y = vec3_unit(vec3_cross(z, x))};
    rotation.x = vec3_cross(rotation.y, rotation.z);
    vote->lead += have_same_axes(&vote->leader, &rotation) ? weight : -weight;
    if (vote->lead < 0) *vote = (Vote){rotation, -vote->lead};
}

static bool is_slanted(const Affine *rotation) {
    Affine identity = affine_identity();
    return !have_same_axes(&identity, rotation);
}

static size_t control_count(const Profile *profile) {
    size_t count = 0;
    for (size_t i = 0; i < profile->count; i++)
        count += profile->loops[i].basis.count;
    return count;
}

// The legs of the control polygons vote by their lengths.
static bool straighten_profile(Context *ctx, Solid *leaf) {
    Profile *profile = &leaf->extrude.profile;
    Vote vote = {affine_identity()};
    if (control_count(profile) <= FEW_CONTROLS) return true;
    for (const Curve *loop = profile->loops; loop < profile->loops + profile->count; loop++)
        for (size_t i = 1; i < loop->basis.count; i++) {
            Vec3 leg = vec3_sub(loop->controls[i].point, loop->controls[i - 1].point);
            if (vec3_length(leg) > 0) cast_vote(&vote, leg, (Vec3){0, 0, 1}, vec3_length(leg));
            if (!context_poll(ctx)) return false;
        }
    // A small lead is only the last few legs of a round profile.
    if (!is_slanted(&vote.leader) || vote.lead < 2 * box_diagonal(profile_box(profile)))
        return true;
    Affine inverse = affine_inverse(&vote.leader);
    leaf->transform = affine_then(&vote.leader, &leaf->transform);
    return profile_transform(ctx, profile, &inverse, profile);
}

// Gives the solid children of its own to change.
static bool poll_leaves(Context *ctx, Solid *solid, const Affine *outer, Vote *vote) {
    bool is_extruded = solid->kind == SOLID_EXTRUDE;
    if (!context_poll(ctx) || (is_extruded && !straighten_profile(ctx, solid))) return false;
    Affine map = affine_then(&solid->transform, outer);
    if (solid_is_leaf(solid)) {
        double weight = is_extruded ? (double)control_count(&solid->extrude.profile) : 1;
        cast_vote(vote, vec3_unit(map.x), vec3_cross(vec3_unit(map.x), vec3_unit(map.y)), weight);
        return true;
    }
    if (solid->children.count == 0) return true;
    solid->children.items = NEW_COPY(ctx, Solid, solid->children.items, solid->children.count);
    for (size_t i = 0; solid->children.items && i < solid->children.count; i++)
        if (!poll_leaves(ctx, &solid->children.items[i], &map, vote)) return false;
    return solid->children.items;
}

bool solid_upright(Context *ctx, const Solid *solid, Solid *upright, Affine *back) {
    Affine identity = affine_identity();
    Vote vote = {identity};
    *upright = *solid;
    *back = identity;
    if (!poll_leaves(ctx, upright, &identity, &vote)) return false;
    if (!is_slanted(&vote.leader)) return true;
    *back = vote.leader;
    Affine inverse = affine_inverse(back);
    upright->transform = affine_then(&upright->transform, &inverse);
    return true;
}
