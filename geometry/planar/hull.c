// Quickhull: Eddy, "A new convex hull algorithm for planar sets" (1977). The farthest point is
// found in rounded arithmetic, so a scan with exact turns has the last word on each corner.
#include "geometry/planar/hull.h"

#include "geometry/math/predicates.h"

static bool precedes(Vec2 a, Vec2 b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

// Moves the points that lie to the right of the way from a to b to the front, and counts them.
static size_t keep_outside(Vec2 *points, size_t count, Vec2 a, Vec2 b) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Vec2 point = points[i];
        if (orient2d(a, b, point) >= 0) continue;
        points[i] = points[kept];
        points[kept++] = point;
    }
    return kept;
}

static bool add_corner(Context *ctx, Vec2Array *hull, Vec2 corner) {
    while (hull->count > 1 && orient2d(hull->items[hull->count - 2], ARRAY_LAST(hull), corner) <= 0)
        hull->count--;
    return ARRAY_PUSH(ctx, hull, corner);
}

// Adds the corners after the hull's last up to `end`, from points that all lie outside that side.
static bool add_side(Context *ctx, Vec2 *points, size_t count, Vec2 end, Vec2Array *hull) {
    while (count > 0) {
        if (!context_check_time(ctx)) return false;
        Vec2 start = ARRAY_LAST(hull), side = vec2_sub(end, start), farthest = points[0];
        for (size_t i = 1; i < count; i++)
            if (vec2_cross(side, vec2_sub(points[i], farthest)) < 0) farthest = points[i];
        size_t before = keep_outside(points, count, start, farthest);
        if (!add_side(ctx, points, before, farthest, hull)) return false;
        points += before;
        count = keep_outside(points, count - before, farthest, end);
    }
    return add_corner(ctx, hull, end);
}

bool convex_hull(Context *ctx, Vec2 *points, size_t count, Vec2Array *hull) {
    Vec2 least = points[0], most = least;
    for (size_t i = 1; i < count; i++) {
        if (precedes(points[i], least)) least = points[i];
        if (precedes(most, points[i])) most = points[i];
    }
    *hull = (Vec2Array){0};
    if (!ARRAY_PUSH(ctx, hull, least)) return false;
    if (vec2_equal(least, most)) return true;

    size_t below = keep_outside(points, count, least, most);
    size_t above = keep_outside(points + below, count - below, most, least);
    if (below + above == 0) return ARRAY_PUSH(ctx, hull, most);
    if (!add_side(ctx, points, below, most, hull) ||
        !add_side(ctx, points + below, above, least, hull))
        return false;
    hull->count--;
    return true;
}
