// From the leaves up, with one arrangement for each node.
#include "geometry/region/tree.h"

#include "geometry/region/hull.h"
#include "geometry/region/measure.h"

static Box grown(Box box, double distance) {
    Vec3 step = {distance, distance, 0};
    return box_is_empty(box) ? box : (Box){vec3_sub(box.min, step), vec3_add(box.max, step)};
}

// A difference lies within its first child, and an intersection within its smallest. The common box
// of all may be a mere point, which would set no tolerance.
static Box children_box(const RegionTree *tree) {
    Box box = tree->child_count > 0 ? tree->children->box : box_empty();
    SetOperation operation = tree->kind == REGION_SET ? tree->operation : SET_UNION;
    for (size_t i = 1; i < tree->child_count && operation != SET_DIFFERENCE; i++) {
        Box other = tree->children[i].box;
        if (operation != SET_INTERSECTION)
            box = box_union(box, other);
        else if (box_diagonal(other) < box_diagonal(box))
            box = other;
    }
    return box;
}

bool region_tree_prepare(Context *ctx, RegionTree *tree) {
    Box box = children_box(tree);
    tree->fits = 0;
    for (size_t i = 0; i < tree->child_count; i++)
        if (tree->children[i].fits > tree->fits) tree->fits = tree->children[i].fits;
    tree->fits +=
        tree->kind == REGION_STROKE || tree->kind == REGION_FOREIGN || tree->kind == REGION_OFFSET;

    if (tree->kind == REGION_FILL && !outline_bounds(ctx, &tree->fill.loops, &box)) return false;
    if (tree->kind == REGION_STROKE)
        box = grown(subpaths_box(&tree->stroke.subpaths), tree->stroke.style.width / 2);
    if (tree->kind == REGION_FOREIGN) box = tree->foreign.box;
    if (tree->kind == REGION_OFFSET) box = grown(box, greater(tree->offset.distance, 0));
    tree->box = tree->transform && !box_is_empty(box) ? affine_box(tree->transform, box) : box;
    return box_magnitude(tree->box) <= 4 * MAX_MAGNITUDE ||
           FAIL(ctx, STATUS_INVALID, "this region has coordinates larger than %g", MAX_MAGNITUDE);
}

static bool combine_children(Context *ctx, const RegionTree *tree, double tolerance,
                             Outline *outline) {
    Outline *operands = NEW(ctx, Outline, tree->child_count);
    if (!operands) return false;
    for (size_t i = 0; i < tree->child_count; i++)
        if (!region_tree_outline(ctx, &tree->children[i], tolerance, &operands[i]))
            return FAIL_WITHIN(ctx, "/children/%zu", i);
    bool is_hull = tree->kind == REGION_HULL;
    return outlines_combine(ctx, operands, tree->child_count, is_hull ? SET_UNION : tree->operation,
                            outline) &&
           (!is_hull || outline_hull(ctx, outline));
}

// The offset may use all that its child leaves of the tolerance.
static bool offset_child(Context *ctx, const RegionTree *tree, double tolerance, Outline *outline) {
    double share = tree->fits > 1 ? 1 - 1.0 / tree->fits : 1;
    if (!region_tree_outline(ctx, tree->children, share * tolerance, outline))
        return FAIL_WITHIN(ctx, "/region");
    return outline_offset(ctx, outline, tree->offset, tolerance - outline->error_bound);
}

static bool draw(Context *ctx, const RegionTree *tree, double tolerance, Outline *outline) {
    switch (tree->kind) {
    case REGION_FILL:
        *outline = tree->fill.loops;
        return outline_fill(ctx, outline, tree->fill.rule);
    case REGION_STROKE:
        return subpaths_stroke(ctx, &tree->stroke.subpaths, tree->stroke.style, tolerance, outline);
    case REGION_FOREIGN:
        return tree->foreign.draw(ctx, tree->foreign.data, tolerance, outline);
    case REGION_OFFSET:
        return offset_child(ctx, tree, tolerance, outline);
    default:
        return combine_children(ctx, tree, tolerance, outline);
    }
}

bool region_tree_outline(Context *ctx, const RegionTree *tree, double tolerance, Outline *outline) {
    const Affine *map = tree->transform;
    if (!draw(ctx, tree, map ? tolerance / affine_max_scale(&(Affine){map->x, map->y}) : tolerance,
              outline))
        return false;
    if (map) outline_transform(outline, map);
    return true;
}
