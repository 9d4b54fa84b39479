#include "geometry/brep/triangle.h"

#include "geometry/planar/clip.h"

// The map is singular at the corner u = 1, so this much is cut off: 1e-14 of the area.
#define TIP 1e-7

#define MAX_HALVINGS 40 // down to the model's precision

static Vec2 onto_square(Vec2 uv) {
    return (Vec2){uv.x, uv.y / (1 - uv.x)};
}

// Rewrites a path in (u, v) as one in (u, v / (1 - u)). With homogeneous coordinates (U, V, W)
// that is (U R, V W, W R), where R = W - U.
static bool map_onto_square(Context *ctx, Path *path) {
    size_t degree = path->degree;
    Path mapped = {2 * degree, path->piece_count};
    mapped.controls = NEW(ctx, Control, path_control_count(&mapped));
    if (!mapped.controls) return false;
    for (size_t piece = 0; piece < path->piece_count; piece++) {
        const Control *controls = path_piece_controls(path, piece);
        double u[MAX_ORDER], v[MAX_ORDER], w[MAX_ORDER], rest[MAX_ORDER];
        for (size_t i = 0; i <= degree; i++) {
            w[i] = controls[i].weight;
            u[i] = w[i] * controls[i].point.x;
            v[i] = w[i] * controls[i].point.y;
            rest[i] = w[i] * (1 - controls[i].point.x);
        }
        double x[MAX_ORDER] = {0}, y[MAX_ORDER] = {0}, weight[MAX_ORDER] = {0};
        bernstein_add_product(u, degree, rest, degree, 1, x);
        bernstein_add_product(v, degree, w, degree, 1, y);
        bernstein_add_product(w, degree, rest, degree, 1, weight);
        for (size_t i = 0; i <= mapped.degree; i++)
            path_piece_controls(&mapped, piece)[i] =
                (Control){{x[i] / weight[i], y[i] / weight[i], 0}, weight[i]};
    }
    path_move_ends(&mapped, onto_square(path_start(path)), onto_square(path_end(path)));
    *path = mapped;
    return context_poll(ctx);
}

// The mapped weights are positive only if every control has u < 1, which halving brings about.
static bool add_mapped(Context *ctx, Border border, int halvings, BorderArray *mapped) {
    if (path_box(&border.path).max.x < 1)
        return map_onto_square(ctx, &border.path) && ARRAY_PUSH(ctx, mapped, border);
    if (halvings == MAX_HALVINGS)
        return FAIL(ctx, STATUS_NOT_CONVERGED, "a trim comes too near the triangle's corner u = 1");
    Border first = border, second = border;
    double end = path_range(&border.path).high;
    if (!path_part(ctx, &border.path, (Interval){0, end / 2}, &first.path) ||
        !path_part(ctx, &border.path, (Interval){end / 2, end}, &second.path))
        return false;
    path_move_ends(&second.path, path_end(&first.path), path_end(&border.path));
    return add_mapped(ctx, first, halvings + 1, mapped) &&
           add_mapped(ctx, second, halvings + 1, mapped);
}

bool borders_onto_square(Context *ctx, BorderArray *borders) {
    BorderArray mapped = {0};
    if (!borders_clip(ctx, borders, (HalfPlane){.value = 1 - TIP, .side = -1, .keeps_edges = true}))
        return false;
    for (size_t i = 0; i < borders->count; i++) {
        if (2 * borders->items[i].path.degree > MAX_DEGREE)
            return FAIL(ctx, STATUS_INVALID, "a trim on a triangle has a degree of at most %d",
                        MAX_DEGREE / 2);
        if (!add_mapped(ctx, borders->items[i], 0, &mapped)) return false;
    }
    *borders = mapped;
    return true;
}
