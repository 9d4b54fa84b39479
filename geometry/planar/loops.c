// Runs are turned to follow each other, cut back where they pass each other, and bridged where they
// fall short. Distances here are shares of the size, on each axis.
#include "geometry/planar/loops.h"

#include "geometry/base/buckets.h"
#include "geometry/mesh/mesh.h"

// Ends that are closer are simply made equal, which moves no curve by more than nine digits show.
#define SNAP_GAP 1e-9

// A joint that turns by more, in radians, is a corner. Approximated curves have smaller kinks.
#define CORNER_ANGLE 0.01

// Each round brings the ends much nearer to the crossing, and a bridge spans what is left.
#define CUT_BACK_ROUNDS 3

// An end is cut back only if that leaves this share of the gap or less.
#define WORTH_CUTTING 0.99

static Vec2 end_of(const Border *run, bool reversed) {
    return reversed ? path_start(&run->path) : path_end(&run->path);
}

// Turns each run after the first so that it starts at its nearer end, and sums the gaps.
static double follow_runs(const Healer *healer, Border *runs, size_t count, bool reverse_first,
                          bool apply) {
    Vec2 start = end_of(&runs[0], !reverse_first), at = start;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        double forward = gap_between(healer, at, path_start(&runs[i].path));
        double backward = gap_between(healer, at, path_end(&runs[i].path));
        bool reversed = i == 0 ? reverse_first : backward + SNAP_GAP < forward;
        total += reversed ? backward : forward;
        at = end_of(&runs[i], reversed);
        if (reversed && apply) path_reverse(&runs[i].path);
    }
    return total + gap_between(healer, at, start);
}

static void orient_runs(const Healer *healer, Border *runs, size_t count) {
    double as_given = 0;
    for (size_t i = 0; i < count; i++)
        as_given +=
            gap_between(healer, path_end(&runs[i].path), path_start(&runs[(i + 1) % count].path));
    double forward = follow_runs(healer, runs, count, false, false);
    double backward = follow_runs(healer, runs, count, true, false);
    if (2 * lesser(forward, backward) < as_given)
        follow_runs(healer, runs, count, backward < forward, true);
}

// The foot of a nearby point on the half of a path next to one end.
static double foot_near_end(const Healer *healer, const Path *path, double end, Vec2 point) {
    double t = path_descend(path, healer->scale, point, end,
                            interval_between(end, path_range(path).high / 2));
    double before = gap_between(healer, point, path_point(path, end, NULL));
    return gap_between(healer, point, path_point(path, t, NULL)) < WORTH_CUTTING * before ? t : end;
}

// Runs that run past each other would leave a little loop that is inside out.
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

static bool prepare_joint(const Healer *healer, Path *before, Path *after) {
    if (gap_between(healer, path_end(before), path_start(after)) > MAX_GAP)
        return healer->allow_gap(healer, path_end(before), path_start(after));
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
        offset =
            vec2_multiply(vec3_xy(vec3_sub(joint[i * step].point, joint->point)), healer->scale);
    return offset;
}

static bool is_corner(const Healer *healer, const Path *path, size_t joint) {
    const Control *at = path_piece_controls(path, joint);
    Vec2 back = leaving_direction(healer, at, path->degree, -1);
    Vec2 on = leaving_direction(healer, at, path->degree, 1);
    double angle = path->degree == 1 ? SNAP_GAP : CORNER_ANGLE;
    return fabs(vec2_cross(back, on)) >= -angle * vec2_dot(back, on);
}

static bool add_borders(Healer *healer, Border run) {
    const Path whole = run.path;
    run.loop = (uint32_t)healer->closed.loops.count;
    for (size_t first = 0, end = 1; end <= whole.piece_count; end++) {
        if (end < whole.piece_count && !is_corner(healer, &whole, end)) continue;
        if (!path_part(healer->ctx, &whole, (Interval){(double)first, (double)end}, &run.path) ||
            !ARRAY_PUSH(healer->ctx, &healer->closed.borders, run))
            return false;
        first = end;
    }
    return true;
}

static bool add_bridge(Healer *healer, const Border *before, const Border *after) {
    Vec2 from = path_end(&before->path), to = path_start(&after->path);
    Border bridge = {.edge = NO_INDEX,
                     .trim = NO_INDEX,
                     .collapses = before->edge != NO_INDEX || after->edge != NO_INDEX};
    return vec2_equal(from, to) ||
           (path_line(healer->ctx, from, to, &bridge.path) && add_borders(healer, bridge));
}

bool close_loop(Healer *healer, Border *runs, size_t count, uint32_t operand) {
    ClosedLoops *closed = &healer->closed;
    ClosedLoop loop = {.first = closed->borders.count, .operand = operand};
    orient_runs(healer, runs, count);
    for (size_t i = 0; i < count; i++)
        if (!prepare_joint(healer, &runs[i].path, &runs[(i + 1) % count].path)) return false;
    for (size_t i = 0; i < count; i++)
        if (!add_borders(healer, runs[i]) || !add_bridge(healer, &runs[i], &runs[(i + 1) % count]))
            return false;
    loop.count = closed->borders.count - loop.first;
    return ARRAY_PUSH(healer->ctx, &closed->loops, loop);
}

size_t loop_length(const Healer *healer, const Border *runs, size_t count) {
    Vec2 start = path_start(&runs->path), end = path_end(&runs->path);
    for (size_t i = 1; i < count; i++) {
        Vec2 head = path_start(&runs[i].path), tail = path_end(&runs[i].path);
        double onward = lesser(gap_between(healer, end, head), gap_between(healer, end, tail));
        if (gap_between(healer, end, start) <= lesser(onward, MAX_GAP)) return i;
        if (i == 1 &&
            lesser(gap_between(healer, start, head), gap_between(healer, start, tail)) < onward) {
            end = start;
            start = path_end(&runs->path);
        }
        end = gap_between(healer, end, tail) < gap_between(healer, end, head) ? head : tail;
    }
    return count;
}

bool borders_chain(Context *ctx, const BorderArray *borders, ClosedLoops *closed) {
    SCRATCH(scratch, ctx);
    size_t count = borders->count;
    Vec3 *ends = NEW(&scratch, Vec3, 2 * count); // all the starts, and then all the ends
    for (size_t i = 0; ends && i < 2 * count; i++)
        ends[i] = vec3_from_xy(
            (i < count ? path_start : path_end)(&borders->items[i < count ? i : i - count].path));
    const uint32_t *nodes = ends ? points_first_equal(&scratch, ends, 2 * count) : NULL;
    uint32_t *taken = NEW_ZEROED(&scratch, uint32_t, 2 * count);
    Buckets leaving;
    if (!nodes || !taken || !buckets_create(&scratch, nodes, count, 2 * count, &leaving))
        return false;

    *closed = (ClosedLoops){0};
    for (uint32_t start = 0; start < count; start++) {
        while (taken[start] < bucket_size(leaving, start)) {
            ClosedLoop loop = {closed->borders.count};
            for (uint32_t node = start; loop.count == 0 || node != start; loop.count++) {
                if (taken[node] == bucket_size(leaving, node))
                    return FAIL(ctx, STATUS_NOT_CONVERGED, "an outline breaks off at (%g, %g)",
                                ends[node].x, ends[node].y);
                uint32_t next = bucket_items(leaving, node)[taken[node]++];
                if (!ARRAY_PUSH(ctx, &closed->borders, borders->items[next])) return false;
                node = nodes[count + next];
            }
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &closed->loops, loop)) return false;
        }
    }
    return true;
}
