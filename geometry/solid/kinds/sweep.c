// A profile carried along a path. It is a shell of spline faces, unless it folds: then no smooth
// faces bound what it covers, and it is known by its facets.
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/construct/faces.h"
#include "geometry/solid/construct/fold.h"
#include "geometry/solid/kinds/kinds.h"

// The share of a deflection that fitting a motion may take, out of what facets leave over.
#define FIT_SHARE (1.0 / 64)
// A motion is never fitted worse than this share of the profile's size, so that its faces are good
// for a CAD system too. Each tenth costs less than twice the pieces.
#define COARSEST_FIT 1e-5

bool swept_box(Context *ctx, const Profile *profile, const Motion *motion, Box *box) {
    *box = box_empty();
    for (size_t i = 0; i < profile->count; i++) {
        SCRATCH(scratch, ctx);
        Surface wall;
        if (!motion_surface(&scratch, motion->pieces.items, motion->pieces.count,
                            &profile->loops[i], &wall))
            return false;
        *box = box_union(*box, surface_control_box(&wall));
    }
    *box = box_inflate(*box, motion->error);
    return true;
}

static Motion blank_motion(const Solid *leaf, const Profile *profile, double deflection) {
    Affine identity = affine_identity();
    Box reach = profile_box(profile);
    double tolerance = lesser(FIT_SHARE * deflection, COARSEST_FIT * box_diagonal(reach));
    return (Motion){reach,
                    greater(tolerance, precision_at(box_magnitude(leaf_bounds(leaf, &identity))))};
}

FormulaNode *node_swept(FormulaBuilder *builder, const Solid *leaf, const Profile *profile,
                        Move *move) {
    double stretch = affine_max_scale(&builder->map);
    Motion motion = blank_motion(leaf, profile, builder->deflection / stretch);
    FaceList faces;
    if (!move(builder->ctx, leaf, &motion) ||
        !faces_of_motion(builder->ctx, profile, &motion, &faces))
        return NULL;
    return node_shell(builder, leaf, &faces, motion.error * stretch);
}

bool describe_swept(Context *ctx, Leaf *leaf, const Profile *profile, Move *move) {
    Motion motion = blank_motion(leaf->solid, profile, leaf->deflection / leaf->max_scale);
    FaceList *faces = NEW(ctx, FaceList, 1);
    leaf->surface = SURFACE_FREEFORM;
    leaf->faces = faces;
    return faces && move(ctx, leaf->solid, &motion) &&
           faces_of_motion(ctx, profile, &motion, faces);
}

static bool move(Context *ctx, const Solid *leaf, Motion *motion) {
    return motion_of_sweep(ctx, leaf->sweep.path, motion);
}

bool sweep_complete(Context *ctx, Solid *solid) {
    SCRATCH(scratch, ctx);
    const Profile *profile = &solid->sweep.profile;
    if (profile->count == 0) {
        solid->kind = SOLID_UNION;
        solid->children.count = 0;
        return true;
    }
    solid->sweep.box = sweep_rough_box(solid->sweep.path, profile_box(profile));
    Motion motion = blank_motion(solid, profile, INFINITY);
    bool folds = false;
    if (!move(&scratch, solid, &motion) || !swept_box(ctx, profile, &motion, &solid->sweep.box) ||
        !motion_folds(ctx, profile, &motion, &folds))
        return false;
    solid->kind = folds ? SOLID_FOLDED_SWEEP : SOLID_SWEEP;
    solid->is_approximate =
        folds || motion.error > motion.tolerance * MODEL_PRECISION / COARSEST_FIT;
    return true;
}

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_box(map, leaf->sweep.box);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    return node_swept(builder, leaf, &leaf->sweep.profile, move);
}

static bool describe(Context *ctx, Leaf *leaf) {
    return describe_swept(ctx, leaf, &leaf->solid->sweep.profile, move);
}

static bool approximate(Context *ctx, const Solid *leaf, double deflection, Mesh *mesh) {
    Motion motion = blank_motion(leaf, &leaf->sweep.profile, deflection);
    return move(ctx, leaf, &motion) && mesh_of_folded_motion(ctx, &leaf->sweep.profile, &motion,
                                                             deflection - motion.error, mesh);
}

const LeafKind SWEEP_KIND = {bounds, formula, describe};
const LeafKind FOLDED_SWEEP_KIND = {bounds, node_approximation, describe_approximation,
                                    .approximate = approximate};
