#include "geometry/surface/patch.h"

#include <string.h>

Patch patch_copy(const Patch *patch, Control *room) {
    memcpy(room, patch->controls, patch_control_count(patch) * sizeof *room);
    return (Patch){patch->degree_u, patch->degree_v, patch->u, patch->v, room};
}

Patch patch_narrow(const Patch *patch, Interval u, Interval v, Control *room) {
    size_t columns = patch->degree_v + 1;
    Interval part_u = interval_shares(patch->u, u), part_v = interval_shares(patch->v, v);
    memmove(room, patch->controls, patch_control_count(patch) * sizeof *room);
    for (size_t j = 0; j < columns; j++)
        controls_narrow(room + j, patch->degree_u, columns, part_u);
    for (size_t i = 0; i <= patch->degree_u; i++)
        controls_narrow(room + i * columns, patch->degree_v, 1, part_v);
    return (Patch){patch->degree_u, patch->degree_v, u, v, room};
}

Patch patch_split(Patch *patch, Direction direction, double share, Control *room) {
    size_t columns = patch->degree_v + 1;
    Patch upper = {patch->degree_u, patch->degree_v, patch->u, patch->v, room};
    Control *net = patch->controls;
    if (direction == DIRECTION_U) {
        patch->u.high = upper.u.low = interval_at(patch->u, share);
        for (size_t j = 0; j < columns; j++)
            controls_split(net + j, patch->degree_u, columns, share, net + j, room + j);
    } else {
        patch->v.high = upper.v.low = interval_at(patch->v, share);
        for (size_t i = 0; i < patch_control_count(patch); i += columns)
            controls_split(net + i, patch->degree_v, 1, share, net + i, room + i);
    }
    return upper;
}

bool patch_can_halve(const Patch *patch, Direction direction) {
    Interval range = patch_range(patch, direction);
    double middle = interval_at(range, 0.5);
    return middle > range.low && middle < range.high;
}

void patch_recenter(Patch *patch, Vec3 origin) {
    for (size_t i = 0; i < patch_control_count(patch); i++)
        patch->controls[i].point = vec3_sub(patch->controls[i].point, origin);
}

Surface patch_surface(const Patch *patch, PatchKnots *knots) {
    return (Surface){basis_bezier(patch->degree_u, patch->u, knots->u),
                     basis_bezier(patch->degree_v, patch->v, knots->v), patch->controls};
}

// Adds a slot on top, with room for `control_count` controls.
static Patch *add_slot(Context *ctx, PatchStack *stack, size_t control_count) {
    if (stack->count == stack->slots.count) {
        Patch slot = {.controls = NEW(ctx, Control, control_count)};
        if (!slot.controls || !ARRAY_PUSH(ctx, &stack->slots, slot)) return NULL;
    }
    return &stack->slots.items[stack->count++];
}

bool patch_stack_push(Context *ctx, PatchStack *stack, const Patch *patch) {
    Patch *slot = add_slot(ctx, stack, patch_control_count(patch));
    if (slot) *slot = patch_copy(patch, slot->controls);
    return slot != NULL;
}

bool patch_stack_halve(Context *ctx, PatchStack *stack, Direction direction, bool upper_first) {
    Patch lower = *patch_stack_top(stack);
    Patch *top = add_slot(ctx, stack, patch_control_count(&lower));
    if (!top) return false;
    Patch upper = patch_split(&lower, direction, 0.5, top->controls);
    top[0] = upper_first ? upper : lower;
    top[-1] = upper_first ? lower : upper;
    return true;
}

// The basis in which each piece has degree + 1 controls of its own.
static bool separate_pieces(Context *ctx, const Basis *basis, Basis *separate) {
    size_t order = basis->degree + 1, count = 0;
    double *knots = NEW(ctx, double, (basis_piece_count(basis) + 1) * order);
    if (!knots) return false;
    for (size_t s = basis_span_from(basis, 0); s < basis->count; s = basis_span_from(basis, s + 1))
        count += basis_bezier(basis->degree, basis_span_range(basis, s), knots + count).count;
    *separate = (Basis){basis->degree, count, knots};
    return true;
}

static bool gather_patches(Context *ctx, const Surface *separate, PatchGrid *grid) {
    size_t rows = separate->u.degree + 1, columns = separate->v.degree + 1;
    *grid = (PatchGrid){separate->u.count / rows, separate->v.count / columns};
    grid->patches = NEW(ctx, Patch, grid->count_u * grid->count_v);
    Control *room = NEW(ctx, Control, surface_control_count(separate));
    if (!grid->patches || !room) return false;

    for (size_t index = 0; index < grid->count_u * grid->count_v; index++) {
        size_t i = index / grid->count_v * rows, j = index % grid->count_v * columns;
        grid->patches[index] =
            (Patch){rows - 1, columns - 1, basis_span_range(&separate->u, i + rows - 1),
                    basis_span_range(&separate->v, j + columns - 1), room};
        for (size_t row = i; row < i + rows; row++, room += columns)
            memcpy(room, separate->controls + row * separate->v.count + j, columns * sizeof *room);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

bool surface_patches(Context *ctx, const Surface *surface, PatchGrid *grid) {
    SCRATCH(scratch, ctx);
    Basis u, v;
    Surface separate;
    return separate_pieces(&scratch, &surface->u, &u) &&
           separate_pieces(&scratch, &surface->v, &v) &&
           surface_in_bases(&scratch, surface, &u, &v, &separate) &&
           gather_patches(ctx, &separate, grid);
}
