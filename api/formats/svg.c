// An SVG 1.1 picture with one path. The path keeps the model's coordinates, and a transform turns
// y upward if it is to be. A 3D drawing is seen from above, and a 1D one is a graph against its
// parameter.
#include "api/formats/formats.h"
#include "api/text/table.h"

#define PICTURE_PIXELS 800.0 // along the longer side, without the margins
#define MARGIN_PIXELS 16.0
#define LINE_PIXELS 2.0

#define CLOSING "\"/>\n</svg>\n"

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

// Z stands for a closed stroke's last point. After a lone point, it draws a dot.
static void write_subpath(Output *output, const Stroke *stroke, size_t dimension, int precision) {
    bool closes = stroke->closed && dimension > 1 && stroke->count > 1;
    size_t count = stroke->count - closes;
    Context scratch = context_scratch(output->ctx);
    Vec3 *points = NEW(&scratch, Vec3, count);
    if (!points) return;
    for (size_t i = 0; i < count; i++)
        points[i] = plotted(stroke, dimension, i);
    output_table(output, (Table){points, count, sizeof *points, 2},
                 &(Punctuation){"M", " ", "L", closes || count == 1 ? "Z" : ""}, precision);
    context_release(&scratch);
}

// Writes all up to the path's paint, and returns the size of a pixel.
static double write_opening(Output *output, Box bounds, bool y_down) {
    double extent = vec3_magnitude(box_size(bounds));
    double pixel = (extent > 0 ? extent : greater(box_magnitude(bounds), 1)) / PICTURE_PIXELS;
    Box view = box_inflate(bounds, MARGIN_PIXELS * pixel);
    Vec3 size = box_size(view);
    output_printf(output,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                  "viewBox=\"%.15g %.15g %.6g %.6g\">\n<path %s",
                  size.x / pixel, size.y / pixel, view.min.x, y_down ? view.min.y : -view.max.y,
                  size.x, size.y, y_down ? "" : "transform=\"scale(1 -1)\" ");
    return pixel;
}

void write_svg(Output *output, const Drawing *drawing, int precision, bool y_down) {
    double pixel = write_opening(output, plotted_bounds(drawing), y_down);
    output_printf(output,
                  "fill=\"none\" stroke=\"black\" stroke-width=\"%.3g\" stroke-linecap=\"round\" "
                  "stroke-linejoin=\"round\" d=\"",
                  LINE_PIXELS * pixel);
    for (size_t i = 0; i < drawing->count; i++)
        write_subpath(output, &drawing->strokes[i], drawing->dimension, precision);
    output_text(output, CLOSING);
}

void write_filled_svg(Output *output, const char *path_data, Box bounds, bool y_down) {
    write_opening(output, box_is_empty(bounds) ? (Box){0} : bounds, y_down);
    output_text(output, "fill=\"black\" d=\"");
    output_text(output, path_data);
    output_text(output, CLOSING);
}
