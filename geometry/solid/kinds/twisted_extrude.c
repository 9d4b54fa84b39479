// A profile that turns and changes its size as it moves along z, as a shell of spline faces.
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/kinds/kinds.h"

bool extrude_twist(Context *ctx, Solid *solid, Twist twist) {
    Profile profile = solid->extrude.profile;
    twist.height = solid->extrude.height;
    if (profile.count == 0 || (twist.degrees == 0 && vec2_equal(twist.scale, (Vec2){1, 1})))
        return true;
    solid->kind = SOLID_TWISTED_EXTRUDE;
    solid->is_approximate = twist.degrees != 0;
    solid->twisted.profile = profile;
    solid->twisted.twist = twist;
    Motion motion = {profile_box(&profile)};
    motion.tolerance = DEFAULT_TOLERANCE * box_diagonal(motion.reach);
    SCRATCH(scratch, ctx);
    return motion_of_twist(&scratch, &twist, &motion) &&
           swept_box(&scratch, &profile, &motion, &solid->twisted.box);
}

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_box(map, leaf->twisted.box);
}

static bool move(Context *ctx, const Solid *leaf, Motion *motion) {
    return motion_of_twist(ctx, &leaf->twisted.twist, motion);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    return node_swept(builder, leaf, &leaf->twisted.profile, move);
}

static bool describe(Context *ctx, Leaf *leaf) {
    return describe_swept(ctx, leaf, &leaf->solid->twisted.profile, move);
}

const LeafKind TWISTED_EXTRUDE_KIND = {bounds, formula, describe};
