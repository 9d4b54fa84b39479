// What lies beyond the line is pressed flat onto it, which leaves every winding number on the near
// side as it was. Stretches that then run both ways cancel, and the rest close the region.
#include "geometry/planar/clip.h"

#include <stdlib.h>

#define PROBES 4 // so that a touch of the line is not taken for a run along it

// Where a flattened part starts or stops covering the line.
typedef struct Mark {
    double at, other_end;
    int change; // in how often the line is run upward, less downward
    Border source;
} Mark;

typedef struct Clipper {
    Context *ctx;
    HalfPlane half;
    BorderArray kept;
    ARRAY(Mark) marks;
    NumberArray cuts;
} Clipper;

static double depth(const Clipper *clipper, Vec2 point) {
    return clipper->half.side * ((clipper->half.axis ? point.y : point.x) - clipper->half.value);
}

static double along(const Clipper *clipper, Vec2 point) {
    return clipper->half.axis ? point.x : point.y;
}

static Vec2 on_line(const Clipper *clipper, double at) {
    return clipper->half.axis ? (Vec2){at, clipper->half.value} : (Vec2){clipper->half.value, at};
}

static Vec2 pressed(const Clipper *clipper, Vec2 point) {
    return depth(clipper, point) < 0 ? on_line(clipper, along(clipper, point)) : point;
}

static Interval depth_range(const Clipper *clipper, Box box) {
    double a = depth(clipper, vec3_xy(box.min)), b = depth(clipper, vec3_xy(box.max));
    return interval_between(a, b);
}

static bool flatten(Clipper *clipper, Border source, Vec2 start, Vec2 end, bool keeps_edge) {
    double from = along(clipper, start), to = along(clipper, end);
    if (!keeps_edge) source = (Border){.edge = NO_INDEX, .trim = NO_INDEX};
    return from == to || (ARRAY_PUSH(clipper->ctx, &clipper->marks, (Mark){from, to, 1, source}) &&
                          ARRAY_PUSH(clipper->ctx, &clipper->marks, (Mark){to, from, -1, source}));
}

static bool find_cuts(Clipper *clipper, const Path *path) {
    clipper->cuts.count = 0;
    for (size_t piece = 0; piece < path->piece_count; piece++)
        if (!path_add_crossings(clipper->ctx, path, piece, clipper->half.axis, clipper->half.value,
                                &clipper->cuts))
            return false;
    return ARRAY_PUSH(clipper->ctx, &clipper->cuts, path_range(path).high);
}

// For a stretch that does not cross the line, though it may touch it.
static bool is_kept(const Clipper *clipper, const Path *path, double from, double to) {
    double deepest = 0;
    for (int i = 1; i <= PROBES; i++) {
        double at = depth(clipper, path_point(path, lerp(from, to, i / (PROBES + 1.0)), NULL));
        if (fabs(at) > fabs(deepest)) deepest = at;
    }
    return deepest > -clipper->half.rounding;
}

// Rounding may leave the end of a part that is beyond the line just short of it, and such a part
// becomes a straight border.
static bool add_part(Clipper *clipper, Border border, Interval range, bool kept, const Vec2 *ends) {
    if (!kept && depth(clipper, ends[0]) == 0 && depth(clipper, ends[1]) == 0)
        return flatten(clipper, border, ends[0], ends[1], clipper->half.keeps_edges);
    if (!(kept ? path_part(clipper->ctx, &border.path, range, &border.path)
               : path_line(clipper->ctx, ends[0], ends[1], &border.path)))
        return false;
    path_move_ends(&border.path, ends[0], ends[1]);
    return ARRAY_PUSH(clipper->ctx, &clipper->kept, border);
}

// Ends are always pressed, so that a border and its neighbour agree on the point that they share.
static bool split_border(Clipper *clipper, Border border) {
    const Path *path = &border.path;
    if (!find_cuts(clipper, path)) return false;
    Vec2 ends[2] = {pressed(clipper, path_start(path))};
    Interval run = {0, 0};
    bool run_is_kept = false;
    for (size_t i = 0; i < clipper->cuts.count; i++) {
        double cut = clipper->cuts.items[i];
        if (cut == run.high) continue;
        bool kept = is_kept(clipper, path, run.high, cut);
        if (run.high > 0 && kept != run_is_kept) {
            ends[1] = on_line(clipper, along(clipper, path_point(path, run.high, NULL)));
            if (!add_part(clipper, border, run, run_is_kept, ends)) return false;
            ends[0] = ends[1];
            run.low = run.high;
        }
        run.high = cut;
        run_is_kept = kept;
    }
    ends[1] = pressed(clipper, path_end(path));
    return add_part(clipper, border, run, run_is_kept, ends);
}

static bool clip_border(Clipper *clipper, Border border) {
    Vec2 start = path_start(&border.path), end = path_end(&border.path);
    Interval depths = depth_range(clipper, path_box(&border.path));
    if (depths.high <= 0)
        return flatten(clipper, border, start, end, clipper->half.keeps_edges || depths.low == 0);
    if (depths.low >= 0) return ARRAY_PUSH(clipper->ctx, &clipper->kept, border);
    return split_border(clipper, border);
}

static int by_position(const void *a, const void *b) {
    const Mark *first = a, *second = b;
    int order = compare_numbers(first->at, second->at);
    return order ? order : compare_numbers(first->other_end, second->other_end);
}

static bool add_stretch(Clipper *clipper, Border border, Interval stretch, int count) {
    Vec2 low = on_line(clipper, stretch.low), high = on_line(clipper, stretch.high);
    for (int i = 0; i < abs(count); i++)
        if (!path_line(clipper->ctx, count > 0 ? low : high, count > 0 ? high : low,
                       &border.path) ||
            !ARRAY_PUSH(clipper->ctx, &clipper->kept, border))
            return false;
    return context_poll(clipper->ctx);
}

static bool close_along_line(Clipper *clipper) {
    Mark *marks = clipper->marks.items;
    size_t mark_count = clipper->marks.count;
    if (mark_count == 0) return true;
    qsort(marks, mark_count, sizeof *marks, by_position);

    // The parts begun so far, running down and up, that reach the furthest.
    Mark covering[2] = {{.other_end = -INFINITY}, {.other_end = -INFINITY}};
    Border source = {0};
    double from = 0;
    int count = 0, drawn = 0;
    for (size_t i = 0; i < mark_count; i++) {
        count += marks[i].change;
        Mark *rival = &covering[marks[i].change > 0];
        if (marks[i].other_end > greater(rival->other_end, marks[i].at)) *rival = marks[i];
        if (i + 1 < mark_count && marks[i + 1].at == marks[i].at) continue;
        if (count == drawn && covering[count > 0].source.trim == source.trim) continue;
        if (!add_stretch(clipper, source, (Interval){from, marks[i].at}, drawn)) return false;
        source = covering[count > 0].source;
        from = marks[i].at;
        drawn = count;
    }
    return true;
}

bool borders_clip(Context *ctx, BorderArray *borders, HalfPlane half) {
    Clipper clipper = {ctx, half};
    for (size_t i = 0; i < borders->count; i++)
        if (!context_poll(ctx) || !clip_border(&clipper, borders->items[i])) return false;
    if (!close_along_line(&clipper)) return false;
    *borders = clipper.kept;
    return true;
}
