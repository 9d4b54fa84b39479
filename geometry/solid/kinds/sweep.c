// A profile in motion: along a path, or along z with a twist or a scale. It is a shell of spline
// faces, unless it folds or pinches. No smooth faces bound it then, and it is known by its facets.
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/construct/faces.h"
#include "geometry/solid/construct/fold.h"
#include "geometry/solid/construct/operands.h"
#include "geometry/solid/kinds/kinds.h"

// The share of a deflection that fitting a motion may take, out of what facets leave over. A volume
// affords far less, since each tenth costs under twice the pieces, and spares it many samples.
#define FIT_SHARE (1.0 / 64)
#define VOLUME_FIT_SHARE 1e-4
// A motion is never fitted worse than this share of the profile's size, so that its faces are good
// for a CAD system too.
#define COARSEST_FIT 1e-5

static bool leaf_motion(Context *ctx, const Solid *leaf, double tolerance, Motion *motion) {
    Box reach = profile_box(&leaf->sweep.profile);
    tolerance = lesser(tolerance, COARSEST_FIT * box_diagonal(reach));
    *motion = (Motion){reach, greater(tolerance, precision_at(box_magnitude(leaf->sweep.box)))};
    return leaf->sweep.path ? motion_of_sweep(ctx, leaf->sweep.path, motion)
                            : motion_of_twist(ctx, &leaf->sweep.twist, motion);
}

// Replaces a rough box by that of the walls' controls, and gives a motion.
static bool survey_sweep(Context *ctx, Solid *solid, Motion *motion) {
    const Profile *profile = &solid->sweep.profile;
    Box box = box_empty();
    if (!leaf_motion(ctx, solid, HUGE_VAL, motion)) return false;
    for (size_t i = 0; i < profile->count; i++) {
        SCRATCH(scratch, ctx);
        Surface wall;
        if (!motion_surface(&scratch, motion->pieces.items, motion->pieces.count,
                            &profile->loops[i], &wall))
            return false;
        box = box_union(box, surface_control_box(&wall));
    }
    solid->sweep.box = box_inflate(box, motion->error);
    solid->is_approximate = motion->error > precision_at(box_magnitude(box));
    return true;
}

static void become_faceted(Solid *solid) {
    solid->kind = SOLID_FACETED_SWEEP;
    solid->is_approximate = true;
}

bool sweep_complete(Context *ctx, Solid *solid) {
    SCRATCH(scratch, ctx);
    const Profile *profile = &solid->sweep.profile;
    if (profile->count == 0) {
        *solid = (Solid){SOLID_UNION, solid->transform, .is_one_primitive = true};
        return true;
    }
    Motion motion;
    bool folds = false;
    solid->sweep.box = sweep_rough_box(solid->sweep.path, profile_box(profile));
    if (!survey_sweep(&scratch, solid, &motion) || !motion_folds(ctx, profile, &motion, &folds))
        return false;
    if (folds) become_faceted(solid);
    return true;
}

// Curved walls that pinch to a line meet there at no common parameters.
bool extrude_twist(Context *ctx, Solid *solid, Twist twist) {
    SCRATCH(scratch, ctx);
    Profile profile = solid->extrude.profile;
    twist.height = solid->extrude.height;
    if (profile.count == 0 || (twist.degrees == 0 && vec2_equal(twist.scale, (Vec2){1, 1})))
        return true;
    bool is_pinched = false;
    if ((twist.scale.x == 0) != (twist.scale.y == 0) &&
        !operand_find_round(ctx, solid, &is_pinched))
        return false;
    Box box = box_include(profile_box(&profile), (Vec3){0, 0, twist.height});
    Motion motion;
    *solid =
        (Solid){SOLID_SWEEP, solid->transform, solid->snap, .sweep = {profile, NULL, twist, box}};
    if (!survey_sweep(&scratch, solid, &motion)) return false;
    if (is_pinched) become_faceted(solid);
    return true;
}

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_box(map, leaf->sweep.box);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    double share = builder->implicit->shell_use.is_for_volume ? VOLUME_FIT_SHARE : FIT_SHARE;
    double stretch = affine_max_scale(&builder->map);
    Motion motion;
    FaceList faces;
    if (!leaf_motion(builder->ctx, leaf, share * builder->deflection / stretch, &motion) ||
        !faces_of_motion(builder->ctx, &leaf->sweep.profile, &motion, &faces))
        return NULL;
    return node_shell(builder, leaf, &faces, motion.error * stretch);
}

static bool describe(Context *ctx, Leaf *leaf) {
    Motion motion;
    FaceList *faces = NEW(ctx, FaceList, 1);
    leaf->surface = SURFACE_FREEFORM;
    leaf->faces = faces;
    return faces &&
           leaf_motion(ctx, leaf->solid, FIT_SHARE * leaf->deflection / leaf->max_scale, &motion) &&
           faces_of_motion(ctx, &leaf->solid->sweep.profile, &motion, faces);
}

static bool approximate(Context *ctx, const Solid *leaf, double deflection, Mesh *mesh) {
    Motion motion;
    return leaf_motion(ctx, leaf, FIT_SHARE * deflection, &motion) &&
           mesh_of_motion(ctx, &leaf->sweep.profile, &motion, (1 - FIT_SHARE) * deflection, mesh);
}

const LeafKind SWEEP_KIND = {bounds, formula, describe};
const LeafKind FACETED_SWEEP_KIND = {bounds, node_approximation, describe_approximation,
                                     .approximate = approximate};
