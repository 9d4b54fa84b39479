// Trims are turned to follow each other, cut back where they run past each other, and bridged
// where they fall short. Distances here are shares of the domain, on each axis.
#include "geometry/brep/heal.h"

// Ends that are closer are simply made equal.
#define SNAP_GAP 1e-9

// The surface stays within this share of its size along a collapsed side.
#define POLE_SIZE 1e-6

// A joint that turns by more, in radians, is a corner. Approximated curves have smaller kinks.
#define CORNER_ANGLE 0.01

#define CUT_BACK_ROUNDS 3
#define NEWTON_STEPS 8

typedef struct Healer {
    Context *ctx;
    const Surface *surface;
    Vec2 scale; // from parameters to shares of the domain
    HealedLoops *healed;
    uint32_t trim_count;
    size_t hole;
} Healer;

static Vec2 in_shares(const Healer *healer, Vec2 step) {
    return (Vec2){step.x * healer->scale.x, step.y * healer->scale.y};
}

static double gap_between(const Healer *healer, Vec2 a, Vec2 b) {
    return vec2_length(in_shares(healer, vec2_sub(a, b)));
}

static Vec2 end_of(const Border *trim, bool reversed) {
    return reversed ? path_start(&trim->path) : path_end(&trim->path);
}

// Turns each trim after the first so that it starts at its nearer end, and sums the gaps.
static double follow_trims(const Healer *healer, Border *trims, size_t count, bool reverse_first,
                           bool apply) {
    Vec2 start = end_of(&trims[0], !reverse_first), at = start;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        double forward = gap_between(healer, at, path_start(&trims[i].path));
        double backward = gap_between(healer, at, path_end(&trims[i].path));
        bool reversed = i == 0 ? reverse_first : backward + SNAP_GAP < forward;
        total += reversed ? backward : forward;
        at = end_of(&trims[i], reversed);
        if (reversed && apply) path_reverse(&trims[i].path);
    }
    return total + gap_between(healer, at, start);
}

static void orient_trims(const Healer *healer, Border *trims, size_t count) {
    double as_given = 0;
    for (size_t i = 0; i < count; i++)
        as_given +=
            gap_between(healer, path_end(&trims[i].path), path_start(&trims[(i + 1) % count].path));
    double forward = follow_trims(healer, trims, count, false, false);
    double backward = follow_trims(healer, trims, count, true, false);
    if (2 * lesser(forward, backward) < as_given)
        follow_trims(healer, trims, count, backward < forward, true);
}

// The foot of a nearby point on the half of a path next to the end at `t`.
static double foot_near_end(const Healer *healer, const Path *path, double t, Vec2 point) {
    double middle = (double)path->piece_count / 2, end = t;
    Interval half = {lesser(t, middle), greater(t, middle)};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        Vec2 velocity, offset = vec2_sub(point, path_point(path, t, &velocity));
        velocity = in_shares(healer, velocity);
        double speed = vec2_dot(velocity, velocity);
        if (speed == 0) break;
        t = interval_clamp(half, t + vec2_dot(in_shares(healer, offset), velocity) / speed);
    }
    double before = gap_between(healer, point, path_point(path, end, NULL));
    return gap_between(healer, point, path_point(path, t, NULL)) < 0.99 * before ? t : end;
}

// Trims that run past each other would leave a little loop that is inside out.
static bool cut_back(const Healer *healer, Path *before, Path *after) {
    for (int round = 0; round < CUT_BACK_ROUNDS; round++) {
        if (gap_between(healer, path_end(before), path_start(after)) <= SNAP_GAP) break;
        double end = foot_near_end(healer, before, path_range(before).high, path_start(after));
        if (!path_part(healer->ctx, before, (Interval){0, end}, before)) return false;
        double start = foot_near_end(healer, after, 0, path_end(before));
        if (!path_part(healer->ctx, after, (Interval){start, path_range(after).high}, after))
            return false;
    }
    return true;
}

// CAD systems often leave out the trim along a pole.
static bool is_along_pole(const Surface *surface, Vec2 a, Vec2 b) {
    Box reached = box_empty();
    for (int i = 0; i <= 4; i++) {
        Vec2 uv = surface_inner_uv(surface, vec2_lerp(a, b, i / 4.0));
        reached = box_include(reached, surface_point(surface, uv));
    }
    return box_diagonal(reached) <= POLE_SIZE * box_diagonal(surface_control_box(surface));
}

static bool prepare_joint(const Healer *healer, Path *before, Path *after) {
    Vec2 end = path_end(before), start = path_start(after);
    double gap = gap_between(healer, end, start);
    if (gap > MAX_GAP)
        return is_along_pole(healer->surface, end, start) ||
               FAIL(healer->ctx, STATUS_INVALID,
                    "the loop does not close: it breaks off at (%.6g, %.6g) and goes on at (%.6g, "
                    "%.6g), %.3g%% of the domain away; gaps up to 1%% are healed",
                    end.x, end.y, start.x, start.y, 100 * gap);
    if (!cut_back(healer, before, after)) return false;
    if (gap_between(healer, path_end(before), path_start(after)) <= SNAP_GAP)
        path_move_ends(before, path_start(before), path_start(after));
    return true;
}

// The direction in which a path leaves a joint, going by `step` controls at a time.
static Vec2 leaving_direction(const Healer *healer, const Control *joint, size_t degree,
                              ptrdiff_t step) {
    Vec2 offset = {0};
    for (ptrdiff_t i = 1; i <= (ptrdiff_t)degree && vec2_length(offset) == 0; i++)
        offset = in_shares(healer, vec3_xy(vec3_sub(joint[i * step].point, joint->point)));
    return offset;
}

static bool is_corner(const Healer *healer, const Path *path, size_t joint) {
    const Control *at = path_piece_controls(path, joint);
    Vec2 back = leaving_direction(healer, at, path->degree, -1);
    Vec2 on = leaving_direction(healer, at, path->degree, 1);
    double angle = path->degree == 1 ? SNAP_GAP : CORNER_ANGLE;
    return fabs(vec2_cross(back, on)) >= -angle * vec2_dot(back, on);
}

static bool add_borders(const Healer *healer, Border trim) {
    const Path whole = trim.path;
    trim.loop = (uint32_t)healer->healed->loops.count;
    for (size_t first = 0, end = 1; end <= whole.piece_count; end++) {
        if (end < whole.piece_count && !is_corner(healer, &whole, end)) continue;
        if (!path_part(healer->ctx, &whole, (Interval){(double)first, (double)end}, &trim.path) ||
            !ARRAY_PUSH(healer->ctx, &healer->healed->borders, trim))
            return false;
        first = end;
    }
    return true;
}

static bool add_bridge(const Healer *healer, const Border *before, const Border *after) {
    Vec2 from = path_end(&before->path), to = path_start(&after->path);
    Border bridge = {.edge = NO_INDEX,
                     .trim = NO_INDEX,
                     .collapses = before->edge != NO_INDEX || after->edge != NO_INDEX};
    return vec2_equal(from, to) ||
           (path_line(healer->ctx, from, to, &bridge.path) && add_borders(healer, bridge));
}

static bool close_loop(const Healer *healer, Border *trims, size_t count) {
    HealedLoops *healed = healer->healed;
    ClosedLoop loop = {.first = healed->borders.count, .hole = healer->hole};
    orient_trims(healer, trims, count);
    for (size_t i = 0; i < count; i++)
        if (!prepare_joint(healer, &trims[i].path, &trims[(i + 1) % count].path)) return false;
    for (size_t i = 0; i < count; i++)
        if (!add_borders(healer, trims[i]) ||
            !add_bridge(healer, &trims[i], &trims[(i + 1) % count]))
            return false;
    loop.count = healed->borders.count - loop.first;
    return ARRAY_PUSH(healer->ctx, &healed->loops, loop);
}

static bool heal_loop(Healer *healer, const Loop *loop) {
    BorderArray trims = {0};
    PathArray runs = {0};
    bool each_closes = loop->count == 1;
    for (size_t i = 0; i < loop->count; i++) {
        runs.count = 0;
        if (!paths_from_curve(healer->ctx, &loop->trims[i].curve, &runs)) return false;
        for (size_t k = 0; k < runs.count; k++) {
            const Path *run = &runs.items[k];
            each_closes &= gap_between(healer, path_start(run), path_end(run)) <= MAX_GAP;
            if (!ARRAY_PUSH(healer->ctx, &trims,
                            (Border){*run, loop->trims[i].edge, healer->trim_count}))
                return false;
        }
        healer->trim_count++;
    }

    // One curve may draw several loops, as an SVG path of a letter does.
    size_t length = each_closes ? 1 : trims.count;
    for (size_t first = 0; first < trims.count; first += length)
        if (!close_loop(healer, trims.items + first, length)) return false;
    return true;
}

static bool add_domain(Healer *healer) {
    Box box = surface_domain_box(healer->surface);
    Vec2 corners[] = {{box.min.x, box.min.y},
                      {box.max.x, box.min.y},
                      {box.max.x, box.max.y},
                      {box.min.x, box.max.y}};
    Border sides[4];
    for (size_t i = 0; i < 4; i++) {
        sides[i] = (Border){.edge = NO_INDEX, .trim = NO_INDEX};
        if (!path_line(healer->ctx, corners[i], corners[(i + 1) % 4], &sides[i].path)) return false;
    }
    return close_loop(healer, sides, 4);
}

bool face_heal_loops(Context *ctx, const Face *face, HealedLoops *healed) {
    Vec3 size = box_size(surface_domain_box(&face->surface));
    Healer healer = {ctx, &face->surface, {1 / size.x, 1 / size.y}, healed};
    *healed = (HealedLoops){0};
    if (face->loops.count == 0 && !add_domain(&healer)) return false;
    for (size_t i = 0; i < face->loops.count; i++)
        if (!heal_loop(&healer, &face->loops.items[i])) return FAIL_WITHIN(ctx, "/loops/%zu", i);
    for (size_t i = 0; i < face->holes.count; i++) {
        healer.hole = i + 1;
        if (!heal_loop(&healer, &face->holes.items[i])) return FAIL_WITHIN(ctx, "/holes/%zu", i);
    }
    return true;
}
