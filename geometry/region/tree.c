// From the leaves up, with one arrangement for each node.
#include "geometry/region/tree.h"

#include "geometry/region/hull.h"
#include "geometry/region/measure.h"

// Fills with so few borders in all share their parent's arrangement, which halves the work. More
// are filled first, since the crossings of their hidden borders may grow with the square.
#define FEW_BORDERS 256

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

static bool are_small_fills(const RegionTree *tree) {
    size_t borders = 0;
    for (size_t i = 0; i < tree->child_count; i++) {
        const RegionTree *child = &tree->children[i];
        if (child->kind != REGION_FILL || child->transform) return false;
        borders += child->fill.loops.closed.borders.count;
    }
    return borders <= FEW_BORDERS;
}

static bool combine_fills(Context *ctx, const RegionTree *tree, SetOperation operation,
                          Outline *outline) {
    Outline *operands = NEW(ctx, Outline, tree->child_count);
    FillBy *rules = NEW(ctx, FillBy, tree->child_count);
    if (!operands || !rules) return false;
    for (size_t i = 0; i < tree->child_count; i++) {
        operands[i] = tree->children[i].fill.loops;
        rules[i] = tree->children[i].fill.rule;
    }
    return outlines_combine_unfilled(ctx, operands, rules, tree->child_count, operation, outline);
}

static bool combine_children(Context *ctx, const RegionTree *tree, SetOperation operation,
                             double tolerance, Outline *outline) {
    if (are_small_fills(tree)) return combine_fills(ctx, tree, operation, outline);
    Outline *operands = NEW(ctx, Outline, tree->child_count);
    if (!operands) return false;
    for (size_t i = 0; i < tree->child_count; i++)
        if (!region_tree_outline(ctx, &tree->children[i], tolerance, &operands[i]))
            return FAIL_WITHIN(ctx, "/children/%zu", i);
    return outlines_combine(ctx, operands, tree->child_count, operation, outline);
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
    case REGION_HULL:
        return combine_children(ctx, tree, SET_UNION, tolerance, outline) &&
               outline_hull(ctx, outline);
    default:
        return combine_children(ctx, tree, tree->operation, tolerance, outline);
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
