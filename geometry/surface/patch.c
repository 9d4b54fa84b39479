#include "geometry/surface/patch.h"

#include <string.h>

static Interval share_of(Interval whole, Interval part) {
    return (Interval){interval_share(whole, part.low), interval_share(whole, part.high)};
}

Patch patch_narrow(const Patch *patch, Interval u, Interval v, Control *room) {
    size_t columns = patch->degree_v + 1;
    Interval part_u = share_of(patch->u, u), part_v = share_of(patch->v, v);
    memmove(room, patch->controls, patch_control_count(patch) * sizeof *room);
    for (size_t j = 0; j < columns; j++)
        controls_narrow(room + j, patch->degree_u, columns, part_u);
    for (size_t i = 0; i <= patch->degree_u; i++)
        controls_narrow(room + i * columns, patch->degree_v, 1, part_v);
    return (Patch){patch->degree_u, patch->degree_v, u, v, room};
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
    Context scratch = context_scratch(ctx);
    Basis u, v;
    Surface separate;
    bool ok = separate_pieces(&scratch, &surface->u, &u) &&
              separate_pieces(&scratch, &surface->v, &v) &&
              surface_in_bases(&scratch, surface, &u, &v, &separate) &&
              gather_patches(ctx, &separate, grid);
    context_release(&scratch);
    return ok;
}
