// Comma-separated values (RFC 4180, with plain newlines): a header, then a row for each point.
#include "api/export/formats.h"

#define MOST_COLUMNS 5 // polyline, t, x, y, z

typedef struct StrokeRows {
    const Drawing *drawing;
    size_t stroke;
    int precision;
} StrokeRows;

static char *format_row(char *text, const void *items, size_t index) {
    const StrokeRows *rows = items;
    const Stroke *stroke = &rows->drawing->strokes[rows->stroke];
    if (rows->drawing->numbered) {
        text = number_format_index(text, (uint32_t)rows->stroke);
        *text++ = ',';
    }
    if (stroke->t) {
        text = number_format(text, stroke->t[index], rows->precision);
        *text++ = ',';
    }
    for (int axis = 0; axis < (int)rows->drawing->dimension; axis++) {
        text = number_format(text, vec3_at(stroke->points[index], axis), rows->precision);
        *text++ = ',';
    }
    text[-1] = '\n';
    return text;
}

void write_csv(Output *output, const Drawing *drawing, int precision) {
    static const char *const COORDINATES[] = {"x\n", "x,y\n", "x,y,z\n"};
    if (drawing->numbered) output_text(output, "polyline,");
    if (drawing->count > 0 && drawing->strokes[0].t) output_text(output, "t,");
    output_text(output, COORDINATES[drawing->dimension - 1]);
    for (size_t i = 0; i < drawing->count; i++)
        output_items(output, &(StrokeRows){drawing, i, precision}, drawing->strokes[i].count,
                     (size_t)MOST_COLUMNS * NUMBER_LENGTH, format_row);
}
