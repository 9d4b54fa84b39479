// Tori: one half-space for queries, and a revolved circle for the mesher.
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Affine linear = {map->x, map->y, map->z};
    Box ring = affine_disc_box(map, leaf->torus.major_radius, 0),
        tube = affine_ball_box(&linear, leaf->torus.minor_radius);
    return (Box){vec3_add(ring.min, tube.min), vec3_add(ring.max, tube.max)};
}

// The planes change nothing, but settle at once a solid that only rests on the torus.
static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    double radius = leaf->torus.minor_radius;
    HalfSpace torus = {analytic_turned_circle(builder_frame(builder, (Vec3){0}, 1),
                                              (Vec2){leaf->torus.major_radius, 0}, radius)};
    FormulaNode *all = node_layer(builder, node_operator(builder, TERM_ALL), 2, 2 * radius, box);
    return node_add(all, node_half_space(builder, torus, box));
}

// A tube that is wider than its ring ends at the axis.
static bool describe_spindle(Context *ctx, double major, double minor, Leaf *leaf) {
    double height = sqrt((minor - major) * (minor + major));
    Vec2 bottom = {0, -height}, top = {0, height};
    ProfileSegment arc = {
        SEGMENT_ARC, bottom, top, false, {major, 0}, minor, 2 * degrees_of((Vec2){-major, height})};
    leaf->surface = SURFACE_REVOLVED;
    return ARRAY_PUSH(ctx, &leaf->segments, arc) &&
           ARRAY_PUSH(ctx, &leaf->segments, (ProfileSegment){SEGMENT_LINE, top, bottom, true});
}

static bool describe(Context *ctx, Leaf *leaf) {
    double major = leaf->solid->torus.major_radius, minor = leaf->solid->torus.minor_radius;
    leaf->degrees = 360;
    if (minor > major) return describe_spindle(ctx, major, minor, leaf);
    ProfileSegment tube = {
        SEGMENT_ARC, {major + minor, 0}, {major + minor, 0}, true, {major, 0}, minor, 360};
    leaf->surface = SURFACE_TORUS;
    return ARRAY_PUSH(ctx, &leaf->segments, tube);
}

const LeafKind TORUS_KIND = {bounds, formula, describe, facet_profile};
