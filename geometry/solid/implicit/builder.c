#include "geometry/solid/implicit/builder.h"

#include "geometry/math/box_tree.h"

// An operator keeps up to this many operands without nesting them.
#define CLUSTER_SIZE ((size_t)6)

static Box everywhere(void) {
    return (Box){box_empty().max, box_empty().min};
}

static FormulaNode *new_node(FormulaBuilder *builder, Term term, Box bounds) {
    FormulaNode node = {term, bounds};
    return context_poll(builder->ctx) ? NEW_COPY(&builder->scratch, FormulaNode, &node, 1) : NULL;
}

FormulaNode *node_half_space(FormulaBuilder *builder, HalfSpace half_space, uint32_t box) {
    Implicit *implicit = builder->implicit;
    Term term = {TERM_HALF_SPACE, .box = box, .half_space = (uint32_t)implicit->half_spaces.count};
    half_space.rounding = builder->rounding;
    half_space.precision = builder->precision;
    if (!context_ok(builder->ctx) || !ARRAY_PUSH(builder->ctx, &implicit->half_spaces, half_space))
        return NULL;
    return new_node(builder, term, everywhere());
}

Plane builder_plane(const FormulaBuilder *builder, Vec3 normal, double offset) {
    Vec3 point = vec3_scale(normal, offset / vec3_dot(normal, normal));
    return plane_through(affine_point(&builder->map, point), affine_normal(&builder->map, normal));
}

FormulaNode *node_plane(FormulaBuilder *builder, Vec3 normal, double offset, uint32_t box) {
    HalfSpace below = {analytic_plane(builder_plane(builder, normal, offset))};
    return node_half_space(builder, below, box);
}

FormulaNode *node_sphere(FormulaBuilder *builder, Vec3 center, double radius, uint32_t box) {
    const LocalFrame *frame = builder_frame(builder, center, radius);
    return node_half_space(builder, (HalfSpace){analytic_turned_circle(frame, (Vec2){0}, 1)}, box);
}

FormulaNode *node_cylinder(FormulaBuilder *builder, Vec3 center, double radius, uint32_t box) {
    const LocalFrame *frame = builder_frame(builder, center, radius);
    return node_half_space(builder, (HalfSpace){analytic_turned_line(frame, (Vec2){1, 0}, 1)}, box);
}

FormulaNode *node_layer(FormulaBuilder *builder, FormulaNode *all, int axis, double thickness,
                        uint32_t box) {
    all = node_add(all, node_plane(builder, vec3_axis(axis), thickness / 2, box));
    return node_add(all, node_plane(builder, vec3_scale(vec3_axis(axis), -1), thickness / 2, box));
}

const LocalFrame *builder_frame(FormulaBuilder *builder, Vec3 origin, double scale) {
    Affine local = affine_scaling((Vec3){scale, scale, scale});
    local.origin = origin;
    LocalFrame frame = frame_of(affine_then(&local, &builder->map));
    return NEW_COPY(builder->ctx, LocalFrame, &frame, 1);
}

uint32_t builder_box(FormulaBuilder *builder, Box box) {
    Implicit *implicit = builder->implicit;
    return ARRAY_PUSH(builder->ctx, &implicit->boxes, box) ? (uint32_t)implicit->boxes.count - 1
                                                           : NO_INDEX;
}

FormulaNode *node_operator(FormulaBuilder *builder, TermKind kind) {
    return new_node(builder, (Term){(uint8_t)kind, .box = NO_INDEX},
                    kind == TERM_ALL ? everywhere() : box_empty());
}

FormulaNode *node_add(FormulaNode *parent, FormulaNode *operand) {
    if (!parent || !operand) return NULL;
    Box bounds = operand->term.is_negated ? everywhere() : operand->bounds;
    parent->bounds = parent->term.kind == TERM_ALL ? box_intersection(parent->bounds, bounds)
                                                   : box_union(parent->bounds, bounds);
    operand->next = NULL;
    *(parent->last ? &parent->last->next : &parent->first) = operand;
    parent->last = operand;
    return parent;
}

FormulaNode *node_not(FormulaNode *node) {
    if (node) node->term.is_negated = !node->term.is_negated;
    return node;
}

FormulaNode *node_again(FormulaBuilder *builder, const FormulaNode *half_space) {
    return half_space ? new_node(builder, half_space->term, half_space->bounds) : NULL;
}

FormulaNode *node_within(FormulaNode *node, Box box) {
    if (node) node->bounds = box_intersection(node->bounds, box);
    return node;
}

static FormulaNode *nest(FormulaBuilder *builder, TermKind kind, const BoxTree *tree,
                         FormulaNode **operands, uint32_t index) {
    const BoxNode *nodes = tree->nodes;
    FormulaNode *parent = node_operator(builder, kind);
    if (nodes[index].end - index >= 2 * CLUSTER_SIZE) {
        parent = node_add(parent, nest(builder, kind, tree, operands, index + 1));
        return node_add(parent, nest(builder, kind, tree, operands, nodes[index + 1].end));
    }
    for (uint32_t i = index; i < nodes[index].end; i++)
        if (nodes[i].item != NO_INDEX) parent = node_add(parent, operands[nodes[i].item]);
    return parent;
}

FormulaNode *node_cluster(FormulaBuilder *builder, FormulaNode *parent) {
    size_t count = 0;
    for (const FormulaNode *operand = parent ? parent->first : NULL; operand;
         operand = operand->next)
        count++;
    if (count <= CLUSTER_SIZE) return parent;

    FormulaNode **operands = NEW(&builder->scratch, FormulaNode *, count);
    Box *boxes = NEW(&builder->scratch, Box, count);
    BoxTree tree;
    if (!operands || !boxes) return NULL;
    count = 0;
    for (FormulaNode *operand = parent->first; operand; operand = operand->next) {
        if (box_is_empty(operand->bounds)) continue;
        operands[count] = operand;
        boxes[count++] = operand->bounds;
    }
    if (count == 0) return parent;
    if (!box_tree_build(&builder->scratch, boxes, count, &tree)) return NULL;
    return nest(builder, parent->term.kind, &tree, operands, 0);
}

bool node_write(FormulaBuilder *builder, const FormulaNode *node) {
    if (node->first && node->first == node->last && !node->first->term.is_negated) {
        FormulaNode only = *node->first;
        only.term.is_negated = node->term.is_negated;
        return node_write(builder, node_within(&only, node->bounds));
    }
    Formula *formula = &builder->implicit->formula;
    size_t start = formula->count;
    Term term = node->term;
    term.is_bounded = box_is_empty(node->bounds) || isfinite(box_magnitude(node->bounds));
    if (term.is_bounded) term.box = builder_box(builder, node->bounds);
    if (!context_ok(builder->ctx) || !ARRAY_PUSH(builder->ctx, formula, term)) return false;
    for (const FormulaNode *operand = node->first; operand; operand = operand->next)
        if (!node_write(builder, operand)) return false;
    formula->items[start].size = (uint32_t)(formula->count - start);
    return context_poll(builder->ctx);
}
