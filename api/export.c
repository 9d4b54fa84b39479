#include "api/export.h"

static bool export_drawing(Request *request, const Drawing *drawing) {
    Writer *reply = request->reply;
    bool y_down = false;
    if (!read_bool(optional(request->body, "y_down"), &y_down)) return false;
    if (request->format == FORMAT_SVG)
        write_svg(&reply->output, drawing, reply->precision, y_down);
    else
        write_csv(&reply->output, drawing, reply->precision);
    return context_ok(request->ctx);
}

bool export_polylines(Request *request, const Stroke *strokes, size_t count, size_t dimension) {
    return export_drawing(request, &(Drawing){strokes, count, dimension, .numbered = true});
}

bool export_samples(Request *request, Stroke samples, size_t dimension) {
    return export_drawing(request, &(Drawing){&samples, 1, dimension});
}
