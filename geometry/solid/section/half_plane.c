// A stretch that lies on a line counts as below it, which is what raising the line a little would
// do.
#include "geometry/solid/section/half_plane.h"

#include "geometry/region/pen.h"

Plane plane_in_frame(const LocalFrame *frame, double z, double *precision) {
    const Affine *map = &frame->to_world;
    Vec3 up = {map->x.z, map->y.z, map->z.z};
    *precision /= vec3_length(up);
    return (Plane){vec3_unit(up), (z - map->origin.z) / vec3_length(up)};
}

typedef struct LineWalk {
    Context *ctx;
    Vec2 normal;
    double offset, precision;
    Vec2Array *points;
    int side, first_side; // 1 above the line, -1 below, and 0 before the loop's first stretch
} LineWalk;

static bool walk_piece(LineWalk *walk, const Path *path) {
    double heights[MAX_ORDER], cuts[MAX_ORDER + 1] = {0};
    for (size_t i = 0; i <= path->degree; i++) {
        double height = vec2_dot(walk->normal, vec3_xy(path->controls[i].point)) - walk->offset;
        heights[i] = fabs(height) <= walk->precision ? 0 : height * path->controls[i].weight;
    }
    size_t count = 1 + bernstein_roots(heights, path->degree, cuts + 1);
    cuts[count] = 1;
    for (size_t i = 0; i < count; i++) {
        if (cuts[i] == cuts[i + 1]) continue;
        int side =
            bernstein_evaluate(heights, path->degree, (cuts[i] + cuts[i + 1]) / 2) > 0 ? 1 : -1;
        if (side == -walk->side &&
            !ARRAY_PUSH(walk->ctx, walk->points, path_point(path, cuts[i], NULL)))
            return false;
        if (walk->side == 0) walk->first_side = side;
        walk->side = side;
    }
    return context_poll(walk->ctx);
}

bool outline_line_crossings(Context *ctx, const Outline *profile, Vec2 normal, double offset,
                            double precision, Vec2Array *points) {
    for (size_t i = 0; i < profile->closed.loops.count; i++) {
        const Border *borders = loop_borders(&profile->closed, i);
        LineWalk walk = {ctx, normal, offset, precision, points};
        for (size_t k = 0; k < profile->closed.loops.items[i].count; k++)
            if (!walk_piece(&walk, &borders[k].path)) return false;
        if (walk.side != walk.first_side && !ARRAY_PUSH(ctx, points, path_start(&borders->path)))
            return false;
    }
    return true;
}

bool outline_of_half_plane(Context *ctx, Box box, Vec2 normal, double offset, Outline *outline) {
    Vec2 center = vec3_xy(box_center(box)), inward = vec2_direction(normal);
    double reach = box_diagonal(box), beyond = offset - vec2_dot(normal, center);
    double start = vec2_length(normal) > 0 ? beyond / vec2_length(normal) : copysign(reach, beyond);
    *outline = (Outline){0};
    if (start >= reach) return true;
    Vec2 near = vec2_add(center, vec2_scale(inward, greater(start, -reach)));
    Vec2 far = vec2_add(center, vec2_scale(inward, reach)),
         side = vec2_scale(vec2_right(inward), reach);
    Vec2 corners[] = {vec2_add(near, side), vec2_add(far, side), vec2_sub(far, side),
                      vec2_sub(near, side)};
    Pen pen = pen_create(ctx, &outline->closed);
    return pen_polygon(&pen, corners, 4);
}
