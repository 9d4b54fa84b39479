// Lines, parabolas, cubics and ellipses have commands of their own. The rest becomes cubics.
#include "api/formats/path_data.h"

#include "api/text/number.h"
#include "geometry/curve/conic.h"

// Near a half turn, an arc's ends and radius no longer pin down its centre.
#define WIDEST_ARC (0.7 * PI)

static bool add_command(PathData *data, char letter, const double *numbers, size_t count) {
    data->point_count += count / 2;
    if (!context_poll(data->ctx) || !context_allow_points(data->ctx, (double)data->point_count) ||
        !ARRAY_RESERVE(data->ctx, &data->text, count * NUMBER_LENGTH + NUMBER_ROOM))
        return false;
    char *text = data->text.items + data->text.count;
    *text++ = letter;
    for (size_t i = 0; i < count; i++) {
        if (i > 0) *text++ = ' ';
        text = number_format(text, numbers[i], data->precision);
    }
    *text = '\0';
    data->text.count = (size_t)(text - data->text.items);
    return true;
}

static bool add_point(PathData *data, char letter, Vec2 point) {
    return add_command(data, letter, (double[]){point.x, point.y}, 2);
}

// For a line, or a polynomial piece of degree 2 or 3.
static bool add_segment(Context *ctx, void *data, const Bezier *piece) {
    (void)ctx;
    double numbers[6] = {0};
    size_t degree = piece->degree;
    for (size_t i = 0; i < degree; i++) {
        numbers[2 * i] = piece->controls[i + 1].point.x;
        numbers[2 * i + 1] = piece->controls[i + 1].point.y;
    }
    return add_command(data,
                       (char)(degree == 1   ? 'L'
                              : degree == 2 ? 'Q'
                                            : 'C'),
                       numbers, 2 * degree);
}

static bool add_arc(PathData *data, EndpointArc arc) {
    double numbers[] = {arc.radii.x, arc.radii.y, arc.degrees, arc.large,
                        arc.sweep,   arc.end.x,   arc.end.y};
    return add_command(data, 'A', numbers, COUNT_OF(numbers));
}

// For a piece of the lowest degree that holds it.
static bool add_piece(PathData *data, const Bezier *piece) {
    EndpointArc arc;
    if (piece->degree == 1 ||
        (piece->degree <= 3 && !controls_are_rational(piece->controls, piece->degree + 1)))
        return add_segment(data->ctx, data, piece);
    if (bezier_as_arc(piece, &arc)) return add_arc(data, arc);
    Conversion conversion = {data->tolerance, add_segment, data};
    if (!convert_to_cubics(data->ctx, piece, &conversion)) return false;
    data->error_bound = greater(data->error_bound, conversion.error_bound);
    return true;
}

bool path_data_add_curve(PathData *data, const Curve *curve) {
    double precision = curve_precision(curve);
    Vec3 start = {0};
    bool moves = true;
    for (size_t span = basis_span_from(&curve->basis, 0); span < curve->basis.count;) {
        Bezier piece;
        curve_piece(curve, span, &piece);
        bezier_simplify(&piece);
        if (moves) start = bezier_start(&piece);
        if ((moves && !add_point(data, 'M', vec3_xy(start))) || !add_piece(data, &piece))
            return false;
        span = basis_span_from(&curve->basis, span + 1);
        moves = span == curve->basis.count || curve_gap_before(curve, span, precision);
        if (moves && vec3_distance(start, bezier_end(&piece)) <= precision &&
            !add_command(data, 'Z', NULL, 0))
            return false;
    }
    return true;
}

static bool add_circular(PathData *data, const ContourSegment *arc) {
    int count = (int)ceil(fabs(arc->bulge.angle) / WIDEST_ARC);
    count += count == 3; // a circle in quarters
    for (int i = 1; i <= count; i++) {
        Vec2 end = i == count ? arc->bulge.to : contour_arc_point(arc, (double)i / count);
        if (!add_arc(data, (EndpointArc){.end = end,
                                         {arc->radius, arc->radius},
                                         .sweep = arc->bulge.angle > 0}))
            return false;
    }
    return true;
}

static bool add_contour_segment(PathData *data, const ContourSegment *segment) {
    if (segment->kind == SHAPE_LINE) return add_point(data, 'L', segment->bulge.to);
    if (segment->kind == SHAPE_ARC) return add_circular(data, segment);
    for (size_t i = 0; i < segment->count; i++) {
        Bezier piece;
        path_piece(&segment->borders[i].path, 0, (Interval){0, 1}, &piece);
        if (!add_piece(data, &piece)) return false;
    }
    return true;
}

// Z draws a last line itself.
bool path_data_add_contours(PathData *data, const Contours *contours) {
    for (const Contour *contour = contours->items; contour < contours->items + contours->count;
         contour++) {
        if (!add_point(data, 'M', contour->items->bulge.from)) return false;
        for (size_t i = 0; i < contour->count - (ARRAY_LAST(contour).kind == SHAPE_LINE); i++)
            if (!add_contour_segment(data, &contour->items[i])) return false;
        if (!add_command(data, 'Z', NULL, 0)) return false;
    }
    return true;
}
