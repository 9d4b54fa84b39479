// Curves are cut at their gaps and into their pieces. Lists of curves are closed as a face's loops
// are.
#include "geometry/region/subpath.h"

#include "geometry/curve/svg.h"
#include "geometry/region/pen.h"

static bool add_subpath(Context *ctx, const Pen *pen, bool closed, SubpathArray *subpaths) {
    const BorderArray *borders = &pen->closed->borders;
    return context_poll(ctx) &&
           ARRAY_PUSH(ctx, subpaths, (Subpath){pen->start, borders->items, borders->count, closed});
}

static bool add_run(Context *ctx, const Curve *curve, size_t *span, double precision,
                    SubpathArray *subpaths) {
    Pen pen = pen_create(ctx, &(ClosedLoops){0});
    Bezier piece;
    curve_piece(curve, *span, &piece);
    pen_move(&pen, vec3_xy(bezier_start(&piece)));
    do {
        curve_piece(curve, *span, &piece);
        if (!context_poll(ctx) || !pen_path(&pen, &(Path){piece.degree, 1, piece.controls}))
            return false;
        *span = basis_span_from(&curve->basis, *span + 1);
    } while (*span < curve->basis.count && !curve_gap_before(curve, *span, precision));
    return add_subpath(ctx, &pen, vec2_distance(pen.start, pen.at) <= precision, subpaths);
}

bool subpaths_from_curve(Context *ctx, const Curve *curve, SubpathArray *subpaths) {
    double precision = curve_precision(curve);
    for (size_t span = basis_span_from(&curve->basis, 0); span < curve->basis.count;)
        if (!add_run(ctx, curve, &span, precision, subpaths)) return false;
    return true;
}

bool subpaths_from_svg(Context *ctx, const char *data, const Affine *map, SubpathArray *subpaths) {
    SCRATCH(scratch, ctx);
    SvgPath path;
    if (!svg_read(&scratch, data, &path)) return false;
    const Curve *segment = path.segments;
    for (size_t i = 0; i < path.subpath_count; i++) {
        SvgSubpath subpath = path.subpaths[i];
        Pen pen = pen_create(ctx, &(ClosedLoops){0});
        pen_move(&pen, vec3_xy(affine_point(map, subpath.start)));
        for (size_t k = 0; k < subpath.count; k++, segment++) {
            Basis basis = segment->basis;
            controls_transform(segment->controls, basis.count, map);
            if (!pen_path(&pen, &(Path){basis.degree, (basis.count - 1) / basis.degree,
                                        segment->controls}))
                return false;
        }
        if (!add_subpath(ctx, &pen, subpath.closed, subpaths)) return false;
    }
    return true;
}

Box subpaths_box(const SubpathArray *subpaths) {
    Box box = box_empty();
    for (size_t i = 0; i < subpaths->count; i++) {
        Subpath subpath = subpaths->items[i];
        box = box_union(box_include_uv(box, subpath.start),
                        borders_box(subpath.borders, subpath.count));
    }
    return box;
}

bool outline_add_subpaths(Context *ctx, const SubpathArray *subpaths, Outline *outline) {
    Pen pen = pen_create(ctx, &outline->closed);
    for (size_t i = 0; i < subpaths->count; i++)
        if (!pen_loop(&pen, subpaths->items[i].borders, subpaths->items[i].count)) return false;
    return true;
}

static bool allow_gap(const Healer *healer, Vec2 from, Vec2 to) {
    return *(const bool *)healer->data ||
           FAIL(healer->ctx, STATUS_INVALID,
                "a loop must be closed, but this one has a gap from [%.9g, %.9g] to [%.9g, %.9g]",
                from.x, from.y, to.x, to.y);
}

bool outline_add_curves(Context *ctx, const Curve *curves, size_t count, bool closes_any,
                        Outline *outline) {
    SCRATCH(scratch, ctx);
    PathArray paths = {0};
    Box box = box_empty();
    for (size_t i = 0; i < count; i++) {
        if (!paths_from_curve(&scratch, &curves[i], &paths)) return false;
        box = box_union(box, curve_control_box(&curves[i]));
    }
    Border *runs = NEW(&scratch, Border, paths.count);
    if (!runs) return false;
    for (size_t i = 0; i < paths.count; i++)
        runs[i] = (Border){paths.items[i], NO_INDEX, NO_INDEX};

    double scale = 1 / box_diagonal(box);
    Healer healer = {&scratch, {scale, scale}, allow_gap, &closes_any};
    for (size_t first = 0, length = 0; first < paths.count; first += length) {
        length = loop_length(&healer, runs + first, paths.count - first);
        if (!close_loop(&healer, runs + first, length, 0)) return false;
    }
    Pen pen = pen_create(ctx, &outline->closed);
    for (size_t i = 0; i < healer.closed.loops.count; i++)
        if (!pen_loop(&pen, loop_borders(&healer.closed, i), healer.closed.loops.items[i].count))
            return false;
    return true;
}
