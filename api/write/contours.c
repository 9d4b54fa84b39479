// Lines that follow each other share one polyline.
#include "api/write/contours.h"

#include "api/write/geometry.h"

static void write_lines(Writer *writer, const ContourSegment *lines, size_t count) {
    begin_object(writer, NULL);
    write_string(writer, "type", "polyline");
    begin_list(writer, "points");
    write_point(writer, NULL, vec3_from_xy(lines->bulge.from), 2);
    for (size_t i = 0; i < count; i++)
        write_point(writer, NULL, vec3_from_xy(lines[i].bulge.to), 2);
    end_container(writer);
    end_container(writer);
}

// The end's own direction is exact where the sum of the pieces' angles has gathered rounding.
static void write_arc(Writer *writer, const ContourSegment *arc) {
    double start = degrees_of(vec2_sub(arc->bulge.from, arc->center));
    double end = degrees_of(vec2_sub(arc->bulge.to, arc->center));
    end += 360 * round((start + arc->bulge.angle * (180 / PI) - end) / 360);
    begin_object(writer, NULL);
    write_string(writer, "type", "arc");
    write_point(writer, "center", vec3_from_xy(arc->center), 2);
    write_number(writer, "radius", arc->radius);
    write_exact_number(writer, "start_degrees", start);
    write_exact_number(writer, "end_degrees", end);
    end_container(writer);
}

static bool write_contour(Context *ctx, Writer *writer, const Contour *contour) {
    begin_list(writer, NULL);
    for (size_t first = 0, end = 1; first < contour->count; first = end++) {
        const ContourSegment *segment = &contour->items[first];
        Curve curve;
        while (segment->kind == SHAPE_LINE && end < contour->count &&
               contour->items[end].kind == SHAPE_LINE)
            end++;
        if (segment->kind == SHAPE_LINE) write_lines(writer, segment, end - first);
        if (segment->kind == SHAPE_ARC) write_arc(writer, segment);
        if (segment->kind == SHAPE_CURVE) {
            if (!borders_as_curve(ctx, segment->borders, segment->count, &curve)) return false;
            write_curve(writer, NULL, &curve);
        }
        if (!context_poll(ctx)) return false;
    }
    end_container(writer);
    return true;
}

bool write_contours(Context *ctx, Writer *writer, const char *key, const Contours *contours) {
    begin_list(writer, key);
    for (size_t i = 0; i < contours->count; i++)
        if (!write_contour(ctx, writer, &contours->items[i])) return false;
    end_container(writer);
    return true;
}
