// Raw parallels, joins and caps are drawn as closed loops, and the arrangement keeps what they wind
// round. The offset of a curve is then one side of its stroke.
#include "geometry/region/offset.h"

#include "geometry/curve/conic.h"
#include "geometry/region/fit.h"

#define WANTED_SIDE 0 // the `trim` that marks it

static bool begin(Context *ctx, OffsetStyle style, Box box, double tolerance, Outline *raw,
                  Parallel *parallel) {
    double distance = fabs(style.distance), magnitude = box_magnitude(box) + distance;
    *parallel = (Parallel){
        pen_create(ctx, &raw->closed),
        distance,
        style.join,
        tolerance,
        greater(precision_at(magnitude) / RECOGNITION_MARGIN, ESTIMATE_MARGIN * raw->moved),
        NO_INDEX};
    return check_fit_tolerance(ctx, tolerance, magnitude);
}

static bool draw_dot(Parallel *parallel, Vec2 at, Cap cap) {
    double r = parallel->distance;
    Vec2 corners[] = {
        {at.x - r, at.y - r}, {at.x + r, at.y - r}, {at.x + r, at.y + r}, {at.x - r, at.y + r}};
    parallel->pen.trim = NO_INDEX;
    return cap == CAP_BUTT || (cap == CAP_ROUND ? pen_circle(&parallel->pen, at, r)
                                                : pen_polygon(&parallel->pen, corners, 4));
}

// A loop that is lost in rounding beside the distance is a point.
static bool draw_closed(Parallel *parallel, const Border *borders, size_t count) {
    parallel_start(parallel, borders, count);
    if (vec2_length(parallel->heading) == 0) return draw_dot(parallel, parallel->point, CAP_ROUND);
    pen_move(&parallel->pen, parallel_point(parallel));
    return parallel_follow(parallel, borders, count, true) && pen_close(&parallel->pen);
}

// To shrink a region is to grow what is outside it, which reversed loops wind round once more.
bool outline_offset(Context *ctx, Outline *outline, OffsetStyle style, double tolerance) {
    if (style.distance == 0 || outline->closed.loops.count == 0) return true;
    SCRATCH(scratch, ctx);
    Outline raw = {.moved = outline->moved};
    Parallel parallel;
    if (!begin(&scratch, style, outline_box(outline), tolerance, &raw, &parallel)) return false;
    if (style.distance < 0) outline_reverse(outline);
    for (size_t i = 0; i < outline->closed.loops.count; i++)
        if (!draw_closed(&parallel, loop_borders(&outline->closed, i),
                         outline->closed.loops.items[i].count))
            return false;
    raw.error_bound = outline->error_bound + parallel.error_bound;
    *outline = raw;
    return outline_fill(ctx, outline, style.distance > 0 ? FILL_BY_POSITIVE : FILL_BY_NEGATIVE);
}

// From the right of the place reached, round its front, to its left.
static bool draw_cap(Parallel *parallel, Cap cap) {
    Pen *pen = &parallel->pen;
    Vec2 ahead = vec2_scale(parallel->heading, parallel->distance);
    Vec2 from = parallel_point(parallel), to = vec2_sub(parallel->point, vec2_right(ahead));
    pen->trim = NO_INDEX;
    if (cap == CAP_ROUND) return pen_arc(pen, to, PI);
    return (cap == CAP_BUTT ||
            (pen_line(pen, vec2_add(from, ahead)) && pen_line(pen, vec2_add(to, ahead)))) &&
           pen_line(pen, to);
}

// The right side comes first, and takes `parallel->trim`.
static bool draw_stroke(Parallel *parallel, Subpath subpath, Cap cap) {
    if (subpath.count > 0) parallel_start(parallel, subpath.borders, subpath.count);
    if (subpath.count == 0 || vec2_length(parallel->heading) == 0)
        return draw_dot(parallel, subpath.start, cap);
    pen_move(&parallel->pen, parallel_point(parallel));
    for (int side = 0; side < 2; side++) {
        parallel_start(parallel, subpath.borders, subpath.count);
        if (!(subpath.closed ? draw_closed(parallel, subpath.borders, subpath.count)
                             : parallel_follow(parallel, subpath.borders, subpath.count, false) &&
                                   draw_cap(parallel, cap)))
            return false;
        borders_reverse(subpath.borders, subpath.count);
        parallel->trim = NO_INDEX;
    }
    return subpath.closed || pen_close(&parallel->pen);
}

// With round caps and joins, each point is covered from its nearest one, short of any centre.
bool subpaths_stroke(Context *ctx, const SubpathArray *subpaths, StrokeStyle style,
                     double tolerance, Outline *outline) {
    SCRATCH(scratch, ctx);
    Parallel parallel;
    *outline = (Outline){0};
    if (style.width == 0 || subpaths->count == 0) return true;
    if (!begin(&scratch, (OffsetStyle){style.width / 2, style.join}, subpaths_box(subpaths),
               tolerance, outline, &parallel))
        return false;
    parallel.passes_centers = style.cap != CAP_ROUND || style.join.style != JOIN_ROUND;
    for (size_t i = 0; i < subpaths->count; i++)
        if (!draw_stroke(&parallel, subpaths->items[i], style.cap)) return false;
    outline->error_bound = parallel.error_bound;
    return parallel_finish(&parallel) && outline_fill(ctx, outline, FILL_BY_POSITIVE);
}

static bool add_curve(Context *ctx, Border *borders, size_t count, bool reversed,
                      OffsetCurves *result) {
    Curve curve;
    if (reversed) borders_reverse(borders, count);
    return count == 0 || (borders_as_curve(ctx, borders, count, &curve) &&
                          ARRAY_PUSH(ctx, &result->curves, curve));
}

// Adds the runs of marked borders in a loop, going round from just after one that is not marked.
static bool add_marked(Context *ctx, const Border *borders, size_t count, bool reversed,
                       OffsetCurves *result) {
    size_t last = count - 1;
    while (last > 0 && borders[last].trim == WANTED_SIDE)
        last--;
    if (borders[last].trim == WANTED_SIDE) last = count - 1;
    BorderArray run = {0};
    for (size_t i = 1; i <= count; i++) {
        Border border = borders[(last + i) % count];
        if (border.trim == WANTED_SIDE && !ARRAY_PUSH(ctx, &run, border)) return false;
        if (border.trim == WANTED_SIDE && i < count) continue;
        if (!add_curve(ctx, run.items, run.count, reversed, result)) return false;
        run.count = 0;
    }
    return true;
}

static bool offset_subpath(Context *ctx, Subpath subpath, OffsetStyle style, double tolerance,
                           OffsetCurves *result) {
    SCRATCH(scratch, ctx);
    Outline outline = {0};
    Parallel parallel;
    if (style.distance == 0) return add_curve(ctx, subpath.borders, subpath.count, false, result);
    if (!begin(&scratch, style, borders_box(subpath.borders, subpath.count), tolerance, &outline,
               &parallel))
        return false;
    if (style.distance < 0) borders_reverse(subpath.borders, subpath.count);
    parallel.trim = WANTED_SIDE;
    if (!draw_stroke(&parallel, subpath, CAP_ROUND) ||
        !outline_fill(&scratch, &outline, FILL_BY_POSITIVE))
        return false;
    outline.error_bound = parallel.error_bound;
    result->error_bound = greater(result->error_bound, outline_error(&outline));
    for (size_t i = 0; i < outline.closed.loops.count; i++)
        if (!add_marked(ctx, loop_borders(&outline.closed, i), outline.closed.loops.items[i].count,
                        style.distance < 0, result))
            return false;
    return true;
}

bool subpaths_offset(Context *ctx, SubpathArray *subpaths, OffsetStyle style, double tolerance,
                     OffsetCurves *result) {
    *result = (OffsetCurves){0};
    for (size_t i = 0; i < subpaths->count; i++)
        if (!offset_subpath(ctx, subpaths->items[i], style, tolerance, result)) return false;
    return true;
}
