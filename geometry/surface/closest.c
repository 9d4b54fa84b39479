// Branch and bound on the squared distance, which over a patch is a ratio of Bernstein polynomials.
// A patch is dropped once its coefficients show that it
// stays outside the best sphere so far, and handed to Newton's method once they show it convex.
#include "geometry/surface/closest.h"

#include <string.h>

#include "geometry/base/parallel.h"

#define POINTS_PER_TASK 32

// A patch must promise a distance shorter by this share. A minimum that is reached all along a
// slanting valley takes many patches to confirm, so after PATIENCE of them it is VALLEY_SLACK.
#define SLACK 1e-13
#define VALLEY_SLACK 5e-10
#define PATIENCE 2048

// One query. Its patches are moved so that the query's point is their origin.
typedef struct Search {
    const SurfaceTree *tree;
    Vec3 point;
    SurfaceFoot best;
    double least;    // no point is nearer, as the closed form shows; or 0
    double rounding; // of a distance
    size_t visits;
    PatchStack stack;
    size_t rows, columns;     // of the squared polynomials
    double *scales, *unscale; // binomials, for the patch's controls and for the squares'
    Vec4 *lifted;
    double *excess; // w^2 (distance^2 - radius^2)
} Search;

static double *binomial_net(Context *ctx, size_t degree_u, size_t degree_v, bool inverse) {
    double along_u[2 * MAX_ORDER], along_v[2 * MAX_ORDER];
    double *net = NEW(ctx, double, (degree_u + 1) * (degree_v + 1));
    binomial_row(degree_u, along_u);
    binomial_row(degree_v, along_v);
    for (size_t i = 0; net && i <= degree_u; i++)
        for (size_t j = 0; j <= degree_v; j++)
            net[i * (degree_v + 1) + j] =
                inverse ? 1 / (along_u[i] * along_v[j]) : along_u[i] * along_v[j];
    return net;
}

static bool prepare_search(Context *ctx, Search *search) {
    const Patch *patch = search->tree->grid.patches;
    search->rows = 2 * patch->degree_u + 1;
    search->columns = 2 * patch->degree_v + 1;
    search->scales = binomial_net(ctx, patch->degree_u, patch->degree_v, false);
    search->unscale = binomial_net(ctx, search->rows - 1, search->columns - 1, true);
    search->lifted = NEW(ctx, Vec4, patch_control_count(patch));
    search->excess = NEW(ctx, double, search->rows * search->columns);
    return context_ok(ctx);
}

// Squares the patch afresh, which keeps the rounding in proportion to its distance.
static void find_excess(const Search *search, const Patch *patch, double radius) {
    size_t width = patch->degree_v + 1, count = patch_control_count(patch);
    for (size_t k = 0; k < count; k++) {
        double scale = search->scales[k] * patch->controls[k].weight / patch->controls[0].weight;
        search->lifted[k] = (Vec4){vec3_scale(patch->controls[k].point, scale), radius * scale};
    }
    memset(search->excess, 0, search->rows * search->columns * sizeof(double));
    for (size_t i = 0; i <= patch->degree_u; i++) {
        for (size_t k = i; k <= patch->degree_u; k++) {
            const Vec4 *first = search->lifted + i * width, *second = search->lifted + k * width;
            double *row = search->excess + (i + k) * search->columns, times = i == k ? 1 : 2;
            for (size_t j = 0; j < width; j++)
                for (size_t l = 0; l < width; l++)
                    row[j + l] +=
                        times * (vec3_dot(first[j].xyz, second[l].xyz) - first[j].w * second[l].w);
        }
    }
    for (size_t k = 0; k < search->rows * search->columns; k++)
        search->excess[k] *= search->unscale[k];
}

// The ranges of the excess's second derivatives, and where its least coefficient lies.
typedef struct Shape {
    Interval uu, vv;
    double twist; // the largest in size
    size_t lowest;
} Shape;

static Shape find_shape(const Search *search) {
    size_t rows = search->rows, columns = search->columns;
    double m = (double)rows - 1, n = (double)columns - 1;
    Shape shape = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            const double *at = search->excess + i * columns + j;
            if (*at < search->excess[shape.lowest]) shape.lowest = i * columns + j;
            if (i + 2 < rows)
                shape.uu = interval_include(
                    shape.uu, m * (m - 1) * (at[0] - 2 * at[columns] + at[2 * columns]));
            if (j + 2 < columns)
                shape.vv = interval_include(shape.vv, n * (n - 1) * (at[0] - 2 * at[1] + at[2]));
            if (i + 1 < rows && j + 1 < columns)
                shape.twist = greater(shape.twist,
                                      m * n * fabs(at[0] - at[1] - at[columns] + at[columns + 1]));
        }
    }
    return shape;
}

// Returns whether the descent came nearer than any before, by more than rounding.
static bool descend_patch(Search *search, const Patch *patch, Vec2 start) {
    PatchKnots knots;
    Surface surface = patch_surface(patch, &knots);
    SurfaceFoot foot = surface_descend(&surface, (Vec3){0}, start);
    bool nearer = foot.distance < search->best.distance * (1 - SLACK) - search->rounding;
    if (foot.distance < search->best.distance) search->best = foot;
    return nearer;
}

static bool drop_top(Search *search) {
    search->stack.count--;
    return true;
}

static bool visit_top(Context *ctx, Search *search) {
    const Patch *patch = patch_stack_top(&search->stack);
    for (size_t corner = 0; corner < 4; corner++)
        if (vec3_length(patch_corner(patch, corner).point) < search->best.distance * (1 - SLACK))
            descend_patch(search, patch, patch_corner_uv(patch, corner));
    double slack = ++search->visits < PATIENCE ? SLACK : VALLEY_SLACK;
    double radius = search->best.distance * (1 - slack) - search->rounding;
    if (radius < search->least || box_distance(patch_box(patch), (Vec3){0}) >= radius)
        return drop_top(search);

    find_excess(search, patch, radius);
    Shape shape = find_shape(search);
    if (search->excess[shape.lowest] >= 0) return drop_top(search);
    size_t i = shape.lowest / search->columns, j = shape.lowest % search->columns;
    if (shape.uu.low > 0 && shape.uu.low * shape.vv.low > square(shape.twist)) {
        // A nearer point changes a rational patch's excess, so the patch is looked at again.
        Vec2 start = {interval_at(patch->u, (double)i / (double)(search->rows - 1)),
                      interval_at(patch->v, (double)j / (double)(search->columns - 1))};
        return descend_patch(search, patch, start) || drop_top(search);
    }
    bool along_u = interval_magnitude(shape.uu) > interval_magnitude(shape.vv);
    Direction direction = along_u ? DIRECTION_U : DIRECTION_V;
    if (!patch_can_halve(patch, direction)) return drop_top(search);
    return patch_stack_halve(ctx, &search->stack, direction,
                             along_u ? i > patch->degree_u : j > patch->degree_v);
}

static bool search_patch(Context *ctx, void *query, uint32_t item, double *best) {
    Search *search = query;
    if ((!search->excess && !prepare_search(ctx, search)) ||
        !patch_stack_push(ctx, &search->stack, &search->tree->grid.patches[item]))
        return false;
    Patch *patch = patch_stack_top(&search->stack);
    patch_recenter(patch, search->point);
    search->rounding = 4 * DBL_EPSILON * box_magnitude(patch_box(patch));
    if (isinf(search->best.distance)) descend_patch(search, patch, patch_middle_uv(patch));
    for (search->visits = 0; search->stack.count > 0;)
        if (!context_check_time(ctx) || !visit_top(ctx, search)) return false;
    *best = search->best.distance;
    return true;
}

bool surface_closest(Context *ctx, const SurfaceTree *tree, Vec3 point, double radius,
                     SurfaceFoot *foot) {
    Context scratch = context_scratch(ctx);
    double start = radius * (1 + 4 * VALLEY_SLACK), best = start;
    Search search = {tree, point, {.distance = start}};
    if (tree->surface.analytic)
        search.least = fabs(analytic_project(tree->surface.analytic, point).height);
    bool ok = box_tree_nearest(&scratch, &tree->boxes, point, search_patch, &search, &best);
    context_release(&scratch);
    *foot = (SurfaceFoot){.distance = INFINITY};
    if (!ok || search.best.distance > radius || search.best.distance == start) return ok;

    // The minimum may lie a hair's breadth outside the patch that found it. At a gap in the surface
    // only the patch knows which side is meant.
    *foot = surface_descend(&tree->surface, point, search.best.uv);
    if (foot->distance >
        search.best.distance + MODEL_PRECISION * (vec3_magnitude(point) + foot->distance))
        *foot =
            (SurfaceFoot){search.best.uv, vec3_add(point, search.best.point), search.best.distance};
    return true;
}

bool surface_tree_build(Context *ctx, const Surface *surface, SurfaceTree *tree) {
    tree->surface = *surface;
    if (!surface_patches(ctx, surface, &tree->grid)) return false;
    size_t count = tree->grid.count_u * tree->grid.count_v;
    SCRATCH(scratch, ctx);
    Box *boxes = NEW(&scratch, Box, count);
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = patch_box(&tree->grid.patches[i]);
    return boxes && box_tree_build(ctx, boxes, count, &tree->boxes);
}

typedef struct Queries {
    SurfaceTree tree;
    const Vec3 *points;
    SurfaceFoot *feet;
} Queries;

static bool answer_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Queries *queries = job;
    for (size_t i = begin; i < end; i++)
        if (!surface_closest(ctx, &queries->tree, queries->points[i], INFINITY, &queries->feet[i]))
            return false;
    return true;
}

bool surface_closest_all(Context *ctx, const Surface *surface, const Vec3 *points, size_t count,
                         SurfaceFoot *feet) {
    SCRATCH(scratch, ctx);
    Queries queries = {.points = points, .feet = feet};
    return surface_tree_build(&scratch, surface, &queries.tree) &&
           parallel_ranges(ctx, count, POINTS_PER_TASK, answer_range, &queries);
}
