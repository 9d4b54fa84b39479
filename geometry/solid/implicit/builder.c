#include "geometry/solid/implicit/builder.h"

#include "geometry/math/box_tree.h"

// An operator keeps up to this many operands without nesting them.
#define CLUSTER_SIZE ((size_t)6)

static Box everywhere(void) {
    return (Box){box_empty().max, box_empty().min};
}

static Draft *new_draft(Drafter *drafter, Term term, Box bounds) {
    Draft draft = {term, bounds};
    return context_poll(drafter->ctx) ? NEW_COPY(&drafter->scratch, Draft, &draft, 1) : NULL;
}

Draft *draft_half_space(Drafter *drafter, HalfSpace half_space, uint32_t box) {
    Implicit *implicit = drafter->implicit;
    Term term = {TERM_HALF_SPACE, .box = box, .half_space = (uint32_t)implicit->half_spaces.count};
    half_space.noise = drafter->noise;
    half_space.slack = drafter->slack;
    if (!context_ok(drafter->ctx) || !ARRAY_PUSH(drafter->ctx, &implicit->half_spaces, half_space))
        return NULL;
    return new_draft(drafter, term, everywhere());
}

Plane drafter_plane(const Drafter *drafter, Vec3 normal, double offset) {
    Vec3 point = vec3_scale(normal, offset / vec3_dot(normal, normal));
    return plane_through(affine_point(&drafter->map, point), affine_normal(&drafter->map, normal));
}

Draft *draft_plane(Drafter *drafter, Vec3 normal, double offset, uint32_t box) {
    HalfSpace below = {analytic_plane(drafter_plane(drafter, normal, offset))};
    return draft_half_space(drafter, below, box);
}

Draft *draft_sphere(Drafter *drafter, Vec3 center, double radius, uint32_t box) {
    const LocalFrame *frame = drafter_frame(drafter, center, radius);
    return draft_half_space(drafter, (HalfSpace){analytic_turned_circle(frame, (Vec2){0}, 1)}, box);
}

Draft *draft_cylinder(Drafter *drafter, Vec3 center, double radius, uint32_t box) {
    const LocalFrame *frame = drafter_frame(drafter, center, radius);
    return draft_half_space(drafter, (HalfSpace){analytic_turned_line(frame, (Vec2){1, 0}, 1)},
                            box);
}

Draft *draft_layer(Drafter *drafter, Draft *all, int axis, double thickness, uint32_t box) {
    all = draft_add(all, draft_plane(drafter, vec3_axis(axis), thickness / 2, box));
    return draft_add(all,
                     draft_plane(drafter, vec3_scale(vec3_axis(axis), -1), thickness / 2, box));
}

const LocalFrame *drafter_frame(Drafter *drafter, Vec3 origin, double scale) {
    Affine local = affine_scaling((Vec3){scale, scale, scale});
    local.origin = origin;
    LocalFrame frame = frame_of(affine_then(&local, &drafter->map));
    return NEW_COPY(drafter->ctx, LocalFrame, &frame, 1);
}

uint32_t drafter_box(Drafter *drafter, Box box) {
    Implicit *implicit = drafter->implicit;
    return ARRAY_PUSH(drafter->ctx, &implicit->boxes, box) ? (uint32_t)implicit->boxes.count - 1
                                                           : NO_INDEX;
}

Draft *draft_operator(Drafter *drafter, TermKind kind) {
    return new_draft(drafter, (Term){(uint8_t)kind, .box = NO_INDEX},
                     kind == TERM_ALL ? everywhere() : box_empty());
}

Draft *draft_add(Draft *parent, Draft *operand) {
    if (!parent || !operand) return NULL;
    Box bounds = operand->term.is_negated ? everywhere() : operand->bounds;
    parent->bounds = parent->term.kind == TERM_ALL ? box_intersection(parent->bounds, bounds)
                                                   : box_union(parent->bounds, bounds);
    operand->next = NULL;
    *(parent->last ? &parent->last->next : &parent->first) = operand;
    parent->last = operand;
    return parent;
}

Draft *draft_not(Draft *draft) {
    if (draft) draft->term.is_negated = !draft->term.is_negated;
    return draft;
}

Draft *draft_again(Drafter *drafter, const Draft *half_space) {
    return half_space ? new_draft(drafter, half_space->term, half_space->bounds) : NULL;
}

Draft *draft_within(Draft *draft, Box box) {
    if (draft) draft->bounds = box_intersection(draft->bounds, box);
    return draft;
}

static Draft *nest(Drafter *drafter, TermKind kind, const BoxTree *tree, Draft **operands,
                   uint32_t index) {
    const BoxNode *nodes = tree->nodes;
    Draft *parent = draft_operator(drafter, kind);
    if (nodes[index].end - index >= 2 * CLUSTER_SIZE) {
        parent = draft_add(parent, nest(drafter, kind, tree, operands, index + 1));
        return draft_add(parent, nest(drafter, kind, tree, operands, nodes[index + 1].end));
    }
    for (uint32_t i = index; i < nodes[index].end; i++)
        if (nodes[i].item != NO_INDEX) parent = draft_add(parent, operands[nodes[i].item]);
    return parent;
}

Draft *draft_cluster(Drafter *drafter, Draft *parent) {
    size_t count = 0;
    for (const Draft *operand = parent ? parent->first : NULL; operand; operand = operand->next)
        count++;
    if (count <= CLUSTER_SIZE) return parent;

    Draft **operands = NEW(&drafter->scratch, Draft *, count);
    Box *boxes = NEW(&drafter->scratch, Box, count);
    BoxTree tree;
    if (!operands || !boxes) return NULL;
    count = 0;
    for (Draft *operand = parent->first; operand; operand = operand->next) {
        if (box_is_empty(operand->bounds)) continue;
        operands[count] = operand;
        boxes[count++] = operand->bounds;
    }
    if (count == 0) return parent;
    if (!box_tree_build(&drafter->scratch, boxes, count, &tree)) return NULL;
    return nest(drafter, parent->term.kind, &tree, operands, 0);
}

bool draft_write(Drafter *drafter, const Draft *draft) {
    if (draft->first && draft->first == draft->last && !draft->first->term.is_negated) {
        Draft only = *draft->first;
        only.term.is_negated = draft->term.is_negated;
        return draft_write(drafter, draft_within(&only, draft->bounds));
    }
    Formula *formula = &drafter->implicit->formula;
    size_t start = formula->count;
    Term term = draft->term;
    term.is_bounded = box_is_empty(draft->bounds) || isfinite(box_magnitude(draft->bounds));
    if (term.is_bounded) term.box = drafter_box(drafter, draft->bounds);
    if (!context_ok(drafter->ctx) || !ARRAY_PUSH(drafter->ctx, formula, term)) return false;
    for (const Draft *operand = draft->first; operand; operand = operand->next)
        if (!draft_write(drafter, operand)) return false;
    formula->items[start].size = (uint32_t)(formula->count - start);
    return context_poll(drafter->ctx);
}
