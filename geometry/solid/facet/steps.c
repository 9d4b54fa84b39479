// From deflections to the widths of steps: for each leaf as a whole, and where less is asked for.
#include "geometry/solid/facet/support.h"

// No facet is made much shorter than this share of the tolerance, which could not move a crease by
// more than its own length.
#define SHORTEST_STEP 0.5
// A shell is refined all over, so its deflection stays above this share of the tolerance.
#define FINEST_SHELL (1.0 / 8)
#define FEWEST_LATTICE_STEPS 2 // as round to the eye as the smallest ring

// A sphere's largest facets lie r a^2 / 3 from it, where a chord lies r a^2 / 8 from its circle.
static double lattice_steps(const Model *model, const Leaf *leaf) {
    if (leaf_is_huge_sphere(model, leaf)) return FEWEST_LATTICE_STEPS;
    double depth = leaf_deflection(model, leaf) / (leaf->is_raised ? 1 - RAISED_SHARE : 1);
    return ceil(90 / step_for_deflection(leaf->radii[0], depth * 3 / 8));
}

// A turned face shares its deflection between its two rings.
static double ring_step(const Model *model, const Ring *ring, double radius, double deflection) {
    bool is_turned = leaf_is_turned(&model->leaves.items[ring->leaf]);
    return step_for_deflection(radius, deflection / (is_turned ? 2 : 1) / ring->scale);
}

// About how many facets a leaf has, leaving out those that are counted as they are made.
static double count_facets(const Model *model, const Leaf *leaf) {
    if (leaf_is_huge_sphere(model, leaf))
        return square(box_diagonal(model->bounds) / leaf->max_scale) /
               (4 * leaf_deflection(model, leaf) * leaf->radii[0]);
    const Ring *rings = model->rings.list.items;
    if (leaf->ring == NO_INDEX)
        return leaf->surface == SURFACE_SPHERE ? 8 * square(leaf->lattice_steps) : 0;
    double rows = leaf->surface == SURFACE_CONE ? 2 : 0;
    for (size_t i = 0; i < leaf->segments.count; i++) {
        const ProfileSegment *arc = &leaf->segments.items[i];
        if (arc->kind == SEGMENT_ARC) rows += fabs(arc->degrees) / rings[arc->ring].step;
    }
    return 2 * rows * (leaf_is_turned(leaf) ? leaf->degrees : 360) / rings[leaf->ring].step;
}

bool model_count_steps(Context *ctx, Model *model) {
    for (size_t i = 0; i < model->rings.list.count; i++) {
        Ring *ring = &model->rings.list.items[i];
        const Leaf *family = leaf_family(model, &model->leaves.items[ring->leaf]);
        ring->step = ring_step(model, ring, ring->radius, family->deflection);
    }
    Leaf *leaves = model->leaves.items;
    for (Leaf *leaf = leaves; leaf < leaves + model->leaves.count; leaf++) {
        Leaf *family = leaf_family(model, leaf);
        if (leaf->surface == SURFACE_SPHERE)
            family->lattice_steps = greater(family->lattice_steps, lattice_steps(model, leaf));
    }
    double facets = 0;
    for (Leaf *leaf = leaves; leaf < leaves + model->leaves.count; leaf++) {
        leaf->lattice_steps = leaf_family(model, leaf)->lattice_steps;
        facets += leaf->known_facets + (box_is_empty(leaf->box) ? 0 : count_facets(model, leaf));
    }
    model->facet_estimate = facets;
    return context_allow_triangles(ctx, facets) && rings_divide(ctx, &model->rings);
}

// The steps that a ring needs for a segment of its plane, seen from its centre.
static StepLimit limit_near(const Model *model, uint32_t index, const Vec2 ends[2], double margin,
                            double deflection) {
    const Ring *ring = &model->rings.list.items[index];
    double radius =
        lesser(greater(vec2_length(ends[0]), vec2_length(ends[1])) + margin, ring->radius);
    double distance = segment_distance(vec3_from_xy(ends[0]), vec3_from_xy(ends[1]), (Vec3){0});
    StepLimit limit = {index, {0, 360}, ring_step(model, ring, radius, deflection)};
    if (margin >= distance) return limit;
    double from = degrees_of(ends[0]), spread = asin(margin / distance) * (180 / PI);
    double turn = degrees_of((Vec2){vec2_dot(ends[0], ends[1]), vec2_cross(ends[0], ends[1])});
    limit.degrees = (Interval){from + lesser(turn, 0) - spread, from + greater(turn, 0) + spread};
    return limit;
}

// Whether the cells that a limit divides can reach a curve that other faces share.
static bool reaches_shared_step(const Model *model, StepLimit limit) {
    const Ring *ring = &model->rings.list.items[limit.ring];
    double low = limit.degrees.low - limit.step;
    StepRange steps = ring_steps_within(
        ring, (Interval){low, lesser(limit.degrees.high + limit.step, low + 360)});
    for (size_t i = 0; i < steps.count; i++)
        if (ring_shares_step(ring, steps.first + i)) return true;
    return interval_width(limit.degrees) >= 360;
}

// A sphere or a torus divides single cells. Only beside a shared curve does a whole row give way.
static bool limit_rings(Context *ctx, Model *model, const SupportSurface *support,
                        Refinement refinement) {
    double margin = refinement.margin / model->leaves.items[support->leaf].min_scale;
    Vec2 across[2], along[2];
    for (int k = 0; k < 2; k++) {
        Vec3 local = frame_local(support->surface.frame, refinement.ends[k]);
        across[k] = vec3_xy(local);
        along[k] = vec2_sub(profile_point(SURFACE_TORUS, local), support->surface.circle.center);
    }
    StepLimit turn = limit_near(model, support->ring, across, margin, refinement.deflection);
    if (support->surface.kind != SURFACE_SPHERE && support->surface.kind != SURFACE_TORUS)
        return ARRAY_PUSH(ctx, &model->rings.limits, turn);
    StepLimit meridian = limit_near(model, support->meridian, along, margin, refinement.deflection);
    return (!reaches_shared_step(model, meridian) || ARRAY_PUSH(ctx, &model->rings.limits, turn)) &&
           (!reaches_shared_step(model, turn) || ARRAY_PUSH(ctx, &model->rings.limits, meridian));
}

bool model_refine(Context *ctx, Model *model, const SupportSurface *support,
                  Refinement refinement) {
    const Leaf *leaf = &model->leaves.items[support->leaf];
    Leaf *family = leaf_family(model, leaf);
    SurfaceKind kind = support->surface.kind;
    double least = square(SHORTEST_STEP * model->tolerance) / (2 * box_diagonal(leaf->box));
    refinement.deflection = greater(refinement.deflection, least);
    if (kind == SURFACE_PLANE || refinement.deflection >= family->deflection) return true;
    if (kind == SURFACE_FREEFORM) {
        family->deflection = lesser(
            family->deflection, greater(refinement.deflection, FINEST_SHELL * model->tolerance));
        return true;
    }
    Box box = box_inflate(box_between(refinement.ends[0], refinement.ends[1]), refinement.margin);
    if (kind != SURFACE_CYLINDER && kind != SURFACE_CONE &&
        !ARRAY_PUSH(ctx, &family->demands, (Demand){box, refinement.deflection}))
        return false;
    return support->ring == NO_INDEX || limit_rings(ctx, model, support, refinement);
}

bool model_can_refine(const Model *model, const SupportSurface *support) {
    return support->surface.kind != SURFACE_FREEFORM ||
           leaf_family(model, &model->leaves.items[support->leaf])->deflection >
               FINEST_SHELL * model->tolerance;
}

bool model_add_step(Context *ctx, Model *model, const SupportSurface *support, Vec3 point) {
    SurfaceKind kind = support->surface.kind;
    if (kind == SURFACE_EXTRUDED)
        return ARRAY_PUSH(ctx, &leaf_family(model, &model->leaves.items[support->leaf])->crests,
                          point);
    return (kind != SURFACE_CYLINDER && kind != SURFACE_CONE) ||
           rings_mark(ctx, &model->rings, support->ring,
                      vec3_xy(frame_local(support->surface.frame, point)), false);
}
