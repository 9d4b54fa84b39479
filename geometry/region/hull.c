// The hull of some points of the outline is taken again and again. Each time, every piece that
// bulges past a side adds its farthest point, unless that side is a chord of its own convex part. A
// side that bridges two curves then closes in on their common tangent as Newton's method would.
#include "geometry/region/hull.h"

#include <stdlib.h>

#include "geometry/planar/hull.h"
#include "geometry/region/pen.h"

#define MAX_ROUNDS 100 // a bridge takes about six, and pieces hidden behind others a few more

// Slower than this, as a share of its size, a piece is at a cusp and runs no way in particular.
#define CUSP_SPEED 1e-3

// A notch that turns by less, as a sine, is only about the square of that deep.
#define LEAST_NOTCH 1e-5

typedef struct Site {
    Vec2 point;
    uint32_t border;
    double t;
} Site;

typedef struct Wrapper {
    Context *ctx;
    Region region;
    double rounding, precision;
    ARRAY(Site) sites;
    size_t sorted; // how many of them the last hull was made from
    Vec2Array corners;
} Wrapper;

static bool add_site(Wrapper *wrapper, uint32_t border, double t) {
    Site site = {path_point(&wrapper->region.borders[border].path, t, NULL), border, t};
    return context_poll(wrapper->ctx) && ARRAY_PUSH(wrapper->ctx, &wrapper->sites, site);
}

static int by_point(const void *a, const void *b) {
    Vec2 p = ((const Site *)a)->point, q = ((const Site *)b)->point;
    return p.x != q.x ? compare_numbers(p.x, q.x) : compare_numbers(p.y, q.y);
}

// Several sites lie at a point where pieces meet. Gives the first, and the one past the last.
static const Site *sites_at(const Wrapper *wrapper, Vec2 point, const Site **end) {
    const Site *all = wrapper->sites.items, key = {point};
    const Site *first = *end = bsearch(&key, all, wrapper->sorted, sizeof key, by_point);
    while (first > all && vec2_equal(first[-1].point, point))
        first--;
    while (*end < all + wrapper->sorted && vec2_equal((*end)->point, point))
        ++*end;
    return first;
}

// Whether the control polygon never turns right.
static bool is_convex(const Bezier *part, double rounding) {
    for (size_t i = 1; i < part->degree; i++) {
        Vec2 before = vec3_xy(part->controls[i - 1].point);
        Vec2 across = vec2_sub(vec3_xy(part->controls[i + 1].point), before);
        if (vec2_cross(across, vec2_sub(vec3_xy(part->controls[i].point), before)) >
            rounding * vec2_length(across))
            return false;
    }
    return true;
}

// The border of which a side is the chord of a convex part, or NO_INDEX.
static uint32_t find_part(const Wrapper *wrapper, size_t side, Bezier *part) {
    const Vec2Array *corners = &wrapper->corners;
    const Site *from_end, *from = sites_at(wrapper, corners->items[side], &from_end);
    const Site *to_end,
        *to = sites_at(wrapper, corners->items[(side + 1) % corners->count], &to_end);
    for (; from < from_end; from++)
        for (const Site *other = to; other < to_end; other++) {
            if (other->border != from->border || other->t <= from->t) continue;
            path_piece(&wrapper->region.borders[from->border].path, 0,
                       (Interval){from->t, other->t}, part);
            if (is_convex(part, wrapper->rounding)) return from->border;
        }
    return NO_INDEX;
}

// A piece that runs against the side has the region beyond it, and so cannot be the farthest.
static bool add_extremes(Wrapper *wrapper, uint32_t border, Vec2 origin, Vec2 along,
                         Interval known) {
    const Path *path = &wrapper->region.borders[border].path;
    if (path->degree == 1) return true;
    Bezier piece;
    double roots[2 * MAX_DEGREE];
    path_piece(path, 0, path_range(path), &piece);
    size_t count = bezier_extrema(&piece, vec3_from_xy(vec2_right(along)), roots);
    for (size_t i = 0; i < count; i++) {
        Vec2 velocity, point = path_point(path, roots[i], &velocity);
        if ((roots[i] < known.low || roots[i] > known.high) &&
            vec2_dot(velocity, along) >= -CUSP_SPEED * box_diagonal(path_box(path)) &&
            vec2_cross(vec2_sub(point, origin), along) > wrapper->rounding &&
            !add_site(wrapper, border, roots[i]))
            return false;
    }
    return true;
}

// Two convex parts may meet in a notch that their chords do not show. Halving them brings it out.
static bool open_notch(Wrapper *wrapper, size_t side, uint32_t border, const Bezier *part) {
    Bezier next;
    uint32_t following = find_part(wrapper, (side + 1) % wrapper->corners.count, &next);
    if (following == NO_INDEX) return true;
    double rounding = wrapper->precision / SIGNIFICANCE;
    Vec3 turn =
        vec3_cross(bezier_end_direction(part, rounding), bezier_start_direction(&next, rounding));
    return turn.z >= -LEAST_NOTCH || (add_site(wrapper, border, interval_at(part->range, 0.5)) &&
                                      add_site(wrapper, following, interval_at(next.range, 0.5)));
}

static bool look_past_side(Wrapper *wrapper, size_t side) {
    const Vec2Array *corners = &wrapper->corners;
    const BoxTree *tree = &wrapper->region.tree;
    Vec2 origin = corners->items[side];
    Vec2 along = vec2_direction(vec2_sub(corners->items[(side + 1) % corners->count], origin));
    Bezier part;
    uint32_t own = find_part(wrapper, side, &part);
    if (own != NO_INDEX && !open_notch(wrapper, side, own, &part)) return false;
    for (uint32_t cursor = 0; cursor < tree->node_count;) {
        const BoxNode *node = &tree->nodes[cursor];
        Vec2 farthest = {along.y > 0 ? node->box.max.x : node->box.min.x,
                         along.x < 0 ? node->box.max.y : node->box.min.y};
        bool reaches = vec2_cross(vec2_sub(farthest, origin), along) > wrapper->rounding;
        cursor = reaches ? cursor + 1 : node->end;
        if (!context_poll(wrapper->ctx) ||
            (reaches && node->item != NO_INDEX &&
             !add_extremes(wrapper, node->item, origin, along,
                           node->item == own ? part.range : interval_empty())))
            return false;
    }
    return true;
}

static bool wrap(Wrapper *wrapper) {
    size_t count = wrapper->sorted = wrapper->sites.count;
    qsort(wrapper->sites.items, count, sizeof(Site), by_point);
    Vec2 *points = NEW(wrapper->ctx, Vec2, count);
    for (size_t i = 0; points && i < count; i++)
        points[i] = wrapper->sites.items[i].point;
    if (!points || !convex_hull(wrapper->ctx, points, count, &wrapper->corners)) return false;

    // Rounding leaves the direction of a very short side unknown.
    const Vec2Array *corners = &wrapper->corners;
    for (size_t i = 0; i < corners->count; i++)
        if (vec2_distance(corners->items[i], corners->items[(i + 1) % corners->count]) >
                wrapper->precision &&
            !look_past_side(wrapper, i))
            return false;
    return true;
}

// Sides along one border are drawn as one part of it.
static bool draw_hull(const Wrapper *wrapper, Pen *pen) {
    const Vec2Array *corners = &wrapper->corners;
    pen_move(pen, corners->items[0]);
    for (size_t side = 0; side < corners->count;) {
        Bezier part, next;
        uint32_t border = find_part(wrapper, side++, &part);
        if (border == NO_INDEX) {
            if (!pen_line(pen, corners->items[side % corners->count])) return false;
            continue;
        }
        Interval range = part.range;
        for (; side < corners->count && find_part(wrapper, side, &next) == border &&
               next.range.low == range.high;
             side++)
            range.high = next.range.high;
        path_piece(&wrapper->region.borders[border].path, 0, range, &part);
        if (!pen_piece(pen, part.controls, part.degree)) return false;
    }
    return pen_close(pen);
}

bool outline_hull(Context *ctx, Outline *outline) {
    BorderArray borders = outline->closed.borders;
    if (borders.count == 0) return true;
    SCRATCH(scratch, ctx);
    Wrapper wrapper = {&scratch};
    if (!region_from_borders(&scratch, borders.items, borders.count, &wrapper.region)) return false;
    wrapper.rounding = rounding_at(box_magnitude(wrapper.region.box));
    wrapper.precision = BOUNDARY_TOLERANCE * box_diagonal(wrapper.region.box);
    for (uint32_t i = 0; i < borders.count; i++) {
        const Path *path = &borders.items[i].path;
        if (!add_site(&wrapper, i, 0) ||
            !ARRAY_PUSH(&scratch, &wrapper.sites, (Site){path_end(path), i, 1}) ||
            (path->degree > 2 && !add_site(&wrapper, i, 0.5)))
            return false;
    }
    for (int round = 0; wrapper.sites.count > wrapper.sorted; round++) {
        if (round == MAX_ROUNDS)
            return FAIL(ctx, STATUS_NOT_CONVERGED, "the hull's tangents do not settle");
        if (!wrap(&wrapper)) return false;
    }
    outline->closed = (ClosedLoops){0};
    Pen pen = pen_create(&scratch, &outline->closed);
    return draw_hull(&wrapper, &pen) && outline_fill(ctx, outline, FILL_BY_POSITIVE);
}
