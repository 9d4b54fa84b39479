// /v1/curves/convert: a curve in each of the notations it can be asked for.
#include "api/formats/path_data.h"
#include "api/read/curve.h"
#include "api/routes/curves.h"
#include "api/write/geometry.h"
#include "geometry/curve/convert.h"
#include "geometry/curve/polynomial.h"
#include "geometry/curve/unit_speed.h"

// Power coefficients count as exact while they lose no more than this share of a piece's size.
#define POWER_ACCURACY 1e-9

typedef enum Target {
    TO_NURBS,
    TO_BEZIER,
    TO_HERMITE,
    TO_POLYNOMIAL,
    TO_SVG,
    TO_ARCLENGTH,
} Target;

typedef struct Converter {
    Writer *reply;
    const Curve *curve;
    Conversion conversion;
    size_t point_count;
} Converter;

static bool begin_piece(Context *ctx, Converter *converter, const char *type, size_t point_count) {
    converter->point_count += point_count;
    begin_object(converter->reply, NULL);
    write_string(converter->reply, "type", type);
    return context_ok(ctx) && context_allow_points(ctx, (double)converter->point_count);
}

static bool write_bezier(Context *ctx, Converter *converter, const Bezier *piece) {
    const Control *controls = piece->controls;
    size_t count = piece->degree + 1;
    if (!begin_piece(ctx, converter, "bezier", count)) return false;
    write_rows(converter->reply, "points",
               (Table){controls, count, sizeof *controls, converter->curve->dimension});
    if (controls_are_rational(controls, count))
        write_exact(converter->reply, "weights",
                    (Table){&controls->weight, count, sizeof *controls, 1});
    end_container(converter->reply);
    return true;
}

static bool write_hermite(Context *ctx, void *data, const Bezier *cubic) {
    Converter *converter = data;
    Vec3 points[] = {bezier_start(cubic), bezier_end(cubic)};
    Vec3 tangents[] = {vec3_scale(vec3_sub(cubic->controls[1].point, points[0]), 3),
                       vec3_scale(vec3_sub(points[1], cubic->controls[2].point), 3)};
    if (!begin_piece(ctx, converter, "hermite", 4)) return false;
    write_points(converter->reply, "points", points, 2, converter->curve->dimension);
    write_points(converter->reply, "tangents", tangents, 2, converter->curve->dimension);
    end_container(converter->reply);
    return true;
}

static bool write_polynomial(Context *ctx, void *data, const Bezier *piece) {
    Converter *converter = data;
    Vec3 coefficients[MAX_ORDER];
    size_t count = piece->degree + 1;
    bezier_power_coefficients(piece, coefficients);
    if (!begin_piece(ctx, converter, "polynomial", count)) return false;
    write_points(converter->reply, "coefficients", coefficients, count,
                 converter->curve->dimension);
    end_container(converter->reply);
    return true;
}

// Power coefficients grow as 3^degree, and cancel.
static bool has_power_form(const Bezier *piece, double tolerance) {
    if (controls_are_rational(piece->controls, piece->degree + 1)) return false;
    return piece->degree <= 3 ||
           DBL_EPSILON * pow(3, (double)piece->degree) <=
               lesser(POWER_ACCURACY, tolerance / box_diagonal(bezier_box(piece)));
}

static bool write_path(Context *ctx, Converter *converter) {
    PathData data = {ctx, converter->reply->precision, converter->conversion.tolerance};
    if (!path_data_add_curve(&data, converter->curve)) return false;
    write_string(converter->reply, "d", path_data_text(&data));
    converter->conversion.error_bound = data.error_bound;
    return true;
}

static bool write_piece(Context *ctx, Converter *converter, Target target, const Bezier *piece) {
    if (target == TO_BEZIER) return write_bezier(ctx, converter, piece);
    if (target == TO_POLYNOMIAL && has_power_form(piece, converter->conversion.tolerance))
        return write_polynomial(ctx, converter, piece);
    return convert_to_cubics(ctx, piece, &converter->conversion);
}

static bool write_pieces(Context *ctx, Converter *converter, Target target) {
    const Basis *basis = &converter->curve->basis;
    begin_list(converter->reply, "curves");
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        curve_piece(converter->curve, s, &piece);
        if (!context_poll(ctx) || !write_piece(ctx, converter, target, &piece)) return false;
    }
    end_container(converter->reply);
    return true;
}

static bool write_at_unit_speed(Request *request, const Curve *curve, double tolerance) {
    Curve result;
    double error = 0;
    if (!curve_at_unit_speed(request->ctx, curve, tolerance, &result, &error))
        return BLAME(required(request->body, "curve"));
    write_curve(request->reply, "curve", &result);
    write_bound(request->reply, "error_bound", error);
    return true;
}

bool handle_curve_convert(Request *request) {
    static PieceSink *const SINKS[] = {
        [TO_HERMITE] = write_hermite, [TO_POLYNOMIAL] = write_polynomial, [TO_SVG] = NULL};
    Node to = required(request->body, "to");
    Curve curve;
    Converter converter = {request->reply, &curve};
    size_t target = TO_NURBS;
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_choice(to, "nurbs bezier hermite polynomial svg arclength", &target) ||
        !read_curve_tolerance(request, &curve, &converter.conversion.tolerance))
        return false;
    if (target == TO_ARCLENGTH)
        return write_at_unit_speed(request, &curve, converter.conversion.tolerance);
    if (target == TO_SVG && curve.dimension != 2)
        return REFUSE(to, "SVG paths are 2D, but this curve is %zuD", curve.dimension);

    converter.conversion.sink = SINKS[target];
    converter.conversion.data = &converter;
    if (target == TO_NURBS)
        write_curve(request->reply, "curve", &curve);
    else if (target == TO_SVG ? !write_path(request->ctx, &converter)
                              : !write_pieces(request->ctx, &converter, (Target)target))
        return false;
    write_bound(request->reply, "error_bound", converter.conversion.error_bound);
    return true;
}
