// Pieces are merged while they keep to one line or one circle. Curves are divided until biarcs fit.
#include "geometry/region/contour.h"

#include "geometry/curve/conic.h"
#include "geometry/region/fit.h"
#include "geometry/region/pen.h"

// A radius of more than so many times its loop's coordinates no longer places an arc's ends to the
// model's precision.
#define LARGEST_RADIUS 400

// Curves that turn by less at a joint, as a sine, are one smooth run.
#define SMOOTH 1e-6

// Of the tolerance, the share left for the chords of arcs that are too flat to write.
#define CHORD_SHARE 0.1

// Of the outline's size: a coarser tolerance would save few arcs, and could lose the shape.
#define COARSEST 0.01

#define SHORT_DECIMAL 1e6 // six places

typedef struct Merger {
    double precision; // for telling what a piece is
    double accuracy;  // to which the ends of a merged segment must lie on it
    double largest_radius;
} Merger;

// A drawing's centres and radii are mostly short decimals, which rounding should not hide.
static double tidy(double value, double rounding) {
    double short_form = round(value * SHORT_DECIMAL) / SHORT_DECIMAL;
    return fabs(short_form - value) <= rounding ? short_form : value;
}

static ContourSegment contour_segment_of(const Merger *merger, const Border *border) {
    ContourSegment segment = {.borders = border, .count = 1};
    segment.kind = piece_shape(&border->path, merger->precision, &segment.bulge);
    if (segment.kind != SHAPE_ARC) return segment;
    segment.center = bulge_center(segment.bulge);
    segment.radius = 1 / fabs(bulge_curvature(segment.bulge));
    if (segment.radius > merger->largest_radius) segment.kind = SHAPE_CURVE;
    return segment;
}

// The longer arc knows the circle better.
static bool merge_arcs(const Merger *merger, ContourSegment *last, const ContourSegment *next) {
    const ContourSegment *longer = fabs(last->bulge.angle) >= fabs(next->bulge.angle) ? last : next;
    const ContourSegment *shorter = longer == last ? next : last;
    Vec2 points[] = {shorter->bulge.from, shorter->bulge.to, bulge_middle(shorter->bulge)};
    if (signs_differ(last->bulge.angle, next->bulge.angle)) return false;
    for (size_t i = 0; i < COUNT_OF(points); i++)
        if (fabs(vec2_distance(points[i], longer->center) - longer->radius) >
            (i < 2 ? merger->accuracy : merger->precision))
            return false;
    last->center = longer->center;
    last->radius = longer->radius;
    last->bulge.angle += next->bulge.angle;
    return true;
}

static bool continues_curve(const ContourSegment *last, const ContourSegment *next) {
    const Path *before = &last->borders[last->count - 1].path, *after = &next->borders->path;
    Vec3 joint = after->controls[0].point;
    return last->borders + last->count == next->borders && before->degree == after->degree &&
           vec3_distance(vec3_unit(vec3_sub(joint, before->controls[before->degree - 1].point)),
                         vec3_unit(vec3_sub(after->controls[1].point, joint))) <= SMOOTH;
}

static bool continues_line(const Merger *merger, Bulge last, Bulge next) {
    return segment_distance(vec3_from_xy(last.from), vec3_from_xy(next.to),
                            vec3_from_xy(last.to)) <= merger->accuracy;
}

static bool merge(const Merger *merger, ContourSegment *last, const ContourSegment *next) {
    if (last->kind != next->kind ||
        !(last->kind == SHAPE_LINE  ? continues_line(merger, last->bulge, next->bulge)
          : last->kind == SHAPE_ARC ? merge_arcs(merger, last, next)
                                    : continues_curve(last, next)))
        return false;
    last->bulge.to = next->bulge.to;
    last->count += next->count;
    return true;
}

static bool trace_contour(Context *ctx, const Border *borders, size_t count, double precision,
                          Contour *contour) {
    double magnitude = box_magnitude(borders_box(borders, count));
    Merger merger = {precision, precision_at(magnitude) / RECOGNITION_MARGIN,
                     LARGEST_RADIUS * magnitude};
    if (!ARRAY_RESERVE(ctx, contour, count)) return false;
    for (size_t i = 0; i < count; i++) {
        ContourSegment next = contour_segment_of(&merger, &borders[i]);
        if (i == 0 || !merge(&merger, &ARRAY_LAST(contour), &next))
            contour->items[contour->count++] = next;
        if (!context_poll(ctx)) return false;
    }
    if (contour->count > 1 && merge(&merger, &ARRAY_LAST(contour), contour->items))
        contour->items[0] = ARRAY_POP(contour);
    for (ContourSegment *arc = contour->items; arc < contour->items + contour->count; arc++) {
        arc->center = (Vec2){tidy(arc->center.x, rounding_at(magnitude)),
                             tidy(arc->center.y, rounding_at(magnitude))};
        arc->radius = tidy(arc->radius, rounding_at(magnitude));
    }
    Bulge *whole = &contour->items->bulge;
    if (contour->count == 1) whole->angle = copysign(2 * PI, whole->angle);
    return true;
}

bool outline_contours(Context *ctx, const Outline *outline, Contours *contours) {
    const ClosedLoops *closed = &outline->closed;
    double precision = outline_precision(outline);
    *contours = (Contours){NEW_ZEROED(ctx, Contour, closed->loops.count), closed->loops.count};
    for (size_t i = 0; contours->items && i < contours->count; i++)
        if (!trace_contour(ctx, loop_borders(closed, i), closed->loops.items[i].count, precision,
                           &contours->items[i]))
            return false;
    return contours->items != NULL;
}

typedef struct ArcFitter {
    Pen pen;
    double tolerance, precision, largest_radius;
    double fit_error, chord_error;
} ArcFitter;

static bool draw_arc(ArcFitter *fitter, Bulge arc) {
    if (fabs(bulge_curvature(arc)) * fitter->largest_radius >= 1)
        return pen_arc(&fitter->pen, arc.to, arc.angle);
    double sagitta = fabs(tan(arc.angle / 4)) * vec2_distance(arc.from, arc.to) / 2;
    if (sagitta <= CHORD_SHARE * fitter->tolerance) {
        fitter->chord_error = greater(fitter->chord_error, sagitta);
        return pen_line(&fitter->pen, arc.to);
    }
    Vec2 middle = bulge_middle(arc);
    return draw_arc(fitter, (Bulge){arc.from, middle, arc.angle / 2}) &&
           draw_arc(fitter, (Bulge){middle, arc.to, arc.angle / 2});
}

// Overwrites the piece. Only at a cusp does a part get so small that its chord is taken.
static bool draw_curve(ArcFitter *fitter, Bezier *piece) {
    for (double allowed = (1 - CHORD_SHARE) * fitter->tolerance;;) {
        double rounding = bezier_rounding(piece), size = box_diagonal(bezier_box(piece));
        bool is_small =
            size <= CHORD_SHARE * fitter->tolerance || interval_width(piece->range) <= DBL_EPSILON;
        if (!context_poll(fitter->pen.ctx)) return false;
        if (bezier_is_line(piece, rounding))
            return pen_line(&fitter->pen, vec3_xy(bezier_end(piece)));
        Biarc biarc = {.error = INFINITY};
        if (bezier_turning(piece, rounding) <= FIT_TURNING) biarc = fit_biarc(piece, rounding);
        if (biarc.error <= allowed) {
            fitter->fit_error = greater(fitter->fit_error, biarc.error);
            return draw_arc(fitter, biarc.arcs[0]) && draw_arc(fitter, biarc.arcs[1]);
        }
        if (is_small) {
            fitter->chord_error = greater(fitter->chord_error, size);
            return pen_line(&fitter->pen, vec3_xy(bezier_end(piece)));
        }
        // The error falls with the cube of the length.
        double parts =
            isfinite(biarc.error) ? ceil(cbrt(SAMPLING_MARGIN * biarc.error / allowed)) : 2;
        Bezier left;
        bezier_split(piece, 1 / parts, &left, piece);
        if (!draw_curve(fitter, &left)) return false;
    }
}

// The limit on radii is halved, so that rounding cannot take an arc past it afterwards.
static bool draw_loop(ArcFitter *fitter, const Border *borders, size_t count) {
    fitter->largest_radius = LARGEST_RADIUS * box_magnitude(borders_box(borders, count)) / 2;
    pen_move(&fitter->pen, path_start(&borders->path));
    for (size_t i = 0; i < count; i++) {
        Bulge bulge;
        Bezier piece;
        path_piece(&borders[i].path, 0, (Interval){0, 1}, &piece);
        if (!(piece_shape(&borders[i].path, fitter->precision, &bulge) == SHAPE_CURVE
                  ? draw_curve(fitter, &piece)
                  : draw_arc(fitter, bulge)))
            return false;
    }
    return pen_close(&fitter->pen);
}

// Arcs may cross where their curves only came close, so they are filled again.
bool outline_to_arcs(Context *ctx, Outline *outline, double tolerance) {
    SCRATCH(scratch, ctx);
    ClosedLoops given = outline->closed;
    Box box = outline_box(outline);
    if (!check_fit_tolerance(ctx, tolerance, box_magnitude(box))) return false;
    tolerance = lesser(tolerance, COARSEST * box_diagonal(box));
    ArcFitter fitter = {pen_create(&scratch, &outline->closed), tolerance,
                        outline_precision(outline)};
    outline->closed = (ClosedLoops){0};
    for (size_t i = 0; i < given.loops.count; i++)
        if (!draw_loop(&fitter, loop_borders(&given, i), given.loops.items[i].count)) return false;
    outline->error_bound += fitter.fit_error + fitter.chord_error;
    return outline_fill(ctx, outline, FILL_BY_POSITIVE);
}
