// Comma-separated values (RFC 4180, with plain newlines): a header, then a row for each point.
#include "api/formats/formats.h"
#include "api/text/table.h"

static void write_stroke(Output *output, const Drawing *drawing, size_t number, int precision) {
    const Stroke *stroke = &drawing->strokes[number];
    size_t width = (size_t)drawing->numbered + (stroke->t != NULL) + drawing->dimension;
    Context scratch = context_scratch(output->ctx);
    double *cells = NEW(&scratch, double, width * stroke->count);
    if (!cells) return;
    double *cell = cells;
    for (size_t i = 0; i < stroke->count; i++) {
        if (drawing->numbered) *cell++ = (double)number;
        if (stroke->t) *cell++ = stroke->t[i];
        for (int axis = 0; axis < (int)drawing->dimension; axis++)
            *cell++ = vec3_at(stroke->points[i], axis);
    }
    output_table(output, (Table){cells, stroke->count, width * sizeof *cells, width},
                 &(Punctuation){"", ",", "\n", "\n"}, precision);
    context_release(&scratch);
}

void write_csv(Output *output, const Drawing *drawing, int precision) {
    static const char *const COORDINATES[] = {"x\n", "x,y\n", "x,y,z\n"};
    if (drawing->numbered) output_text(output, "polyline,");
    if (drawing->count > 0 && drawing->strokes[0].t) output_text(output, "t,");
    output_text(output, COORDINATES[drawing->dimension - 1]);
    for (size_t i = 0; i < drawing->count; i++)
        write_stroke(output, drawing, i, precision);
}
