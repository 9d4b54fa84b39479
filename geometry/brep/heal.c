// The loops are closed in shares of the domain, resolved in the planar arrangement, and clipped to
// the domain.
#include "geometry/brep/heal.h"

#include "geometry/brep/triangle.h"
#include "geometry/planar/clip.h"
#include "geometry/planar/resolve.h"
#include "geometry/planar/separation.h"

// The surface stays within this share of its size along a collapsed side.
#define POLE_SIZE 1e-6

// A gap may be a large share of the domain and yet nothing in space: on a tiny face, or along a
// pole, whose trim CAD systems often leave out.
static bool is_short_in_space(const Face *face, Vec2 a, Vec2 b) {
    const Surface *surface = &face->surface;
    Box reached = box_empty();
    for (int i = 0; i <= 4; i++) {
        Vec2 uv = surface_inner_uv(surface, vec2_lerp(a, b, i / 4.0));
        reached = box_include(reached, surface_point(surface, uv));
    }
    return box_diagonal(reached) <=
           greater(face->widest_gap, POLE_SIZE * box_diagonal(surface_control_box(surface)));
}

static bool allow_gap(const Healer *healer, Vec2 end, Vec2 start) {
    return is_short_in_space(healer->data, end, start) ||
           FAIL(healer->ctx, STATUS_INVALID,
                "the loop does not close: it breaks off at (%.6g, %.6g) and goes on at (%.6g, "
                "%.6g), %.3g%% of the domain away; gaps up to 1%% or the stitch tolerance are "
                "healed",
                end.x, end.y, start.x, start.y, 100 * gap_between(healer, end, start));
}

// CAD systems write most straight trims as curves of a higher degree. As a segment, one along an
// isocurve has an exact image in space.
static void straighten(const Healer *healer, Path *run) {
    Vec2 start = path_start(run), end = path_end(run);
    Vec3 chord = vec3_from_xy(vec2_multiply(vec2_sub(end, start), healer->scale));
    if (vec3_magnitude(chord) <= BOUNDARY_TOLERANCE) return;
    for (size_t i = 1; i + 1 < path_control_count(run); i++) {
        Vec2 offset = vec2_sub(vec3_xy(run->controls[i].point), start);
        Vec3 shares = vec3_from_xy(vec2_multiply(offset, healer->scale));
        if (segment_distance((Vec3){0}, chord, shares) > MODEL_PRECISION) return;
    }
    *run = (Path){1, 1, run->controls};
    run->controls[0] = (Control){vec3_from_xy(start), 1};
    run->controls[1] = (Control){vec3_from_xy(end), 1};
}

static bool heal_loop(Healer *healer, const Loop *loop, uint32_t operand, uint32_t *trim_count) {
    BorderArray trims = {0};
    PathArray runs = {0};
    bool each_closes = loop->count == 1;
    for (size_t i = 0; i < loop->count; i++) {
        runs.count = 0;
        if (!paths_from_curve(healer->ctx, &loop->trims[i].curve, &runs)) return false;
        for (size_t k = 0; k < runs.count; k++) {
            Path *run = &runs.items[k];
            straighten(healer, run);
            each_closes &= gap_between(healer, path_start(run), path_end(run)) <= MAX_GAP;
            if (!ARRAY_PUSH(healer->ctx, &trims, (Border){*run, loop->trims[i].edge, *trim_count}))
                return false;
        }
        ++*trim_count;
    }

    // One curve may draw several loops, as an SVG path of a letter does.
    size_t length = each_closes ? 1 : trims.count;
    for (size_t first = 0; first < trims.count; first += length)
        if (!close_loop(healer, trims.items + first, length, operand)) return false;
    return true;
}

static bool add_domain(Healer *healer, const Surface *surface) {
    Box box = surface_domain_box(surface);
    Vec2 corners[] = {{box.min.x, box.min.y},
                      {box.max.x, box.min.y},
                      {box.max.x, box.max.y},
                      {box.min.x, box.max.y}};
    Border sides[4];
    for (size_t i = 0; i < 4; i++) {
        sides[i] = (Border){.edge = NO_INDEX, .trim = NO_INDEX};
        if (!path_line(healer->ctx, corners[i], corners[(i + 1) % 4], &sides[i].path)) return false;
    }
    return close_loop(healer, sides, 4, 0);
}

// The `loops` are operand 0, and each hole is one more. Without loops, the face has its whole
// domain.
static bool heal_loops(Healer *healer, const Face *face) {
    uint32_t trim_count = 0;
    if (face->loops.count == 0 && !add_domain(healer, &face->surface)) return false;
    for (size_t i = 0; i < face->loops.count; i++)
        if (!heal_loop(healer, &face->loops.items[i], 0, &trim_count))
            return FAIL_WITHIN(healer->ctx, "/loops/%zu", i);
    for (uint32_t i = 0; i < face->holes.count; i++)
        if (!heal_loop(healer, &face->holes.items[i], i + 1, &trim_count))
            return FAIL_WITHIN(healer->ctx, "/holes/%u", i);
    return true;
}

// Within the loops and within no hole, each by the even-odd rule.
static bool is_kept(const void *data, const WindingArray *windings) {
    (void)data;
    bool in_loops = false;
    for (size_t i = 0; i < windings->count; i++) {
        if (windings->items[i].number % 2 == 0) continue;
        if (windings->items[i].operand > 0) return false;
        in_loops = true;
    }
    return in_loops;
}

// Most faces have one loop of the model's own edges, which need only be turned the right way.
static bool resolve(Context *ctx, const ClosedLoops *closed, BorderArray *borders) {
    *borders = closed->borders;
    bool is_trusted = closed->loops.count == 1 && closed->loops.items->operand == 0;
    for (size_t i = 0; is_trusted && i < borders->count; i++)
        is_trusted = borders_are_trusted(borders->items, &borders->items[i]);
    double area = 0;
    if (is_trusted && !borders_rough_area(ctx, borders->items, borders->count, &area)) return false;
    if (area < 0) borders_reverse(borders->items, borders->count);
    return area != 0 || loops_resolve(ctx, closed, (WindingRule){is_kept}, borders);
}

static bool clip_to_domain(Context *ctx, const Surface *surface, BorderArray *borders) {
    Box box = borders_box(borders->items, borders->count);
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        Interval range = basis_domain(surface_basis(surface, direction));
        Interval spanned = uv_range(box, direction);
        if (spanned.low > range.low && spanned.high < range.high) continue;
        double rounding = SIDE_ROUNDING * interval_width(range);
        if (!borders_clip(ctx, borders,
                          (HalfPlane){(int)direction, range.low, 1, rounding, true}) ||
            !borders_clip(ctx, borders,
                          (HalfPlane){(int)direction, range.high, -1, rounding, true}))
            return false;
    }
    return true;
}

bool face_borders(Context *ctx, const Face *face, BorderArray *borders) {
    Vec3 size = box_size(surface_domain_box(&face->surface));
    Healer healer = {ctx, {1 / size.x, 1 / size.y}, allow_gap, face};
    if (!heal_loops(&healer, face)) return false;
    if (face->loops.count == 0 && face->holes.count == 0) {
        *borders = healer.closed.borders;
        return true;
    }
    if (!resolve(ctx, &healer.closed, borders) || !clip_to_domain(ctx, &face->surface, borders))
        return false;
    return !face->surface.triangular ||
           (borders_onto_square(ctx, borders) && clip_to_domain(ctx, &face->surface, borders));
}
