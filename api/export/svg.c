// An SVG 1.1 picture with one path. The path keeps the model's coordinates, and a transform turns
// y upward. A 3D drawing is seen from above, and a 1D one is a graph against its parameter.
#include "api/export/formats.h"

#define PICTURE_PIXELS 800.0 // along the longer side, without the margins
#define MARGIN_PIXELS 16.0
#define LINE_PIXELS 2.0

typedef struct Subpath {
    const Stroke *stroke;
    size_t dimension;
    int precision;
} Subpath;

static Vec3 plotted(const Stroke *stroke, size_t dimension, size_t index) {
    Vec3 point = stroke->points[index];
    if (dimension > 1) return (Vec3){point.x, point.y};
    return (Vec3){stroke->t ? stroke->t[index] : (double)index, point.x};
}

static Box plotted_bounds(const Drawing *drawing) {
    Box bounds = box_empty();
    for (size_t i = 0; i < drawing->count; i++)
        for (size_t j = 0; j < drawing->strokes[i].count; j++)
            bounds = box_include(bounds, plotted(&drawing->strokes[i], drawing->dimension, j));
    return box_is_empty(bounds) ? (Box){0} : bounds;
}

static char *format_command(char *text, const void *items, size_t index) {
    const Subpath *subpath = items;
    Vec3 point = plotted(subpath->stroke, subpath->dimension, index);
    *text++ = index == 0 ? 'M' : 'L';
    text = number_format(text, point.x, subpath->precision);
    *text++ = ' ';
    return number_format(text, point.y, subpath->precision);
}

// Z stands for a closed stroke's last point. After a lone point, it draws a dot.
static void write_subpath(Output *output, const Subpath *subpath) {
    size_t count = subpath->stroke->count;
    bool closes = subpath->stroke->closed && subpath->dimension > 1 && count > 1;
    output_items(output, subpath, count - closes, (size_t)2 * NUMBER_LENGTH, format_command);
    if (closes || count == 1) output_text(output, "Z");
}

static void write_opening(Output *output, Box bounds) {
    double extent = vec3_magnitude(box_size(bounds));
    double pixel = (extent > 0 ? extent : greater(box_magnitude(bounds), 1)) / PICTURE_PIXELS;
    Box view = box_inflate(bounds, MARGIN_PIXELS * pixel);
    Vec3 size = box_size(view);
    output_printf(output,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                  "viewBox=\"%.15g %.15g %.6g %.6g\">\n",
                  size.x / pixel, size.y / pixel, view.min.x, -view.max.y, size.x, size.y);
    output_printf(output,
                  "<path transform=\"scale(1 -1)\" fill=\"none\" stroke=\"black\" "
                  "stroke-width=\"%.3g\" stroke-linecap=\"round\" stroke-linejoin=\"round\" d=\"",
                  LINE_PIXELS * pixel);
}

void write_svg(Output *output, const Drawing *drawing, int precision) {
    write_opening(output, plotted_bounds(drawing));
    for (size_t i = 0; i < drawing->count; i++)
        write_subpath(output, &(Subpath){&drawing->strokes[i], drawing->dimension, precision});
    output_text(output, "\"/>\n</svg>\n");
}
