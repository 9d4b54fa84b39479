// ASCII DXF of release 2000. A loop of lines and arcs is a closed LWPOLYLINE with bulges. Any other
// is one closed SPLINE, so that no reader has to join entities to find a contour.
#include "api/formats/dxf.h"

#include "api/text/number.h"

// Readers make up the tables that are left out, with handles of their own.
#define FIRST_HANDLE 0x100

enum {
    SPLINE_CLOSED = 1,
    SPLINE_RATIONAL = 4,
    SPLINE_PLANAR = 8
};

typedef struct Dxf {
    Output *output;
    int precision;
} Dxf;

static void write_group(Output *output, int code, double value, int precision) {
    char *text = output_reserve(output, (size_t)2 * NUMBER_ROOM);
    if (!text) return;
    text = number_format_index(text, (size_t)code);
    *text++ = '\n';
    text = number_format(text, value, precision);
    *text++ = '\n';
    output_commit(output, text);
}

static void write_place(Dxf dxf, Vec2 point) {
    write_group(dxf.output, 10, point.x, dxf.precision);
    write_group(dxf.output, 20, point.y, dxf.precision);
}

static void begin_entity(Dxf dxf, const char *type, const char *subclass, size_t index) {
    output_printf(dxf.output, "0\n%s\n5\n%zX\n100\nAcDbEntity\n8\n0\n100\n%s\n", type,
                  FIRST_HANDLE + index, subclass);
}

// Toward a whole turn a bulge grows without bound.
static bool is_halved(const ContourSegment *segment) {
    return fabs(segment->bulge.angle) > 1.5 * PI;
}

static void write_polyline(Dxf dxf, const Contour *contour, size_t index) {
    size_t count = contour->count;
    for (size_t i = 0; i < contour->count; i++)
        count += is_halved(&contour->items[i]);
    begin_entity(dxf, "LWPOLYLINE", "AcDbPolyline", index);
    output_printf(dxf.output, "90\n%zu\n70\n1\n", count);
    for (const ContourSegment *segment = contour->items; segment < contour->items + contour->count;
         segment++) {
        int parts = 1 + is_halved(segment);
        for (int i = 0; i < parts; i++) {
            write_place(dxf, i ? contour_arc_point(segment, 0.5) : segment->bulge.from);
            if (segment->kind == SHAPE_ARC)
                write_group(dxf.output, 42, tan(segment->bulge.angle / parts / 4), SHORTEST);
        }
    }
}

static bool write_spline(Dxf dxf, const ClosedLoops *closed, size_t index) {
    SCRATCH(scratch, dxf.output->ctx);
    Curve curve;
    if (!borders_as_curve(&scratch, loop_borders(closed, index), closed->loops.items[index].count,
                          &curve))
        return false;
    const Basis *basis = &curve.basis;
    bool is_rational = controls_are_rational(curve.controls, basis->count);
    begin_entity(dxf, "SPLINE", "AcDbSpline", index);
    output_printf(dxf.output, "210\n0\n220\n0\n230\n1\n70\n%d\n71\n%zu\n72\n%zu\n73\n%zu\n74\n0\n",
                  SPLINE_CLOSED | SPLINE_PLANAR | (is_rational ? SPLINE_RATIONAL : 0),
                  basis->degree, basis_knot_count(basis), basis->count);
    for (size_t i = 0; i < basis_knot_count(basis); i++)
        write_group(dxf.output, 40, basis->knots[i], SHORTEST);
    for (size_t i = 0; i < basis->count; i++) {
        write_place(dxf, vec3_xy(curve.controls[i].point));
        write_group(dxf.output, 30, 0, SHORTEST);
        if (is_rational) write_group(dxf.output, 41, curve.controls[i].weight, SHORTEST);
    }
    return true;
}

static bool has_curves(const Contour *contour) {
    for (size_t i = 0; i < contour->count; i++)
        if (contour->items[i].kind == SHAPE_CURVE) return true;
    return false;
}

bool write_dxf(Output *output, const Outline *outline, const Contours *contours, int precision) {
    Dxf dxf = {output, precision};
    output_printf(output,
                  "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$HANDSEED\n5\n%zX\n"
                  "9\n$INSUNITS\n70\n0\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n",
                  FIRST_HANDLE + contours->count);
    for (size_t i = 0; i < contours->count; i++) {
        if (!has_curves(&contours->items[i]))
            write_polyline(dxf, &contours->items[i], i);
        else if (!write_spline(dxf, &outline->closed, i))
            return false;
        if (!context_poll(output->ctx)) return false;
    }
    output_text(output, "0\nENDSEC\n0\nEOF\n");
    return context_ok(output->ctx);
}
