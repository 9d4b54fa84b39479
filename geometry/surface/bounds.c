// Branch and bound. A patch's corners lie on the surface, and its controls enclose it, so a patch
// is halved only while its controls reach past every corner seen.
#include "geometry/surface/bounds.h"

#include "geometry/surface/patch.h"

// An extreme that is reached all along a slanting ridge takes many patches to confirm. After this
// many, the search settles for RIDGE_SLACK of the diagonal instead of rounding.
#define PATIENCE 2048
#define RIDGE_SLACK 2e-10

// The search for one of the box's six sides.
typedef struct Search {
    Vec3 outward, origin; // patches are measured from the origin
    double highest, size;
    size_t visits;
    PatchStack stack;
} Search;

static double height(const Search *search, Control control) {
    return vec3_dot(control.point, search->outward);
}

// The largest second difference of the heights, between controls `stride` apart.
static double bend(const Search *search, const Patch *patch, Direction direction) {
    size_t columns = patch->degree_v + 1, stride = direction == DIRECTION_U ? columns : 1;
    double largest = 0;
    for (size_t k = stride; k + stride < patch_control_count(patch); k++) {
        if (direction == DIRECTION_V && (k % columns == 0 || k % columns == patch->degree_v))
            continue;
        const Control *at = patch->controls + k;
        double ends = height(search, *(at - stride)) + height(search, at[stride]);
        largest = greater(largest, fabs(ends - 2 * height(search, *at)));
    }
    return patch_can_halve(patch, direction) ? largest : 0;
}

static bool visit_top(Context *ctx, Search *search) {
    const Patch *patch = patch_stack_top(&search->stack);
    for (size_t corner = 0; corner < 4; corner++)
        search->highest = greater(search->highest, height(search, patch_corner(patch, corner)));
    size_t peak = 0, columns = patch->degree_v + 1;
    for (size_t k = 1; k < patch_control_count(patch); k++)
        if (height(search, patch->controls[k]) > height(search, patch->controls[peak])) peak = k;

    double slack = search->size * (++search->visits < PATIENCE ? DBL_EPSILON : RIDGE_SLACK);
    if (height(search, patch->controls[peak]) > search->highest + slack) {
        double along_u = bend(search, patch, DIRECTION_U),
               along_v = bend(search, patch, DIRECTION_V);
        if (along_u > along_v)
            return patch_stack_halve(ctx, &search->stack, DIRECTION_U,
                                     2 * (peak / columns) > patch->degree_u);
        if (along_v > 0)
            return patch_stack_halve(ctx, &search->stack, DIRECTION_V,
                                     2 * (peak % columns) > patch->degree_v);
    }
    search->stack.count--;
    return true;
}

static bool search_patches(Context *ctx, const PatchGrid *grid, Search *search) {
    for (size_t i = 0; i < grid->count_u * grid->count_v; i++) {
        if (!patch_stack_push(ctx, &search->stack, &grid->patches[i])) return false;
        patch_recenter(patch_stack_top(&search->stack), search->origin);
        for (search->visits = 0; search->stack.count > 0;)
            if (!context_poll(ctx) || !visit_top(ctx, search)) return false;
    }
    return true;
}

static bool bound_patches(Context *ctx, const PatchGrid *grid, double size, Box *bounds) {
    static const Vec3 OUTWARD[] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                   {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    Box corners = box_empty();
    for (size_t i = 0; i < 4 * grid->count_u * grid->count_v; i++)
        corners = box_include(corners, patch_corner(&grid->patches[i / 4], i % 4).point);
    *bounds = corners;
    Search search = {.size = size};
    for (size_t side = 0; side < COUNT_OF(OUTWARD); side++) {
        search.outward = OUTWARD[side];
        search.origin = side < 3 ? corners.max : corners.min;
        search.highest = 0;
        if (!search_patches(ctx, grid, &search)) return false;
        *bounds =
            box_include(*bounds, vec3_add_scaled(search.origin, search.outward, search.highest));
    }
    return true;
}

bool surface_bounds(Context *ctx, const Surface *surface, Box *bounds) {
    SCRATCH(scratch, ctx);
    PatchGrid grid;
    return surface_patches(&scratch, surface, &grid) &&
           bound_patches(&scratch, &grid, box_diagonal(surface_control_box(surface)), bounds);
}
